/** What every engine is given, and how it takes turns with the others. */
import type { Answer, Literal, Query, Solver } from "../solvers/sat/solver.js";
import type { Circuit } from "./circuit/circuit.js";
import type { BitTrace } from "./circuit/traces.js";

/**
 * Work that can be paused. It yields how many ticks it has used in all, at least every `SLICE` or so. Ticks
 * are counted and not timed, so one thread always takes turns in the same way.
 */
export type Work<Result = void> = Generator<number, Result, void>;

/** Some milliseconds. */
export const SLICE = 1 << 20;

/** Clauses that always hold and targets that never do, together inductive over `depth` steps. */
export interface Claim {
  readonly depth: number;
  /** In place of the inductive step: no run is longer than `depth` steps. */
  readonly deadEnd?: boolean;
  readonly clauses: readonly (readonly Literal[])[];
  readonly proves: readonly number[];
  /** The facts that it builds on. */
  readonly assumes: readonly Fact[];
}

/** A claim that has been checked. Its clauses are left out where they are about another circuit. */
export interface Fact extends Pick<Claim, "clauses" | "proves"> {
  readonly id: string;
}

/** A circuit, and the portfolio as an engine sees it. Targets are named by their place in the circuit's. */
export interface Problem {
  readonly circuit: Circuit;
  readonly seed: number;
  /** No trace may have more steps. */
  readonly maxSteps: number;
  /** Grows as any engine proves something. */
  readonly facts: readonly Fact[];
  /** The targets that still need an answer. */
  openTargets(): number[];
  /** How many steps are known to be free of `target`. */
  clearSteps(target: number): number;
  reportClear(targets: readonly number[], steps: number): void;
  reportTrace(target: number, trace: BitTrace): void;
  reportProof(claim: Claim): void;
  /** For the progress line. */
  reportDepth(depth: number): void;
}

/** Solves in slices. `clock` gives the ticks that the caller has used in all. */
export function* solveInSlices(
  solver: Solver,
  clock: () => number,
  assumptions: ArrayLike<Literal>,
  query: Omit<Query, "budget"> = {},
): Work<Answer> {
  let answer = solver.solve(assumptions, { ...query, budget: SLICE });
  while (answer === "unknown") {
    yield clock();
    answer = solver.resume(SLICE);
  }
  return answer;
}

/** Passes on another piece of work's ticks after `before`, until it ends or `stop` says so. */
export function* after<Result>(
  before: number,
  work: Work<Result>,
  stop: (used: number) => boolean = () => false,
): Work<{ ticks: number; finished?: { result: Result } }> {
  let used = 0;
  for (let turn = work.next(); ; turn = work.next()) {
    if (turn.done) return { ticks: before + used, finished: { result: turn.value } };
    used = turn.value;
    yield before + used;
    if (stop(used)) return { ticks: before + used };
  }
}
