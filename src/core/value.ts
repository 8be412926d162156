import { bitCount, type Sort } from "./sort.js";

/** Bool is 0n or 1n, a bit-vector is unsigned, and members of an uninterpreted sort are numbered. */
export type Value = bigint | ArrayValue;

/** Immutable. Holds `fallback` at every index that `entries` leaves out. */
export interface ArrayValue {
  readonly fallback: Value;
  readonly entries: ReadonlyMap<bigint, Value>;
}

export function zeroValue(sort: Sort): Value {
  return sort.kind === "array" ? { fallback: zeroValue(sort.element), entries: new Map() } : 0n;
}

/** How many writes a look-up walks past, and how many words are worth copying at once. */
const SHORT = 32;

/** The newest write to an array whose `entries` have not been asked for yet. */
interface Write {
  readonly older: LazyArray;
  readonly index: bigint;
  readonly word: Value;
}

type LazyArray = ArrayValue & { write?: Write };

export function elementAt(array: ArrayValue, index: bigint): Value {
  let version: LazyArray = array;
  for (let steps = 0; version.write !== undefined; steps++) {
    if (steps === SHORT) return array.entries.get(index) ?? array.fallback;
    if (version.write.index === index) return version.write.word;
    version = version.write.older;
  }
  return version.entries.get(index) ?? array.fallback;
}

function entriesAfterWrites(array: LazyArray): Map<bigint, Value> {
  const writes: Write[] = [];
  let version = array;
  for (; version.write !== undefined; version = version.write.older) writes.push(version.write);
  const entries = new Map(version.entries);
  for (const { index, word } of writes.reverse()) entries.set(index, word);
  return entries;
}

/**
 * `array` with one word changed. A large array is copied only when its `entries` are needed, so that a table
 * given as a chain of n writes costs n and not n squared.
 */
export function withElement(array: ArrayValue, index: bigint, word: Value): ArrayValue {
  const { fallback, write } = array as LazyArray;
  if (write === undefined && array.entries.size < SHORT) {
    return elementAt(array, index) === word
      ? array
      : { fallback, entries: new Map(array.entries).set(index, word) };
  }
  let entries: Map<bigint, Value> | undefined;
  const written: LazyArray = {
    fallback,
    get entries() {
      entries ??= entriesAfterWrites(written);
      written.write = undefined;
      return entries;
    },
  };
  // Not enumerable, so that the value is cloned and compared like any other.
  return Object.defineProperty(written, "write", { value: { older: array, index, word }, writable: true });
}

export function sameValue(sort: Sort, a: Value, b: Value): boolean {
  if (sort.kind !== "array" || typeof a === "bigint" || typeof b === "bigint") return a === b;
  const indices = new Set([...a.entries.keys(), ...b.entries.keys()]);
  for (const index of indices) {
    if (!sameValue(sort.element, elementAt(a, index), elementAt(b, index))) return false;
  }
  return indices.size === 2 ** bitCount(sort.index) || sameValue(sort.element, a.fallback, b.fallback);
}

/** Whether `value` is a member of `sort`. */
export function fitsSort(sort: Sort, value: Value): boolean {
  if (typeof value === "bigint") {
    if (sort.kind === "int" || sort.kind === "uninterpreted") return true;
    return sort.kind !== "array" && BigInt.asUintN(bitCount(sort), value) === value;
  }
  if (sort.kind !== "array" || !fitsSort(sort.element, value.fallback)) return false;
  return [...value.entries].every(
    ([index, word]) => fitsSort(sort.index, index) && fitsSort(sort.element, word),
  );
}
