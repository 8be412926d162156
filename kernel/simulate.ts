/** Simulates an and-inverter graph on 128 runs at once. `values` has 16 bytes for each node. */
import { randomWord } from "./random";

function lanesOf(values: usize, literal: u32): v128 {
  return v128.xor(v128.load(values + ((literal >> 1) << 4)), i32x4.splat(-(<i32>(literal & 1))));
}

/** Evaluates nodes `first` to `end - 1`. `fanins` has two literals for each node. */
export function simulateGates(fanins: usize, values: usize, first: u32, end: u32): void {
  for (let node = first; node < end; node++) {
    const left = lanesOf(values, load<u32>(fanins + (node << 3)));
    const right = lanesOf(values, load<u32>(fanins + (node << 3), 4));
    v128.store(values + (node << 4), v128.and(left, right));
  }
}

/** Writes the values of `count` literals side by side to `target`. */
export function gatherLanes(literals: usize, count: u32, values: usize, target: usize): void {
  for (let place: u32 = 0; place < count; place++) {
    v128.store(target + (place << 4), lanesOf(values, load<u32>(literals + (place << 2))));
  }
}

/**
 * Flips nodes `first` to `end - 1` at random. In the lower 64 runs each value is equally likely; in the
 * upper ones a node keeps its value for 8 or 32 steps on average, which gets further through resets and
 * handshakes. Only the runs set in the 16 bytes at `mask` change.
 */
export function shakeLanes(values: usize, first: u32, end: u32, mask: usize): void {
  const allowed = v128.load(mask);
  for (let node = first; node < end; node++) {
    const even = randomWord();
    const extra = randomWord();
    const rare = extra & rotl(extra, 21) & even & ((rotl(even, 13) & rotl(extra, 43)) | 0xffffffff);
    const flips = v128.and(i64x2.replace_lane(i64x2.splat(even), 1, rare), allowed);
    v128.store(values + (node << 4), v128.xor(v128.load(values + (node << 4)), flips));
  }
}
