/**
 * The checker's own translation of operators into gates. Bits go lowest first, and an array is its words in
 * order. Certificates name nodes by their structure, so changing a circuit here needs a new format version.
 */
import { bitCount } from "../core/sort.js";
import type { Term } from "../core/term.js";
import { CertificateError, insist } from "./certificate.js";
import type { Graph } from "./graph.js";

export type Bits = readonly number[];

export function bitsOf(width: number, bit: (place: number) => number): Bits {
  insist(width <= 1 << 21, "a value is too wide to expand into bits");
  const bits: number[] = [];
  while (bits.length < width) bits.push(bit(bits.length));
  return bits;
}

/** `a + b + carry`, with `b` negated if `flip` is 1, and the carry out on top. */
function sum(graph: Graph, a: Bits, b: Bits, flip: number): Bits {
  let carry = flip;
  const low = bitsOf(a.length, (place) => {
    const differ = graph.xor(a[place], b[place] ^ flip);
    const bit = graph.xor(differ, carry);
    carry = graph.or(graph.and(a[place], b[place] ^ flip), graph.and(differ, carry));
    return bit;
  });
  return [...low, carry];
}

function product(graph: Graph, a: Bits, b: Bits): Bits {
  let total = bitsOf(a.length, () => 0);
  for (let row = 0; row < b.length; row++) {
    const partial = bitsOf(a.length, (place) => graph.and(a[place - row] ?? 0, b[row]));
    total = sum(graph, total, partial, 0).slice(0, a.length);
  }
  return total;
}

/** Long division: quotient, then remainder. The remainder's top bit is 0 before each shift. */
function division(graph: Graph, a: Bits, b: Bits): [Bits, Bits] {
  const quotient = a.map(() => 0);
  let rest = bitsOf(a.length, () => 0);
  for (let digit = a.length - 1; digit >= 0; digit--) {
    const brought = bitsOf(a.length, (place) => (place === 0 ? a[digit] : rest[place - 1]));
    const less = sum(graph, brought, b, 1);
    quotient[digit] = less[a.length];
    rest = brought.map((bit, place) => graph.mux(quotient[digit], less[place], bit));
  }
  return [quotient, rest];
}

/** Shifts toward the high bits if `direction` is -1. */
function shift(graph: Graph, a: Bits, amount: Bits, direction: 1 | -1, padding: number): Bits {
  let bits = a;
  let gone = 0;
  for (let stage = 0; stage < amount.length; stage++) {
    const from = (place: number): number => bits[place + direction * 2 ** stage] ?? padding;
    if (2 ** stage < a.length) bits = bits.map((bit, place) => graph.mux(amount[stage], from(place), bit));
    else gone = graph.or(gone, amount[stage]);
  }
  return bits.map((bit) => graph.mux(gone, padding, bit));
}

function below(graph: Graph, a: Bits, b: Bits, signed: boolean): number {
  return a.reduce((lower, bit, place) => {
    const [x, y] = signed && place === a.length - 1 ? [b[place], bit] : [bit, b[place]];
    return graph.or(graph.and(x ^ 1, y), graph.and(graph.or(x ^ 1, y), lower));
  }, 0);
}

function read(graph: Graph, array: Bits, index: Bits): Bits {
  return index.reduceRight(
    (words, select) =>
      bitsOf(words.length / 2, (place) => graph.mux(select, words[place + words.length / 2], words[place])),
    array,
  );
}

function write(graph: Graph, array: Bits, index: Bits, value: Bits): Bits {
  const addressed = bitsOf(2 ** index.length, (address) =>
    index.reduce((match, bit, place) => graph.and(match, bit ^ ((~address >> place) & 1)), 1),
  );
  return array.map((bit, place) =>
    graph.mux(addressed[Math.trunc(place / value.length)], value[place % value.length], bit),
  );
}

export function operatorBits(graph: Graph, term: Term, [a, b, c]: readonly Bits[]): Bits {
  const width = bitCount(term.sort);
  switch (term.op) {
    case "const": {
      const digits = [...term.value.toString(2)].reverse();
      return bitsOf(width, (place) => Number(digits[place] ?? 0));
    }
    case "toBit":
    case "toBool":
      return a;
    case "not":
      return bitsOf(width, (place) => a[place] ^ 1);
    case "and":
    case "or":
    case "xor": {
      const gate = term.op;
      return bitsOf(width, (place) => graph[gate](a[place], b[place]));
    }
    case "ite":
      return bitsOf(width, (place) => graph.mux(a[0], b[place], c[place]));
    case "eq":
      return [a.reduce((differ, bit, place) => graph.or(differ, graph.xor(bit, b[place])), 0) ^ 1];
    case "add":
    case "sub":
      return sum(graph, a, b, term.op === "sub" ? 1 : 0).slice(0, width);
    case "mul":
      return product(graph, a, b);
    case "udiv":
    case "urem":
      return division(graph, a, b)[term.op === "udiv" ? 0 : 1];
    case "shl":
    case "lshr":
    case "ashr":
      return shift(graph, a, b, term.op === "shl" ? -1 : 1, term.op === "ashr" ? a[width - 1] : 0);
    case "ult":
    case "slt":
      return [below(graph, a, b, term.op === "slt")];
    case "concat":
      return bitsOf(width, (place) => b[place] ?? a[place - b.length]);
    case "extract":
      return bitsOf(width, (place) => a[place + Number(term.value)]);
    case "signExtend":
      return bitsOf(width, (place) => a[place] ?? a[a.length - 1]);
    case "parity":
      return [a.reduce((odd, bit) => graph.xor(bit, odd), 0)];
    case "read":
      return read(graph, a, b);
    case "write":
      return write(graph, a, b, c);
    case "fill":
      return bitsOf(width, (place) => a[place % a.length]);
    default:
      throw new CertificateError(`${term.op} has no meaning as bits`);
  }
}
