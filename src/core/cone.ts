import type { Property, State, TransitionSystem } from "./system.js";
import type { Term } from "./term.js";

/**
 * The part of a system that decides `properties`: what they and the assumptions read, at any step. Nothing
 * else can rule out a run, so both have the same witnesses.
 */
export function coneOfInfluence(system: TransitionSystem, properties: readonly Property[]): TransitionSystem {
  const fairness = properties.some(({ recurring }) => recurring !== undefined) ? system.fairness : [];
  const states = new Map<Term, State>(system.states.map((state) => [state.variable, state]));
  const pending = [
    ...properties.flatMap(({ target, recurring = [] }) => [target, ...recurring]),
    ...[...system.constraints, ...fairness].map(({ holds }) => holds),
  ];
  const inside = new Uint8Array(system.terms.all.length);
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (inside[term.id]) continue;
    inside[term.id] = 1;
    for (const arg of term.args) pending.push(arg);
    const state = term.op === "var" ? states.get(term) : undefined;
    if (state !== undefined) pending.push(state.next, state.init ?? term);
  }
  return {
    ...system,
    inputs: system.inputs.filter((input) => inside[input.id]),
    states: system.states.filter(({ variable }) => inside[variable.id]),
    fairness,
    properties,
    signals: [],
  };
}
