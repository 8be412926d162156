import { describe, expect, test } from "vitest";
import { CertificateError } from "../../../src/certify/certificate.js";
import { reduce } from "../../../src/certify/reductions.js";
import { termsOf } from "../../../src/certify/words/tracking.js";
import { arrayOf, BOOL, bitVector } from "../../../src/core/sort.js";
import { Terms } from "../../../src/core/term.js";
import { THRESHOLDS } from "../../../src/engines/words/survey.js";
import { compare, runLane } from "../../support/lane.js";
import { systemOf } from "../../support/random-systems.js";

const WORD = bitVector(32);
const MEMORY = arrayOf(WORD, WORD);

/** `build` gets the terms and makers of inputs and states, and returns the property. */
function design(build) {
  const terms = new Terms();
  const [inputs, states] = [[], []];
  const input = (sort = WORD) => inputs[inputs.push(terms.variable("input", sort)) - 1];
  const state = (sort, init, next = (held) => held) => {
    const variable = terms.variable("state", sort);
    states.push({ variable, init, next: next(variable) });
    return variable;
  };
  const property = build(terms, input, state);
  return systemOf(terms, {
    inputs,
    states,
    properties: [{ kind: "assert", name: "p", target: terms.false, ...property }],
  });
}

/** Runs a lane without the expansion, and has what it finds checked again. */
function verdictOf(system, expected) {
  const run = runLane(system, { thresholds: { ...THRESHOLDS, gates: 0 } }, 1e9);
  compare({ system, depths: [expected === "proof" ? undefined : Number.POSITIVE_INFINITY] }, run, {});
  return run.found[0]?.type;
}

const DESIGNS = {
  "a register follows the word at a fixed address": (broken) =>
    design((terms, input, state) => {
      const [address, data, place] = [input(), input(), state(WORD)];
      const memory = state(MEMORY, terms.fill(MEMORY, terms.bv(32, 7)), (old) =>
        terms.write(old, address, data),
      );
      const hit = broken ? terms.binary("ult", address, place) : terms.eq(address, place);
      const shadow = state(WORD, terms.bv(32, 7), (old) => terms.ite(hit, data, old));
      const asked = input();
      return {
        target: terms.and(terms.eq(asked, place), terms.not(terms.eq(terms.read(memory, asked), shadow))),
      };
    }),
  "every word is even, two steps after it is read": (broken) =>
    design((terms, input, state) => {
      const zero = terms.bv(32, 0);
      const data = terms.and(input(), terms.bv(32, broken ? -1 : -2));
      const memory = state(MEMORY, terms.fill(MEMORY, zero), (old) => terms.write(old, input(), data));
      const first = state(WORD, zero, () => terms.read(memory, input()));
      const second = state(WORD, zero, () => first);
      return { target: terms.toBool(terms.extract(second, 0, 0)) };
    }),
  "one word of a partly initialised memory is kept": (broken) =>
    design((terms, input, state) => {
      const [known, address] = [terms.bv(32, 5), terms.or(input(), terms.bv(32, 8))];
      const init = terms.write(input(MEMORY), known, known);
      const memory = state(MEMORY, init, (old) => terms.write(old, address, address));
      const isKnown = (at) => terms.eq(terms.read(memory, terms.bv(32, at)), known);
      return { target: broken ? isKnown(6) : terms.not(isKnown(5)) };
    }),
  "two memories that are written alike are equal": (broken) =>
    design((terms, input, state) => {
      const [address, data] = [input(), input()];
      const [a, b] = [data, broken ? address : data].map((word) =>
        state(MEMORY, terms.fill(MEMORY, terms.bv(32, 0)), (old) => terms.write(old, address, word)),
      );
      const asked = input();
      return { target: terms.not(terms.eq(terms.read(a, asked), terms.read(b, asked))) };
    }),
  "a pipeline multiplies before or after a register": (broken) =>
    design((terms, input, state) => {
      const zero = terms.bv(32, 0);
      const [a, b] = [input(), input()];
      const delay = (word) => state(WORD, zero, () => word);
      const early = delay(delay(terms.binary("mul", a, b)));
      const late = delay(terms.binary("mul", delay(b), delay(broken ? b : a)));
      return { target: terms.not(terms.eq(early, late)) };
    }),
  "it does so when the pipeline can stall": (broken) =>
    design((terms, input, state) => {
      const [a, b, go] = [input(), input(), input(BOOL)];
      const delay = (word, when = go) => state(WORD, terms.bv(32, 0), (old) => terms.ite(when, word, old));
      const early = delay(delay(terms.binary("mul", a, b)));
      const late = delay(terms.binary("mul", delay(b), delay(a, broken ? terms.true : go)));
      return { target: terms.not(terms.eq(early, late)) };
    }),
  "a remainder is below its divisor": (broken) =>
    design((terms, input) => {
      const [a, b] = [input(), input()];
      const divisor = broken ? b : terms.or(b, terms.bv(32, 1));
      return { target: terms.not(terms.binary("ult", terms.binary("urem", a, divisor), divisor)) };
    }),
  "a flag that ignores the memory settles": (broken) =>
    design((terms, input, state) => {
      const memory = state(MEMORY);
      const isZero = terms.eq(terms.read(memory, input()), terms.bv(32, 0));
      const flag = state(BOOL, terms.true, (old) => terms.and(broken ? terms.true : terms.false, old));
      return { recurring: [flag, isZero] };
    }),
};

describe.each(Object.keys(DESIGNS))("%s", (name) => {
  test("is proved", () => expect(verdictOf(DESIGNS[name](false), "proof")).toBe("proof"));
  test("has a broken twin", () => expect(verdictOf(DESIGNS[name](true), "trace")).toBe("trace"));
});

test("a bounded run clears its depth on 2^32 words", () => {
  const system = DESIGNS["every word is even, two steps after it is read"](false);
  expect(runLane(system, { engines: ["bmc"], maxSteps: 8 }).clearSteps).toEqual([8]);
});

test("a large array of large arrays is given up, with the reason", () => {
  const system = design((terms, input, state) => {
    const word = terms.read(terms.read(state(arrayOf(WORD, MEMORY)), input()), input());
    return { target: terms.eq(word, input()) };
  });
  const { found, limits } = runLane(system);
  expect(found).toEqual([undefined]);
  expect(limits).toContain("a large array holds large arrays");
});

test("an address that may change cannot be tracked as fixed", () => {
  const system = DESIGNS["a register follows the word at a fixed address"](true);
  const tracking = (term) => () =>
    reduce(system, {
      kind: "abstract",
      memoryBits: 0,
      operatorBits: 0,
      exact: [],
      prophecies: [],
      fixed: [[termsOf(system).indexOf(term), 32]],
    });
  const [place, memory, shadow] = system.states.map(({ variable }) => variable);
  expect(tracking(place)).not.toThrow();
  for (const term of [memory, shadow, system.inputs[0], undefined])
    expect(tracking(term)).toThrow(CertificateError);
});
