/** Consecutive steps of a system as gates, with memories read over their writes and never expanded. */
import { Abstraction, type Guess } from "../../certify/words/abstraction.js";
import { unroll } from "../../certify/words/unroll.js";
import { LimitError } from "../../core/diagnostic.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import { type Term, Terms } from "../../core/term.js";
import type { Trace } from "../../core/trace.js";
import { folder, subterms } from "../../core/traverse.js";
import type { Value } from "../../core/value.js";
import { Aig } from "../../solvers/aig/aig.js";
import { blastedWidth, blastOperator, valueOfBits } from "../../solvers/aig/blast.js";
import { Encoder } from "../../solvers/aig/encoder.js";
import type { Word } from "../../solvers/aig/words.js";
import { type Literal, Solver } from "../../solvers/sat/solver.js";
import type { Step } from "../circuit/unrolling.js";
import { solveInSlices, type Work } from "../engine.js";
import type { Widths } from "./survey.js";
import { traceOf, valueFrom } from "./traces.js";

/** A run stops growing at these, which is some hundred megabytes. */
const MAX_NODES = 4_000_000;
const MAX_TERMS = 600_000;
const MAX_VARIABLES = 700_000;
/** About how many solver ticks it takes to make a term, and a gate. */
const TERM_TICKS = 150;
const GATE_TICKS = 10;

/** New leaves that stand for `definition`, of which the solver has not been told. */
interface Deferred {
  readonly leaves: Word;
  readonly definition: Word;
}

export class WordRun {
  readonly aig = new Aig();
  readonly solver: Solver;
  readonly encoder: Encoder;
  readonly steps: Step[] = [];
  private readonly unrolled = new Terms();
  private readonly unroller: ReturnType<typeof unroll>;
  /** By step: what the system's terms are in `unrolled`. */
  private readonly frames: ((term: Term) => Term)[] = [];
  private readonly abstraction: Abstraction;
  private readonly reads: readonly Term[];
  private readonly lazyReads = new Set<Term>();
  private readonly lazyOperators = new Map<Term, Guess>();
  private readonly deferred: Deferred[] = [];
  private simulated = 0;

  /**
   * With `lazy`, reads and wide operators are free until `solve` finds them wrong, and the run is exact.
   * Without, it is what the `abstract` reduction makes of the `unroll` reduction.
   */
  constructor(
    private readonly system: TransitionSystem,
    from: "initial" | "any",
    { memoryBits, operatorBits }: Widths,
    private readonly lazy: boolean,
    seed: number,
  ) {
    this.solver = new Solver({ seed });
    this.encoder = new Encoder(this.aig, this.solver);
    this.unroller = unroll(system, from, this.unrolled);
    this.abstraction = new Abstraction(memoryBits, ({ sort }) => bitCount(sort) > operatorBits);
    const roots = [
      ...system.states.map(({ next }) => next),
      ...system.constraints.map(({ holds }) => holds),
      ...system.properties.map(({ target }) => target),
    ];
    this.reads = subterms(lazy ? roots : []).filter(
      ({ op, args }) => op === "read" && this.abstraction.isMemory(args[0]),
    );
  }

  get ticks(): number {
    return (
      this.solver.ticks +
      this.encoder.ticks +
      TERM_TICKS * this.termCount +
      GATE_TICKS * this.aig.size +
      this.simulated
    );
  }

  private get termCount(): number {
    return this.unrolled.all.length + this.abstraction.terms.all.length;
  }

  private readonly bitsOf = folder<Word>(
    (term, [a, b, c]) => {
      if (this.aig.size > MAX_NODES) throw new LimitError("the unrolled design is too large");
      const operator = this.lazyOperators.get(term)?.of;
      if (term.op === "var" && operator === undefined) return this.newLeaves(blastedWidth(term.sort));
      const definition = blastOperator(this.aig, operator ?? term, a, b, c);
      const isGate = (bit: Literal): boolean => this.aig.fanins[bit & ~1] !== 0;
      if ((operator === undefined && !this.lazyReads.has(term)) || !definition.some(isGate))
        return definition;
      const leaves = this.newLeaves(definition.length);
      this.deferred.push({ leaves, definition });
      return leaves;
    },
    (term) => this.lazyOperators.get(term)?.args ?? term.args,
  );

  extend(): Step {
    const { system, abstraction } = this;
    if (this.termCount > MAX_TERMS || this.solver.variables > MAX_VARIABLES) {
      throw new LimitError("the unrolled design is too large");
    }
    const at = this.unroller.next().value;
    this.frames.push(at);
    const restate = (term: Term): Term => abstraction.restate(at(term));
    const constraints = system.constraints.map(({ holds }) => restate(holds));
    const targets = system.properties.map(({ target }) => restate(target));
    for (const read of this.reads) this.lazyReads.add(restate(read));
    for (const [key, guesses] of this.lazy ? abstraction.guesses : []) {
      if (typeof key === "string") for (const guess of guesses) this.lazyOperators.set(guess.variable, guess);
    }
    const literalOf = (term: Term): Literal => this.bitsOf(term)[0];
    this.steps.push({ targets: targets.map(literalOf), constraints: constraints.map(literalOf) });
    return this.steps[this.steps.length - 1];
  }

  /** Makes each of `literals` hold in every query. */
  assume(literals: readonly Literal[]): void {
    this.encoder.encode(literals);
    for (const literal of literals) this.encoder.require([literal]);
  }

  /**
   * Looks for a run in which all of `given` and one of `wanted` hold, and returns each node's value there. In a
   * lazy run, what has been assumed must be among `given`.
   */
  *solve(
    given: readonly Literal[],
    wanted: readonly Literal[],
    clock: () => number,
  ): Work<Uint8Array | undefined> {
    const { solver, encoder } = this;
    const assumptions = encoder.encode(given);
    const choices = encoder.encode(wanted);
    const selector = solver.newLiteral();
    solver.addClause([selector ^ 1, ...choices]);
    let found: Uint8Array | undefined;
    while (
      found === undefined &&
      (yield* solveInSlices(solver, clock, [selector, ...assumptions])) === "sat"
    ) {
      const values = this.simulate(() => true);
      const holds = (literal: Literal): boolean => isTrue(values, literal);
      if (given.every(holds) && wanted.some(holds)) found = values;
      else this.defineWrongGuesses();
      yield clock();
    }
    solver.addClause([selector ^ 1]);
    return found;
  }

  /** The run that `solve` found, up to and including `lastStep`. */
  trace(values: Uint8Array, lastStep: number): Trace {
    const { system, abstraction, frames } = this;
    // What was not needed as gates before is added now; its leaves are 0.
    const evaluate = (term: Term): Value => {
      const bits = this.bitsOf(term);
      while (bits.some((bit) => bit >> 1 >= known.length)) known = this.simulate(() => true, known);
      return valueOfBits(
        term.sort,
        Uint8Array.from(bits, (bit) => Number(isTrue(known, bit))),
        0,
      );
    };
    let known = values;
    const valueAt = (step: number, variable: Term): Value =>
      valueFrom(abstraction, frames[step](variable), [evaluate]);
    const inputs = frames
      .slice(0, lastStep + 1)
      .map((_, step) => system.inputs.map((input) => valueAt(step, input)));
    return traceOf(system, (variable) => valueAt(0, variable), inputs);
  }

  private newLeaves(count: number): Word {
    return Array.from({ length: count }, () => this.aig.leaf());
  }

  /** Each node's value in the solver's model, where the deferred leaves that `follows` picks are put right. */
  private simulate(follows: (leaf: Literal) => boolean, earlier: Uint8Array = new Uint8Array(1)): Uint8Array {
    const { fanins, size } = this.aig;
    const values = new Uint8Array(size);
    values.set(earlier);
    const definitions = new Map<Literal, Literal>();
    for (const { leaves, definition } of this.deferred) {
      if (leaves[0] >> 1 < earlier.length) continue;
      for (const [place, leaf] of leaves.entries())
        if (follows(leaf)) definitions.set(leaf, definition[place]);
    }
    for (let at = 2 * earlier.length; at < 2 * size; at += 2) {
      const definition = fanins[at] === 0 ? definitions.get(at) : fanins[at];
      const value =
        definition === undefined
          ? this.encoder.isTrue(at)
          : isTrue(values, definition) && (fanins[at] === 0 || isTrue(values, fanins[at + 1]));
      values[at >> 1] = Number(value);
    }
    this.simulated += size - earlier.length;
    return values;
  }

  private defineWrongGuesses(): void {
    const { encoder } = this;
    const values = this.simulate((leaf) => !encoder.has(leaf));
    const wrong = this.deferred.filter(({ leaves, definition }) =>
      leaves.some((leaf, place) => isTrue(values, leaf) !== isTrue(values, definition[place])),
    );
    if (wrong.length === 0) throw new Error("a model of the unrolling is false, but no guess in it is");
    encoder.encode(wrong.flatMap(({ definition }) => definition));
    for (const { leaves, definition } of wrong) {
      for (const [place, leaf] of leaves.entries()) {
        encoder.require([leaf, definition[place] ^ 1]);
        encoder.require([leaf ^ 1, definition[place]]);
      }
    }
  }
}

export function isTrue(values: Uint8Array, literal: Literal): boolean {
  return values[literal >> 1] !== (literal & 1);
}
