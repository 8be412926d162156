import { expect, test } from "vitest";
import { operatorBits } from "../../src/certify/bits.js";
import { Graph } from "../../src/certify/graph.js";
import { evaluator } from "../../src/core/evaluate.js";
import { arrayOf, BOOL, bitCount, bitVector } from "../../src/core/sort.js";
import { OPERATORS, Terms } from "../../src/core/term.js";
import { elementAt, sameValue } from "../../src/core/value.js";
import { Aig } from "../../src/solvers/aig/aig.js";
import { blastOperator, valueOfBits } from "../../src/solvers/aig/blast.js";
import { Encoder } from "../../src/solvers/aig/encoder.js";
import { Simulator } from "../../src/solvers/aig/simulator.js";
import { Solver } from "../../src/solvers/sat/solver.js";
import { randomValue, seeded } from "../support/random-terms.js";

/** One term for each operator that has bits, directly over variables. */
function operatorTerms(terms, width, random) {
  const word = bitVector(width);
  const memory = arrayOf(bitVector(2), word);
  const [a, b, flag, index, array, other] = [word, word, BOOL, bitVector(2), memory, memory].map((sort) =>
    terms.variable("v", sort),
  );
  const low = random(width);
  const binary = "and or xor eq add sub mul udiv urem shl lshr ashr ult slt concat".split(" ");
  return [
    ...binary.map((op) => terms.binary(op, a, b)),
    ...[
      terms.constant(word, randomValue(random, word)),
      terms.not(a),
      terms.ite(flag, a, b),
      terms.parity(a),
    ],
    ...[terms.toBit(flag), terms.toBool(terms.variable("v", bitVector(1))), terms.signExtend(a, width + 3)],
    ...[
      terms.extract(a, low + random(width - low), low),
      terms.read(array, index),
      terms.write(array, index, a),
    ],
    ...[terms.fill(memory, a), terms.eq(array, other), terms.ite(flag, array, other)],
  ];
}

function bitsOfValue(sort, value) {
  if (sort.kind !== "array")
    return Array.from({ length: bitCount(sort) }, (_, bit) => Number((value >> BigInt(bit)) & 1n));
  return [0n, 1n, 2n, 3n].flatMap((index) => bitsOfValue(sort.element, elementAt(value, index)));
}

/** The values of `outputs` when the leaves, which come first, have the values `inputs`. */
function evaluateGates(size, faninsOf, inputs, outputs) {
  const values = [0, ...inputs];
  const of = (literal) => values[literal >> 1] ^ (literal & 1);
  while (values.length < size)
    values.push(faninsOf(values.length).reduce((all, fanin) => all & of(fanin), 1));
  return Uint8Array.from(outputs, of);
}

test.each([1, 2, 3, 5, 8, 33])(
  "both bit-blasters agree with the evaluator on every operator at width %i",
  (width) => {
    const random = seeded(width);
    const cases = operatorTerms(new Terms(), width, random);
    const untested = OPERATORS.filter((op) => !cases.some((term) => term.op === op));
    expect(untested).toEqual(["var", "div", "mod", "lt", "apply"]);
    for (const term of cases) {
      const [aig, graph] = [new Aig(), new Graph()];
      const leaves = (owner) =>
        term.args.map(({ sort }) => Array.from({ length: bitCount(sort) }, () => owner.leaf()));
      const forEngines = blastOperator(aig, term, ...leaves(aig));
      const forChecker = operatorBits(graph, term, leaves(graph));
      // Certificates rely on the two having the same gates.
      expect(graph.size, term.op).toBe(aig.size);
      for (let round = 0; round < 40; round++) {
        const values = new Map(term.args.map((arg) => [arg, randomValue(random, arg.sort)]));
        const inputs = term.args.flatMap((arg) => bitsOfValue(arg.sort, values.get(arg)));
        const expected = evaluator((variable) => values.get(variable))(term);
        const outputs = [
          evaluateGates(aig.size, (node) => aig.fanins.slice(2 * node, 2 * node + 2), inputs, forEngines),
          evaluateGates(graph.size, (node) => [graph.left[node], graph.right[node]], inputs, forChecker),
        ];
        for (const bits of outputs)
          expect(sameValue(term.sort, valueOfBits(term.sort, bits, 0), expected), term.op).toBe(true);
      }
    }
  },
);

test("the clauses of a random graph, encoded piece by piece, give what SIMD simulation gives", () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const aig = new Aig();
    const leaves = Array.from({ length: 2 + random(12) }, () => aig.leaf());
    const literals = [...leaves];
    const pick = () =>
      literals[random(2) ? random(literals.length) : literals.length - 1 - random(2)] ^ random(2);
    while (literals.length < 90)
      literals.push(aig[["and", "and", "or", "xor", "ite"][random(5)]](pick(), pick(), pick()));
    const simulator = new Simulator(
      aig.fanins.slice(0, 2 * aig.size),
      leaves.length + 1,
      new Int32Array(0),
      seed,
    );
    simulator.shake(1, leaves.length + 1);
    simulator.evaluate();
    const encoder = new Encoder(aig, new Solver({ cones: seed % 2 === 0 }));
    for (let lane = 0; lane < 12; lane++) {
      const asSimulated = (literal) => literal ^ ((~simulator.word(literal, 0) >> lane) & 1);
      const roots = encoder.encode([pick(), pick(), pick()].map(asSimulated));
      const inputs = encoder.encode(leaves.map(asSimulated));
      expect(encoder.solver.solve([...inputs, ...roots])).toBe("sat");
      for (const root of roots) expect(encoder.solver.solve([...inputs, root ^ 1])).toBe("unsat");
    }
  }
});
