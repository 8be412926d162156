/** Operators that are spelled with the primitive ones. Division follows SMT-LIB, also by zero. */
import { SortError } from "./sort.js";
import { type Term, type Terms, widthOf } from "./term.js";

export function allOf(terms: Terms, conditions: readonly Term[]): Term {
  return conditions.length === 0 ? terms.true : conditions.reduce((a, b) => terms.and(a, b));
}

export function anyOf(terms: Terms, conditions: readonly Term[]): Term {
  return conditions.length === 0 ? terms.false : conditions.reduce((a, b) => terms.or(a, b));
}

export function implies(terms: Terms, a: Term, b: Term): Term {
  return terms.or(terms.not(a), b);
}

export function negate(terms: Terms, a: Term): Term {
  return terms.sub(terms.constant(a.sort, 0n), a);
}

/** Bool: the bit at `index` is set. */
export function bitAt(terms: Terms, a: Term, index: number): Term {
  return terms.toBool(widthOf(a) === 1 && index === 0 ? a : terms.extract(a, index, index));
}

export function isNegative(terms: Terms, a: Term): Term {
  return bitAt(terms, a, widthOf(a) - 1);
}

export function isNonZero(terms: Terms, a: Term): Term {
  return widthOf(a) === 1 ? terms.toBool(a) : terms.not(terms.eq(a, terms.constant(a.sort, 0n)));
}

export function isAllOnes(terms: Terms, a: Term): Term {
  return widthOf(a) === 1 ? terms.toBool(a) : terms.eq(a, terms.constant(a.sort, -1n));
}

/** Widens to `width` bits with zeros. */
export function zeroExtend(terms: Terms, a: Term, width: number): Term {
  if (width < widthOf(a)) throw new SortError(`cannot extend bv${widthOf(a)} to ${width} bits`);
  return width === widthOf(a) ? a : terms.concat(terms.bv(width - widthOf(a), 0), a);
}

/** Truncates or extends to `width` bits. */
export function resize(terms: Terms, a: Term, width: number, signed: boolean): Term {
  if (width < widthOf(a)) return terms.extract(a, width - 1, 0);
  return signed ? terms.signExtend(a, width) : zeroExtend(terms, a, width);
}

function negateIf(terms: Terms, condition: Term, a: Term): Term {
  return terms.ite(condition, negate(terms, a), a);
}

function onMagnitudes(terms: Terms, op: "udiv" | "urem", a: Term, b: Term): Term {
  return terms.binary(op, negateIf(terms, isNegative(terms, a), a), negateIf(terms, isNegative(terms, b), b));
}

function signsDiffer(terms: Terms, a: Term, b: Term): Term {
  return terms.xor(isNegative(terms, a), isNegative(terms, b));
}

/** Rounds toward zero. */
export function signedDivide(terms: Terms, a: Term, b: Term): Term {
  return negateIf(terms, signsDiffer(terms, a, b), onMagnitudes(terms, "udiv", a, b));
}

/** Takes the sign of the dividend. */
export function signedRemainder(terms: Terms, a: Term, b: Term): Term {
  return negateIf(terms, isNegative(terms, a), onMagnitudes(terms, "urem", a, b));
}

/** Takes the sign of the divisor. */
export function signedModulo(terms: Terms, a: Term, b: Term): Term {
  const remainder = signedRemainder(terms, a, b);
  const adjust = terms.and(signsDiffer(terms, a, b), isNonZero(terms, remainder));
  return terms.ite(adjust, terms.add(remainder, b), remainder);
}
