import type { Literal } from "../../solvers/sat/solver.js";

const DECAY = 0.99;
const SHORT = 32;

/** Orders what cubes are made of: signals first, the deepest foremost, then the latches most in recent lemmas. */
export class Activity {
  /** The nodes in order. */
  private readonly order: Int32Array;
  private readonly ranks: Int32Array;
  private readonly scores: Float64Array;
  private readonly keys: Int32Array;
  private bump = 1;

  constructor(nodes: number, signals: readonly number[], latches: readonly number[]) {
    this.order = Int32Array.from([...signals.toReversed(), ...latches]);
    this.ranks = new Int32Array(nodes);
    this.scores = new Float64Array(nodes);
    this.keys = new Int32Array(this.order.length);
    for (const [rank, node] of this.order.entries()) this.ranks[node] = rank;
    for (const signal of signals) this.scores[signal] = Number.POSITIVE_INFINITY;
  }

  reward(cube: readonly Literal[]): void {
    const { order, ranks, scores } = this;
    for (const literal of cube) {
      const node = literal >> 1;
      scores[node] += this.bump;
      let rank = ranks[node];
      for (; rank > 0 && scores[order[rank - 1]] < scores[node]; rank--) {
        order[rank] = order[rank - 1];
        ranks[order[rank]] = rank;
      }
      order[rank] = node;
      ranks[node] = rank;
    }
    this.bump /= DECAY;
    if (this.bump < 1e100) return;
    for (const node of order) scores[node] /= this.bump;
    this.bump = 1;
  }

  sorted(cube: readonly Literal[]): Literal[] {
    const { keys, ranks, order } = this;
    const isShort = cube.length <= SHORT;
    for (let next = 0; next < cube.length; next++) {
      const key = 2 * ranks[cube[next] >> 1] + (cube[next] & 1);
      let place = next;
      for (; isShort && place > 0 && keys[place - 1] > key; place--) keys[place] = keys[place - 1];
      keys[place] = key;
    }
    if (!isShort) keys.subarray(0, cube.length).sort();
    const literals = cube.slice();
    for (let place = 0; place < cube.length; place++)
      literals[place] = 2 * order[keys[place] >> 1] + (keys[place] & 1);
    return literals;
  }
}
