import { LANE_WORDS, type Simulator } from "../../solvers/aig/simulator.js";

/** Nodes that no simulation has yet told apart, up to negation. The lowest node of a class leads it. */
export class Classes {
  /** By node: the literal of its leader that it seems to equal, which for a leader is its own. */
  readonly replacements: Int32Array;
  /** The nodes that follow a leader, in ascending order, up to `count`. */
  private readonly followers: Int32Array;
  count: number;

  /** Puts `first` to `end - 1` in the class of the constant, by their values in the simulator's first run. */
  constructor(nodes: number, first: number, end: number, simulator: Simulator) {
    this.replacements = new Int32Array(nodes).map((_, node) =>
      node >= first && node < end ? simulator.word(2 * node, 0) & 1 : 2 * node,
    );
    this.followers = new Int32Array(end - first).map((_, place) => first + place);
    this.count = end - first;
  }

  /** Takes a node out of its class. */
  isolate(node: number): void {
    this.replacements[node] = 2 * node;
  }

  /** Splits the classes by the values of the runs in `alive`. Returns whether any was split. */
  refine(simulator: Simulator, alive: Int32Array): boolean {
    const { replacements, followers } = this;
    const { values } = simulator;
    const [alive0, alive1, alive2, alive3] = alive;
    const differ = (node: number, literal: number): boolean => {
      const [own, other, sign] = [LANE_WORDS * node, LANE_WORDS * (literal >> 1), -(literal & 1)];
      return (
        (((values[own] ^ values[other] ^ sign) & alive0) |
          ((values[own + 1] ^ values[other + 1] ^ sign) & alive1) |
          ((values[own + 2] ^ values[other + 2] ^ sign) & alive2) |
          ((values[own + 3] ^ values[other + 3] ^ sign) & alive3)) !==
        0
      );
    };
    /** By a hash of the old leader and the values: a new leader, and the literal that it used to equal. */
    const leaders = new Map<number, readonly [number, number]>();
    let kept = 0;
    for (let place = 0; place < this.count; place++) {
      const node = followers[place];
      const old = replacements[node];
      if (old !== 2 * node && differ(node, old)) {
        let key = old >> 1;
        for (let word = 0; word < LANE_WORDS; word++) {
          key =
            Math.imul(key ^ (key >>> 13), 0x9e3779b1) ^
            (simulator.word(2 * node + (old & 1), word) & alive[word]);
        }
        for (replacements[node] = -1; replacements[node] < 0; key = (key + 1) | 0) {
          const [leader, leaderOld] = leaders.get(key) ?? [node, old];
          const literal = 2 * leader + ((old ^ leaderOld) & 1);
          if (leader === node) leaders.set(key, [node, old]);
          if (leaderOld >> 1 === old >> 1 && !differ(node, literal)) replacements[node] = literal;
        }
      }
      if (replacements[node] !== 2 * node) followers[kept++] = node;
    }
    this.count = kept;
    return leaders.size > 0;
  }
}
