/**
 * The values of a few terms along a trace. Unlike `replay`, which vouches for the whole design, this computes
 * only the logic that those terms depend on, and within a budget.
 */
import { applyOperator } from "../core/evaluate.js";
import type { TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import type { Trace } from "../core/trace.js";
import type { Value } from "../core/value.js";

/** The logic, through registers too, behind as many of `wanted` as fit in `limit` terms. Arguments come first. */
function affordableCone(system: TransitionSystem, wanted: readonly Term[], limit: number): Term[] {
  const nextOf = new Map(system.states.map(({ variable, next }) => [variable, next]));
  const cone = new Set<Term>();
  let room = limit;
  for (const root of wanted) {
    if (cone.has(root)) continue;
    const added = new Set([root]);
    // Once one term has not fitted, only inputs and the like still do, so that the search stays linear.
    const allowance = Math.max(room, 2);
    for (const term of added) {
      const next = nextOf.get(term);
      for (const arg of next === undefined ? term.args : [next]) if (!cone.has(arg)) added.add(arg);
      if (added.size > allowance) break;
    }
    room -= added.size;
    if (added.size <= allowance) for (const term of added) cone.add(term);
  }
  return [...cone].sort((a, b) => a.id - b.id);
}

/** Gives each wanted term its value at every step. Terms that would take the work past `budget` are left out. */
export function sample(
  system: TransitionSystem,
  trace: Trace,
  wanted: readonly Term[],
  budget: number,
): Map<Term, Value[]> {
  const cone = affordableCone(system, wanted, budget / trace.inputs.length);
  const slots = new Map(cone.map((term, slot) => [term, slot]));
  const slotOf = (term: Term): number => slots.get(term) as number;
  const gates = cone
    .filter(({ op }) => op !== "var")
    .map((term) => ({ term, slot: slotOf(term), from: term.args.map(slotOf) }));
  const inputs = system.inputs.flatMap((term, place) =>
    slots.has(term) ? { slot: slotOf(term), place } : [],
  );
  const states = system.states.flatMap(({ variable, next }, place) =>
    slots.has(variable) ? { slot: slotOf(variable), next: slotOf(next), value: trace.initial[place] } : [],
  );
  const samples = new Map(wanted.filter((term) => slots.has(term)).map((term) => [term, [] as Value[]]));
  const values: Value[] = cone.map(() => 0n);
  const args: Value[] = [];
  for (const choices of trace.inputs) {
    for (const { slot, place } of inputs) values[slot] = choices[place];
    for (const { slot, value } of states) values[slot] = value;
    for (const { term, slot, from } of gates) {
      for (let place = 0; place < from.length; place++) args[place] = values[from[place]];
      values[slot] = applyOperator(term, args);
    }
    for (const state of states) state.value = values[state.next];
    for (const [term, history] of samples) history.push(values[slotOf(term)]);
  }
  return samples;
}
