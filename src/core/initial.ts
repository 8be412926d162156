/** Initial values may read other states, so they have an order. */
import { evaluator } from "./evaluate.js";
import type { State, TransitionSystem } from "./system.js";
import type { Term } from "./term.js";
import { type Value, zeroValue } from "./value.js";

export interface InitialOrder {
  /** The states that have an initial value, each after those that its value reads. */
  readonly order: readonly State[];
  /** A state whose initial value depends on itself. The order is then incomplete. */
  readonly cyclic?: State;
}

export function initialOrder(states: readonly State[]): InitialOrder {
  const byVariable = new Map(states.map((state) => [state.variable, state]));
  const order: State[] = [];
  const done = new Set<Term>();
  const open = new Set<Term>();
  const pending = states.map((state) => state.variable).reverse();
  while (pending.length > 0) {
    const term = pending[pending.length - 1];
    const state = byVariable.get(term);
    if (open.delete(term)) {
      done.add(term);
      if (state?.init !== undefined) order.push(state);
    }
    if (done.has(term)) {
      pending.pop();
      continue;
    }
    open.add(term);
    for (const needed of state?.init === undefined ? term.args : [state.init]) {
      if (open.has(needed)) {
        // Terms have no cycles, so the innermost state on the path is part of this one.
        const variable = [...open].findLast((entered) => byVariable.has(entered));
        return { order, cyclic: byVariable.get(variable as Term) };
      }
      if (!done.has(needed)) pending.push(needed);
    }
  }
  return { order };
}

/**
 * The value of every state at step 0. `given` holds the inputs at that step, and some states. Each other
 * state gets its initial value or, having none, zero.
 */
export function initialValues(system: TransitionSystem, given: ReadonlyMap<Term, Value>): Value[] {
  const values = new Map(given);
  const lookUp = (variable: Term): Value => values.get(variable) ?? zeroValue(variable.sort);
  const evaluate = evaluator(lookUp);
  for (const { variable, init } of initialOrder(system.states).order) {
    if (init !== undefined && !values.has(variable)) values.set(variable, evaluate(init));
  }
  return system.states.map(({ variable }) => lookUp(variable));
}
