import { LimitError } from "../core/diagnostic.js";
import { insist } from "./certificate.js";

const MAX_NODES = 1 << 25;

/** The checker's own and-inverter graph. Literal 0 is false and 1 is true. */
export class Graph {
  /** By node, the literals that it conjoins; 0 for a leaf. */
  left = new Int32Array(1024);
  right = new Int32Array(1024);
  size = 1;
  /** Gates are found again through chains that hang from a hash of their two literals. */
  private chains = new Int32Array(1024);
  private chained = new Int32Array(1024);

  constructor(leaves = 0) {
    while (this.size <= leaves) this.leaf();
  }

  leaf(): number {
    if (this.size === this.left.length) this.grow();
    return 2 * this.size++;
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

  private grow(): void {
    if (this.size >= MAX_NODES) throw new LimitError("the certificate is too large to check");
    const { left, right } = this;
    [this.left, this.right, this.chains, this.chained] = [0, 1, 2, 3].map(
      () => new Int32Array(2 * this.size),
    );
    this.left.set(left);
    this.right.set(right);
    for (let node = 1; node < this.size; node++) if (left[node] !== 0) this.chain(node);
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
