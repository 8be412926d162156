import { expect, test } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { initialOrder, initialValues } from "../../src/core/initial.js";
import { BOOL, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { replay, witnessFlaw } from "../../src/core/trace.js";
import { sameValue } from "../../src/core/value.js";
import { randomValue, seeded, TermMaker } from "../support/random-terms.js";

const EMPTY = {
  name: "top",
  inputs: [],
  states: [],
  constraints: [],
  fairness: [],
  properties: [],
  signals: [],
};

test("replay agrees with the evaluator on every term at every step, also when asked afterwards", () => {
  for (let seed = 0; seed < 150; seed++) {
    const [terms, random] = [new Terms(), seeded(seed)];
    const maker = new TermMaker(terms, random, [1, 3, 40]);
    const states = Array.from({ length: 5 }, () => maker.make(maker.anySort(), 0))
      .filter((term, place, all) => term.op === "var" && all.indexOf(term) === place)
      .map((variable) => ({ variable, next: maker.make(variable.sort, 4) }));
    const signals = [{ term: maker.make(BOOL, 5) }];
    maker.make(maker.anySort(), 3);
    const variables = states.map(({ variable }) => variable);
    const inputs = maker.variables.filter((term) => !variables.includes(term));
    const choose = (list) => list.map(({ sort }) => randomValue(random, sort));
    const trace = { initial: choose(variables), inputs: Array.from({ length: 5 }, () => choose(inputs)) };
    let state = trace.initial;
    for (const [step, valueAt] of [
      ...replay({ ...EMPTY, terms, inputs, states, signals }, trace),
    ].entries()) {
      const given = [...state, ...trace.inputs[step]];
      const expected = evaluator((term) => given[[...variables, ...inputs].indexOf(term)]);
      const wrong = terms.all.find((term) => !sameValue(term.sort, valueAt(term), expected(term)));
      expect(wrong?.op, `seed ${seed}, step ${step}`).toBeUndefined();
      state = states.map(({ next }) => expected(next));
    }
  }
});

/** A two-bit counter that may not be enabled at 3. */
function counter() {
  const terms = new Terms();
  const [enable, count] = [terms.variable("enable", BOOL), terms.variable("count", bitVector(2))];
  const is = (value) => terms.eq(count, terms.bv(2, value));
  const states = [
    {
      variable: count,
      init: terms.bv(2, 0),
      next: terms.ite(enable, terms.add(count, terms.bv(2, 1)), count),
    },
  ];
  const constraints = [{ name: "stops", holds: terms.not(terms.and(enable, is(3))) }];
  return { system: { ...EMPTY, terms, inputs: [enable], states, constraints }, is, enable };
}

const run = (enables, loop, start = 0n) => ({
  initial: [start],
  inputs: [...enables].map((bit) => [BigInt(bit)]),
  loop,
});

test("a finite witness starts right, keeps the assumptions to its last step, and ends at the target", () => {
  const { system, is } = counter();
  const flaw = (trace) => witnessFlaw(system, { name: "three", target: is(3) }, trace);
  expect(flaw(run("1110"))).toBeUndefined();
  expect(flaw(run("1111"))).toBe("it breaks the assumption stops at step 3");
  expect(flaw(run("110"))).toBe("it does not reach three");
  expect(flaw(run("0", undefined, 3n))).toBe("count does not start at its initial value");
  expect(flaw(run(""))).toBe("it has no steps");
  expect(flaw(run("1120"))).toMatch("do not fit the design's inputs");
  expect(flaw(run("0", undefined, 4n))).toMatch("do not fit the design's states");
  expect(flaw(run("1110", 3))).toMatch("the property is finite");
});

test("an infinite witness returns to its loop, inside which everything that must recur holds", () => {
  const { system, is, enable } = counter();
  const property = { name: "live", target: system.terms.false, recurring: [is(1)] };
  expect(witnessFlaw(system, property, run("10", 1))).toBeUndefined();
  expect(witnessFlaw(system, property, run("10"))).toMatch("does not reach");
  expect(witnessFlaw(system, property, run("10", 0))).toMatch("does not return");
  expect(witnessFlaw(system, property, run("10", 2))).toMatch("no step 2");
  expect(witnessFlaw(system, property, run("110", 2))).toMatch("never true in its loop");
  expect(witnessFlaw({ ...system, fairness: [{ holds: enable }] }, property, run("10", 1))).toMatch(
    "never true",
  );
});

test("initial values are computed in the order of their dependencies, and a cycle is named", () => {
  const terms = new Terms();
  const [a, b, c, input] = [..."abci"].map((name) => terms.variable(name, bitVector(8)));
  const states = [
    { variable: a, init: terms.add(b, b) },
    { variable: b, init: terms.add(c, input) },
    { variable: c },
  ];
  expect(
    initialValues(
      { states },
      new Map([
        [c, 3n],
        [input, 4n],
      ]),
    ),
  ).toEqual([14n, 7n, 3n]);
  const cyclic = states.with(2, { variable: c, init: terms.not(b) });
  expect([b, c]).toContain(initialOrder(cyclic).cyclic.variable);
});
