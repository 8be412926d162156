/** Proves clauses over a graph. The SAT solver does the search, and is believed only as far as its proof. */
import { Solver } from "../solvers/sat/solver.js";
import { Graph } from "./graph.js";
import { LratChecker } from "./lrat.js";

/** The log is validated and dropped after this much search, which bounds its size. */
const TICKS_PER_PIECE = 1 << 21;
/** The solver for many goals is poor at a hard one, and hands it over after this many pieces. */
const PIECES_BEFORE_HANDOVER = 8;

export class Prover {
  private readonly solver: Solver;
  private readonly lrat = new LratChecker();
  /** By node: its literal in the solver, or -1. */
  private readonly encoded: number[] = [0];
  /** A general prover for hard goals, and the assumptions that it has not been given yet. */
  private general: Prover | undefined;
  private readonly unshared: (readonly number[])[] = [];

  /** `manyGoals` only chooses how the solver searches. */
  constructor(
    private readonly manyGoals: boolean,
    readonly graph = new Graph(),
  ) {
    this.solver = new Solver({ proof: true, cones: manyGoals });
  }

  assume(clause: readonly number[]): void {
    if (this.manyGoals) this.unshared.push(clause);
    const literals = clause.map((literal) => this.encode(literal));
    this.give(literals);
    for (const literal of literals) this.solver.pin(literal);
  }

  /** Whether `clause` follows from what has been assumed. */
  proves(clause: readonly number[]): boolean {
    if (clause.includes(1)) return true;
    const literals = clause.map((literal) => this.encode(literal));
    this.solver.narrowCone();
    const negated = literals.map((literal) => literal ^ 1);
    let answer = this.solver.solve(negated, { budget: TICKS_PER_PIECE });
    this.lrat.follow(this.solver.takeProof(), this.solver.variables);
    for (let pieces = 1; answer === "unknown"; pieces++) {
      if (this.manyGoals && pieces === PIECES_BEFORE_HANDOVER) return this.handOver(clause);
      answer = this.solver.resume(TICKS_PER_PIECE);
      this.lrat.follow(this.solver.takeProof(), this.solver.variables);
    }
    return answer === "unsat" && this.lrat.concludes(literals);
  }

  private handOver(clause: readonly number[]): boolean {
    this.general ??= new Prover(false, this.graph);
    for (const assumed of this.unshared.splice(0)) this.general.assume(assumed);
    return this.general.proves(clause);
  }

  private give(clause: readonly number[]): void {
    this.lrat.give(clause);
    this.solver.addClause(clause);
  }

  /** For a gate of the form ¬(s ∧ a) ∧ ¬(¬s ∧ b): s, a and b. For any other, what it conjoins. */
  private operands(node: number): number[] {
    const { left, right } = this.graph;
    const [x, y] = [left[node], right[node]];
    if (x === 0) return [];
    if (x & y & 1 && left[x >> 1] !== 0 && left[y >> 1] !== 0) {
      const first = [left[x >> 1], right[x >> 1]];
      const second = [left[y >> 1], right[y >> 1]];
      for (const [place, select] of first.entries()) {
        const opposite = second.indexOf(select ^ 1);
        if (opposite >= 0) return [select, first[1 - place], second[1 - opposite]];
      }
    }
    return [x, y];
  }

  /** Tseitin's clauses for the cone of `literal`. */
  private encode(literal: number): number {
    const { encoded } = this;
    while (encoded.length < this.graph.size) encoded.push(-1);
    const pending = [literal >> 1];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (encoded[node] >= 0) continue;
      const operands = this.operands(node);
      const missing = operands.find((operand) => encoded[operand >> 1] < 0);
      if (missing === undefined) {
        encoded[node] = this.define(operands.map((operand) => encoded[operand >> 1] ^ (operand & 1)));
      } else {
        pending.push(node, missing >> 1);
      }
    }
    return encoded[literal >> 1] ^ (literal & 1);
  }

  private define(operands: readonly number[]): number {
    const gate = this.solver.newLiteral();
    this.solver.defineGate(gate, operands);
    if (operands.length === 2) {
      const [a, b] = operands;
      this.give([gate ^ 1, a]);
      this.give([gate ^ 1, b]);
      this.give([gate, a ^ 1, b ^ 1]);
    } else if (operands.length === 3) {
      const [select, a, b] = operands;
      this.give([gate ^ 1, select ^ 1, a ^ 1]);
      this.give([gate ^ 1, select, b ^ 1]);
      this.give([gate, select ^ 1, a]);
      this.give([gate, select, b]);
    }
    return gate;
  }
}
