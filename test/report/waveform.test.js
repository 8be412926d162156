import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { BOOL, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { rankSignals } from "../../src/report/relevance.js";
import { sample } from "../../src/report/sample.js";
import { changeAt, showValue } from "../../src/report/viewer/model.js";
import { waveformOf } from "../../src/report/waveform.js";
import { scratch } from "../support/scratch.js";
import { failingBus, HOSTILE } from "./fixtures.js";

const LIMITS = { signals: 100, beyondCone: true, wordsPerMemory: 2, work: 1e9 };
const NOTHING_STATED = { constraints: [], fairness: [], properties: [], signals: [] };
const names = (signals) => signals.map(({ path }) => path.slice(1).join("."));

test("signals in the cone come nearest first, once for each wire", () => {
  const { design, property } = failingBus(scratch()).witness;
  const { near, rest } = rankSignals(design.system, property, "");
  expect(names(near).slice(0, 2).sort()).toEqual(["ack", "req"]);
  expect(names(near).slice(2, 5).sort()).toEqual(["count", "log", "state"]);
  expect(names(near).slice(5)).toEqual(["data"]);
  expect(names(rest)).toEqual([HOSTILE, "inner.ack_copy"]);
});

test("signals that the statement names come first, in its order", () => {
  const { design, property } = failingBus(scratch()).witness;
  const { near } = rankSignals(design.system, property, "assert (data > count); // state");
  expect(names(near).slice(0, 2)).toEqual(["data", "count"]);
  expect(names(near)[2]).not.toBe("state");
});

test("a waveform has the changes, the words last read, and the attempt's start", () => {
  const waveform = waveformOf(failingBus(scratch(), 5).witness, "", LIMITS);
  const wave = (name) => waveform.waves.find((each) => each.name === name);
  expect(waveform).toMatchObject({ steps: 5, attemptStart: 3, stepName: "cycle", omitted: 0 });
  expect(wave("req")).toMatchObject({ times: [0, 3, 4], values: ["0", "1", "0"], near: true });
  expect(wave("log[3]")).toMatchObject({ times: [0, 4], values: ["0", "f333"], width: 16 });
  expect(wave("log[2]")).toBeUndefined();
  expect(wave(HOSTILE).near).toBe(false);
  expect(showValue(wave("state"), changeAt(wave("state"), 4), "auto")).toBe("BUSY");
});

test("a name means the signal in the innermost scope of the property", () => {
  const { design, property } = failingBus(scratch()).witness;
  const { signals } = design.system;
  signals.push({ ...signals.find(({ path }) => path[1] === "data"), path: ["bus", "inner", "data"] });
  const { near } = rankSignals(design.system, { ...property, name: "bus.inner.p" }, "assert (data);");
  expect(names(near).filter((name) => name.endsWith("data"))).toEqual(["inner.data"]);
});

test("memory words go by their declared address", () => {
  const { witness } = failingBus(scratch(), 5);
  witness.design.system.signals.find(({ role }) => role === "memory").firstAddress = 16;
  const { waves } = waveformOf(witness, "", LIMITS);
  expect(waves.find(({ name }) => name === "log[19]").values).toEqual(["0", "f333"]);
});

test("values read in each radix", () => {
  const wave = { width: 12, values: ["f1", "ffe"] };
  const read = (change) =>
    ["auto", "hex", "unsigned", "signed", "binary"].map((radix) => showValue(wave, change, radix));
  expect(read(0)).toEqual(["0xf1", "0x0f1", "241", "241", "000011110001"]);
  expect(read(1)).toEqual(["0xffe", "0xffe", "4094", "-2", "111111111110"]);
});

test("samples agree with plain evaluation of the whole system, whatever the budget", () => {
  const picks = fc.array(fc.nat(1000), { minLength: 60, maxLength: 60 });
  const agrees = (choices, budget) => {
    let used = 0;
    const pick = (items) => items[choices[used++ % choices.length] % items.length];
    const terms = new Terms();
    const variables = [0, 1, 2, 3, 4, 5].map((place) => terms.variable(`v${place}`, bitVector(4)));
    const pool = [...variables];
    while (pool.length < 16) pool.push(terms.binary(pick(["add", "xor", "mul"]), pick(pool), pick(pool)));
    const states = variables.slice(2).map((variable) => ({ variable, next: pick(pool) }));
    const system = { ...NOTHING_STATED, terms, inputs: variables.slice(0, 2), states };
    const values = (count) => Array.from({ length: count }, () => pick([0n, 1n, 6n, 11n, 15n]));
    const trace = { initial: values(4), inputs: [values(2), values(2), values(2), values(2)] };
    const wanted = [pick(pool), pick(pool), pick(pool), variables[0]];
    const samples = sample(system, trace, wanted, budget);
    expect(samples.has(variables[0])).toBe(true);
    if (budget >= 64) expect([...samples.keys()]).toEqual([...new Set(wanted)]);
    let state = trace.initial;
    for (const [step, inputs] of trace.inputs.entries()) {
      const now = [...inputs, ...state];
      const value = evaluator((term) => now[variables.indexOf(term)]);
      for (const [term, history] of samples) expect(history[step]).toBe(value(term));
      state = states.map(({ next }) => value(next));
    }
  };
  fc.assert(fc.property(picks, fc.nat(100), agrees), { seed: 1, numRuns: 200 });
});

test("logic too deep for the budget is left out, and its inputs are still shown", () => {
  const terms = new Terms();
  const [a, b] = [terms.variable("a", BOOL), terms.variable("b", BOOL)];
  let chain = a;
  for (let gate = 0; gate < 100_000; gate++) chain = terms.xor(chain, b);
  const signals = [chain, a, b].map((term) => ({ path: [term.name || "chain"], term, role: "wire" }));
  const system = { ...NOTHING_STATED, name: "deep", terms, inputs: [a, b], states: [], signals };
  const trace = { initial: [], inputs: [[1n, 1n]] };
  const witness = { design: { system }, property: { name: "p", target: chain }, trace };
  expect(waveformOf(witness, "", LIMITS).waves[0]).toMatchObject({ name: "chain", values: ["1"] });
  const cheap = waveformOf(witness, "", { ...LIMITS, work: 1000 });
  expect(cheap.waves.map(({ name }) => name).sort()).toEqual(["a", "b"]);
  expect(cheap.omitted).toBe(1);
});
