import { expect, test } from "vitest";
import { replay } from "../../src/core/trace.js";
import { readAiger } from "../../src/formats/aiger/read.js";
import { seeded } from "../support/random-terms.js";
import { refusal, respellings } from "../support/refusal.js";

const read = (text) => readAiger(Buffer.from(text, "latin1"), "dir/top.aag");

/** A random circuit with 3 inputs and 4 latches, as ASCII with its gates reversed, as binary, and as a function. */
function randomCircuit(random) {
  const gates = Array.from({ length: 200 }, (_, place) => {
    const own = 2 * (8 + place);
    return [own, ...[random(own), random(own)].sort((a, b) => b - a)];
  });
  const [next, outputs] = [4, 30].map((length) => Array.from({ length }, () => random(416)));
  const lines = (rows) => rows.map((row) => `${row}\n`).join("");
  const header = "207 3 4 30 200\n";
  const code = (n) =>
    n < 128 ? String.fromCharCode(n) : String.fromCharCode((n & 127) | 128) + code(n >> 7);
  const latches = lines(next.map((literal, place) => `${8 + 2 * place} ${literal}`));
  return {
    ascii: `aag ${header}2\n4\n6\n${latches}${lines(outputs)}${lines(gates.toReversed().map((gate) => gate.join(" ")))}`,
    binary: `aig ${header}${lines(next)}${lines(outputs)}${gates.map(([own, a, b]) => code(own - a) + code(a - b)).join("")}`,
    step(inputs, state) {
      const values = [0n, ...inputs, ...state];
      const of = (literal) => values[literal >> 1] ^ BigInt(literal & 1);
      for (const [, a, b] of gates) values.push(of(a) & of(b));
      return [outputs.map(of), next.map(of)];
    },
  };
}

test("random circuits behave as their gates say, in both encodings", () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const circuit = randomCircuit(random);
    const inputs = Array.from({ length: 8 }, () => [0, 1, 2].map(() => BigInt(random(2))));
    for (const { system } of [read(circuit.ascii), read(circuit.binary)]) {
      let [outputs, state, step] = [[], [0n, 0n, 0n, 0n], 0];
      for (const valueAt of replay(system, { initial: state, inputs })) {
        [outputs, state] = circuit.step(inputs[step++], state);
        expect(system.properties.map(({ target }) => valueAt(target))).toEqual(outputs);
      }
    }
  }
});

test("a file that is cut anywhere before its end is refused", () => {
  const { ascii, binary } = randomCircuit(seeded(1));
  for (const text of [ascii.trimEnd(), binary]) {
    for (let length = 0; length < text.length; length += length < text.length - 20 ? 7 : 1) {
      expect(refusal(() => read(text.slice(0, length)))).not.toBe("accepted");
    }
  }
});

const FULL = `aag 5 1 3 1 1 2 1 2 1
2
4 10
6 6 1
8 2 8
10
5
7
3
2
0
4
9
6
10 2 5
i0 go
l0 core.busy
b0 stuck
b1 stuck
j1 d\u00e9j\u00e0
c0 calm
c
i9 is a comment
`;

function summary({ system }) {
  const show = (term) => term && (term.op === "not" ? `!${term.args[0].name}` : term.name || term.value);
  return {
    inits: system.states.map(({ init }) => show(init)),
    properties: system.properties.map(({ name, target, recurring }) => [
      name,
      show(target),
      recurring?.map(show),
    ]),
    assumptions: [...system.constraints, ...system.fairness].map(({ name, holds }) => [name, show(holds)]),
    paths: system.signals.slice(0, 3).map(({ path }) => path.join("/")),
  };
}

test("every section and symbol is read, however the file was saved", () => {
  for (const bytes of [...respellings(FULL), Buffer.from(FULL, "latin1")]) {
    expect(summary(readAiger(bytes, "dir/top.aag"))).toEqual({
      inits: [0n, 1n, undefined],
      properties: [
        ["stuck", "!core.busy", undefined],
        ["b1.stuck", "!l1", undefined],
        ["j0", 0n, ["core.busy", "!l2"]],
        ["d\u00e9j\u00e0", 0n, []],
      ],
      assumptions: [
        ["calm", "!go"],
        ["f0", "l1"],
      ],
      paths: ["top/go", "top/core/busy", "top/l1"],
    });
  }
  expect(read(FULL).system.properties.map(({ source }) => source.line)).toEqual([7, 8, 10, 11]);
});

test("outputs are bad states when there are none, with a warning beside justice properties", () => {
  expect(read("aag 1 1 0 2 0\n2\n2\n3").system.properties.map(({ name }) => name)).toEqual(["o0", "o1"]);
  const { system, warnings } = read("aag 1 1 0 1 0 0 0 1\n2\n2\n1\n3\n");
  expect(system.properties.map(({ name }) => name)).toEqual(["o0", "j0"]);
  expect(warnings.map(({ code }) => code)).toEqual(["outputs-as-bad"]);
});

test("a chain 100,000 gates deep, listed from its far end, is read and run", () => {
  const depth = 100_000;
  const gates = Array.from(
    { length: depth },
    (_, place) => `${2 * place + 4} ${2 * place + 3} 1\n`,
  ).reverse();
  const { system } = read(`aag ${depth + 1} 1 0 1 ${depth}\n2\n${2 * depth + 2}\n${gates.join("")}`);
  const values = Array.from(replay(system, { initial: [], inputs: [[0n], [1n]] }), (valueAt) =>
    valueAt(system.properties[0].target),
  );
  expect(values).toEqual([0n, 1n]);
});

test.each([
  ["module top;", /^1: expected an AIGER header/],
  ["aag 1 1 0 1\n2\n2\n", /^1: expected the header's A/],
  ["aag 1 -1 0 1 0\n", /^1: expected the header's I, found "-1"/],
  ["aag 4000000000 1 0 1 0\n2\n2\n", /^1: the header claims 4000000000 variables/],
  ["aig 900000000 900000000 0 1 0\n2\n", /^1: the header claims/],
  ["aig 900000000 0 0 1 900000000\n2\n", /^1: the file is cut short or its header is wrong/],
  ["aag 1 1 0 0 0 0 0 1\n2\n4000000000\n", /^3: the file is too short for/],
  ["aag 1 1 1 0 0\n2\n4 2\n", /^1: the header's M is 1, but/],
  ["aag 3 1 0 1 2\n2\n4\n4 6 2\n6 5 2\n", /^5: the AND gates form a cycle/],
  ["aig 1 0 0 1 1\n2\n\0\0", /^3: the AND gates form a cycle/],
  ["aig 1 0 0 1 1\n2\n\x05\0", /^3: AND gate 1 has an operand out of range/],
  ["aig 1 0 0 1 1\n2\n\x80\x80\x80\x80\x80\x80\0\0", /out of range/],
  ["aig 1 1 0 1 0\r\n2\r\n", /^1: .*line ends converted/],
  ["aag 2 1 0 1 0\n2\n5\n", /^3: the literal 5 is not defined/],
  ["aag 1 1 0 1 0\n2\n4\n", /^3: the literal 4 is beyond/],
  ["aag 2 2 0 0 0\n2\n2\n", /^3: the literal 2 is defined twice/],
  ["aag 3 1 0 0 2\n2\n4 2 2\n4 2 3\n", /^4: the literal 4 is defined twice/],
  ["aag 1 1 0 0 0\n3\n", /^2: only an even literal/],
  ["aag 2 1 1 0 0\n2\n4 2 2\n", /^3: a latch starts at/],
  ["aag 1 1 0 1 0\n2\n2\n3\n", /^4: expected a symbol/],
  ["aag 1 1 0 1 0\n2\n2\ni1 x\n", /^4: the symbol i1 names an entry that does not exist/],
  ["aag 12 1 0 1 0\n2\n2", /^3: the file may be cut short inside the literal 2/],
])("%j is refused", (text, message) => {
  expect(refusal(() => read(text))).toMatch(message);
});
