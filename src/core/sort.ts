/** The sorts of the one term language. */
export type Sort =
  | { readonly kind: "bool" }
  | { readonly kind: "bv"; readonly width: number }
  | { readonly kind: "int" }
  | { readonly kind: "array"; readonly index: Sort; readonly element: Sort }
  | { readonly kind: "uninterpreted"; readonly name: string };

/** Operands do not fit an operator. Readers catch it and add the position. */
export class SortError extends Error {}

/** The widest bit-vector that a term may have. */
export const MAX_WIDTH = 1 << 24;

export const BOOL: Sort = { kind: "bool" };
export const INT: Sort = { kind: "int" };

export function bitVector(width: number): Sort {
  if (!Number.isInteger(width) || width < 1 || width > MAX_WIDTH) {
    throw new SortError(`a bit-vector has 1 to ${MAX_WIDTH} bits, not ${width}`);
  }
  return { kind: "bv", width };
}

export function arrayOf(index: Sort, element: Sort): Sort {
  if (index.kind === "array") throw new SortError("an array cannot be indexed by an array");
  return { kind: "array", index, element };
}

export function uninterpreted(name: string): Sort {
  return { kind: "uninterpreted", name };
}

export function sameSort(a: Sort, b: Sort): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "bv":
      return b.kind === "bv" && a.width === b.width;
    case "array":
      return b.kind === "array" && sameSort(a.index, b.index) && sameSort(a.element, b.element);
    case "uninterpreted":
      return b.kind === "uninterpreted" && a.name === b.name;
    default:
      return a.kind === b.kind;
  }
}

export function showSort(sort: Sort): string {
  switch (sort.kind) {
    case "bv":
      return `bv${sort.width}`;
    case "array":
      return `array(${showSort(sort.index)}, ${showSort(sort.element)})`;
    case "uninterpreted":
      return `sort(${sort.name})`;
    default:
      return sort.kind;
  }
}

/** How many bits hold a value, with arrays laid out word by word. Infinity for unbounded sorts. */
export function bitCount(sort: Sort): number {
  switch (sort.kind) {
    case "bool":
      return 1;
    case "bv":
      return sort.width;
    case "array":
      return 2 ** bitCount(sort.index) * bitCount(sort.element);
    default:
      return Number.POSITIVE_INFINITY;
  }
}
