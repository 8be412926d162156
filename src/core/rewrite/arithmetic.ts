/** Sums, products, quotients and shifts. Shifts by constants become wiring. */
import { negate, zeroExtend } from "../derived.js";
import { type Term, widthOf } from "../term.js";
import {
  isConstant,
  isOnes,
  isZero,
  onesLike,
  partner,
  type Rule,
  rule,
  symmetric,
  zeroLike,
} from "./rule.js";

/** A product with a constant that has at most this many ones becomes a sum of shifts. */
const MOST_SUMMANDS = 3;

/** The places of the ones of a bit-vector constant; undefined if it is none, or has more than `most`. */
function onesOf(term: Term, most: number): number[] | undefined {
  if (!isConstant(term) || term.sort.kind !== "bv") return undefined;
  const digits = term.value.toString(2);
  const places: number[] = [];
  for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1)) {
    if (places.push(digits.length - 1 - at) > most) return undefined;
  }
  return places;
}

/** How many low bits of a bit-vector can be other than zero, as far as its top operator shows. */
function significantBits(term: Term): number {
  if (isConstant(term)) return term.value.toString(2).length;
  if (term.op !== "concat" || !isZero(term.args[0])) return widthOf(term);
  return widthOf(term.args[1]);
}

export const ARITHMETIC_RULES: readonly Rule[] = [
  symmetric("add-zero", ["add"], (a, b) => (isZero(a) ? b : undefined)),
  rule("add-itself", ["add"], ({ sort, args: [a, b] }, terms) =>
    a === b && sort.kind === "bv" ? terms.binary("shl", a, terms.constant(sort, 1n)) : undefined,
  ),
  symmetric("add-back", ["add"], (a, b) => (a.op === "sub" && a.args[1] === b ? a.args[0] : undefined)),
  symmetric("add-negation", ["add"], (a, b, terms) =>
    b.op === "sub" && isZero(b.args[0]) && !isConstant(b.args[1]) ? terms.sub(a, b.args[1]) : undefined,
  ),
  rule("subtract-itself", ["sub"], ({ args: [a, b] }, terms) => (a === b ? zeroLike(terms, a) : undefined)),
  rule("subtract-constant", ["sub"], ({ args: [a, b] }, terms) =>
    isConstant(b) ? terms.add(a, terms.constant(b.sort, -b.value)) : undefined,
  ),
  rule("subtract-summand", ["sub"], ({ args: [a, b] }) => partner(a, "add", b)),
  rule("subtract-difference", ["sub"], ({ args: [a, b] }) =>
    b.op === "sub" && b.args[0] === a ? b.args[1] : undefined,
  ),
  symmetric("multiply-by-unit", ["mul"], (a, b, terms) => {
    if (isZero(a)) return a;
    return isConstant(a, 1n) ? b : isOnes(a) ? negate(terms, b) : undefined;
  }),
  symmetric("multiply-by-shifting", ["mul"], (a, b, terms) =>
    onesOf(a, MOST_SUMMANDS)?.reduce(
      (sum, place) => terms.add(sum, terms.binary("shl", b, terms.bv(widthOf(b), place))),
      zeroLike(terms, b),
    ),
  ),
  rule("divide-by-zero", ["udiv", "urem"], ({ op, args: [a, b] }, terms) => {
    if (!isZero(b)) return undefined;
    return op === "udiv" ? onesLike(terms, a) : a;
  }),
  rule("divide-by-power-of-two", ["udiv", "urem"], ({ op, args: [a, b] }, terms) => {
    const place = onesOf(b, 1)?.[0];
    if (place === undefined) return undefined;
    if (op === "udiv") return terms.binary("lshr", a, terms.bv(widthOf(a), place));
    return place === 0 ? zeroLike(terms, a) : zeroExtend(terms, terms.extract(a, place - 1, 0), widthOf(a));
  }),
  rule("remainder-of-nothing", ["urem"], ({ args: [a, b] }, terms) =>
    a === b || isZero(a) ? zeroLike(terms, a) : undefined,
  ),
  // Verilog widens operands to 32 bits at the sight of an integer; this undoes it.
  rule("narrow-operands", ["mul", "udiv", "urem"], ({ op, sort, args: [a, b] }, terms) => {
    if (sort.kind !== "bv") return undefined;
    const [left, right] = [significantBits(a), significantBits(b)];
    const width = op === "mul" ? left + right : Math.max(left, right);
    if (width >= sort.width) return undefined;
    const narrow = terms.binary(op, terms.extract(a, width - 1, 0), terms.extract(b, width - 1, 0));
    const result = zeroExtend(terms, narrow, sort.width);
    return op === "udiv" ? terms.ite(terms.eq(b, zeroLike(terms, b)), onesLike(terms, a), result) : result;
  }),
  rule("integer-divide-by-one", ["div", "mod"], ({ op, args: [a, b] }, terms) => {
    if (!isConstant(b, 1n)) return undefined;
    return op === "div" ? a : zeroLike(terms, a);
  }),
];

export const SHIFT_RULES: readonly Rule[] = [
  rule("shift-nothing", ["shl", "lshr", "ashr"], ({ op, args: [a, amount] }) =>
    isZero(amount) || isZero(a) || (op === "ashr" && isOnes(a)) ? a : undefined,
  ),
  rule("shift-by-constant", ["shl", "lshr", "ashr"], ({ op, args: [a, amount] }, terms) => {
    if (!isConstant(amount) || isZero(amount)) return undefined;
    const width = widthOf(a);
    const places = amount.value < width ? Number(amount.value) : width;
    if (op === "ashr")
      return terms.signExtend(terms.extract(a, width - 1, Math.min(places, width - 1)), width);
    if (places === width) return zeroLike(terms, a);
    if (op === "lshr") return zeroExtend(terms, terms.extract(a, width - 1, places), width);
    return terms.concat(terms.extract(a, width - 1 - places, 0), terms.bv(places, 0));
  }),
];
