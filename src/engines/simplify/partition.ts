/**
 * Splits classes of latches in the manner of Hopcroft. In a long pipeline or ring each step of simulation tells
 * only a few latches apart, and simulating the whole circuit for each would take quadratic time.
 *
 * Here every class has one random value, and members whose next values differ are split. The largest part keeps
 * the value, the others draw new ones, and only the gates that read those are evaluated again.
 */
import { LANE_WORDS } from "../../solvers/aig/simulator.js";
import { type Circuit, coneOf, firstGate, firstLatch, nodeCount } from "../circuit/circuit.js";
import { RandomRuns } from "../circuit/random-runs.js";
import { SLICE, type Work } from "../engine.js";

interface Block {
  readonly members: Set<number>;
  /** The next value of the members that have not changed since the last split. */
  signature: number;
  /** Its members equal the constant, so it keeps those whose next value does. */
  readonly isConstant: boolean;
}

const NODE_TICKS = 20;

export class Partition {
  private readonly runs: RandomRuns;
  /** By node: the gates that read it, and the latches that take it as next value. */
  private readonly readers: number[][];
  private readonly blocks = new Map<number, Block>();
  /** By latch: 1 if it holds the negation of its block's value. */
  private readonly signs: Int32Array;
  /** By latch. All are taken before any split changes a value. */
  private readonly signatures: Int32Array;
  private ticks = 0;

  /** `replacements` gives the classes, as in `Classes`, and is updated by `refine`. */
  constructor(
    private readonly circuit: Circuit,
    private readonly replacements: Int32Array,
    seed: number,
  ) {
    this.runs = new RandomRuns(circuit, seed);
    this.runs.restart("any");
    this.signs = replacements.map((literal) => literal & 1);
    this.signatures = new Int32Array(firstGate(circuit));
    this.readers = Array.from({ length: nodeCount(circuit) }, () => []);
    const inside = coneOf(circuit, circuit.next, false);
    for (let place = 2 * firstGate(circuit); place < circuit.fanins.length; place++) {
      if (inside[place >> 1]) this.readers[circuit.fanins[place] >> 1].push(place >> 1);
    }
    this.blocks.set(0, { members: new Set(), signature: 0, isConstant: true });
    for (let latch = firstLatch(circuit); latch < firstGate(circuit); latch++) {
      const leader = replacements[latch] >> 1;
      const block = this.blocks.get(leader) ?? { members: new Set(), signature: 0, isConstant: false };
      this.blocks.set(latch, block);
      block.members.add(latch);
      this.assign(latch, leader);
      this.readers[circuit.next[latch - firstLatch(circuit)] >> 1].push(latch);
    }
    this.runs.evaluate();
  }

  *refine(): Work {
    let changed = new Set([...this.blocks.keys()].slice(1));
    for (let pause = 0; changed.size > 0; ) {
      const byBlock = new Map<Block, number[]>();
      for (const latch of changed) {
        append(byBlock, this.blocks.get(latch) as Block, latch);
        this.signatures[latch] = this.signatureOf(latch);
      }
      changed = this.propagate([...byBlock].flatMap(([block, latches]) => this.split(block, latches)));
      if (this.ticks < pause) continue;
      pause = this.ticks + SLICE;
      yield this.ticks;
    }
    const leaders = new Map<Block, number>();
    for (const [node, block] of this.blocks) {
      const leader = leaders.get(block) ?? node;
      leaders.set(block, leader);
      this.replacements[node] = 2 * leader + (this.signs[node] ^ this.signs[leader]);
    }
  }

  /** Gives a latch the value of its block, which `source` has. */
  private assign(latch: number, source: number): void {
    const { simulator } = this.runs;
    const literal = 2 * source + (this.signs[latch] ^ this.signs[source]);
    for (let word = 0; word < LANE_WORDS; word++)
      simulator.values[LANE_WORDS * latch + word] = simulator.word(literal, word);
  }

  /** 0 for the constant. A collision only leaves a split to the SAT solver. */
  private signatureOf(latch: number): number {
    const literal = this.circuit.next[latch - firstLatch(this.circuit)] ^ this.signs[latch];
    let hash = 0;
    for (let word = 0; word < LANE_WORDS; word++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) ^ this.runs.simulator.word(literal, word);
    }
    return hash;
  }

  /** `changed` are the members whose next value is new. Returns the latches that get a new value. */
  private split(block: Block, changed: readonly number[]): number[] {
    const parts = new Map<number, number[]>();
    for (const latch of changed) append(parts, this.signatures[latch], latch);
    const unchanged = block.members.size - changed.length;
    const sizeOf = (signature: number): number =>
      (parts.get(signature)?.length ?? 0) + (signature === block.signature ? unchanged : 0);
    const staying = block.isConstant
      ? 0
      : [...parts.keys()].reduce(
          (best, other) => (sizeOf(other) > sizeOf(best) ? other : best),
          block.signature,
        );
    if (staying !== block.signature) {
      const moved = new Set(changed);
      for (const latch of block.members) if (!moved.has(latch)) append(parts, block.signature, latch);
    }
    block.signature = staying;
    parts.delete(staying);
    for (const [signature, latches] of parts) {
      const part = { members: new Set(latches), signature, isConstant: false };
      this.runs.simulator.shake(latches[0], latches[0] + 1);
      for (const latch of latches) {
        block.members.delete(latch);
        this.blocks.set(latch, part);
        this.assign(latch, latches[0]);
      }
    }
    return [...parts.values()].flat();
  }

  /** Evaluates again what reads `latches`. Returns the latches whose next value is among that. */
  private propagate(latches: readonly number[]): Set<number> {
    const { circuit, runs } = this;
    const [affected, takers] = [new Set(latches), new Set<number>()];
    for (const node of affected) {
      for (const reader of this.readers[node]) (reader < firstGate(circuit) ? takers : affected).add(reader);
    }
    for (const node of Int32Array.from(affected).sort())
      if (node >= firstGate(circuit)) runs.simulator.evaluate(node, node + 1);
    this.ticks += NODE_TICKS * (affected.size + takers.size);
    return takers;
  }
}

function append<Key>(lists: Map<Key, number[]>, key: Key, item: number): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}
