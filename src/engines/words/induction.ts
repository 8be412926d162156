/**
 * k-induction in which the reads and wide operators of all k steps are related by their arguments alone. The
 * certificate only names the depth and the properties; the checker unrolls and abstracts them itself.
 */
import type { Reduction } from "../../certify/certificate.js";
import type { TransitionSystem } from "../../core/system.js";
import { FALSE, type Literal, TRUE } from "../../solvers/sat/solver.js";
import { STEP_TICKS } from "../bmc.js";
import type { Work } from "../engine.js";
import type { Lane } from "../portfolio/lane.js";
import { isTrue, WordRun } from "./run.js";
import type { Widths } from "./survey.js";

const MAX_DEPTH = 64;

function reportProof(lane: Lane, properties: string[], depth: number, widths: Widths): void {
  const { memoryBits, operatorBits } = widths;
  const reductions: Reduction[] = [
    { kind: "cone", properties },
    { kind: "unroll", depth },
    { kind: "abstract", memoryBits, operatorBits, exact: [], fixed: [], prophecies: [] },
  ];
  const model = lane.newStepId();
  const fact = { id: lane.newStepId(), clauses: [], proves: [...properties.keys()] };
  lane.reportProof({
    model,
    engine: "induction",
    steps: [{ kind: "model", id: model, reductions }],
    invariant: { kind: "invariant", ...fact, parent: model, depth: 0, gates: [], assumes: [] },
    fact,
  });
}

/** `system` is a cone of the lane's. Its settled properties take part too, as the others may need them. */
export function* wordInduction(lane: Lane, system: TransitionSystem, widths: Widths): Work {
  const { seed, maxSteps } = lane.settings;
  const [base, run] = (["initial", "any"] as const).map(
    (from) => new WordRun(system, from, widths, false, seed),
  );
  const clock = (): number => base.ticks + run.ticks + STEP_TICKS * run.steps.length;
  const names = system.properties.map(({ name }) => name);
  const isOpen = (target: number): boolean => lane.isOpen(lane.goalNamed(names[target]));
  /** The targets that are not reached in the steps that `base` has. */
  let candidates = [...names.keys()];
  let clearBefore: Literal[] = names.map(() => TRUE);

  /** Drops the targets that `of` can reach, until it reaches none of the rest. */
  function* unreached(of: WordRun, targets: number[], given?: readonly Literal[]): Work<number[]> {
    const hits = of.steps[of.steps.length - 1].targets;
    let left = targets;
    while (left.some(isOpen) && left.some((target) => hits[target] !== FALSE)) {
      const hypotheses = given === undefined ? [] : left.map((target) => given[target]);
      const values = yield* of.solve(
        hypotheses,
        left.map((target) => hits[target]),
        clock,
      );
      if (values === undefined) break;
      left = left.filter((target) => !isTrue(values, hits[target]));
    }
    return left;
  }

  for (let depth = 0; depth <= Math.min(MAX_DEPTH, maxSteps) && candidates.some(isOpen); depth++) {
    const step = run.extend();
    run.assume(step.constraints);
    let proves = yield* unreached(run, candidates, clearBefore);
    if (proves.some(isOpen) && base.steps.length < depth) {
      while (base.steps.length < depth) {
        base.assume(base.extend().constraints);
        candidates = yield* unreached(base, candidates);
      }
      proves = yield* unreached(run, candidates, clearBefore);
    }
    if (proves.some(isOpen))
      reportProof(
        lane,
        proves.map((target) => names[target]),
        depth,
        widths,
      );
    clearBefore = clearBefore.map((clear, target) => run.aig.and(clear, step.targets[target] ^ 1));
    lane.send({ type: "depth", engine: "induction", depth });
    yield clock();
  }
}
