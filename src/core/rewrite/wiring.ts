/** `extract`, `concat` and `signExtend`. Extracts move toward the leaves, and neighbours join again. */
import { type Term, type Terms, widthOf } from "../term.js";
import { isConstant, REACH, type Rule, rule } from "./rule.js";

/** The highest and the lowest bit that an `extract` takes. */
function boundsOf(term: Term): readonly [high: number, low: number] {
  return [Number(term.value) + widthOf(term) - 1, Number(term.value)];
}

/** A term as bits of another, or of itself. */
function sliceOf(term: Term): { readonly of: Term; readonly high: number; readonly low: number } {
  if (term.op !== "extract") return { of: term, high: widthOf(term) - 1, low: 0 };
  const [high, low] = boundsOf(term);
  return { of: term.args[0], high, low };
}

/** One term for `high` next to `low`, if they are constants, adjacent slices, or a value under its sign. */
function joined(terms: Terms, high: Term, low: Term): Term | undefined {
  const width = widthOf(high) + widthOf(low);
  if (isConstant(high) && isConstant(low))
    return terms.bv(width, (high.value << BigInt(widthOf(low))) | low.value);
  const [upper, lower] = [sliceOf(high), sliceOf(low)];
  if (upper.of === lower.of && upper.low === lower.high + 1)
    return terms.extract(upper.of, upper.high, lower.low);
  const [sign, value] = [high, low].map((term) => (term.op === "signExtend" ? term.args[0] : term));
  const [signSlice, valueSlice] = [sliceOf(sign), sliceOf(value)];
  const copiesSign =
    widthOf(sign) === 1 && signSlice.of === valueSlice.of && signSlice.high === valueSlice.high;
  return copiesSign ? terms.signExtend(value, width) : undefined;
}

export const WIRING_RULES: readonly Rule[] = [
  rule("extract-everything", ["extract"], (term) =>
    widthOf(term) === widthOf(term.args[0]) ? term.args[0] : undefined,
  ),
  rule("extract-of-extract", ["extract"], (term, terms) => {
    const [inner] = term.args;
    const [high, low] = boundsOf(term);
    const offset = Number(inner.value);
    return inner.op === "extract" ? terms.extract(inner.args[0], high + offset, low + offset) : undefined;
  }),
  rule("extract-of-concat", ["extract"], (term, terms) => {
    let [part] = term.args;
    if (part.op !== "concat") return undefined;
    let [high, low] = boundsOf(term);
    for (let steps = 0; part.op === "concat" && steps < REACH; steps++) {
      const [upper, lower] = part.args;
      const seam = widthOf(lower);
      if (low < seam && high >= seam) {
        return terms.concat(terms.extract(upper, high - seam, 0), terms.extract(lower, seam - 1, low));
      }
      [part, high, low] = low < seam ? [lower, high, low] : [upper, high - seam, low - seam];
    }
    return terms.extract(part, high, low);
  }),
  rule("extract-of-sign-extension", ["extract"], (term, terms) => {
    if (term.args[0].op !== "signExtend") return undefined;
    const [value] = term.args[0].args;
    const [high, low] = boundsOf(term).map((bit) => Math.min(bit, widthOf(value) - 1));
    return terms.signExtend(terms.extract(value, high, low), widthOf(term));
  }),
  rule("extract-of-negation", ["extract"], (term, terms) =>
    term.args[0].op === "not" ? terms.not(terms.extract(term.args[0].args[0], ...boundsOf(term))) : undefined,
  ),
  // With a constant operand, the slice costs no more than the whole and often vanishes.
  rule("extract-of-mask", ["extract"], (term, terms) => {
    const { op, args } = term.args[0];
    if ((op !== "and" && op !== "or" && op !== "xor") || !args.some((arg) => isConstant(arg)))
      return undefined;
    const [a, b] = args.map((arg) => terms.extract(arg, ...boundsOf(term)));
    return terms.binary(op, a, b);
  }),
  rule("extract-of-choice", ["extract"], (term, terms) => {
    const { op, args } = term.args[0];
    if (op !== "ite" || !isConstant(args[1]) || !isConstant(args[2])) return undefined;
    return terms.ite(
      args[0],
      terms.extract(args[1], ...boundsOf(term)),
      terms.extract(args[2], ...boundsOf(term)),
    );
  }),
  rule("join-neighbours", ["concat"], ({ args: [high, low] }, terms) => joined(terms, high, low)),
  rule("join-across-seam", ["concat"], ({ args: [high, low] }, terms) => {
    const left = low.op === "concat" ? joined(terms, high, low.args[0]) : undefined;
    if (left !== undefined) return terms.concat(left, low.args[1]);
    const right = high.op === "concat" ? joined(terms, high.args[1], low) : undefined;
    return right && terms.concat(high.args[0], right);
  }),
  rule("join-negations", ["concat"], ({ args: [high, low] }, terms) =>
    high.op === "not" && low.op === "not" ? terms.not(terms.concat(high.args[0], low.args[0])) : undefined,
  ),
  rule("extend-twice", ["signExtend"], (term, terms) =>
    term.args[0].op === "signExtend" ? terms.signExtend(term.args[0].args[0], widthOf(term)) : undefined,
  ),
  rule("extend-known-sign", ["signExtend"], (term, terms) => {
    const { op, args } = term.args[0];
    if (op !== "concat" || !isConstant(args[0])) return undefined;
    return terms.concat(terms.signExtend(args[0], widthOf(term) - widthOf(args[1])), args[1]);
  }),
  rule("parity-of-padding", ["parity"], ({ args: [{ op, args }] }, terms) =>
    op === "concat" && args.some((arg) => isConstant(arg))
      ? terms.xor(terms.parity(args[0]), terms.parity(args[1]))
      : undefined,
  ),
];
