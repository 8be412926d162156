/**
 * Finds nodes that are always equal: in any state (SAT sweeping), or in every reachable one by induction
 * (van Eijk's latch and signal correspondence, with the speculative reduction of Mony and others).
 *
 * Simulation proposes classes. Each round builds the circuit as if they were right and compares every
 * follower with its leader; counterexamples are simulated in turn and split the classes.
 */
import { mapLiteral } from "../../solvers/aig/aig.js";
import { LANE_WORDS } from "../../solvers/aig/simulator.js";
import { type Literal, Solver } from "../../solvers/sat/solver.js";
import { type Circuit, firstGate, firstLatch, nodeCount } from "../circuit/circuit.js";
import { RandomRuns } from "../circuit/random-runs.js";
import { Unrolling } from "../circuit/unrolling.js";
import { after, SLICE, type Work } from "../engine.js";
import { Classes } from "./classes.js";
import { Partition } from "./partition.js";

export interface CorrespondenceOptions {
  /** 0 for equality in any state, or over how many steps the induction goes. */
  readonly depth: number;
  readonly latchesOnly: boolean;
  readonly seed: number;
}

/** A comparison that takes longer is given up, and its node left alone. */
const COMPARISON_TICKS = 300_000;
const QUERY_TICKS = 300;
/** Simulation stops after this many steps in a row that split nothing, or after this many in all. */
const QUIET_STEPS = 12;
const MAX_STEPS = 128;
const ROUNDS_PER_PARTITION = 4;
const MAX_BATCH = 32;
const SWEEPING_ROUNDS = 5;

interface Comparison {
  readonly node: number;
  readonly made: Literal;
  readonly leader: Literal;
  /** The leader as a literal of the circuit. */
  readonly replacement: Literal;
}

/** By node: the replacement that earlier rounds have proved, and 1 if this round has not confirmed it. */
interface Sweep {
  readonly proved: Int32Array;
  readonly doubted: Uint8Array;
}

/** By step and leaf of the circuit: 1, -1, or 0 where the solver's model leaves it open. */
type Counterexample = readonly Int8Array[];

class Correspondence {
  private readonly runs: RandomRuns;
  private readonly classes: Classes;
  private spent = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly options: CorrespondenceOptions,
  ) {
    this.runs = new RandomRuns(circuit, options.seed);
    this.runs.restart(options.depth === 0 ? "any" : "initial");
    this.runs.evaluate();
    const first = options.depth === 0 ? 1 : firstLatch(circuit);
    const end = options.latchesOnly ? firstGate(circuit) : nodeCount(circuit);
    this.classes = new Classes(nodeCount(circuit), first, end, this.runs.simulator);
    this.refine();
  }

  private get ticks(): number {
    return this.spent + this.runs.ticks;
  }

  *run(): Work<Int32Array> {
    const { depth, latchesOnly, seed } = this.options;
    for (let round = 0, quiet = 0; quiet < 2 && round < 32; round++) {
      this.runs.restart(depth === 0 ? "any" : "initial");
      this.runs.draw();
      quiet = this.simulateOn(QUIET_STEPS) ? 0 : quiet + 1;
      yield this.ticks;
    }
    if (depth === 0) return yield* this.sweep();
    for (let step = 0; step < depth; step++) while (yield* this.round("initial", step));
    // A partition draws its states at random, and so could lose equalities that need the constraints.
    const mayPartition = latchesOnly && this.circuit.constraints.length === 0;
    for (let round = 1; yield* this.round("any", depth); round++) {
      if (!mayPartition || round % ROUNDS_PER_PARTITION !== 0) continue;
      const partition = new Partition(this.circuit, this.classes.replacements, seed + round);
      this.spent = (yield* after(this.ticks, partition.refine())).ticks - this.runs.ticks;
    }
    return this.classes.replacements;
  }

  /** Without induction, an equality stands once all that it reads does, so a few rounds give most of them. */
  private *sweep(): Work<Int32Array> {
    const { fanins } = this.circuit;
    const proved = this.classes.replacements.map((_, node) => 2 * node);
    for (let round = 0, changed = true; changed && round < SWEEPING_ROUNDS; round++) {
      const proposed = this.classes.replacements.slice();
      const doubted = new Uint8Array(proposed.length);
      changed = yield* this.round("any", 0, { proved, doubted });
      for (let node = 1; node < proposed.length; node++) {
        doubted[node] |=
          doubted[fanins[2 * node] >> 1] | doubted[fanins[2 * node + 1] >> 1] | doubted[proposed[node] >> 1];
        if (doubted[node] === 0) proved[node] = proposed[node];
      }
    }
    return proved;
  }

  private refine(): boolean {
    this.spent += 2 * this.classes.count;
    return this.classes.refine(this.runs.simulator, this.runs.alive);
  }

  /** Refines by the current step and those after it, until `patience` in a row split nothing. */
  private simulateOn(patience: number): boolean {
    const { runs } = this;
    let split = false;
    for (let step = 0, quiet = 0; ; runs.draw()) {
      const splitNow = this.refine();
      split ||= splitNow;
      quiet = splitNow ? 0 : quiet + 1;
      if (quiet >= patience || ++step === MAX_STEPS) return split;
      if (this.options.depth === 0) runs.restart("any");
      else if (runs.retire()) runs.simulator.advance();
      else return split;
    }
  }

  /** Compares all followers in `lastStep` of runs from the given states. Returns whether a class changed. */
  private *round(from: "initial" | "any", lastStep: number, sweep?: Sweep): Work<boolean> {
    const { circuit, classes } = this;
    if (classes.count === 0) return false;
    const unrolling = new Unrolling(circuit, from, new Solver({ cones: true }));
    const { encoder, solver, map } = unrolling;
    const comparisons: Comparison[] = [];
    let start = map;
    for (let step = 0; step <= lastStep; step++) {
      const { constraints } = unrolling.extend((node, made) => {
        const replacement = classes.replacements[node];
        if (replacement === 2 * node) return made;
        const leader = mapLiteral(map, replacement);
        const isFreeLatch = from === "any" && step === 0 && node < firstGate(circuit);
        if (leader !== made && (step === lastStep || !isFreeLatch) && sweep?.proved[node] !== replacement)
          comparisons.push({ node, made, leader, replacement });
        return leader;
      });
      if (step === 0) start = map.slice(0, firstGate(circuit));
      encoder.encode(comparisons.flatMap(({ made, leader }) => [made, leader]));
      if (step === lastStep) break;
      unrolling.assume(constraints);
      for (const { made, leader } of comparisons.splice(0)) {
        encoder.require([made, leader ^ 1]);
        encoder.require([made ^ 1, leader]);
      }
    }
    const startReplacements = classes.replacements.slice(0, firstGate(circuit));
    const pending: Counterexample[] = [];
    let changed = false;
    let lastReplay = solver.ticks;
    let pause = 0;
    for (const { node, made, leader, replacement } of comparisons) {
      if (sweep !== undefined) sweep.doubted[node] = 1;
      if (classes.replacements[node] !== replacement) continue;
      const [a, b] = [encoder.literal(made), encoder.literal(leader)];
      solver.narrowCone();
      let answer = solver.solve([a, b ^ 1], { budget: COMPARISON_TICKS });
      if (answer === "unsat") answer = solver.solve([a ^ 1, b], { budget: COMPARISON_TICKS });
      this.spent += QUERY_TICKS;
      changed ||= answer !== "unsat";
      if (answer === "unknown") classes.isolate(node);
      if (answer === "unsat") {
        if (sweep !== undefined) sweep.doubted[node] = 0;
        solver.addClause([a, b ^ 1]);
        solver.addClause([a ^ 1, b]);
      }
      if (answer === "sat") pending.push(this.readCounterexample(unrolling, start));
      // Counterexamples wait until the solver has cost as much as simulating them will.
      if (
        pending.length === MAX_BATCH ||
        (pending.length > 0 && solver.ticks - lastReplay > 2 * map.length)
      ) {
        this.replay(pending.splice(0), startReplacements);
        lastReplay = solver.ticks;
      }
      if (this.ticks + unrolling.ticks < pause) continue;
      pause = this.ticks + unrolling.ticks + SLICE;
      yield this.ticks + unrolling.ticks;
    }
    if (pending.length > 0) this.replay(pending, startReplacements);
    this.spent += unrolling.ticks;
    yield this.ticks;
    return changed;
  }

  private readCounterexample(unrolling: Unrolling, start: Int32Array): Counterexample {
    const { encoder, steps } = unrolling;
    const signOf = (literal: Literal): number =>
      Number(encoder.isTrue(literal)) - Number(encoder.isTrue(literal ^ 1));
    this.spent += 2 * start.length;
    return steps.map((_, step) =>
      step === 0
        ? new Int8Array(start.length).map((_, node) => signOf(start[node]))
        : new Int8Array(firstLatch(this.circuit)).map((_, node) => signOf(unrolling.inputAt(step, node - 1))),
    );
  }

  /**
   * Gives each counterexample some of the runs, which fill its open values at random. The states it leads to
   * satisfy every equality that is inductive, so they and their successors may split classes too.
   */
  private replay(counterexamples: readonly Counterexample[], startReplacements: Int32Array): void {
    const { runs } = this;
    const { simulator } = runs;
    const { values } = simulator;
    const masks = counterexamples.map(() => 0);
    for (let lane = 0; lane < 32; lane++) masks[lane % masks.length] |= 1 << lane;
    runs.restart("any");
    for (let step = 0; step < counterexamples[0].length; step++) {
      if (step > 0) {
        simulator.advance();
        simulator.shake(1, firstLatch(this.circuit));
      }
      for (let node = 1; node < counterexamples[0][step].length; node++) {
        let [ones, zeros] = [0, 0];
        for (let place = 0; place < masks.length; place++) {
          const value = counterexamples[place][step][node];
          if (value > 0) ones |= masks[place];
          else if (value < 0) zeros |= masks[place];
        }
        const source = step === 0 ? startReplacements[node] : 2 * node;
        for (let word = 0; word < LANE_WORDS; word++) {
          values[LANE_WORDS * node + word] = (simulator.word(source, word) | ones) & ~zeros;
        }
      }
      runs.evaluate();
    }
    if (this.options.depth === 0) this.refine();
    else this.simulateOn(2);
  }
}

/** Returns, by node, its own literal or an earlier one that it always equals. */
export function findEqualNodes(circuit: Circuit, options: CorrespondenceOptions): Work<Int32Array> {
  return new Correspondence(circuit, options).run();
}
