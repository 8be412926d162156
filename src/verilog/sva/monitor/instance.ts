import type { Term } from "../../../core/term.js";
import type { Clock, Count, Range } from "../site.js";
import type { Budget, Logic } from "./logic.js";
import { MAX_STATES } from "./logic.js";

/** One elaborated copy of an assertion. */
export interface Instance {
  readonly logic: Logic;
  readonly budget: Budget;
  /** Which of the cycles that the monitor runs in are ticks of `clock`: all of them, if it has only that one. */
  ticks(clock: Clock): Term;
  /** The sampled value of a one-bit wire, as a Bool. */
  condition(wire: number): Term;
  /** The variable that stands for a local variable, and the sampled value of `wire` in that variable's sort. */
  assignment(hole: number, wire: number): readonly [local: Term, value: Term];
  /** The value of a wire, or undefined if it is not constant. */
  constant(wire: number): number | undefined;
}

export function countOf(instance: Instance, count: Count): number {
  const value = typeof count === "number" ? count : instance.constant(count.wire);
  if (value === undefined) return instance.budget.refuse("a delay or repetition must be a constant");
  if (value < 0) instance.budget.refuse(`a delay or repetition cannot be negative (${value})`);
  if (value > MAX_STATES && Number.isFinite(value)) instance.budget.tooLarge(`${MAX_STATES} states`);
  return value;
}

export function boundsOf(instance: Instance, range: Range): readonly [low: number, high: number] {
  const low = countOf(instance, range.low);
  const high = countOf(instance, range.high);
  if (low > high)
    instance.budget.refuse(`the range [${low}:${high}] is empty; the smaller bound comes first`);
  return [low, high];
}
