/** Finds the guesses that a false trace depends on, by following what decided its target back through time. */
import { type Abstraction, isHardArithmetic } from "../../certify/words/abstraction.js";
import { applyOperator } from "../../core/evaluate.js";
import { sameSort } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import type { Value } from "../../core/value.js";

/** A read at an address that is not tracked, or a wrong result, `delay` steps before the trace ends. */
export interface Culprit {
  readonly term: Term;
  readonly delay: number;
}

/** A term that mattered. For a memory, the word at `address` did. */
type Cause = readonly [term: Term, address?: Value];

/** `steps` gives the values of the abstraction's terms. The latest culprits come first. */
export function blame(
  system: TransitionSystem,
  abstraction: Abstraction,
  steps: readonly ((term: Term) => Value)[],
  target: Term,
): Culprit[] {
  const states = new Map(system.states.map((state) => [state.variable, state]));
  const culprits: Culprit[] = [];

  const causesOf = ([term, address]: Cause, step: number): Cause[] => {
    const { op, args, sort } = term;
    const value = (of: Term): Value => steps[step](abstraction.restate(of));
    const accuse = (): number => culprits.push({ term, delay: steps.length - 1 - step });
    if (op === "ite") return [[args[0]], [args[value(args[0]) === 1n ? 1 : 2], address]];
    if (op === "write" && address !== undefined) {
      return [[args[1]], value(args[1]) === address ? [args[2]] : [args[0], address]];
    }
    if (op === "read" && abstraction.isMemory(args[0])) {
      const isSame = (tracked: Term): boolean =>
        sameSort(tracked.sort, args[1].sort) && steps[step](tracked) === value(args[1]);
      if (abstraction.addresses.some(isSame)) return [[args[1]], [args[0], value(args[1])]];
      accuse();
      return [[args[1]]];
    }
    if (isHardArithmetic(term) && value(term) !== applyOperator(term, args.map(value))) accuse();
    const decider =
      sort.kind === "bool" && (op === "and" || op === "or")
        ? args.find((arg) => value(arg) === (op === "or" ? 1n : 0n))
        : undefined;
    return decider ? [[decider]] : args.flatMap((arg): Cause[] => (abstraction.isMemory(arg) ? [] : [[arg]]));
  };

  const follow = (always: readonly Term[], atEnd: readonly Term[]): void => {
    let earlier = atEnd.map((term): Cause => [term]);
    for (let step = steps.length - 1; step >= 0; step--) {
      const pending = [...earlier, ...always.map((term): Cause => [term])];
      const seen = new Set<string>();
      earlier = [];
      for (const [term, address] of pending) {
        if (seen.size === seen.add(`${term.id} ${address}`).size) continue;
        const state = states.get(term);
        if (state === undefined) pending.push(...causesOf([term, address], step));
        else if (step > 0) earlier.push([state.next, address]);
        else if (state.init !== undefined) pending.push([state.init, address]);
      }
    }
  };

  follow([], [target]);
  const assumptions = system.constraints.map(({ holds }) => holds);
  if (culprits.length === 0) follow(assumptions, []);
  return culprits;
}
