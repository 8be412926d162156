/**
 * k-induction over all open targets at once. Those that the step reaches are dropped, as in Houdini, until
 * the rest support each other; none of them is assumed unless all are proved.
 */
import { FALSE, type Literal, Solver, TRUE } from "../solvers/sat/solver.js";
import { Bmc, isFull, STEP_TICKS } from "./bmc.js";
import { Unrolling } from "./circuit/unrolling.js";
import { type Fact, type Problem, solveInSlices, type Work } from "./engine.js";

/** The largest subset of `candidates` that stays unreached in the last step if it was in the earlier ones. */
function* inductiveSubset(
  unrolling: Unrolling,
  candidates: readonly number[],
  clearBefore: readonly Literal[],
  clock: () => number,
): Work<readonly number[]> {
  const { encoder, solver, steps } = unrolling;
  const { targets } = steps[steps.length - 1];
  encoder.encode(candidates.flatMap((target) => [targets[target], clearBefore[target]]));
  let left = candidates;
  while (left.some((target) => targets[target] !== FALSE)) {
    const selector = solver.newLiteral();
    solver.addClause([selector ^ 1, ...left.map((target) => encoder.literal(targets[target]))]);
    const hypotheses = left.map((target) => encoder.literal(clearBefore[target]));
    const answer = yield* solveInSlices(solver, clock, [selector, ...hypotheses]);
    if (answer === "sat") left = left.filter((target) => !encoder.isTrue(targets[target]));
    solver.addClause([selector ^ 1]);
    if (answer === "unsat") break;
  }
  return left;
}

export function* induction(problem: Problem): Work {
  const unrolling = new Unrolling(problem.circuit, "any", new Solver({ seed: problem.seed }));
  const { aig, steps } = unrolling;
  const base = new Bmc(problem);
  const clock = (): number => unrolling.ticks + base.unrolling.ticks + STEP_TICKS * steps.length;
  const assumes: Fact[] = [];
  const provedBy = (facts: readonly Fact[]): number[] => facts.flatMap((fact) => fact.proves);
  let clearBefore = problem.circuit.targets.map(() => TRUE);
  for (let depth = 0; depth <= problem.maxSteps && !isFull(unrolling); depth++) {
    const step = unrolling.extend();
    unrolling.assume([...step.constraints, ...provedBy(assumes).map((target) => step.targets[target] ^ 1)]);
    const news = problem.facts.slice(assumes.length);
    unrolling.assume(provedBy(news).flatMap((target) => steps.map(({ targets }) => targets[target] ^ 1)));
    assumes.push(...news);
    let proves: readonly number[];
    let open: number[];
    do {
      proves = yield* inductiveSubset(unrolling, problem.openTargets(), clearBefore, clock);
      const needsBase = (target: number): boolean => problem.clearSteps(target) < depth;
      // Without a partner that searches from the start, this is also what finds the traces.
      while (base.reached < depth && problem.openTargets().some(needsBase)) yield* base.advance(1, clock);
      open = problem.openTargets();
    } while (!proves.every((target) => open.includes(target)));
    if (proves.length > 0) problem.reportProof({ depth, clauses: [], proves, assumes: [...assumes] });
    if (proves.length === open.length) return;
    clearBefore = clearBefore.map((clear, target) => aig.and(clear, step.targets[target] ^ 1));
    problem.reportDepth(depth);
    yield clock();
  }
}
