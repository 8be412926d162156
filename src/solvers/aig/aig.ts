import { LimitError } from "../../core/diagnostic.js";
import { FALSE, type Literal, TRUE } from "../sat/solver.js";

export const MAX_NODES = 1 << 24;

/** A longer copy of `array`, if it is shorter than `length`. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/** Where `literal` goes under a map from nodes to literals. */
export function mapLiteral(map: Int32Array, literal: Literal): Literal {
  return map[literal >> 1] ^ (literal & 1);
}

/** An and-inverter graph with structural hashing. Node 0 is false, and a gate follows its fan-in. */
export class Aig {
  /** Two literals for each node, the smaller first. Both are 0 for a leaf. */
  fanins: Int32Array = new Int32Array(256);
  size = 1;
  private slots = new Int32Array(256);

  /** A graph with a copy of the nodes in `fanins`. */
  static from(fanins: Int32Array): Aig {
    const aig = new Aig();
    aig.fanins = fanins.slice();
    aig.size = fanins.length / 2;
    aig.rehash();
    return aig;
  }

  leaf(): Literal {
    return this.append(0, 0);
  }

  and(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    if (2 * this.size >= this.slots.length) this.rehash();
    const slot = this.slotOf(low, high);
    if (this.slots[slot] === 0) this.slots[slot] = this.append(low, high);
    return this.slots[slot];
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    const sign = (a ^ b) & 1;
    return this.or(this.and(a & ~1, b | 1), this.and(a | 1, b & ~1)) ^ sign;
  }

  ite(condition: Literal, yes: Literal, no: Literal): Literal {
    if (yes === no) return yes;
    if (yes === TRUE) return this.or(condition, no);
    if (no === TRUE) return this.or(condition ^ 1, yes);
    return this.or(this.and(condition, yes), this.and(condition ^ 1, no));
  }

  private append(low: Literal, high: Literal): Literal {
    if (this.size >= MAX_NODES) throw new LimitError(`the circuit has more than ${MAX_NODES} gates`);
    this.fanins = withRoom(this.fanins, 2 * this.size + 2);
    this.fanins[2 * this.size] = low;
    this.fanins[2 * this.size + 1] = high;
    return 2 * this.size++;
  }

  private slotOf(low: Literal, high: Literal): number {
    const { slots, fanins } = this;
    const hash = Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    while (slots[slot] !== 0 && (fanins[slots[slot]] !== low || fanins[slots[slot] + 1] !== high)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private rehash(): void {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(this.size * 4)));
    for (let gate = 2; gate < 2 * this.size; gate += 2) {
      if (this.fanins[gate] !== 0) this.slots[this.slotOf(this.fanins[gate], this.fanins[gate + 1])] = gate;
    }
  }
}
