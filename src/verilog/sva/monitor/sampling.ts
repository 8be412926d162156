/** Gives the wires of an assertion their sampled values, with its holes filled. */
import { bitAt, isNonZero } from "../../../core/derived.js";
import { evaluator } from "../../../core/evaluate.js";
import type { Term, Terms } from "../../../core/term.js";
import { folder } from "../../../core/traverse.js";
import type { Circuit } from "./circuit.js";

/** What a term depends on. One that reads a hole is a monitor's own, and is not sampled as a whole. */
type Dependence = "nothing" | "design" | "hole";

export function asBool(terms: Terms, term: Term): Term {
  return term.sort.kind === "bool" ? term : isNonZero(terms, term);
}

export function lowestBit(terms: Terms, term: Term): Term {
  return term.sort.kind === "bool" ? term : bitAt(terms, term, 0);
}

/** Converts between Bool and one bit, where `like` needs it. */
export function inSortOf(terms: Terms, like: Term, term: Term): Term {
  if (like.sort.kind === term.sort.kind) return term;
  return like.sort.kind === "bool" ? terms.toBool(term) : terms.toBit(term);
}

/** The input variable that a hole's signal consists of. */
export function variableOf(hole: Term): Term {
  let term = hole;
  while (term.op === "toBit" || term.op === "toBool") term = term.args[0];
  if (term.op !== "var") throw new Error("a placeholder of an assertion was not elaborated as a free signal");
  return term;
}

export class Sampler {
  private readonly evaluate = evaluator((term) => {
    throw new Error(`${term.name} is not constant`);
  });

  private readonly resolve = folder<{ term: Term; on: Dependence }>((term, args) => {
    const filling = this.fillings.get(term);
    if (filling !== undefined) return { term: filling, on: "hole" };
    if (args.some(({ on }) => on === "hole")) {
      return {
        term: this.circuit.logic.terms.rebuild(
          term,
          args.map((arg) => this.sampled(arg)),
        ),
        on: "hole",
      };
    }
    return { term, on: term.op === "var" || args.some(({ on }) => on === "design") ? "design" : "nothing" };
  });

  /**
   * `fillings` maps the variable of each hole to its value, and must have it before a term reads it.
   * With `delayed`, the sampled value of a signal is its value in the step before.
   */
  constructor(
    private readonly circuit: Circuit,
    private readonly fillings: ReadonlyMap<Term, Term>,
    private readonly delayed: boolean,
  ) {}

  value(term: Term): Term {
    return this.sampled(this.resolve(term));
  }

  private sampled({ term, on }: { term: Term; on: Dependence }): Term {
    const { terms } = this.circuit.logic;
    if (on === "nothing" && term.sort.kind !== "array")
      return terms.constant(term.sort, this.evaluate(term) as bigint);
    if (on !== "design" || !this.delayed) return term;
    // Keeping a negation outside lets the monitor see that `a` and `!a` exclude each other.
    if (term.op === "not") return terms.not(this.circuit.previous(term.args[0], terms.true));
    return this.circuit.previous(term, terms.true);
  }
}
