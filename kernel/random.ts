// biome-ignore-all lint/correctness/noPrecisionLoss: integer literals have 64 bits here
let state: u64 = 1;

export function seedRandom(seed: u32): void {
  state = seed;
}

/** SplitMix64. */
export function randomWord(): u64 {
  state += 0x9e3779b97f4a7c15;
  let mixed = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

export function randomBelow(bound: u32): u32 {
  return <u32>(((randomWord() >> 32) * bound) >> 32);
}
