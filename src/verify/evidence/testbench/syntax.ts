/** Terms, values and names as Verilog. Every value is unsigned, and a Bool is one bit. */
import { bitCount, type Sort } from "../../../core/sort.js";
import type { Operator, Term } from "../../../core/term.js";

export const TESTBENCH = "wireproof_tb";

const INFIX: Partial<Record<Operator, string>> = {
  and: "&",
  or: "|",
  xor: "^",
  eq: "==",
  add: "+",
  sub: "-",
  mul: "*",
  shl: "<<",
  lshr: ">>",
  ult: "<",
};

export function identifier(name: string): string {
  return /^[a-z_][\w$]*$/i.test(name) ? name : `\\${name.replace(/\s/g, "_")} `;
}

/** A port's escaped name may hold dots, which have made it a longer path. */
export function portName({ path }: { readonly path: readonly string[] }): string {
  return path.slice(1).join(".");
}

/** Text that is safe in a comment and in the format string of `$display`. */
export function plainText(text: string): string {
  return text.replace(/[^ -~]|["\\%`]/g, "_");
}

export function literal(sort: Sort, value: bigint): string {
  return `${bitCount(sort)}'h${value.toString(16)}`;
}

/** The packed range of a declaration, with a space after it. */
export function rangeOf(sort: Sort): string {
  return bitCount(sort) === 1 ? "" : `[${bitCount(sort) - 1}:0] `;
}

/**
 * The value of `term`, for assignment to a variable of its width. `operands` are variables that hold the
 * arguments, or for arrays, functions from index to word.
 */
export function expression(term: Term, operands: readonly string[]): string {
  const [a, b, c] = operands;
  switch (term.op) {
    case "const":
      return literal(term.sort, term.value);
    case "not":
      return `~${a}`;
    case "ite":
      return `${a} ? ${b} : ${c}`;
    case "toBit":
    case "toBool":
      return a;
    case "udiv":
      return `${b} == 0 ? ~${literal(term.sort, 0n)} : ${a} / ${b}`;
    case "urem":
      return `${b} == 0 ? ${a} : ${a} % ${b}`;
    case "ashr":
      return `$signed(${a}) >>> ${b}`;
    case "slt":
      return `$signed(${a}) < $signed(${b})`;
    case "concat":
      return `{${a}, ${b}}`;
    case "extract":
      return `${a} >> ${term.value}`;
    case "signExtend":
      return `$signed(${a})`;
    case "parity":
      return `^${a}`;
    case "read":
      return `${a}(${b})`;
    default:
      if (INFIX[term.op] === undefined) throw new Error(`${term.op} has no Verilog form`);
      return `${a} ${INFIX[term.op]} ${b}`;
  }
}

/** The word at `index` of an array term that is not a variable. */
export function wordExpression({ op }: Term, [a, b, c]: readonly string[]): string {
  if (op === "fill") return a;
  return op === "write" ? `index == ${b} ? ${c} : ${a}(index)` : `${a} ? ${b}(index) : ${c}(index)`;
}
