import { LimitError } from "../core/diagnostic.js";
import { insist } from "./certificate.js";

const MAX_NODES = 1 << 25;

/** The checker's own and-inverter graph. Literal 0 is false and 1 is true. */
export class Graph {
  /** By node, the literals that it conjoins; 0 for a leaf. */
  readonly left: number[] = [0];
  readonly right: number[] = [0];
  /** Gates are found again through chains that hang from a hash of their two literals. */
  private readonly chained: number[] = [0];
  private chains = new Int32Array(1024);

  constructor(leaves = 0) {
    while (this.size <= leaves) this.leaf();
  }

  get size(): number {
    return this.left.length;
  }

  leaf(): number {
    if (this.size > MAX_NODES) throw new LimitError("the certificate is too large to check");
    this.chained.push(0);
    this.right.push(0);
    return 2 * (this.left.push(0) - 1);
  }

  and(a: number, b: number): number {
    if (a > b) return this.and(b, a);
    if (a === 0 || a === (b ^ 1)) return 0;
    if (a === 1 || a === b) return b;
    for (let node = this.chains[this.hash(a, b)]; node !== 0; node = this.chained[node]) {
      if (this.left[node] === a && this.right[node] === b) return 2 * node;
    }
    const gate = this.leaf() >> 1;
    this.left[gate] = a;
    this.right[gate] = b;
    this.chain(gate);
    if (this.size > this.chains.length) {
      this.chains = new Int32Array(4 * this.chains.length);
      for (let node = 1; node < this.size; node++) if (this.left[node] !== 0) this.chain(node);
    }
    return 2 * gate;
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    if (a & 1) return this.xor(a ^ 1, b) ^ 1;
    if (b & 1) return this.xor(a, b ^ 1) ^ 1;
    return this.or(this.and(a, b ^ 1), this.and(a ^ 1, b));
  }

  mux(select: number, yes: number, no: number): number {
    if (yes === no) return no;
    if (yes === 1 || no === 1) return yes === 1 ? this.or(select, no) : this.or(select ^ 1, yes);
    return this.or(this.and(select, yes), this.and(select ^ 1, no));
  }

  private hash(a: number, b: number): number {
    return (Math.imul(Math.imul(a, 40503) + b, 0x2545f491) >>> 5) & (this.chains.length - 1);
  }

  private chain(gate: number): void {
    const hash = this.hash(this.left[gate], this.right[gate]);
    this.chained[gate] = this.chains[hash];
    this.chains[hash] = gate;
  }
}

/** Where a literal goes, given where each node goes. */
export function image(images: readonly number[], literal: number): number {
  const found = images[Math.floor(literal / 2)];
  insist(found !== undefined, "it names a node that does not exist");
  return found ^ (literal & 1);
}

/** Where the nodes go when a step's gates are added to `graph`, given where the leaves go. */
export function addGates(graph: Graph, leaves: readonly number[], gates: readonly number[]): number[] {
  const images = [...leaves];
  for (let place = 0; place < gates.length; place += 2) {
    images.push(graph.and(image(images, gates[place]), image(images, gates[place + 1])));
  }
  return images;
}
