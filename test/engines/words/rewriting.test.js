import { expect, test } from "vitest";
import { zeroExtend } from "../../../src/core/derived.js";
import { BOOL, bitVector } from "../../../src/core/sort.js";
import { Terms } from "../../../src/core/term.js";
import { compare, runLane } from "../../support/lane.js";
import { explicitDepths, systemOf } from "../../support/random-systems.js";
import { seeded } from "../../support/random-terms.js";

/** Two small registers with the padded arithmetic and dead branches that front ends leave. */
function wastefulSystem(random) {
  const terms = new Terms();
  const pick = (choices) => choices[random(choices.length)];
  const [go, data] = [terms.variable("go", BOOL), terms.variable("data", bitVector(2))];
  const registers = [0, 1].map(() => terms.variable("register", bitVector(2)));
  const operand = () => zeroExtend(terms, pick([...registers, data, terms.bv(2, random(4))]), 6);
  const wide = () => terms.binary(pick(["add", "sub", "mul", "udiv", "urem", "and"]), operand(), operand());
  const word = () =>
    terms.extract(pick([wide(), terms.sub(terms.add(wide(), terms.bv(6, 5)), terms.bv(6, 4))]), 1, 0);
  const states = registers.map((variable) => ({
    variable,
    init: terms.bv(2, random(4)),
    next: terms.ite(go, word(), terms.ite(go, word(), variable)),
  }));
  const properties = ["p", "q"].map((name) => ({
    kind: "assert",
    name,
    target: terms.and(terms.eq(wide(), terms.bv(6, random(8))), terms.eq(registers[0], registers[1])),
  }));
  return systemOf(terms, { inputs: [go, data], states, properties });
}

test.each([[[]], [["rewriting"]], [undefined]])(
  "simplified by %j, verdicts are those of explicit search",
  (simplifications) => {
    const tally = { proof: 0, trace: 0, missedProof: 0, missedTrace: 0 };
    let merged = 0;
    for (let seed = 0; seed < 16; seed++) {
      const system = wastefulSystem(seeded(seed));
      const { views } = runLane(system, { simplifications, engines: [] });
      const run = runLane(system, { simplifications, engines: ["ic3"], name: "1" }, 3e7, views);
      compare({ seed, system, depths: explicitDepths(system) }, run, tally);
      if (run.steps.some(({ kind }) => kind === "merge")) merged++;
    }
    expect(tally).toMatchObject({ missedProof: 0, missedTrace: 0 });
    expect(Math.min(tally.proof, tally.trace)).toBeGreaterThan(5);
    expect(merged > 4).toBe(simplifications?.length !== 0);
  },
);
