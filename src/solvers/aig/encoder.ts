import { FALSE, type Literal, type Solver, TRUE } from "../sat/solver.js";
import { type Aig, withRoom } from "./aig.js";
import { CutMapper } from "./cuts.js";
import { MAX_INPUTS } from "./truth.js";

/** Longer conjunctions are split, so that learnt clauses can name their parts. */
const MAX_CONJUNCTS = 64;
/** About how many solver ticks it takes to encode a gate. */
const GATE_TICKS = 60;

/** Gives a solver the clauses of a growing graph, as far as they are asked for. */
export class Encoder {
  /** The work done so far, in the solver's unit. */
  ticks = 0;
  /** By node: its solver literal plus one, or 0. */
  private encoded: Int32Array = new Int32Array([FALSE + 1]);
  private readers: Int32Array = new Int32Array(0);
  private counted = 1;
  /** By gate of the current batch: 1, plus how many chosen cuts and roots need it. */
  private demand: Int32Array = new Int32Array(0);
  private readonly mapper = new CutMapper();
  private readonly fanins = new Int32Array(MAX_INPUTS);
  private readonly clause = new Int32Array(MAX_INPUTS + 1);

  private readonly solvers: readonly Solver[];

  /** `mirrors` are further solvers that get the same gates under the same literals. */
  constructor(
    readonly aig: Aig,
    readonly solver: Solver,
    ...mirrors: Solver[]
  ) {
    this.solvers = [solver, ...mirrors];
  }

  /** The solver's literal for a literal of the graph. */
  literal(literal: Literal): Literal {
    if (!this.has(literal)) this.encode([literal]);
    return (this.encoded[literal >> 1] - 1) ^ (literal & 1);
  }

  has(literal: Literal): boolean {
    return literal >> 1 < this.encoded.length && this.encoded[literal >> 1] !== 0;
  }

  /** In the solver's model. What the model leaves out is neither true nor false. */
  isTrue(literal: Literal): boolean {
    return this.has(literal) && this.solver.isTrue(this.literal(literal));
  }

  /** Makes a disjunction hold in every query. */
  require(clause: readonly Literal[]): void {
    const literals = this.encode(clause);
    this.solver.addClause(literals);
    for (const literal of literals) this.solver.pin(literal);
  }

  /** Encodes several literals at once, which shares more than one by one, and returns the solver's. */
  encode(roots: ArrayLike<Literal> & Iterable<Literal>): Literal[] {
    this.countReaders();
    const gates = this.findBatch(roots);
    for (const root of roots) if (this.demand[root >> 1] !== 0) this.readers[root >> 1] = -1;
    this.mapper.map(this.aig.fanins, gates, this.readers);
    for (const root of roots) if (this.demand[root >> 1] !== 0) this.demand[root >> 1] += 2;
    const conjunctions = this.chooseGates(gates);
    for (const gate of gates) {
      const conjunction = conjunctions.get(gate);
      if (conjunction !== undefined) this.emitConjunction(gate, conjunction);
      else if (this.demand[gate] > 1) this.emitCut(gate);
      this.demand[gate] = 0;
    }
    this.mapper.forget(gates);
    this.ticks += GATE_TICKS * gates.length;
    return Array.from(roots, (root) => this.solverLiteral(root));
  }

  private countReaders(): void {
    const { fanins, size } = this.aig;
    this.encoded = withRoom(this.encoded, size);
    this.readers = withRoom(this.readers, size);
    this.demand = withRoom(this.demand, size);
    for (let place = 2 * this.counted; place < 2 * size; place++) this.readers[fanins[place] >> 1]++;
    this.counted = size;
  }

  /** The gates behind `roots` that have no literal yet, in ascending order. */
  private findBatch(roots: Iterable<Literal>): Int32Array {
    const { fanins } = this.aig;
    const found: number[] = [];
    const visit = (node: number): void => {
      if (this.encoded[node] !== 0 || this.demand[node] !== 0 || fanins[2 * node] === 0) return;
      this.demand[node] = 1;
      found.push(node);
    };
    for (const root of roots) visit(root >> 1);
    for (let next = 0; next < found.length; next++) {
      visit(fanins[2 * found[next]] >> 1);
      visit(fanins[2 * found[next] + 1] >> 1);
    }
    return Int32Array.from(found).sort();
  }

  /** If `literal`'s cut is a plain conjunction, its conjuncts. */
  private conjunctsOf(literal: Literal): Literal[] | undefined {
    const gate = literal >> 1;
    const covers = this.mapper.covers(this.mapper.table(gate));
    const cubes = literal & 1 ? covers.off : covers.on;
    if (cubes.length !== 1 || this.mapper.size(gate) < 2) return undefined;
    const conjuncts: Literal[] = [];
    for (let index = 0; index < this.mapper.size(gate); index++) {
      conjuncts.push(2 * this.mapper.leaf(gate, index) + ((cubes[0] >> (2 * index + 1)) & 1));
    }
    return conjuncts;
  }

  /**
   * Works out which gates get a variable. A conjunction swallows the conjunctions that only it reads; those
   * that did are returned, each as its own literal followed by the conjuncts.
   */
  private chooseGates(gates: Int32Array): Map<number, Literal[]> {
    const { demand, mapper } = this;
    for (let place = gates.length - 1; place >= 0; place--) {
      const gate = gates[place];
      for (let index = 0; demand[gate] > 1 && index < mapper.size(gate); index++) {
        if (demand[mapper.leaf(gate, index)] !== 0) demand[mapper.leaf(gate, index)]++;
      }
    }
    const conjunctions = new Map<number, Literal[]>();
    for (let place = gates.length - 1; place >= 0; place--) {
      const gate = gates[place];
      if (demand[gate] <= 1) continue;
      const positive = this.conjunctsOf(2 * gate);
      const pending = positive ?? this.conjunctsOf(2 * gate + 1) ?? [];
      const conjunction = [positive === undefined ? 2 * gate + 1 : 2 * gate];
      for (let conjunct = pending.pop(); conjunct !== undefined; conjunct = pending.pop()) {
        const hasRoom = conjunction.length + pending.length < MAX_CONJUNCTS;
        const inner = demand[conjunct >> 1] === 2 && hasRoom ? this.conjunctsOf(conjunct) : undefined;
        if (inner === undefined) {
          conjunction.push(conjunct);
          continue;
        }
        demand[conjunct >> 1] = 1;
        pending.push(...inner);
        conjunctions.set(gate, conjunction);
      }
    }
    return conjunctions;
  }

  /** For a literal that is a leaf or has been encoded. */
  private solverLiteral(literal: Literal): Literal {
    if (this.encoded[literal >> 1] === 0) {
      this.encoded[literal >> 1] = this.solver.newLiteral() + 1;
      for (const solver of this.solvers) solver.variables = this.solver.variables;
    }
    return (this.encoded[literal >> 1] - 1) ^ (literal & 1);
  }

  private emitConjunction(gate: number, [own, ...conjuncts]: readonly Literal[]): void {
    const inputs = conjuncts.map((conjunct) => this.solverLiteral(conjunct));
    const output = this.solverLiteral(2 * gate) ^ (own & 1);
    for (const solver of this.solvers) {
      solver.defineGate(output, inputs);
      for (const input of inputs) solver.addClause([output ^ 1, input]);
      solver.addClause([output, ...inputs.map((input) => input ^ 1)]);
    }
  }

  private emitCut(gate: number): void {
    const size = this.mapper.size(gate);
    const table = this.mapper.table(gate);
    for (let index = 0; index < size; index++) {
      this.fanins[index] = this.solverLiteral(2 * this.mapper.leaf(gate, index));
    }
    if (size <= 1) {
      // The gate is a constant or a copy, negated if it is true when its leaf is false.
      this.encoded[gate] = ((size === 0 ? FALSE : this.fanins[0]) ^ (table & TRUE)) + 1;
      return;
    }
    const output = this.solverLiteral(2 * gate);
    const { on, off } = this.mapper.covers(table);
    for (const solver of this.solvers) solver.defineGate(output, this.fanins, size);
    for (const cube of on) this.emitCube(output, cube, size);
    for (const cube of off) this.emitCube(output ^ 1, cube, size);
  }

  private emitCube(implied: Literal, cube: number, size: number): void {
    let length = 0;
    this.clause[length++] = implied;
    for (let index = 0; index < size; index++) {
      const signs = (cube >> (2 * index)) & 3;
      if (signs !== 0) this.clause[length++] = this.fanins[index] ^ (signs & 1);
    }
    for (const solver of this.solvers) solver.addClause(this.clause, length);
  }
}
