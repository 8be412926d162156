/** Functions of up to five variables as 32-bit truth tables, and their sums of products. */

export const MAX_INPUTS = 5;
export const PROJECTIONS = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];

/** Exchanges a variable with the next one. */
export function swapWithNext(table: number, variable: number): number {
  const rising = PROJECTIONS[variable] & ~PROJECTIONS[variable + 1];
  const distance = 1 << variable;
  const falling = rising << distance;
  return (table & ~(rising | falling)) | ((table & rising) << distance) | ((table & falling) >>> distance);
}

function whenFalse(table: number, variable: number): number {
  const half = table & ~PROJECTIONS[variable];
  return half | (half << (1 << variable));
}

function whenTrue(table: number, variable: number): number {
  const half = table & PROJECTIONS[variable];
  return half | (half >>> (1 << variable));
}

export function dependsOn(table: number, variable: number): boolean {
  return whenFalse(table, variable) !== whenTrue(table, variable);
}

/**
 * Minato and Morreale's irredundant cover of a function between `lower` and `upper`. Appends cubes, in
 * which bit 2v stands for variable v and bit 2v + 1 for its negation, and returns the function covered.
 */
function cover(lower: number, upper: number, variable: number, prefix: number, cubes: number[]): number {
  if (lower === 0) return 0;
  if (upper === -1) {
    cubes.push(prefix);
    return -1;
  }
  const lower0 = whenFalse(lower, variable);
  const lower1 = whenTrue(lower, variable);
  const upper0 = whenFalse(upper, variable);
  const upper1 = whenTrue(upper, variable);
  const low = cover(lower0 & ~upper1, upper0, variable - 1, prefix | (2 << (2 * variable)), cubes);
  const high = cover(lower1 & ~upper0, upper1, variable - 1, prefix | (1 << (2 * variable)), cubes);
  const both = cover((lower0 & ~low) | (lower1 & ~high), upper0 & upper1, variable - 1, prefix, cubes);
  return (low & ~PROJECTIONS[variable]) | (high & PROJECTIONS[variable]) | both;
}

export interface Covers {
  readonly on: readonly number[];
  readonly off: readonly number[];
}

export function coversOf(table: number): Covers {
  const on: number[] = [];
  const off: number[] = [];
  cover(table, table, MAX_INPUTS - 1, 0, on);
  cover(~table, ~table, MAX_INPUTS - 1, 0, off);
  return { on, off };
}
