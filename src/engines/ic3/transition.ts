/** One step of a circuit, as IC3 asks about it. A cube is a sorted list of literals of latches and signals. */
import { Encoder } from "../../solvers/aig/encoder.js";
import { type Answer, FOREVER, type Literal, Solver, TRUE } from "../../solvers/sat/solver.js";
import { aigOf, type Circuit, coneOf, FREE, firstGate, firstLatch, nodeCount } from "../circuit/circuit.js";
import { Activity } from "./activity.js";
import { Localisation } from "./localisation.js";
import { InternalSignals } from "./signals.js";

export type Cube = readonly Literal[];

/** States that all go where they were asked to on the same inputs, of which the true ones are listed. */
export interface Predecessor {
  readonly cube: Cube;
  readonly inputs: readonly number[];
  /** Literals of hidden latches that must hold as well. */
  readonly guesses: Cube;
}

export interface TransitionOptions {
  /** Let lemmas name internal signals. */
  readonly signals?: boolean;
  /** Start with all latches hidden. */
  readonly localise?: boolean;
}

/** What a query costs outside the kernel. */
const QUERY_TICKS = 100;
const LIFTING_PASSES = 3;

/**
 * All frames share one solver, in which a lemma carries its frame and a query names the lowest that counts.
 * Pushing a lemma only changes that number, learnt clauses serve every frame that they hold in, and a proof
 * tells how far up it is valid. A second solver, without lemmas, shrinks predecessors.
 */
export class Transition {
  readonly solver: Solver;
  readonly activity: Activity;
  readonly localisation: Localisation | undefined;
  private readonly signals: InternalSignals | undefined;
  private readonly lifter = new Solver({ cones: true });
  private readonly encoder: Encoder;
  /** By literal of an input, latch or signal: the solver's literal now and, but for inputs, in the next step. */
  private readonly now: Int32Array;
  private readonly next: Int32Array;
  /** By literal of a latch or signal: 1 if no initial state has it. */
  private readonly excludesStart: Uint8Array;
  private readonly inputs: number[] = [];
  private readonly latches: number[] = [];
  private readonly constraints: Literal[];
  /** Assumed in queries on frame 0, where it gives the latches their initial values. */
  private readonly atStart: Literal;
  /** By solver literal: the last core that held it. */
  private readonly inCore: Int32Array;
  private cores = 0;
  private overhead = 0;

  /** Covers what `roots` and the constraints depend on. */
  constructor(
    private readonly circuit: Circuit,
    roots: readonly Literal[],
    options: TransitionOptions,
  ) {
    this.solver = new Solver({ cones: true });
    this.encoder = new Encoder(aigOf(circuit), this.solver, this.lifter);
    const { solver, encoder } = this;
    const inside = coneOf(circuit, [...roots, ...circuit.constraints], true);
    for (let node = 1; node < firstGate(circuit); node++) {
      if (inside[node]) (node < firstLatch(circuit) ? this.inputs : this.latches).push(node);
    }
    const nextOf = (latch: number): Literal => circuit.next[latch - firstLatch(circuit)];
    const leaves = [...this.inputs, ...this.latches];
    this.atStart = solver.newLiteral();
    encoder.encode([
      ...roots,
      ...circuit.constraints,
      ...this.latches.map(nextOf),
      ...leaves.map((node) => 2 * node),
    ]);
    this.constraints = encoder.encode(circuit.constraints);
    for (const holds of circuit.constraints) encoder.require([holds]);
    const isNamed = (gate: number): boolean => encoder.has(2 * gate) && encoder.literal(2 * gate) > TRUE;
    this.signals = options.signals ? new InternalSignals(circuit, inside, isNamed) : undefined;
    this.localisation = options.localise ? new Localisation(circuit) : undefined;
    const nodes = options.signals ? nodeCount(circuit) : firstGate(circuit);
    this.now = new Int32Array(2 * nodes);
    this.next = new Int32Array(2 * nodes);
    this.excludesStart = new Uint8Array(2 * nodes);
    this.activity = new Activity(nodes, this.signals?.named ?? [], this.latches);
    this.record(this.now, leaves, (node) => 2 * node);
    this.record(this.next, this.latches, nextOf);
    const start = this.latches.flatMap((latch) => {
      const value = circuit.initial[latch - firstLatch(circuit)];
      return value === FREE ? [] : [2 * latch + (value ^ 1)];
    });
    if (this.signals !== undefined) {
      const next = this.signals.buildNext(encoder.aig);
      this.record(this.now, this.signals.named, (gate) => 2 * gate);
      this.record(this.next, this.signals.named, (gate) => next[gate]);
    }
    for (const literal of start) solver.addLemma([this.atStart ^ 1, this.now[literal]], 0);
    for (const literal of this.withSignals(start)) this.excludesStart[literal ^ 1] = 1;
    this.inCore = new Int32Array(2 * solver.variables);
  }

  private record(table: Int32Array, nodes: readonly number[], literalOf: (node: number) => Literal): void {
    for (const [place, literal] of this.encoder.encode(nodes.map(literalOf)).entries()) {
      table[2 * nodes[place]] = literal;
      table[2 * nodes[place] + 1] = literal ^ 1;
    }
  }

  private withSignals(cube: Cube): Cube {
    if (this.signals === undefined) return cube;
    this.overhead += this.signals.cost;
    return [...cube, ...this.signals.impliedBy(cube)];
  }

  /** One more than the highest literal that a cube can have. */
  get literals(): number {
    return this.now.length;
  }

  get ticks(): number {
    return (
      this.solver.ticks +
      this.lifter.ticks +
      this.encoder.ticks +
      this.overhead +
      (this.localisation?.ticks ?? 0)
    );
  }

  /** Whether the transition was built with every literal of `cube`. */
  covers(cube: Cube): boolean {
    return cube.every((literal) => this.now[literal] > 0);
  }

  meetsStart(cube: Cube): boolean {
    for (const literal of cube) if (this.excludesStart[literal] === 1) return false;
    return true;
  }

  /** Excludes `cube` from `frame` and all below. Returns the lemma's handle. */
  exclude(cube: Cube, frame: number): number {
    const clause = cube.map((literal) => this.now[literal] ^ 1);
    for (const literal of clause) this.solver.pin(literal);
    return this.solver.addLemma(clause, frame);
  }

  /** Is one of `targets`, which are literals of the circuit, true in some state of `frame`? */
  reaches(frame: number, targets: readonly Literal[], budget: number): Answer {
    this.solver.narrowCone();
    const clause = targets.map((target) => this.encoder.literal(target));
    return this.solver.solve(frame === 0 ? [this.atStart] : [], { clause, frame, budget });
  }

  /**
   * Does some state of the frame below `frame` step into `cube`? With `fromOutside`, only states outside the
   * cube count, which is relative induction. The cone is not narrowed first.
   */
  enters(frame: number, cube: Cube, fromOutside: boolean, budget: number): Answer {
    const assumptions = this.activity.sorted(cube);
    for (let place = 0; place < cube.length; place++) assumptions[place] = this.next[assumptions[place]];
    if (frame === 1) assumptions.unshift(this.atStart);
    const clause = fromOutside ? cube.map((literal) => this.now[literal] ^ 1) : undefined;
    this.overhead += QUERY_TICKS + 8 * cube.length;
    return this.solver.solve(assumptions, { clause, frame: Math.min(frame - 1, FOREVER), budget });
  }

  /** After `enters` said no: a part of `cube` for which it says no too, and that misses the initial states. */
  blockedPart(cube: Cube): Cube {
    const stamp = ++this.cores;
    for (const literal of this.solver.core()) this.inCore[literal] = stamp;
    const part: Literal[] = [];
    for (const literal of cube) {
      if (this.inCore[this.next[literal]] !== stamp) continue;
      // Of several latches with the same next value, one is enough.
      this.inCore[this.next[literal]] = 0;
      part.push(literal);
    }
    if (!this.meetsStart(part)) return part;
    const anchor = this.activity.sorted(cube).find((literal) => this.excludesStart[literal] === 1);
    return cube.filter((literal) => literal === anchor || part.includes(literal));
  }

  /** After `enters` said no: the highest frame for which it would, up to `top`, or else `FOREVER`. */
  blockedUpTo(top: number): number {
    const frame = this.solver.coreFrame();
    return frame === FOREVER ? FOREVER : Math.min(frame + 1, top);
  }

  /** After a yes: whether the state found has this literal of a latch. */
  stateHas(literal: Literal): boolean {
    return this.solver.isTrue(this.now[literal]);
  }

  /** After a yes: whether this literal of the circuit is true. */
  isTrue(literal: Literal): boolean {
    return this.encoder.isTrue(literal);
  }

  /** After `reaches` said yes: widens the state found to all that make `target` true likewise. */
  liftTarget(target: Literal): Predecessor {
    return this.lift([this.encoder.literal(target)]);
  }

  /** After `enters` said yes: widens the state found to all that enter `cube` likewise. */
  liftPredecessor(cube: Cube): Predecessor {
    return this.lift(cube.map((literal) => this.next[literal]));
  }

  /** An initial state, whose free latches have the values that `literals` ask for. */
  startIn(literals: Cube): Uint8Array {
    const { initial } = this.circuit;
    const state = initial.map((value) => value & 1);
    for (const literal of literals) {
      const latch = (literal >> 1) - firstLatch(this.circuit);
      if (initial[latch] === FREE) state[latch] = ~literal & 1;
    }
    return state;
  }

  private assigned(nodes: readonly number[]): Literal[] {
    const literals: Literal[] = [];
    for (const node of nodes) {
      if (this.stateHas(2 * node)) literals.push(2 * node);
      else if (this.stateHas(2 * node + 1)) literals.push(2 * node + 1);
    }
    this.overhead += nodes.length;
    return literals;
  }

  /** The constraints are part of what the wider states must bring about, or they could not take the step. */
  private lift(outcome: readonly Literal[]): Predecessor {
    const { lifter, now } = this;
    const inputs = this.assigned(this.inputs);
    const clause = [...outcome, ...this.constraints].map((literal) => literal ^ 1);
    const isHidden = (literal: Literal): boolean => this.localisation?.isHidden(literal) ?? false;
    let state = this.activity.sorted(this.assigned(this.latches));
    lifter.narrowCone();
    for (let pass = 0; pass < LIFTING_PASSES; pass++) {
      this.overhead += QUERY_TICKS + 16 * state.length;
      const assumptions = [...inputs, ...state].map((literal) => now[literal]);
      if (lifter.solve(assumptions, { clause }) !== "unsat") throw new Error("a predecessor does not replay");
      const stamp = ++this.cores;
      for (const literal of lifter.core()) this.inCore[literal] = stamp;
      const before = state.length;
      state = state.filter((literal) => this.inCore[now[literal]] === stamp).reverse();
      if (state.length === before) break;
    }
    state.sort((a, b) => a - b);
    return {
      cube: this.withSignals(state.filter((literal) => !isHidden(literal))),
      guesses: state.filter(isHidden),
      inputs: inputs.filter((literal) => (literal & 1) === 0).map((literal) => (literal >> 1) - 1),
    };
  }
}
