/** Bounded model checking with lazy read-over-write and lazy arithmetic: a memory costs what is accessed. */
import type { TransitionSystem } from "../../core/system.js";
import { witnessFlaw } from "../../core/trace.js";
import { type Literal, TRUE } from "../../solvers/sat/solver.js";
import { STEP_TICKS } from "../bmc.js";
import { widenTrace } from "../circuit/traces.js";
import type { Work } from "../engine.js";
import type { Lane } from "../portfolio/lane.js";
import { isTrue, WordRun } from "./run.js";
import type { Widths } from "./survey.js";

/** `system` is a cone of the lane's. */
export function* wordBmc(lane: Lane, system: TransitionSystem, widths: Widths): Work {
  const { seed, maxSteps } = lane.settings;
  const run = new WordRun(system, "initial", widths, true, seed);
  const clock = (): number => run.ticks + STEP_TICKS * run.steps.length;
  const goals = system.properties.map(({ name }) => lane.goalNamed(name));
  const abandoned = new Set<number>();
  const openTargets = (): number[] =>
    [...goals.keys()].filter((target) => lane.isOpen(goals[target]) && !abandoned.has(target));
  let alive: Literal = TRUE;
  for (let step = 0; step < maxSteps && openTargets().length > 0; step++) {
    const { constraints, targets } = run.extend();
    alive = constraints.reduce((all, holds) => run.aig.and(all, holds), alive);
    run.assume([alive]);
    for (;;) {
      const open = openTargets().filter((target) => lane.clearSteps[goals[target]] <= step);
      if (open.length === 0) break;
      const values = yield* run.solve(
        [alive],
        open.map((target) => targets[target]),
        clock,
      );
      if (values === undefined) break;
      const trace = run.trace(values, step);
      for (const target of openTargets().filter((target) => isTrue(values, targets[target]))) {
        if (witnessFlaw(system, system.properties[target], trace) === undefined) {
          lane.reportTrace(goals[target], "bmc", widenTrace(system, trace, lane.system));
        } else {
          // Only a comparison of memories is not exact here.
          abandoned.add(target);
          lane.send({ type: "limit", reason: "it depends on large memories being equal" });
        }
      }
    }
    lane.reportClear(
      openTargets().map((target) => goals[target]),
      step + 1,
    );
    lane.send({ type: "depth", engine: "bmc", depth: step + 1 });
    yield clock();
  }
}
