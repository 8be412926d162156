/** BTOR2's operators in the term language. BTOR2 has no Bool: conditions are one-bit vectors. */
import {
  isAllOnes,
  isNegative,
  isNonZero,
  negate,
  resize,
  signedDivide,
  signedModulo,
  signedRemainder,
  zeroExtend,
} from "../../core/derived.js";
import { type Operator, type Term, type Terms, widthOf } from "../../core/term.js";

export interface Btor2Operator {
  /** How many nodes it takes, and how many plain numbers follow them. */
  readonly operands: number;
  readonly numbers: number;
  /** May return a Bool, which stands for one bit. */
  readonly build: (terms: Terms, operands: readonly Term[], numbers: readonly number[]) => Term;
}

type Binary = (terms: Terms, a: Term, b: Term) => Term;

function unary(build: (terms: Terms, a: Term, ...numbers: number[]) => Term, numbers = 0): Btor2Operator {
  return { operands: 1, numbers, build: (terms, [a], values) => build(terms, a, ...values) };
}

function binary(build: Binary): Btor2Operator {
  return { operands: 2, numbers: 0, build: (terms, [a, b]) => build(terms, a, b) };
}

function primitive(op: Operator): Binary {
  return (terms, a, b) => terms.binary(op, a, b);
}

function negated(build: Binary): Binary {
  return (terms, a, b) => terms.not(build(terms, a, b));
}

function swapped(build: Binary): Binary {
  return (terms, a, b) => build(terms, b, a);
}

/** Rotates by any amount: the bits that `toward` shifts out are brought back by `away`. */
function rotate(toward: Operator, away: Operator): Binary {
  return (terms, a, b) => {
    const width = terms.bv(widthOf(a), widthOf(a));
    const amount = terms.binary("urem", b, width);
    return terms.or(terms.binary(toward, a, amount), terms.binary(away, a, terms.sub(width, amount)));
  };
}

/** The exact result, computed with enough bits, differs from the wrapped one. */
function overflows(op: "add" | "sub" | "mul", signed: boolean): Binary {
  return (terms, a, b) => {
    const wrapped = terms.binary(op, a, b);
    const width = op === "mul" ? 2 * widthOf(a) : widthOf(a) + 1;
    const widen = (term: Term): Term => resize(terms, term, width, signed);
    const exact = terms.binary(op, widen(a), widen(b));
    return terms.not(terms.eq(exact, widen(resize(terms, exact, widthOf(wrapped), signed))));
  };
}

/** The most negative number divided by -1. */
function signedDivisionOverflows(terms: Terms, a: Term, b: Term): Term {
  const isMostNegative = terms.and(isNegative(terms, a), terms.eq(a, negate(terms, a)));
  return terms.and(isMostNegative, terms.eq(b, terms.constant(a.sort, -1n)));
}

/** An unsigned quotient always fits. It is built only to check the operands' sorts. */
function unsignedDivisionOverflows(terms: Terms, a: Term, b: Term): Term {
  terms.binary("udiv", a, b);
  return terms.false;
}

const DIRECT = [
  "and",
  "or",
  "xor",
  "eq",
  "add",
  "sub",
  "mul",
  "udiv",
  "urem",
  "ult",
  "slt",
  "concat",
  "read",
] as const;

export const BTOR2_OPERATORS: ReadonlyMap<string, Btor2Operator> = new Map<string, Btor2Operator>([
  ...DIRECT.map((op) => [op, binary(primitive(op))] as const),
  ["not", unary((terms, a) => terms.not(a))],
  ["inc", unary((terms, a) => terms.add(a, terms.bv(widthOf(a), 1)))],
  ["dec", unary((terms, a) => terms.sub(a, terms.bv(widthOf(a), 1)))],
  ["neg", unary((terms, a) => terms.sub(terms.bv(widthOf(a), 0), a))],
  ["redand", unary(isAllOnes)],
  ["redor", unary(isNonZero)],
  ["redxor", unary((terms, a) => terms.parity(a))],
  ["sext", unary((terms, a, extra) => terms.signExtend(a, widthOf(a) + extra), 1)],
  ["uext", unary((terms, a, extra) => zeroExtend(terms, a, widthOf(a) + extra), 1)],
  ["slice", unary((terms, a, high, low) => terms.extract(a, high, low), 2)],
  ["iff", binary((terms, a, b) => terms.eq(terms.toBool(a), terms.toBool(b)))],
  ["implies", binary((terms, a, b) => terms.or(terms.not(terms.toBool(a)), terms.toBool(b)))],
  ["neq", binary(negated(primitive("eq")))],
  ["nand", binary(negated(primitive("and")))],
  ["nor", binary(negated(primitive("or")))],
  ["xnor", binary(negated(primitive("xor")))],
  ["ugt", binary(swapped(primitive("ult")))],
  ["ugte", binary(negated(primitive("ult")))],
  ["ulte", binary(negated(swapped(primitive("ult"))))],
  ["sgt", binary(swapped(primitive("slt")))],
  ["sgte", binary(negated(primitive("slt")))],
  ["slte", binary(negated(swapped(primitive("slt"))))],
  ["sll", binary(primitive("shl"))],
  ["srl", binary(primitive("lshr"))],
  ["sra", binary(primitive("ashr"))],
  ["rol", binary(rotate("shl", "lshr"))],
  ["ror", binary(rotate("lshr", "shl"))],
  ["sdiv", binary(signedDivide)],
  ["srem", binary(signedRemainder)],
  ["smod", binary(signedModulo)],
  ["uaddo", binary(overflows("add", false))],
  ["saddo", binary(overflows("add", true))],
  ["usubo", binary(primitive("ult"))],
  ["ssubo", binary(overflows("sub", true))],
  ["umulo", binary(overflows("mul", false))],
  ["smulo", binary(overflows("mul", true))],
  ["sdivo", binary(signedDivisionOverflows)],
  ["udivo", binary(unsignedDivisionOverflows)],
  ["ite", { operands: 3, numbers: 0, build: (terms, [c, a, b]) => terms.ite(terms.toBool(c), a, b) }],
  ["write", { operands: 3, numbers: 0, build: (terms, [array, at, word]) => terms.write(array, at, word) }],
]);
