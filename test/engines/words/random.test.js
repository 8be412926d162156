import { describe, expect, test } from "vitest";
import { reduce } from "../../../src/certify/reductions.js";
import { termsOf } from "../../../src/certify/words/tracking.js";
import { compare, runLane } from "../../support/lane.js";
import { explicitDepths } from "../../support/random-systems.js";
import { seeded } from "../../support/random-terms.js";
import { randomArithmeticSystem, randomFifo, randomMemorySystem } from "../../support/random-words.js";

const SCALE = Number(process.env.WIREPROOF_TEST_SCALE ?? 1);
/** Every array is a memory, every operator is wide, and the whole is never expanded. */
const FORCED = { memoryBits: 0, operatorBits: 0, gates: 0 };

const casesOf = (count, make) =>
  Array.from({ length: count * SCALE }, (_, seed) => {
    const system = make(seeded(seed));
    return { seed, system, depths: explicitDepths(system) };
  });

function tallyOver(cases, settings, ticks = 1e6) {
  const tally = { proof: 0, trace: 0, missedProof: 0, missedTrace: 0, abstract: 0 };
  for (const one of cases) {
    const run = runLane(one.system, { thresholds: FORCED, ...settings }, ticks);
    compare(one, run, tally);
    if (run.steps.some(({ reductions }) => reductions?.some(({ kind }) => kind === "abstract")))
      tally.abstract++;
  }
  return tally;
}

/** By property: whether plain BMC on the bits reaches it within `steps`. */
function reached(system, steps) {
  const { found } = runLane(system, { engines: ["bmc"], maxSteps: steps, simplifications: [] });
  return found.map((message) => message?.type === "trace");
}

const KINDS = {
  memories: casesOf(18, randomMemorySystem),
  arithmetic: casesOf(18, randomArithmeticSystem),
  "compared memories": casesOf(8, (random) => randomMemorySystem(random, { compare: true })),
};

describe.each(Object.keys(KINDS))("with %s", (kind) => {
  const cases = KINDS[kind];

  test("an abstraction keeps every witness, whatever it tracks", () => {
    for (const { seed, system, depths } of cases) {
      const random = seeded(seed);
      const all = termsOf(system);
      const words = [...all.keys()].filter((place) => all[place].sort.kind === "bv");
      const some = (make) => Array.from({ length: random(3) }, () => make(words[random(words.length)]));
      const frozen = words.filter((place) => all[place].op === "const" || all[place].name === "place");
      const abstract = reduce(system, {
        kind: "abstract",
        memoryBits: 0,
        operatorBits: 0,
        exact: some((place) => place),
        fixed: some(() => [frozen[random(frozen.length)], 1 + random(2)]),
        prophecies: system.properties.map(() => some((place) => [place, random(3)])),
      });
      const found = reached(abstract, 1 + Math.max(0, ...depths.map((depth) => depth ?? 0)));
      for (const [goal, depth] of depths.entries())
        if (depth !== undefined) expect(found[goal], `seed ${seed}`).toBe(true);
    }
  });

  test("induction fails, at any depth, if a property does", () => {
    for (const { seed, system } of cases.filter(({ depths }) =>
      depths.some((depth) => depth !== undefined),
    )) {
      const unrolled = reduce(system, { kind: "unroll", depth: seed % 4 });
      expect(reached(unrolled, 1), `seed ${seed}`).not.toContain(false);
    }
  });

  test("the engines agree with explicit search", () => {
    const tally = tallyOver(cases, {});
    expect(tally.proof).toBeGreaterThan(tally.missedProof);
    expect(tally.trace).toBeGreaterThan(4 * tally.missedTrace);
    expect(tally.abstract).toBeGreaterThan(0);
  });

  test("they settle everything while the expansion races too", () => {
    const tally = tallyOver(cases, { thresholds: { ...FORCED, gates: 1e6 } }, 3e7);
    expect(tally).toMatchObject({ missedProof: 0, missedTrace: 0 });
  });
});

describe.each(["memories", "arithmetic"])("with %s abstracted", (kind) => {
  const cases = KINDS[kind];

  test("BMC finds a shortest trace, and clears the steps before it", () => {
    for (const one of cases) {
      const run = runLane(one.system, { engines: ["bmc"], maxSteps: 6, thresholds: FORCED });
      compare(one, run, {});
      const depths = one.depths.map((depth) => Math.min(depth ?? 6, 6));
      expect(
        run.found.map((message, goal) => (message ? message.trace.inputs.length - 1 : run.clearSteps[goal])),
      ).toEqual(depths);
    }
  });

  test.each(["ic3", "induction"])("%s alone proves most of what holds", (engine) => {
    const tally = tallyOver(cases, { engines: [engine], maxSteps: 8 });
    expect(tally.proof).toBeGreaterThan(2 * tally.missedProof);
    expect(tally.abstract).toBeGreaterThan(5);
  });

  test("switched off, the bits settle everything", () => {
    const simplifications = ["memories", "arithmetic"].filter((name) => name !== kind);
    expect(tallyOver(cases, { simplifications }, 3e7)).toMatchObject({
      missedProof: 0,
      missedTrace: 0,
      abstract: 0,
    });
  });
});

test("IC3 over predicates alone settles FIFOs as explicit search does", () => {
  // The first of many lanes gets this strategy and no other engine.
  const tally = tallyOver(casesOf(14, randomFifo), { engines: ["ic3"], lanes: 16 });
  expect(tally.missedTrace).toBe(0);
  expect(Math.min(tally.proof, tally.trace)).toBeGreaterThan(4 * tally.missedProof + 5);
});
