/**
 * The `abstract` reduction. Of each memory it keeps the words at a few addresses that never change.
 *
 * Take any witness, and give every guess, kept word and kept result its true value in each step. These then
 * follow their `init` and `next`, and all other terms have their old values, whatever the addresses are. So a
 * prophecy, which is an address with no initial value, may be chosen to be what its term comes to at the end of
 * the witness, and the target may ask for that. A property has each prophecy at most once.
 */
import { allOf, resize } from "../../core/derived.js";
import { bitCount, MAX_WIDTH, type Sort, sameSort, showSort } from "../../core/sort.js";
import type { Assumption, State, TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { substitution, subterms } from "../../core/traverse.js";
import { type AbstractReduction, insist } from "../certificate.js";
import { Abstraction, isHardArithmetic } from "./abstraction.js";

export const MAX_DELAY = 64;

/** Every term that decides the system's properties, in the order in which they were made. */
export function termsOf({ states, constraints, fairness, properties }: TransitionSystem): Term[] {
  return subterms([
    ...states.flatMap(({ variable, next, init = next }) => [variable, next, init]),
    ...[...constraints, ...fairness].map(({ holds }) => holds),
    ...properties.flatMap(({ target, recurring = [] }) => [target, ...recurring]),
  ]);
}

export function abstractSystem(
  system: TransitionSystem,
  { memoryBits, operatorBits, exact, fixed, prophecies }: AbstractReduction,
): { system: TransitionSystem; abstraction: Abstraction } {
  const all = termsOf(system);
  const kept = new Set(exact.map((place) => all[place]));
  const isUnknown = (term: Term): boolean => bitCount(term.sort) > operatorBits && !kept.has(term);
  const abstraction = new Abstraction(memoryBits, isUnknown);
  const { terms, restate, addresses } = abstraction;
  const frozen = new Set(
    system.states.flatMap(({ variable, next }) => (next === variable ? [variable] : [])),
  );
  const named = (place: number): Term => {
    insist(all[place]?.sort.kind === "bv", "an address is not a bit-vector of the design");
    return all[place];
  };
  const states: State[] = [];
  for (const [place, width] of fixed) {
    const isFixed = (term: Term): boolean =>
      !abstraction.isMemory(term) && (term.op !== "var" || frozen.has(term));
    insist(
      width >= 1 && width <= MAX_WIDTH && subterms([named(place)]).every(isFixed),
      "an address is not fixed",
    );
    addresses.push(resize(terms, restate(named(place)), width, false));
  }
  const shared = new Map<string, Term>();
  const foretold = prophecies.map((list) =>
    list.map(([place], rank) => {
      const { sort } = named(place);
      const key = `${rank} ${showSort(sort)}`;
      const variable = shared.get(key) ?? abstraction.variable("prophecy", sort);
      if (!shared.has(key)) {
        shared.set(key, variable);
        states.push({ variable, next: variable });
        addresses.push(variable);
      }
      return variable;
    }),
  );
  /** What is kept of a state, as functions of the terms that it takes its value from. */
  const partsOf = (variable: Term): ((source: Term) => Term)[] => {
    if (!abstraction.isMemory(variable)) return [restate];
    const { index } = variable.sort as Sort & { kind: "array" };
    const fitting = [...new Set(addresses)].filter(({ sort }) => sameSort(sort, index));
    return fitting.map((address) => (source) => abstraction.wordAt(source, address));
  };
  const parts = system.states.flatMap((state) =>
    partsOf(state.variable).map((part, place) => {
      // The first guesses about a memory are those made here, one for each address. They become states.
      const value = part(state.variable);
      return { state, part, variable: abstraction.guesses.get(state.variable)?.[place].variable ?? value };
    }),
  );
  const delayed = ([place, delay]: readonly [number, number]): Term => {
    insist(delay <= MAX_DELAY, "a prophecy looks too far back");
    let next = restate(named(place));
    for (let step = 0; step < delay; step++) {
      states.push({ variable: abstraction.variable("history", next.sort), next });
      next = states[states.length - 1].variable;
    }
    return next;
  };
  const properties = system.properties.map(({ kind, name, target, recurring }, place) => {
    const fulfilled = (prophecies[place] ?? []).map((term, rank) =>
      terms.eq(foretold[place][rank], delayed(term)),
    );
    return {
      kind,
      name,
      target: allOf(terms, [restate(target), ...fulfilled]),
      recurring: recurring?.map(restate),
    };
  });
  const assumption = ({ name, holds }: Assumption): Assumption => ({ name, holds: restate(holds) });
  const [constraints, fairness] = [system.constraints.map(assumption), system.fairness.map(assumption)];
  for (const { state, part, variable } of parts) {
    states.push({ variable, next: part(state.next), init: state.init && part(state.init) });
  }
  for (const term of all) restate(term);
  // A result that depends on states alone is worked out a step ahead, which relates it to the step before.
  const nexts = new Map(states.map(({ variable, next }) => [variable, next]));
  const later = substitution(terms, nexts);
  for (const term of all.filter((operator) => isHardArithmetic(operator) && isUnknown(operator))) {
    const args = term.args.map(restate);
    if (subterms(args).some((part) => part.op === "var" && !nexts.has(part))) continue;
    const variable = abstraction.variable("result", term.sort);
    states.push({ variable, next: abstraction.arithmetic(term, args.map(later)) });
    constraints.push({ name: "result", holds: terms.eq(variable, restate(term)) });
  }
  const held = new Set(states.map(({ variable }) => variable));
  const inputs = abstraction.variables.filter((variable) => !held.has(variable));
  return {
    system: { name: system.name, terms, inputs, states, constraints, fairness, properties, signals: [] },
    abstraction,
  };
}
