/** k-induction as a system of one step, so that an abstraction relates the accesses and products of all k. */
import { allOf, anyOf } from "../../core/derived.js";
import { LimitError } from "../../core/diagnostic.js";
import { initialOrder } from "../../core/initial.js";
import type { TransitionSystem } from "../../core/system.js";
import { type Term, Terms } from "../../core/term.js";
import { folder } from "../../core/traverse.js";
import { insist } from "../certificate.js";
import { MAX_TERMS } from "./abstraction.js";

/** Yields for each step of a run a function that gives a term's value there. What is free is a new variable. */
export function* unroll(
  { states }: TransitionSystem,
  from: "initial" | "any",
  terms: Terms,
): Generator<(term: Term) => Term, never> {
  const stepWith = (values: ReadonlyMap<Term, Term>): ((term: Term) => Term) =>
    folder<Term>((term, args) =>
      term.op === "var"
        ? (values.get(term) ?? terms.variable(term.name, term.sort))
        : terms.rebuild(term, args),
    );
  const start = new Map<Term, Term>();
  let at = stepWith(start);
  for (const { variable, init } of from === "any" ? [] : initialOrder(states).order) {
    start.set(variable, at(init as Term));
  }
  while (terms.all.length < MAX_TERMS) {
    yield at;
    at = stepWith(new Map(states.map(({ variable, next }) => [variable, at(next)])));
  }
  throw new LimitError("the unrolled design is too large");
}

/**
 * If any property has a witness, take a shortest of them all. Either it ends within `depth` steps, or its last
 * `depth` + 1 steps meet the constraints and have a target only at the end. Every property is given the one
 * target that says so, and so none is proved unless all are.
 */
export function inductionFailure(system: TransitionSystem, depth: number): TransitionSystem {
  insist(
    system.properties.every(({ recurring }) => recurring === undefined),
    "an infinite property cannot be unrolled",
  );
  const terms = new Terms();
  const firstTargets = (from: "initial" | "any", count: number): Term[] => {
    const run = unroll(system, from, terms);
    let before = terms.true;
    return Array.from({ length: count }, () => {
      const at = run.next().value;
      const alive = allOf(terms, [before, ...system.constraints.map(({ holds }) => at(holds))]);
      const hit = anyOf(
        terms,
        system.properties.map(({ target }) => at(target)),
      );
      before = terms.and(alive, terms.not(hit));
      return terms.and(alive, hit);
    });
  };
  const target = anyOf(terms, [...firstTargets("initial", depth), firstTargets("any", depth + 1)[depth]]);
  const properties = system.properties.map(({ kind, name }) => ({ kind, name, target }));
  const inputs = terms.all.filter(({ op }) => op === "var");
  return {
    name: system.name,
    terms,
    inputs,
    states: [],
    constraints: [],
    fairness: [],
    properties,
    signals: [],
  };
}
