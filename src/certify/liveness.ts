/**
 * Two ways to turn an infinite witness into a finite one. Both keep the property's name, and its own target:
 * a property such as `a s_until b` has finite witnesses too.
 */
import { allOf } from "../core/derived.js";
import { BOOL, bitCount } from "../core/sort.js";
import type { Property, State, TransitionSystem } from "../core/system.js";
import type { Term, Terms } from "../core/term.js";
import { insist } from "./certificate.js";

/** The system's one property, and everything that must recur in its witness. */
function recurrences(system: TransitionSystem): [Property, Term[]] {
  const complaint = "it needs exactly one infinite property";
  insist(system.properties.length === 1, complaint);
  const [{ recurring, ...property }] = system.properties;
  insist(recurring !== undefined, complaint);
  return [property, [...recurring, ...system.fairness.map(({ holds }) => holds)]];
}

function flag(terms: Terms, next: (flag: Term) => Term): State {
  const variable = terms.variable("flag", BOOL);
  return { variable, init: terms.false, next: next(variable) };
}

/**
 * Liveness to safety (Biere, Artho and Schuppan, 2002). A new last input picks a step whose state is saved;
 * the target is to be in that state again, with every condition seen in between. With finitely many states,
 * an infinite witness has such a prefix.
 */
export function closeLoop(system: TransitionSystem): TransitionSystem {
  const { terms, states } = system;
  const [property, conditions] = recurrences(system);
  insist(
    states.every(({ variable }) => Number.isFinite(bitCount(variable.sort))),
    "a loop needs finitely many states",
  );
  const save = terms.variable("save", BOOL);
  const saved = flag(terms, (before) => terms.or(before, save));
  const seen = conditions.map((holds) =>
    flag(terms, (before) => terms.or(before, terms.and(saved.next, holds))),
  );
  const copies = states.map(({ variable, init }) => {
    const copy = terms.variable("copy", variable.sort);
    return { variable: copy, init, next: terms.ite(saved.variable, copy, variable) };
  });
  const closed = allOf(terms, [
    ...[saved, ...seen].map(({ variable }) => variable),
    ...states.map(({ variable }, place) => terms.eq(variable, copies[place].variable)),
  ]);
  return {
    ...system,
    inputs: [...system.inputs, save],
    states: [...states, saved, ...seen, ...copies],
    fairness: [],
    properties: [{ ...property, target: terms.or(property.target, closed) }],
  };
}

/**
 * k-liveness (Claessen and Sörensson, 2012). A round ends once every condition has held, each at its own
 * time. An infinite witness has every number of rounds, so it is enough to rule out any one number.
 */
export function countRounds(system: TransitionSystem, limit: number): TransitionSystem {
  const { terms } = system;
  const [property, conditions] = recurrences(system);
  insist(limit <= 1 << 16, "it counts too many rounds");
  const seen = conditions.map(() => terms.variable("seen", BOOL));
  const seenByNow = conditions.map((holds, place) => terms.or(seen[place], holds));
  const roundEnds = allOf(terms, seenByNow);
  const states: State[] = seen.map((variable, place) => ({
    variable,
    init: terms.false,
    next: terms.and(seenByNow[place], terms.not(roundEnds)),
  }));
  const properties: Property[] = [];
  for (let earlier = terms.true; properties.length < limit; earlier = states[states.length - 1].variable) {
    const reached = terms.and(earlier, roundEnds);
    properties.push({ ...property, target: terms.or(property.target, reached) });
    states.push(flag(terms, (before) => terms.or(before, reached)));
  }
  return { ...system, states: [...system.states, ...states], fairness: [], properties };
}
