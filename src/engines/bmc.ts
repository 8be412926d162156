/** Bounded model checking: one incremental solver looks for a target ever more steps from the start. */
import { FALSE, type Literal, Solver, TRUE } from "../solvers/sat/solver.js";
import { Unrolling } from "./circuit/unrolling.js";
import { type Problem, solveInSlices, type Work } from "./engine.js";

/** An unrolling stops growing here, at some hundred megabytes. */
const MAX_UNROLLED_NODES = 6_000_000;
const MAX_UNROLLED_STEPS = 250_000;
const MAX_SOLVER_VARIABLES = 1_000_000;

export function isFull({ aig, steps, solver }: Unrolling): boolean {
  return (
    aig.size > MAX_UNROLLED_NODES ||
    steps.length > MAX_UNROLLED_STEPS ||
    solver.variables > MAX_SOLVER_VARIABLES
  );
}

export class Bmc {
  readonly unrolling: Unrolling;
  /** The steps before this one are done with, and their constraints asserted. */
  reached = 0;

  constructor(private readonly problem: Problem) {
    this.unrolling = new Unrolling(problem.circuit, "initial", new Solver({ seed: problem.seed }));
  }

  /**
   * Settles the next `stride` steps in one query for all targets. A longer stride finds a deep trace without
   * first ruling out every shorter one, which is often the harder part.
   */
  *advance(stride: number, clock: () => number): Work {
    const { problem, unrolling } = this;
    const { aig, encoder, solver, steps } = unrolling;
    const first = this.reached;
    const end = Math.min(first + stride, problem.maxSteps);
    while (steps.length < end && (steps.length === first || !isFull(unrolling))) unrolling.extend();
    unrolling.assume(steps[first].constraints);
    // A trace may break the constraints after it has reached its target.
    const alive = [TRUE];
    for (const step of steps.slice(first + 1)) {
      alive.push(step.constraints.reduce((all, holds) => aig.and(all, holds), alive[alive.length - 1]));
    }
    const hit = (target: number, offset: number): Literal =>
      first + offset < problem.clearSteps(target)
        ? FALSE
        : aig.and(alive[offset], steps[first + offset].targets[target]);
    for (let open = problem.openTargets(); open.length > 0; open = problem.openTargets()) {
      const hits = open.map((target) => alive.map((_, offset) => hit(target, offset)));
      const wanted = encoder.encode(hits.flat()).filter((literal) => literal !== FALSE);
      if (wanted.length === 0) break;
      const selector = solver.newLiteral();
      solver.addClause([selector ^ 1, ...wanted]);
      const answer = yield* solveInSlices(solver, clock, [selector]);
      if (answer === "unsat") {
        const deadEnd = solver.core().length === 0;
        for (const literal of [selector, ...wanted]) solver.addClause([literal ^ 1]);
        if (deadEnd) problem.reportProof({ depth: first, deadEnd, clauses: [], proves: open, assumes: [] });
        break;
      }
      for (const [place, target] of open.entries()) {
        const offset = hits[place].findIndex((literal) => encoder.isTrue(literal));
        if (offset >= 0) problem.reportTrace(target, unrolling.trace(first + offset));
      }
      solver.addClause([selector ^ 1]);
    }
    for (const step of steps.slice(first + 1)) unrolling.assume(step.constraints);
    this.reached = steps.length;
    problem.reportClear(problem.openTargets(), this.reached);
    yield clock();
  }
}

/** `strideAt` gives how many steps to take at once, from how many are done and the ticks used. */
export function* bmc(problem: Problem, strideAt: (reached: number, used: number) => number = () => 1): Work {
  const search = new Bmc(problem);
  const clock = (): number => search.unrolling.ticks + STEP_TICKS * search.reached;
  while (search.reached < problem.maxSteps && problem.openTargets().length > 0 && !isFull(search.unrolling)) {
    yield* search.advance(strideAt(search.reached, clock()), clock);
    problem.reportDepth(search.reached);
  }
}

/** What a step costs however small the circuit is. */
export const STEP_TICKS = 10_000;
