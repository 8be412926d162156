import { InputError, type SourcePosition } from "../../../core/diagnostic.js";
import type { Term, Terms } from "../../../core/term.js";
import { folder } from "../../../core/traverse.js";

/** New values of local variables, in terms of the values they had at the start of the cycle. */
export type Updates = ReadonlyMap<Term, Term>;

export const NO_UPDATES: Updates = new Map();

/** Builds Boolean terms without the constants and double negations that monitors would be full of. */
export class Logic {
  /** The variables that stand for local variables, and their names. */
  readonly locals = new Map<Term, string>();

  /** The local variables that a term reads. */
  readonly reads = folder<readonly Term[]>((term, args) =>
    this.locals.has(term) ? [term] : [...new Set(args.flat())],
  );

  constructor(readonly terms: Terms) {}

  not(a: Term): Term {
    if (a.op === "const") return this.terms.bool(a === this.terms.false);
    return a.op === "not" ? a.args[0] : this.terms.not(a);
  }

  and(...operands: Term[]): Term {
    return this.all(operands);
  }

  or(...operands: Term[]): Term {
    return this.any(operands);
  }

  all(operands: readonly Term[]): Term {
    return this.join("and", this.terms.true, operands);
  }

  any(operands: readonly Term[]): Term {
    return this.join("or", this.terms.false, operands);
  }

  ite(condition: Term, yes: Term, no: Term): Term {
    if (condition === this.terms.false) return no;
    return condition === this.terms.true || yes === no ? yes : this.terms.ite(condition, yes, no);
  }

  /** Whether one has a conjunct, among those that pass `usable`, whose negation is a conjunct of the other. */
  exclusive(a: Term, b: Term, usable: (conjunct: Term) => boolean = () => true): boolean {
    const others = conjuncts(b);
    return [...conjuncts(a)].some(
      (term) => term === this.terms.false || (others.has(this.not(term)) && usable(term)),
    );
  }

  /** Replaces local variables. It does not descend into the design's logic, which reads none. */
  bind(root: Term, values: Updates): Term {
    if (values.size === 0 || this.reads(root).length === 0) return root;
    const affected = new Set([root]);
    for (const term of affected)
      for (const arg of term.args) if (this.reads(arg).length > 0) affected.add(arg);
    const results = new Map<Term, Term>();
    for (const term of [...affected].sort((a, b) => a.id - b.id)) {
      results.set(
        term,
        values.get(term) ??
          this.terms.rebuild(
            term,
            term.args.map((arg) => results.get(arg) ?? arg),
          ),
      );
    }
    return results.get(root) as Term;
  }

  /** The effect of `first` and then `second`, within one cycle. */
  compose(first: Updates, second: Updates): Updates {
    if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
    const both = new Map(first);
    for (const [local, value] of second) both.set(local, this.bind(value, first));
    return both;
  }

  private join(op: "and" | "or", unit: Term, operands: readonly Term[]): Term {
    const distinct = new Set(operands);
    distinct.delete(unit);
    let result = unit;
    for (const term of distinct) {
      if (term.op === "const" || (term.op === "not" && distinct.has(term.args[0]))) return this.not(unit);
      result = result === unit ? term : this.terms.binary(op, result, term);
    }
    return result;
  }
}

function conjuncts(root: Term): Set<Term> {
  const found = new Set([root]);
  for (const term of found) if (term.op === "and") for (const arg of term.args) found.add(arg);
  return found;
}

/** The longest delay, repetition or `$past`, and the most states of one monitor. */
export const MAX_STATES = 10_000;
/** The most transitions that may be built on the way to one monitor. */
const MAX_WORK = 1_000_000;

/** Refuses an assertion at its line, when it is too large or cannot be compiled. */
export class Budget {
  private work = 0;

  constructor(private readonly source: SourcePosition) {}

  refuse(message: string): never {
    throw new InputError(message, this.source);
  }

  spend(amount = 1): void {
    this.work += amount;
    if (this.work > MAX_WORK) this.tooLarge(`${MAX_WORK} transitions`);
  }

  tooLarge(limit: string): never {
    this.refuse(
      `the monitor of this assertion needs more than ${limit}; split it, or count the cycles in a register`,
    );
  }
}
