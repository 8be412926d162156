import { BOOL, bitVector, INT, type Sort, SortError, sameSort, showSort } from "./sort.js";

/**
 * The primitive operators, with SMT-LIB's meaning. The list is short because the evaluator and both
 * bit-blasters implement each one; `derived.ts` spells the others with these. Saved fingerprints hash the
 * names, so they never change.
 */
export const OPERATORS = [
  "const",
  "var",
  // Bool or bit-vector
  "not",
  "and",
  "or",
  "xor",
  // Any sort
  "ite",
  "eq",
  // Between Bool and bv1
  "toBit",
  "toBool",
  // Bit-vector or Int
  "add",
  "sub",
  "mul",
  // Bit-vector
  "udiv",
  "urem",
  "shl",
  "lshr",
  "ashr",
  "ult",
  "slt",
  "concat",
  "extract",
  "signExtend",
  "parity",
  // Int
  "div",
  "mod",
  "lt",
  // Array
  "read",
  "write",
  "fill",
  // Uninterpreted function
  "apply",
] as const;

export type Operator = (typeof OPERATORS)[number];

/** Terms of one `Terms` table are equal exactly when they are the same object. */
export interface Term {
  /** Position in the table. Arguments have smaller ids than their parent. */
  readonly id: number;
  readonly op: Operator;
  readonly sort: Sort;
  readonly args: readonly Term[];
  /** A constant's value (0 or 1 for Bool, unsigned for a bit-vector), or the lowest bit of an `extract`. */
  readonly value: bigint;
  /** The name of a variable or an applied function. */
  readonly name: string;
}

export interface FunctionSymbol {
  readonly name: string;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
}

const NO_ARGUMENTS: readonly Term[] = [];
const OPERATOR_CODES = new Map<Operator, number>(OPERATORS.map((op, code) => [op, code]));
const COMMUTATIVE = new Set<Operator>(["and", "or", "xor", "eq", "add", "mul"]);
const BIT = bitVector(1);

export function widthOf(term: Term): number {
  if (term.sort.kind !== "bv") throw new SortError(`expected a bit-vector, got ${showSort(term.sort)}`);
  return term.sort.width;
}

function expectSort(op: string, term: Term, sort: Sort): void {
  if (!sameSort(term.sort, sort)) {
    throw new SortError(`${op} expects ${showSort(sort)}, got ${showSort(term.sort)}`);
  }
}

/** Checks that both operands have one sort, of one of the two kinds, and returns it. */
function commonSort(op: Operator, a: Term, b: Term, kind: Sort["kind"], other = kind): Sort {
  if (a.sort.kind !== kind && a.sort.kind !== other) {
    throw new SortError(`${op} does not apply to ${showSort(a.sort)}`);
  }
  expectSort(op, b, a.sort);
  return a.sort;
}

function hashOf(op: Operator, sort: Sort, args: readonly Term[], value: bigint): number {
  let hash = (OPERATOR_CODES.get(op) ?? 0) + (sort.kind === "bv" ? sort.width << 6 : 0);
  if (value !== 0n) hash ^= Math.imul(Number(value % 2147483629n), 0x85ebca6b);
  for (let place = 0; place < args.length; place++) {
    hash = (Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + args[place].id) | 0;
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/**
 * A table of hash-consed terms. It checks sorts and orders the operands of commutative operators, and
 * simplifies nothing: what a reader builds is the model that evidence is checked against.
 */
export class Terms {
  /** Every term, by id. */
  readonly all: Term[] = [];
  /** Open addressing. A slot is two numbers, id + 1 and the hash, so that a probe seldom touches a term. */
  private slots = new Int32Array(1024);
  readonly false: Term = this.constant(BOOL, 0n);
  readonly true: Term = this.constant(BOOL, 1n);

  /** A new variable, distinct from every other whatever its name. */
  variable(name: string, sort: Sort): Term {
    const term: Term = { id: this.all.length, op: "var", sort, args: NO_ARGUMENTS, value: 0n, name };
    this.all.push(term);
    return term;
  }

  /** A constant. Bit-vector values wrap to the width; values of an uninterpreted sort are numbered. */
  constant(sort: Sort, value: bigint): Term {
    if (sort.kind === "array") throw new SortError("a constant array is made with fill");
    const width = sort.kind === "bv" ? sort.width : sort.kind === "bool" ? 1 : 0;
    return this.intern("const", sort, NO_ARGUMENTS, width > 0 ? BigInt.asUintN(width, value) : value);
  }

  bool(value: boolean): Term {
    return value ? this.true : this.false;
  }

  bv(width: number, value: bigint | number): Term {
    return this.constant(bitVector(width), BigInt(value));
  }

  int(value: bigint | number): Term {
    return this.constant(INT, BigInt(value));
  }

  not(a: Term): Term {
    return this.intern("not", commonSort("not", a, a, "bool", "bv"), [a]);
  }

  and(a: Term, b: Term): Term {
    // The one operator of gate-level files, so it goes straight to the table.
    return this.intern("and", commonSort("and", a, b, "bool", "bv"), a.id > b.id ? [b, a] : [a, b]);
  }

  or(a: Term, b: Term): Term {
    return this.binary("or", a, b);
  }

  xor(a: Term, b: Term): Term {
    return this.binary("xor", a, b);
  }

  eq(a: Term, b: Term): Term {
    return this.binary("eq", a, b);
  }

  add(a: Term, b: Term): Term {
    return this.binary("add", a, b);
  }

  sub(a: Term, b: Term): Term {
    return this.binary("sub", a, b);
  }

  /** Any two-operand operator. `concat` puts `a` in the high bits; shift amounts have the operand's width. */
  binary(op: Operator, a: Term, b: Term): Term {
    return this.intern(op, binarySort(op, a, b), COMMUTATIVE.has(op) && a.id > b.id ? [b, a] : [a, b]);
  }

  ite(condition: Term, yes: Term, no: Term): Term {
    expectSort("ite", condition, BOOL);
    expectSort("ite", no, yes.sort);
    return this.intern("ite", yes.sort, [condition, yes, no]);
  }

  /** Bool to bv1. */
  toBit(a: Term): Term {
    expectSort("toBit", a, BOOL);
    return a.op === "toBool" ? a.args[0] : this.intern("toBit", BIT, [a]);
  }

  /** bv1 to Bool. */
  toBool(a: Term): Term {
    expectSort("toBool", a, BIT);
    return a.op === "toBit" ? a.args[0] : this.intern("toBool", BOOL, [a]);
  }

  concat(high: Term, low: Term): Term {
    return this.binary("concat", high, low);
  }

  /** Bits `high` down to `low`, both included. */
  extract(a: Term, high: number, low: number): Term {
    if (!(low >= 0 && low <= high && high < widthOf(a))) {
      throw new SortError(`bits ${high}:${low} are not within ${showSort(a.sort)}`);
    }
    return this.intern("extract", bitVector(high - low + 1), [a], BigInt(low));
  }

  /** Widens to `width` bits by copying the top bit. */
  signExtend(a: Term, width: number): Term {
    if (width < widthOf(a)) throw new SortError(`cannot extend ${showSort(a.sort)} to ${width} bits`);
    return width === widthOf(a) ? a : this.intern("signExtend", bitVector(width), [a]);
  }

  /** Bool: an odd number of bits is set. */
  parity(a: Term): Term {
    commonSort("parity", a, a, "bv");
    return this.intern("parity", BOOL, [a]);
  }

  read(array: Term, index: Term): Term {
    return this.binary("read", array, index);
  }

  write(array: Term, index: Term, value: Term): Term {
    expectSort("write", value, binarySort("read", array, index));
    return this.intern("write", array.sort, [array, index, value]);
  }

  /** The array of sort `sort` that holds `value` everywhere. */
  fill(sort: Sort, value: Term): Term {
    if (sort.kind !== "array") throw new SortError(`fill does not make ${showSort(sort)}`);
    expectSort("fill", value, sort.element);
    return this.intern("fill", sort, [value]);
  }

  apply(symbol: FunctionSymbol, args: readonly Term[]): Term {
    if (args.length !== symbol.parameters.length) {
      throw new SortError(`${symbol.name} takes ${symbol.parameters.length} arguments, got ${args.length}`);
    }
    for (const [place, arg] of args.entries()) expectSort(symbol.name, arg, symbol.parameters[place]);
    return this.intern("apply", symbol.result, [...args], 0n, symbol.name);
  }

  /** The operator of `like` on other arguments of the same sorts. A variable is returned as it is. */
  rebuild(like: Term, args: readonly Term[]): Term {
    if (like.op === "var") return like;
    const swap = COMMUTATIVE.has(like.op) && args[0].id > args[1].id;
    return this.intern(like.op, like.sort, swap ? [args[1], args[0]] : args, like.value, like.name);
  }

  private intern(op: Operator, sort: Sort, args: readonly Term[], value = 0n, name = ""): Term {
    if (this.all.length * 4 >= this.slots.length) this.reserve(2 * this.all.length);
    const { slots } = this;
    const mask = slots.length - 2;
    const hash = hashOf(op, sort, args, value);
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      const old = this.all[slots[slot] - 1];
      if (old.op !== op || old.value !== value || old.name !== name || !sameSort(old.sort, sort)) continue;
      if (sameTerms(old.args, args)) return old;
    }
    const term: Term = { id: this.all.length, op, sort, args, value, name };
    slots[slot] = this.all.push(term);
    slots[slot + 1] = hash;
    return term;
  }

  /** Makes room for `count` more terms at once, which is quicker than growing in steps. */
  reserve(count: number): void {
    const old = this.slots;
    const length = 2 ** Math.ceil(Math.log2(4 * (this.all.length + count + 1)));
    if (length <= old.length) return;
    const slots = new Int32Array(length);
    const mask = length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = old[from + 1] & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function sameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  for (let place = 0; place < a.length; place++) if (a[place] !== b[place]) return false;
  return a.length === b.length;
}

function binarySort(op: Operator, a: Term, b: Term): Sort {
  switch (op) {
    case "and":
    case "or":
    case "xor":
      return commonSort(op, a, b, "bool", "bv");
    case "eq":
      expectSort(op, b, a.sort);
      return BOOL;
    case "add":
    case "sub":
    case "mul":
      return commonSort(op, a, b, "bv", "int");
    case "udiv":
    case "urem":
    case "shl":
    case "lshr":
    case "ashr":
      return commonSort(op, a, b, "bv");
    case "ult":
    case "slt":
      commonSort(op, a, b, "bv");
      return BOOL;
    case "div":
    case "mod":
      return commonSort(op, a, b, "int");
    case "lt":
      commonSort(op, a, b, "int");
      return BOOL;
    case "concat":
      return bitVector(widthOf(a) + widthOf(b));
    case "read":
      if (a.sort.kind !== "array") throw new SortError(`expected an array, got ${showSort(a.sort)}`);
      expectSort("an array index", b, a.sort.index);
      return a.sort.element;
    default:
      throw new SortError(`${op} does not take two operands`);
  }
}
