/** From terms to gates. An array is its words side by side. */
import { LimitError } from "../../core/diagnostic.js";
import { bitCount, type Sort, showSort } from "../../core/sort.js";
import type { Term } from "../../core/term.js";
import { subterms } from "../../core/traverse.js";
import type { Value } from "../../core/value.js";
import { FALSE, TRUE } from "../sat/solver.js";
import type { Aig } from "./aig.js";
import {
  addWithCarry,
  choose,
  divide,
  equal,
  invert,
  lessThan,
  multiply,
  select,
  shiftDown,
  update,
  type Word,
} from "./words.js";

export const MAX_BLASTED_BITS = 1 << 21;

/** `bitCount`, for a sort that is to be expanded. */
export function blastedWidth(sort: Sort): number {
  const width = bitCount(sort);
  if (width > MAX_BLASTED_BITS) throw new LimitError(`${showSort(sort)} is too large to expand into bits`);
  return width;
}

function flipSign(a: Word): Word {
  return a.with(-1, a[a.length - 1] ^ 1);
}

function constantBits(value: bigint, width: number): Word {
  const digits = value.toString(2);
  return Array.from({ length: width }, (_, place) =>
    digits[digits.length - 1 - place] === "1" ? TRUE : FALSE,
  );
}

/** The bits of `term`, which is no variable, given those of its arguments. */
export function blastOperator(aig: Aig, term: Term, a: Word, b: Word, c: Word): Word {
  const width = blastedWidth(term.sort);
  switch (term.op) {
    case "const":
      return constantBits(term.value, width);
    case "not":
      return invert(a);
    case "and":
      return a.map((bit, place) => aig.and(bit, b[place]));
    case "or":
      return a.map((bit, place) => aig.or(bit, b[place]));
    case "xor":
      return a.map((bit, place) => aig.xor(bit, b[place]));
    case "ite":
      return choose(aig, a[0], b, c);
    case "eq":
      return [equal(aig, a, b)];
    case "toBit":
    case "toBool":
      return a;
    case "add":
      return addWithCarry(aig, a, b, FALSE).slice(0, -1);
    case "sub":
      return addWithCarry(aig, a, invert(b), TRUE).slice(0, -1);
    case "mul":
      return multiply(aig, a, b);
    case "udiv":
      return divide(aig, a, b).quotient;
    case "urem":
      return divide(aig, a, b).remainder;
    case "shl":
      return shiftDown(aig, a.toReversed(), b, FALSE).toReversed();
    case "lshr":
      return shiftDown(aig, a, b, FALSE);
    case "ashr":
      return shiftDown(aig, a, b, a[width - 1]);
    case "ult":
      return [lessThan(aig, a, b)];
    case "slt":
      return [lessThan(aig, flipSign(a), flipSign(b))];
    case "concat":
      return b.concat(a);
    case "extract":
      return a.slice(Number(term.value), Number(term.value) + width);
    case "signExtend":
      return Array.from({ length: width }, (_, place) => a[Math.min(place, a.length - 1)]);
    case "parity":
      return [a.reduce((odd, bit) => aig.xor(odd, bit))];
    case "read":
      return select(aig, a, b);
    case "write":
      return update(aig, a, b, c);
    case "fill":
      return Array.from({ length: width }, (_, place) => a[place % a.length]);
    default:
      throw new LimitError(`${term.op} has no meaning as gates`);
  }
}

/** Adds the bits of `roots` and their subterms to `words`, which goes by term id and holds the variables'. */
export function blast(aig: Aig, roots: Iterable<Term>, words: Word[]): void {
  for (const term of subterms(roots)) {
    if (words[term.id] !== undefined) continue;
    if (term.op === "var") throw new Error(`${term.name} is neither an input nor a state`);
    const { args } = term;
    words[term.id] = blastOperator(aig, term, words[args[0]?.id], words[args[1]?.id], words[args[2]?.id]);
  }
}

/** The value of `sort` whose bits, each 0 or 1, begin at `start`. */
export function valueOfBits(sort: Sort, bits: Uint8Array, start: number): Value {
  if (sort.kind !== "array") {
    const width = bitCount(sort);
    if (width === 1) return bits[start] === 1 ? 1n : 0n;
    return BigInt(
      `0b${bits
        .slice(start, start + width)
        .reverse()
        .join("")}`,
    );
  }
  const width = bitCount(sort.element);
  const entries = new Map<bigint, Value>();
  for (let index = 0; index < 2 ** bitCount(sort.index); index++) {
    const from = start + index * width;
    if (bits.subarray(from, from + width).includes(1))
      entries.set(BigInt(index), valueOfBits(sort.element, bits, from));
  }
  return { fallback: valueOfBits(sort.element, new Uint8Array(width), 0), entries };
}
