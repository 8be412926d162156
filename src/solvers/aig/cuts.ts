/**
 * Chooses for each gate a cut of at most five leaves whose function takes few clauses, by area flow (Eén,
 * Mishchenko and Sörensson, "Applying logic synthesis for speeding up SAT", 2007). Multiplexers, XORs and
 * majorities come out whole. Each gate offers its readers only its fan-in and its two best cuts.
 */
import { withRoom } from "./aig.js";
import { type Covers, coversOf, dependsOn, MAX_INPUTS, PROJECTIONS, swapWithNext } from "./truth.js";

/** A cut is a size, a truth table and its leaves in ascending order. */
const CUT = 2 + MAX_INPUTS;
/** A gate's cuts: the gate itself, its fan-in, the best and the second best. A size of -1 means none. */
const CUTS = 4;
const BEST = 2;
/** What a variable costs the solver, in clauses. */
const VARIABLE_COST = 1.5;

export class CutMapper {
  private cuts: Int32Array = new Int32Array(CUT * (CUTS + 3));
  private flows = new Float32Array(0);
  /** By node: 0 for a leaf of the batch, or else its place in the batch plus one. */
  private places: Int32Array = new Int32Array(0);
  private readonly knownCovers = new Map<number, Covers>();

  covers(table: number): Covers {
    let covers = this.knownCovers.get(table);
    if (covers === undefined) {
      covers = coversOf(table);
      this.knownCovers.set(table, covers);
    }
    return covers;
  }

  /**
   * Maps `gates`, which are in ascending order; every other node is a leaf. `readers` says by node how many
   * share its cost, or is negative for a gate that gets a variable in any case.
   */
  map(fanins: Int32Array, gates: Int32Array, readers: Int32Array): void {
    this.places = withRoom(this.places, readers.length);
    this.cuts = withRoom(this.cuts, CUT * CUTS * (gates.length + 2));
    if (this.flows.length <= gates.length) this.flows = new Float32Array(2 * gates.length + 1);
    for (let place = 0; place < gates.length; place++) {
      const gate = gates[place];
      this.places[gate] = place + 1;
      const flow = this.mapGate(gate, fanins[2 * gate], fanins[2 * gate + 1]);
      this.flows[place + 1] = readers[gate] < 0 ? 0 : flow / Math.max(1, readers[gate]);
    }
  }

  /** Must follow each `map`, once its cuts have been read. */
  forget(gates: Int32Array): void {
    for (const gate of gates) this.places[gate] = 0;
  }

  size(gate: number): number {
    return this.cuts[this.address(gate, BEST)];
  }

  table(gate: number): number {
    return this.cuts[this.address(gate, BEST) + 1];
  }

  leaf(gate: number, index: number): number {
    return this.cuts[this.address(gate, BEST) + 2 + index];
  }

  /** The first block is scratch space: two cuts for leaves and one for the merger. */
  private address(gate: number, cut: number): number {
    return CUT * (CUTS * this.places[gate] + cut);
  }

  private writeTrivial(address: number, node: number): number {
    this.cuts[address] = 1;
    this.cuts[address + 1] = PROJECTIONS[0];
    this.cuts[address + 2] = node;
    return address;
  }

  private copy(target: number, source: number): void {
    for (let offset = 0; offset < CUT; offset++) this.cuts[target + offset] = this.cuts[source + offset];
  }

  private mapGate(gate: number, left: number, right: number): number {
    const { cuts } = this;
    const own = this.writeTrivial(this.address(gate, 0), gate);
    const best = own + BEST * CUT;
    const merged = 2 * CUT;
    const leftCount = this.places[left >> 1] === 0 ? 1 : CUTS;
    const rightCount = this.places[right >> 1] === 0 ? 1 : CUTS;
    const leftCuts = leftCount === 1 ? this.writeTrivial(0, left >> 1) : this.address(left >> 1, 0);
    const rightCuts = rightCount === 1 ? this.writeTrivial(CUT, right >> 1) : this.address(right >> 1, 0);
    let bestFlow = Number.POSITIVE_INFINITY;
    let secondFlow = bestFlow;
    let directIsBest = true;
    cuts[best] = -1;
    for (let a = leftCuts; a < leftCuts + leftCount * CUT; a += CUT) {
      for (let b = rightCuts; b < rightCuts + rightCount * CUT; b += CUT) {
        if (cuts[a] < 0 || cuts[b] < 0 || !this.merge(a, left & 1, b, right & 1, merged)) continue;
        const direct = a === leftCuts && b === rightCuts;
        if (direct) this.copy(own + CUT, merged);
        const flow = this.flowOf(merged);
        if (flow < bestFlow) {
          this.copy(best + CUT, best);
          this.copy(best, merged);
          secondFlow = bestFlow;
          bestFlow = flow;
          directIsBest = direct;
        } else if (flow < secondFlow && (flow > bestFlow || cuts[merged + 1] !== cuts[best + 1])) {
          this.copy(best + CUT, merged);
          secondFlow = flow;
        }
      }
    }
    if (directIsBest) cuts[own + CUT] = -1;
    return bestFlow;
  }

  private flowOf(cut: number): number {
    const { cuts } = this;
    let flow = 0;
    if (cuts[cut] > 1) {
      const { on, off } = this.covers(cuts[cut + 1]);
      flow = VARIABLE_COST + on.length + off.length;
    }
    for (let index = 0; index < cuts[cut]; index++) flow += this.flows[this.places[cuts[cut + 2 + index]]];
    return flow;
  }

  /** Writes the conjunction of two cuts, less the leaves it ignores. Returns false if it is too wide. */
  private merge(a: number, negateA: number, b: number, negateB: number, target: number): boolean {
    const { cuts } = this;
    const endA = a + 2 + cuts[a];
    const endB = b + 2 + cuts[b];
    let nextA = a + 2;
    let nextB = b + 2;
    let size = 0;
    while (nextA < endA || nextB < endB) {
      if (size === MAX_INPUTS) return false;
      const leaf = nextB === endB || (nextA < endA && cuts[nextA] < cuts[nextB]) ? cuts[nextA] : cuts[nextB];
      if (nextA < endA && cuts[nextA] === leaf) nextA++;
      if (nextB < endB && cuts[nextB] === leaf) nextB++;
      cuts[target + 2 + size++] = leaf;
    }
    let table = (this.widen(a, target, size) ^ -negateA) & (this.widen(b, target, size) ^ -negateB);
    const mayIgnoreLeaves = table === 0 || size < cuts[a] + cuts[b];
    for (let index = size - 1; mayIgnoreLeaves && index >= 0; index--) {
      if (dependsOn(table, index)) continue;
      size--;
      for (let later = index; later < size; later++) {
        table = swapWithNext(table, later);
        cuts[target + 2 + later] = cuts[target + 3 + later];
      }
    }
    cuts[target] = size;
    cuts[target + 1] = table;
    return true;
  }

  /** The table of `cut` over the leaves of `wider`. */
  private widen(cut: number, wider: number, size: number): number {
    const { cuts } = this;
    let table = cuts[cut + 1];
    let place = size - 1;
    for (let index = cuts[cut] - 1; index >= 0; index--) {
      while (cuts[wider + 2 + place] !== cuts[cut + 2 + index]) place--;
      for (let variable = index; variable < place; variable++) table = swapWithNext(table, variable);
    }
    return table;
  }
}
