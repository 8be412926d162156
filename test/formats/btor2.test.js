import { expect, test } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { initialValues } from "../../src/core/initial.js";
import { BTOR2_OPERATORS } from "../../src/formats/btor2/operators.js";
import { readBtor2 } from "../../src/formats/btor2/read.js";
import { refusal, respellings } from "../support/refusal.js";

/** Lines may be separated by commas. */
const read = (text) => readBtor2(Buffer.from(text.replaceAll(", ", "\n")), "top.btor2");

/** The operators on plain numbers, written from SMT-LIB's definitions. `s` and `t` are `a` and `b` as signed. */
function meanings(width, a, b) {
  const size = 2 ** width;
  const [s, t] = [a, b].map((value) => (value >= size / 2 ? value - size : value));
  const outside = (value) => value < -size / 2 || value >= size / 2;
  const turn = b % width;
  return {
    word: {
      ...{ and: a & b, or: a | b, xor: a ^ b, nand: ~(a & b), nor: ~(a | b), xnor: ~(a ^ b) },
      ...{ add: a + b, sub: a - b, mul: a * b, udiv: b ? Math.floor(a / b) : -1, urem: b ? a % b : a },
      ...{
        sdiv: t ? Math.trunc(s / t) : s < 0 ? 1 : -1,
        srem: t ? s % t : s,
        smod: t ? s - t * Math.floor(s / t) : s,
      },
      ...{ sll: a << b, srl: a >> b, sra: s >> b },
      ...{ rol: (a << turn) | (a >> (width - turn)), ror: (a >> turn) | (a << (width - turn)) },
    },
    bit: {
      ...{ eq: a === b, neq: a !== b, ult: a < b, ulte: a <= b, ugt: a > b, ugte: a >= b },
      ...{ slt: s < t, slte: s <= t, sgt: s > t, sgte: s >= t },
      ...{ uaddo: a + b >= size, usubo: a < b, umulo: a * b >= size, udivo: false },
      ...{
        saddo: outside(s + t),
        ssubo: outside(s - t),
        smulo: outside(s * t),
        sdivo: t !== 0 && outside(s / t),
      },
      ...(width === 1 ? { iff: a === b, implies: a <= b } : {}),
    },
    unaryWord: { not: ~a, inc: a + 1, dec: a - 1, neg: -a },
    unaryBit: { redand: a === size - 1, redor: a > 0, redxor: [...a.toString(2)].filter(Number).length % 2 },
  };
}

test.each([1, 2, 3, 4])("every arithmetic operator is right on all values of width %i", (width) => {
  const lines = ["1 sort bitvec 1", `2 sort bitvec ${width}`, "3 input 2", "4 input 2"];
  for (const [shape, table] of Object.entries(meanings(width, 0, 0))) {
    const operands = `${/word/i.test(shape) ? 2 : 1} 3${shape.startsWith("unary") ? "" : " 4"}`;
    for (const op of Object.keys(table)) lines.push(`${lines.length + 1} ${op} ${operands} ${op}`);
  }
  const { inputs, signals } = read(lines.join("\n")).system;
  for (let pair = 0; pair < 4 ** width; pair++) {
    const [a, b] = [pair >> width, pair % 2 ** width];
    const value = evaluator((input) => BigInt(input === inputs[0] ? a : b));
    const expected = Object.values(meanings(width, a, b)).flatMap(Object.entries);
    expect(signals.slice(2).map(({ path, term }) => `${a} ${path[1]} ${b} = ${value(term)}`)).toEqual(
      expected.map(([op, result]) => `${a} ${op} ${b} = ${result & (2 ** width - 1)}`),
    );
  }
});

const STRUCTURE = `; a comment
1 sort bitvec 1
2 sort bitvec 4 nibble
3 sort bitvec 8
4 sort array 2 3
5 const 2 1001 const
6 constd 2 -2 constd ; another
7 consth 3 aF consth
8 zero 1 zero
9 one 2 one
10 ones 3 ones
11 sext 3 5 4 sext
12 uext 3 5 4 uext
13 slice 2 7 5 2 slice
14 concat 3 5 -9 concat
15 ite 2 -8 5 6 ite
16 state 4 core.ram
17 init 4 16 7
18 write 4 16 9 10
19 read 3 18 9 written
20 read 3 18 5 read
21 neq 1 16 18 differ
`;

test("constants, wiring and arrays, however the file was saved", () => {
  for (const bytes of respellings(STRUCTURE)) {
    const { system } = readBtor2(bytes, "top.btor2");
    const value = evaluator(() => initialValues(system, new Map())[0]);
    const words = system.signals.filter(({ role }) => role === "wire");
    expect(Object.fromEntries(words.map(({ path, term }) => [path[1], Number(value(term))]))).toEqual({
      ...{ const: 9, constd: 14, consth: 0xaf, zero: 0, one: 1, ones: 255, sext: 0xf9, uext: 9, slice: 0xb },
      ...{ concat: 0x9e, ite: 9, written: 255, read: 0xaf, differ: 1 },
    });
    expect(system.signals.find(({ role }) => role === "memory").path).toEqual(["top", "core", "ram"]);
  }
});

test("no operator goes untested", () => {
  const tested = [...Object.values(meanings(1, 0, 0)).flatMap(Object.keys), ...STRUCTURE.split(/\s/)];
  expect([...BTOR2_OPERATORS.keys()].filter((op) => !tested.includes(op))).toEqual([]);
});

test("safety comes before justice, and a state without init or next is free", () => {
  const { system, declaredInputs } = read(
    "1 sort bitvec 1, 2 state 1 s, 3 input 1, 4 justice 2 2 -3 live, 5 bad 2, 6 bad -2 named, 7 fair 3, 8 constraint -3 calm",
  );
  expect(
    system.properties.map(({ name, source, recurring }) => [name, source.line, recurring?.length]),
  ).toEqual([
    ["b0", 5, undefined],
    ["named", 6, undefined],
    ["live", 4, 2],
  ]);
  expect([...system.fairness, ...system.constraints].map(({ name }) => name)).toEqual(["f0", "calm"]);
  expect(system.states).toEqual([{ variable: system.signals[0].term, next: system.inputs[1] }]);
  expect(declaredInputs).toBe(1);
});

test("a chain 100,000 deep may be an initial value", () => {
  const chain = Array.from({ length: 100_001 }, (_, place) => `${place + 4} not 1 ${place + 3}`);
  const { system } = read(
    `1 sort bitvec 1\n2 state 1\n3 state 1\n${chain.join("\n")}\n200000 init 1 2 100004`,
  );
  expect(initialValues(system, new Map())).toEqual([1n, 0n]);
});

test.each([
  ["5 add 2 3 4", /^5: ill-sorted add: add expects bv1, got bv4/],
  ["5 add 1 4 4", /^5: ill-sorted add: the line declares bv1, but the value is bv4/],
  ["5 udivo 1 3 4", /^5: ill-sorted udivo/],
  ["5 bad 4", /^5: ill-sorted bad/],
  ["5 ite 2 4 4 4", /^5: ill-sorted ite/],
  ["5 slice 1 4 4 4", /^5: ill-sorted slice: bits 4:4 are not within bv4/],
  ["5 uext 2 4 99999999999", /^5: ill-sorted uext/],
  ["5 read 2 4 4", /^5: ill-sorted read: expected an array/],
  ["5 next 2 4 3", /^5: ill-sorted next/],
  ["5 init 1 4 3", /^5: ill-sorted init/],
  ["5 const 2 101", /^5: .*"101" does not fit bv4/],
  ["5 constd 2 16", /does not fit/],
  ["5 constd 2 -9", /does not fit/],
  ["5 consth 2 g", /^5: "g" is not a number/],
  ["5 sort bitvec 0", /^5: .*1 to 16777216 bits/],
  ["5 sort bitvec 4000000000", /^5: .*1 to 16777216 bits/],
  ["5 sort array 2 2, 6 sort array 5 2", /^6: .*indexed by an array/],
  ["5 sort array 2 2, 6 zero 5", /^6: .*a constant is a bit-vector/],
  [
    Array.from({ length: 9 }, (_, at) => `${at + 5} sort array 1 ${at ? at + 4 : 1}`).join(),
    /^13: .*at most 8 deep/,
  ],
  ["5 and 1 3 5", /^5: the id 5 is not defined on an earlier line/],
  ["5 and 3 3 3", /^5: the id 3 is not a sort/],
  ["5 bad 3, 6 bad 5", /^6: the id 5 has no value/],
  ["4 input 1", /^5: the id 4 is defined twice/],
  ["5 constructor 1 3", /^5: unknown operator "constructor"/],
  ["5 and 1 3", /^5: the file is cut short: expected the id of an operand/],
  ["5 justice 99999999999 3", /^5: the file is cut short/],
  ["5 bad 3 two names", /^5: expected the end of the line, found "names"/],
  ["5 next 1 3 3", /^5: next applies to a state/],
  ["5 next 2 4 4, 6 next 2 4 -4", /^6: the state 4 has a second next/],
  [
    "5 state 2, 6 state 2, 7 init 2 4 5, 8 init 2 5 -6, 9 init 2 6 5",
    /^[89]: the initial values form a cycle/,
  ],
])("%j is refused", (lines, message) => {
  const text = `1 sort bitvec 1, 2 sort bitvec 4, 3 input 1, 4 state 2, ${lines.replace(/,(?=\d)/g, ", ")}`;
  expect(refusal(() => read(text))).toMatch(message);
});
