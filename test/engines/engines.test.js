import { describe, expect, test } from "vitest";
import { SIMPLIFICATIONS } from "../../src/engines/portfolio/strategies.js";
import { compare, runLane } from "../support/lane.js";
import { explicitDepths, randomSystem } from "../support/random-systems.js";
import { seeded } from "../support/random-terms.js";

const casesOf = (count, options) =>
  Array.from({ length: count }, (_, seed) => {
    const system = randomSystem(seeded(seed), options);
    return { seed, system, depths: explicitDepths(system) };
  });

function tallyOver(cases, settings, ticks) {
  const tally = { proof: 0, trace: 0, missedProof: 0, missedTrace: 0, merged: 0 };
  for (const one of cases) {
    // The simplifiers go first, or the engines would be done before they are.
    const { views } = runLane(one.system, { ...settings, engines: [] });
    tally.merged += views.length;
    compare(one, runLane(one.system, { ...settings, name: "1" }, ticks, views), tally);
  }
  return tally;
}

describe.each([[[]], ...SIMPLIFICATIONS.map((name) => [[name]]), [SIMPLIFICATIONS]])(
  "simplified by %j",
  (simplifications) => {
    const cases = casesOf(60);

    test("IC3 settles every property as explicit search does", () => {
      const tally = tallyOver(cases, { engines: ["ic3"], simplifications });
      expect(tally).toMatchObject({ missedProof: 0, missedTrace: 0 });
      expect(Math.min(tally.proof, tally.trace)).toBeGreaterThan(30);
      expect(tally.merged > 10).toBe(simplifications.length > 0);
    });

    test("BMC finds a shortest trace for every failure", () => {
      expect(tallyOver(cases, { engines: ["bmc"], simplifications, maxSteps: 24 }).missedTrace).toBe(0);
    });

    test("induction finds every failure, and most proofs", () => {
      const tally = tallyOver(cases, { engines: ["induction"], simplifications, maxSteps: 24 });
      expect(tally.missedTrace).toBe(0);
      expect(tally.proof).toBeGreaterThan(2 * tally.missedProof);
    });

    test("simulation finds nearly every failure", () => {
      const tally = tallyOver(cases, { engines: ["simulation"], simplifications }, 1e5);
      expect(tally.trace).toBeGreaterThan(10 * tally.missedTrace);
    });
  },
);

test("BMC's traces are as short as can be", () => {
  for (const { system, depths } of casesOf(60)) {
    const { found } = runLane(system, { engines: ["bmc"], maxSteps: 24 });
    expect(found.map((message) => message?.trace && message.trace.inputs.length - 1)).toEqual(depths);
  }
});

test("all engines together agree with explicit search", () => {
  expect(tallyOver(casesOf(200), {})).toMatchObject({ missedProof: 0, missedTrace: 0 });
});

test.each([
  ["liveness under fairness", true],
  ["a property with both finite and infinite witnesses", "too"],
])("%s agrees with explicit search", (_, infinite) => {
  const tally = tallyOver(casesOf(60, { infinite }), {});
  expect(tally).toMatchObject({ missedProof: 0, missedTrace: 0 });
  expect(Math.min(tally.proof, tally.trace)).toBeGreaterThan(30);
});
