/** Equality and order. */
import { isNegative } from "../derived.js";
import { type Term, type Terms, widthOf } from "../term.js";
import {
  areComplements,
  isConstant,
  isOnes,
  isZero,
  partner,
  type Rule,
  rule,
  splitAt,
  symmetric,
  withConstant,
  zeroLike,
} from "./rule.js";

/** The high and low parts of both, if they are concatenations with one seam, or one and a constant. */
function alignedParts(terms: Terms, a: Term, b: Term): readonly (readonly Term[])[] | undefined {
  if (a.op !== "concat" && b.op !== "concat") return undefined;
  const seam = widthOf((a.op === "concat" ? a : b).args[1]);
  const fits = (term: Term): boolean =>
    isConstant(term) || (term.op === "concat" && widthOf(term.args[1]) === seam);
  if (!fits(a) || !fits(b)) return undefined;
  return [a, b].map((term) => (isConstant(term) ? splitAt(terms, term, seam) : term.args));
}

function isChoiceOfConstants({ op, args }: Term): boolean {
  return op === "ite" && isConstant(args[1]) && isConstant(args[2]);
}

function hasConstantTop(term: Term): boolean {
  return isConstant(term) || (term.op === "concat" && isConstant(term.args[0]));
}

export const COMPARISON_RULES: readonly Rule[] = [
  rule("compare-with-itself", ["eq", "ult", "slt", "lt"], ({ op, args: [a, b] }, terms) =>
    a === b ? terms.bool(op === "eq") : undefined,
  ),
  rule("equal-booleans", ["eq"], ({ args: [a, b] }, terms) =>
    a.sort.kind === "bool" ? terms.not(terms.xor(a, b)) : undefined,
  ),
  rule("equal-complements", ["eq"], ({ args: [a, b] }, terms) =>
    areComplements(a, b) ? terms.false : undefined,
  ),
  symmetric("equal-negations", ["eq"], (a, b, terms) =>
    a.op === "not" && (b.op === "not" || isConstant(b)) ? terms.eq(a.args[0], terms.not(b)) : undefined,
  ),
  symmetric("solve-for-operand", ["eq"], (a, b, terms) => {
    const parts = isConstant(b) ? (withConstant(a, "add") ?? withConstant(a, "xor")) : undefined;
    return parts && terms.eq(parts[1], terms.binary(a.op === "add" ? "sub" : "xor", b, parts[0]));
  }),
  symmetric("difference-is-zero", ["eq"], (a, b, terms) =>
    (a.op === "sub" || a.op === "xor") && isZero(b) ? terms.eq(a.args[0], a.args[1]) : undefined,
  ),
  symmetric("cancel-operand", ["eq"], (a, b, terms) => {
    if (a.op !== "add" && a.op !== "xor") return undefined;
    for (const [place, shared] of a.args.entries()) {
      const rest = shared === b ? zeroLike(terms, b) : partner(b, a.op, shared);
      if (rest !== undefined) return terms.eq(a.args[1 - place], rest);
    }
    return undefined;
  }),
  rule("equal-parts", ["eq"], ({ args: [a, b] }, terms) => {
    const [left, right] = alignedParts(terms, a, b) ?? [];
    return left && terms.and(terms.eq(left[0], right[0]), terms.eq(left[1], right[1]));
  }),
  rule("compare-extensions", ["eq", "ult", "slt"], ({ op, args: [a, b] }, terms) =>
    a.op === "signExtend" && b.op === "signExtend" && widthOf(a.args[0]) === widthOf(b.args[0])
      ? terms.binary(op, a.args[0], b.args[0])
      : undefined,
  ),
  rule("compare-choice", ["eq", "ult", "slt", "lt"], ({ op, args: [a, b] }, terms) => {
    const [choice, other] = isConstant(a) ? [b, a] : [a, b];
    if (!isConstant(other) || !isChoiceOfConstants(choice)) return undefined;
    const compare = (branch: Term): Term =>
      choice === a ? terms.binary(op, branch, b) : terms.binary(op, a, branch);
    return terms.ite(choice.args[0], compare(choice.args[1]), compare(choice.args[2]));
  }),
  rule("unsigned-extremes", ["ult"], ({ args: [a, b] }, terms) => {
    if (isZero(b) || isOnes(a)) return terms.false;
    if (isConstant(b, 1n)) return terms.eq(a, zeroLike(terms, a));
    return isZero(a) || isOnes(b) ? terms.not(terms.eq(a, b)) : undefined;
  }),
  rule("signed-extremes", ["slt"], ({ args: [a, b] }, terms) => {
    if (!isConstant(a) && !isConstant(b)) return undefined;
    const lowest = 1n << BigInt(widthOf(a) - 1);
    if (isConstant(b, lowest) || isConstant(a, lowest - 1n)) return terms.false;
    if (isZero(b)) return isNegative(terms, a);
    return isOnes(a) ? terms.not(isNegative(terms, b)) : undefined;
  }),
  rule("order-by-parts", ["ult", "slt"], ({ op, args: [a, b] }, terms) => {
    const [left, right] = alignedParts(terms, a, b) ?? [];
    if (left === undefined || (left[0] !== right[0] && !(hasConstantTop(a) && hasConstantTop(b))))
      return undefined;
    const byLowParts = terms.binary("ult", left[1], right[1]);
    return terms.ite(terms.eq(left[0], right[0]), byLowParts, terms.binary(op, left[0], right[0]));
  }),
];
