/** What a rewrite rule is, and the patterns that rules share. */
import { bitCount } from "../sort.js";
import { type Operator, type Term, type Terms, widthOf } from "../term.js";

/**
 * An equivalence, read from left to right. It must hold whatever the operands are, take bounded time, and
 * lead toward a normal form. Its result is simplified in turn, so it need not be tidy.
 */
export interface Rule {
  readonly name: string;
  readonly operators: readonly Operator[];
  /** Undefined when the term does not have the rule's shape. */
  readonly apply: (term: Term, terms: Terms) => Term | undefined;
}

/** How far one application of a rule may walk down a chain. */
export const REACH = 64;

export function rule(name: string, operators: readonly Operator[], apply: Rule["apply"]): Rule {
  return { name, operators, apply };
}

/** A rule on a commutative operator, which is tried with the operands in both orders. */
export function symmetric(
  name: string,
  operators: readonly Operator[],
  apply: (a: Term, b: Term, terms: Terms, op: Operator) => Term | undefined,
): Rule {
  return rule(
    name,
    operators,
    ({ op, args }, terms) => apply(args[0], args[1], terms, op) ?? apply(args[1], args[0], terms, op),
  );
}

export function isConstant(term: Term, value?: bigint): boolean {
  return term.op === "const" && (value === undefined || term.value === value);
}

export function isZero(term: Term): boolean {
  return isConstant(term, 0n);
}

/** True, a vector of ones, or the integer -1. */
export function isOnes(term: Term): boolean {
  if (term.op !== "const") return false;
  return (term.sort.kind === "int" ? term.value : BigInt.asIntN(bitCount(term.sort), term.value)) === -1n;
}

export function isBit(term: Term): boolean {
  return term.sort.kind === "bv" && term.sort.width === 1;
}

export function zeroLike(terms: Terms, term: Term): Term {
  return terms.constant(term.sort, 0n);
}

export function onesLike(terms: Terms, term: Term): Term {
  return terms.constant(term.sort, -1n);
}

export function areComplements(a: Term, b: Term): boolean {
  return (a.op === "not" && a.args[0] === b) || (b.op === "not" && b.args[0] === a);
}

/** If `term` is `op` on `operand` and something else, in either order, that something else. */
export function partner(term: Term, op: Operator, operand: Term): Term | undefined {
  if (term.op !== op) return undefined;
  return term.args[0] === operand ? term.args[1] : term.args[1] === operand ? term.args[0] : undefined;
}

/** If `term` is the commutative `op` on a constant and something else, those two. */
export function withConstant(term: Term, op: Operator): readonly [constant: Term, other: Term] | undefined {
  if (term.op !== op) return undefined;
  const [a, b] = term.args;
  return isConstant(a) ? [a, b] : isConstant(b) ? [b, a] : undefined;
}

/** The bits of `term` from `low` up, and those below. */
export function splitAt(terms: Terms, term: Term, low: number): readonly [high: Term, low: Term] {
  return [terms.extract(term, widthOf(term) - 1, low), terms.extract(term, low - 1, 0)];
}
