/** Constants, Boolean and bitwise operators, and `ite`. */
import { applyOperator } from "../evaluate.js";
import { OPERATORS, type Operator } from "../term.js";
import {
  areComplements,
  isBit,
  isConstant,
  isOnes,
  isZero,
  onesLike,
  partner,
  type Rule,
  rule,
  symmetric,
  withConstant,
  zeroLike,
} from "./rule.js";

const UNFOLDED: readonly Operator[] = ["const", "var", "apply", "read", "write", "fill"];

export const CONSTANT_RULES: readonly Rule[] = [
  rule(
    "fold-constants",
    OPERATORS.filter((op) => !UNFOLDED.includes(op)),
    (term, terms) => {
      if (!term.args.every((arg) => isConstant(arg))) return undefined;
      // SMT-LIB leaves integer division by zero open, so the evaluator's choice is not written in.
      if ((term.op === "div" || term.op === "mod") && isZero(term.args[1])) return undefined;
      return terms.constant(
        term.sort,
        applyOperator(
          term,
          term.args.map((arg) => arg.value),
        ) as bigint,
      );
    },
  ),
  symmetric("gather-constants", ["and", "or", "xor", "add", "mul"], (a, b, terms, op) => {
    const inner = isConstant(a) ? withConstant(b, op) : undefined;
    return inner && terms.binary(op, terms.binary(op, a, inner[0]), inner[1]);
  }),
];

/** One-bit vectors become Bools, so that control logic meets one set of rules however it was written. */
export const BIT_RULES: readonly Rule[] = [
  rule("cancel-conversions", ["toBit", "toBool"], ({ op, args: [a] }) =>
    a.op === (op === "toBit" ? "toBool" : "toBit") ? a.args[0] : undefined,
  ),
  rule("lift-not", ["not"], ({ args: [a] }, terms) =>
    isBit(a) ? terms.toBit(terms.not(terms.toBool(a))) : undefined,
  ),
  rule("lift-gate", ["and", "or", "xor", "add", "sub", "mul"], ({ op, args: [a, b] }, terms) => {
    if (!isBit(a)) return undefined;
    const gate = op === "mul" ? "and" : op === "add" || op === "sub" ? "xor" : op;
    return terms.toBit(terms.binary(gate, terms.toBool(a), terms.toBool(b)));
  }),
  rule("lift-ite", ["ite"], ({ args: [condition, yes, no] }, terms) =>
    isBit(yes) ? terms.toBit(terms.ite(condition, terms.toBool(yes), terms.toBool(no))) : undefined,
  ),
  rule("lift-comparison", ["eq", "ult", "slt"], ({ op, args }, terms) => {
    if (!isBit(args[0])) return undefined;
    const [a, b] = args.map((arg) => terms.toBool(arg));
    if (op === "eq") return terms.eq(a, b);
    return op === "ult" ? terms.and(terms.not(a), b) : terms.and(a, terms.not(b));
  }),
  rule("lift-parity", ["parity"], ({ args: [a] }, terms) => (isBit(a) ? terms.toBool(a) : undefined)),
];

export const GATE_RULES: readonly Rule[] = [
  rule("double-negation", ["not"], ({ args: [a] }) => (a.op === "not" ? a.args[0] : undefined)),
  symmetric("gate-with-zero", ["and", "or", "xor"], (a, b, _, op) =>
    isZero(a) ? (op === "and" ? a : b) : undefined,
  ),
  symmetric("gate-with-ones", ["and", "or", "xor"], (a, b, terms, op) => {
    if (!isOnes(a)) return undefined;
    return op === "xor" ? terms.not(b) : op === "and" ? b : a;
  }),
  rule("gate-with-itself", ["and", "or", "xor"], ({ op, args: [a, b] }, terms) => {
    if (a !== b) return undefined;
    return op === "xor" ? zeroLike(terms, a) : a;
  }),
  rule("complements", ["and", "or", "xor", "add"], ({ op, args: [a, b] }, terms) => {
    if (!areComplements(a, b)) return undefined;
    return op === "and" ? zeroLike(terms, a) : onesLike(terms, a);
  }),
  symmetric("repeated-operand", ["and", "or", "xor"], (a, b, _, op) => {
    const other = partner(b, op, a);
    return other && (op === "xor" ? other : b);
  }),
  symmetric("absorption", ["and", "or"], (a, b, _, op) => partner(b, op === "and" ? "or" : "and", a) && a),
  symmetric("nested-complement", ["and", "or"], (a, b, terms, op) => {
    if (b.op !== op || !b.args.some((arg) => areComplements(a, arg))) return undefined;
    return op === "and" ? zeroLike(terms, a) : onesLike(terms, a);
  }),
  symmetric("negation-out-of-xor", ["xor"], (a, b, terms) =>
    a.op === "not" ? terms.not(terms.xor(a.args[0], b)) : undefined,
  ),
];

export const ITE_RULES: readonly Rule[] = [
  rule("ite-decided", ["ite"], ({ args: [condition, yes, no] }) => {
    if (!isConstant(condition)) return undefined;
    return isZero(condition) ? no : yes;
  }),
  rule("ite-same-branches", ["ite"], ({ args: [, yes, no] }) => (yes === no ? yes : undefined)),
  rule("ite-negated-condition", ["ite"], ({ args: [condition, yes, no] }, terms) =>
    condition.op === "not" ? terms.ite(condition.args[0], no, yes) : undefined,
  ),
  rule("ite-repeated-condition", ["ite"], ({ args: [condition, yes, no] }, terms) => {
    if (yes.op === "ite" && yes.args[0] === condition) return terms.ite(condition, yes.args[1], no);
    return no.op === "ite" && no.args[0] === condition ? terms.ite(condition, yes, no.args[2]) : undefined;
  }),
  rule("ite-shared-branch", ["ite"], ({ args: [condition, yes, no] }, terms) => {
    if (no.op === "ite" && no.args[1] === yes)
      return terms.ite(terms.or(condition, no.args[0]), yes, no.args[2]);
    if (yes.op !== "ite" || yes.args[2] !== no) return undefined;
    return terms.ite(terms.and(condition, yes.args[0]), yes.args[1], no);
  }),
  rule("ite-to-gate", ["ite"], ({ args: [condition, yes, no] }, terms) => {
    if (yes.sort.kind !== "bool") return undefined;
    if (yes === terms.true || yes === condition) return terms.or(condition, no);
    if (no === terms.false || no === condition) return terms.and(condition, yes);
    if (yes === terms.false) return terms.and(terms.not(condition), no);
    if (no === terms.true) return terms.or(terms.not(condition), yes);
    return areComplements(yes, no) ? terms.xor(condition, no) : undefined;
  }),
  rule("ite-on-equal-branches", ["ite"], ({ args: [condition, yes, no] }) =>
    partner(condition, "eq", yes) === no ? no : undefined,
  ),
];
