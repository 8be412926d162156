import { newKernel } from "../sat/kernel.js";
import type { Literal } from "../sat/solver.js";

/** Each node has this many 32-bit words, one bit for each of the runs that are simulated side by side. */
export const LANE_WORDS = 4;

/** Simulates a graph whose leaves come before its gates, in the kernel's SIMD instructions. */
export class Simulator {
  /** `LANE_WORDS` for each node. */
  readonly values: Int32Array;
  /** The runs that `shake` changes: all at first. */
  readonly shaken: Int32Array;
  private readonly kernel = newKernel();
  private readonly fanins: number;
  private readonly sources: number;
  private readonly gathered: Int32Array;
  private readonly size: number;
  private readonly firstGate: number;

  /** `sources` are the literals that `advance` copies into the last leaves. */
  constructor(fanins: Int32Array, firstGate: number, sources: Int32Array, seed: number) {
    const { kernel } = this;
    this.size = fanins.length / 2;
    this.firstGate = firstGate;
    const lengths = [
      fanins.length,
      sources.length,
      LANE_WORDS * this.size,
      LANE_WORDS * sources.length,
      LANE_WORDS,
    ];
    const addresses = lengths.map((length) => kernel.allocate(4 * length) >>> 0);
    const views = addresses.map(
      (address, place) => new Int32Array(kernel.memory.buffer, address, lengths[place]),
    );
    views[0].set(fanins);
    views[1].set(sources);
    [this.fanins, this.sources] = addresses;
    [, , this.values, this.gathered, this.shaken] = views;
    this.shaken.fill(-1);
    kernel.seedRandom(seed);
  }

  /** Makes the simulator as new, with another seed. */
  reseed(seed: number): void {
    this.values.fill(0, 0, LANE_WORDS * this.firstGate);
    this.kernel.seedRandom(seed);
  }

  /** 32 runs of a literal. */
  word(literal: Literal, word: number): number {
    return this.values[LANE_WORDS * (literal >> 1) + word] ^ -(literal & 1);
  }

  /** Gives a leaf one value in all runs. */
  setLeaf(node: number, value: boolean): void {
    for (let word = 0; word < LANE_WORDS; word++) this.values[LANE_WORDS * node + word] = value ? -1 : 0;
  }

  /** Changes the leaves from `first` up to `end` at random: freely in half the runs, seldom in the rest. */
  shake(first: number, end: number): void {
    this.kernel.shakeLanes(this.values.byteOffset, first, end, this.shaken.byteOffset);
  }

  /** Evaluates the gates from `first` up to `end`, by default all. */
  evaluate(first = this.firstGate, end = this.size): void {
    this.kernel.simulateGates(this.fanins, this.values.byteOffset, first, end);
  }

  advance(): void {
    const count = this.gathered.length / LANE_WORDS;
    this.kernel.gatherLanes(this.sources, count, this.values.byteOffset, this.gathered.byteOffset);
    this.values.set(this.gathered, LANE_WORDS * (this.firstGate - count));
  }
}
