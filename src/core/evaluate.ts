/** The meaning of every operator. Traces are replayed with it, and the bit-blasters are tested against it. */
import { bitCount } from "./sort.js";
import type { Term } from "./term.js";
import { folder } from "./traverse.js";
import { type ArrayValue, elementAt, sameValue, type Value, withElement } from "./value.js";

/** Gives the value of a variable, or of an uninterpreted function on `args`. */
export type Interpretation = (term: Term, args: readonly Value[]) => Value;

/** Makes a function that evaluates terms, sharing work between calls. */
export function evaluator(interpretation: Interpretation): (term: Term) => Value {
  return folder<Value>((term, args) =>
    term.op === "var" || term.op === "apply" ? interpretation(term, args) : applyOperator(term, args),
  );
}

function truth(condition: boolean): bigint {
  return condition ? 1n : 0n;
}

function wrap(term: Term, value: bigint): bigint {
  return term.sort.kind === "int" ? value : BigInt.asUintN(bitCount(term.sort), value);
}

function signed(term: Term, value: bigint): bigint {
  return BigInt.asIntN(bitCount(term.sort), value);
}

/** Never negative. SMT-LIB leaves division by zero open; here `a div 0` is 0 and `a mod 0` is `a`. */
function euclideanModulo(a: bigint, b: bigint): bigint {
  if (b === 0n) return a;
  const size = b < 0n ? -b : b;
  return ((a % size) + size) % size;
}

/** The value of `term`, which is neither a variable nor a function application, given its arguments'. */
export function applyOperator(term: Term, args: readonly Value[]): Value {
  const a = args[0] as bigint;
  const b = args[1] as bigint;
  switch (term.op) {
    case "const":
      return term.value;
    case "not":
      return wrap(term, ~a);
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "ite":
      return a === 1n ? args[1] : args[2];
    case "eq":
      return truth(sameValue(term.args[0].sort, args[0], args[1]));
    case "toBit":
    case "toBool":
      return a;
    case "add":
      return wrap(term, a + b);
    case "sub":
      return wrap(term, a - b);
    case "mul":
      return wrap(term, a * b);
    case "udiv":
      return b === 0n ? wrap(term, -1n) : a / b;
    case "urem":
      return b === 0n ? a : a % b;
    case "shl":
      return b >= bitCount(term.sort) ? 0n : wrap(term, a << b);
    case "lshr":
      return a >> b;
    case "ashr":
      return wrap(term, signed(term, a) >> b);
    case "ult":
    case "lt":
      return truth(a < b);
    case "slt":
      return truth(signed(term.args[0], a) < signed(term.args[1], b));
    case "concat":
      return (a << BigInt(bitCount(term.args[1].sort))) | b;
    case "extract":
      return wrap(term, a >> term.value);
    case "signExtend":
      return wrap(term, signed(term.args[0], a));
    case "parity":
      return truth(a.toString(2).replaceAll("0", "").length % 2 === 1);
    case "div":
      return b === 0n ? 0n : (a - euclideanModulo(a, b)) / b;
    case "mod":
      return euclideanModulo(a, b);
    case "read":
      return elementAt(args[0] as ArrayValue, b);
    case "write":
      return withElement(args[0] as ArrayValue, b, args[2]);
    case "fill":
      return { fallback: args[0], entries: new Map() };
    case "var":
    case "apply":
      throw new Error(`${term.name} has no value`);
  }
}
