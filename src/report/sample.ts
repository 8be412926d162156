/** The values of a few terms along a trace: a replay that drops the rest of the logic if it must, to keep a budget. */
import type { TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import { replay, type Trace } from "../core/trace.js";
import type { Value } from "../core/value.js";

/** The logic, through registers too, behind as many of `wanted` as fit in `limit` terms.  */
function affordableCone(system: TransitionSystem, wanted: readonly Term[], limit: number): Set<Term> {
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
  return cone;
}

/** The system with only the logic behind those of `wanted` that are affordable, which become its signals. */
function slice(system: TransitionSystem, trace: Trace, wanted: readonly Term[], limit: number) {
  const cone = affordableCone(system, wanted, limit);
  const kept = wanted.filter((term) => cone.has(term));
  const part: TransitionSystem = {
    ...system,
    states: system.states.filter(({ variable }) => cone.has(variable)),
    constraints: [],
    fairness: [],
    properties: [],
    signals: kept.map((term) => ({ path: [], term, role: "wire" })),
  };
  const initial = trace.initial.filter((_, place) => cone.has(system.states[place].variable));
  return { kept, steps: replay(part, { initial, inputs: trace.inputs }) };
}

/** Gives each wanted term its value at every step. Terms that would take the work past `budget` are left out. */
export function sample(
  system: TransitionSystem,
  trace: Trace,
  wanted: readonly Term[],
  budget: number,
): Map<Term, Value[]> {
  const limit = budget / trace.inputs.length;
  const { kept, steps } =
    system.terms.all.length <= limit
      ? { kept: wanted, steps: replay(system, trace) }
      : slice(system, trace, wanted, limit);
  const samples = new Map(kept.map((term) => [term, [] as Value[]]));
  for (const valueAt of steps) for (const [term, history] of samples) history.push(valueAt(term));
  return samples;
}
