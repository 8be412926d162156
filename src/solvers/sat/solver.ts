import { type Kernel, newKernel } from "./kernel.js";

/** Twice a variable or node, plus one if negated. Number 0 is the constant, so literal 0 is false. */
export type Literal = number;
export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export type Answer = "sat" | "unsat" | "unknown";

/** The frame of a lemma that holds in every query. */
export const FOREVER = 0xffff;

export interface SolverOptions {
  /**
   * Limit each query to the fan-in of what it mentions. Every clause must then define a gate that was
   * declared with `defineGate`, or have its variables pinned.
   */
  readonly cones?: boolean;
  /** Keep an LRAT log for `takeProof`. */
  readonly proof?: boolean;
  readonly seed?: number;
}

export interface Query {
  /** A clause that holds for this query alone. Needs `cones`. */
  readonly clause?: ArrayLike<Literal>;
  /** Lemmas of lower frames are ignored. */
  readonly frame?: number;
  /** Answer `unknown` after about this many ticks. */
  readonly budget?: number;
}

const BATCH_WORDS = 1 << 14;

/** An incremental SAT solver. A model or core can be read until the next call that changes the solver. */
export class Solver {
  private readonly kernel: Kernel = newKernel();
  private words = new Int32Array(0);
  private bytes = new Int8Array(0);
  /** Clauses cross into the kernel in batches. */
  private batch = new Int32Array(256);
  private batched = 0;
  private variablesInKernel = 1;
  private model = 0;
  private readonly cones: boolean;
  /** Variables are numbered from 1 up to, not including, this. */
  variables = 1;

  constructor({ cones = false, proof = false, seed = 0 }: SolverOptions = {}) {
    this.cones = cones;
    this.kernel.initialise(cones, proof);
    this.kernel.seedRandom(seed);
  }

  /** A repeatable measure of the work done so far. A tick takes some nanoseconds. */
  get ticks(): number {
    return this.kernel.ticks();
  }

  get conflicts(): number {
    return this.kernel.conflicts();
  }

  /** The positive literal of a new variable. */
  newLiteral(): Literal {
    return 2 * this.variables++;
  }

  addClause(literals: ArrayLike<Literal>, size = literals.length): void {
    this.makeRoom(size + 1);
    this.batch[this.batched++] = size;
    for (let place = 0; place < size; place++) this.batch[this.batched++] = literals[place];
  }

  /** Declares which literals the clauses that define `gate` read. */
  defineGate(gate: Literal, fanins: ArrayLike<Literal>, size = fanins.length): void {
    if (!this.cones) return;
    this.makeRoom(size + 2);
    this.batch[this.batched++] = ~size;
    this.batch[this.batched++] = gate >> 1;
    for (let place = 0; place < size; place++) this.batch[this.batched++] = fanins[place] >> 1;
  }

  /** Puts the fan-in of `literal` into every query's cone. */
  pin(literal: Literal): void {
    if (!this.cones) return;
    this.flush();
    this.kernel.pin(literal);
  }

  /** A cone keeps what earlier queries brought into it, until this is called. */
  narrowCone(): void {
    if (this.cones) this.kernel.narrow();
  }

  /** Makes `literal` the first value to try for its variable. */
  prefer(literal: Literal): void {
    this.flush();
    this.kernel.setPhase(literal);
  }

  /** Adds a clause that holds in queries on `frame` and lower ones. Returns its handle. Needs `cones`. */
  addLemma(literals: ArrayLike<Literal>, frame: number): number {
    this.flush();
    this.send(literals, literals.length);
    return this.kernel.addLemma(literals.length, frame);
  }

  raiseLemma(handle: number, frame: number): void {
    this.kernel.raiseLemma(handle, frame);
  }

  /** The lemma must be implied by those that stay, because what was learnt from it stays too. */
  removeLemma(handle: number): void {
    this.kernel.removeLemma(handle);
  }

  solve(assumptions: ArrayLike<Literal> = [], { clause, frame = 0, budget }: Query = {}): Answer {
    this.flush();
    const assumed = assumptions.length;
    const start = this.send(assumptions, assumed, clause?.length) + assumed;
    for (let place = 0; clause !== undefined && place < clause.length; place++) {
      this.words[start + place] = clause[place];
    }
    this.kernel.beginQuery(assumed, clause?.length ?? -1, frame);
    return this.resume(budget);
  }

  /** Goes on with a query that answered `unknown`. */
  resume(budget = Number.MAX_SAFE_INTEGER): Answer {
    const code = this.kernel.runQuery(budget);
    this.refreshViews();
    this.model = this.kernel.modelAddress() >>> 0;
    return code === 10 ? "sat" : code === 20 ? "unsat" : "unknown";
  }

  /** After `sat`. A literal outside the cone is neither true nor false. */
  isTrue(literal: Literal): boolean {
    return literal >> 1 < this.variablesInKernel && this.bytes[this.model + literal] === 1;
  }

  /** After `unsat`: assumptions that suffice for it. */
  core(): Literal[] {
    const start = this.kernel.coreAddress() >>> 2;
    const core: Literal[] = [];
    for (let place = this.kernel.coreSize() - 1; place >= 0; place--)
      core.push(this.words[start + place] ^ 1);
    return core;
  }

  /** After `unsat`: the highest frame on which the same reasoning holds. */
  coreFrame(): number {
    const frame = this.kernel.coreFrame();
    return frame >= FOREVER - 1 ? FOREVER : frame;
  }

  /**
   * The proof log since the last call, valid until the solver is used again. A step is
   * `size, literals..., hints..., 0` and a deletion `-1, id`. The n-th clause given has id n, and the n-th
   * step has id -n. After `unsat`, the last step is the negated core, or an earlier one the empty clause.
   */
  takeProof(): Int32Array {
    this.refreshViews();
    const start = this.kernel.logAddress() >>> 2;
    return this.words.subarray(start, start + this.kernel.takeLog());
  }

  private makeRoom(words: number): void {
    if (this.batched + words <= this.batch.length) return;
    this.flush();
    const length = Math.max(words, Math.min(4 * this.batch.length, BATCH_WORDS));
    if (length > this.batch.length) this.batch = new Int32Array(length);
  }

  private flush(): void {
    if (this.variablesInKernel < this.variables) {
      this.kernel.growVariables(this.variables);
      this.variablesInKernel = this.variables;
    }
    if (this.batched === 0) return;
    this.send(this.batch, this.batched);
    this.kernel.addRecords(this.batched);
    this.batched = 0;
  }

  /** Copies into the kernel's buffer, and returns where that starts in `words`. */
  private send(source: ArrayLike<number>, length: number, spare = 0): number {
    const start = this.kernel.reserveBuffer(length + spare) >>> 2;
    this.refreshViews();
    const words = this.words;
    for (let place = 0; place < length; place++) words[start + place] = source[place];
    return start;
  }

  /** Growing the memory empties every view of it. */
  private refreshViews(): void {
    if (this.words.length > 0) return;
    this.words = new Int32Array(this.kernel.memory.buffer);
    this.bytes = new Int8Array(this.kernel.memory.buffer);
  }
}
