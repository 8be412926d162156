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

export function elementAt(array: ArrayValue, index: bigint): Value {
  return array.entries.get(index) ?? array.fallback;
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
