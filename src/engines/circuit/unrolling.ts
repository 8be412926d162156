import { Aig, mapLiteral } from "../../solvers/aig/aig.js";
import { Encoder } from "../../solvers/aig/encoder.js";
import type { Literal, Solver } from "../../solvers/sat/solver.js";
import { type Circuit, FREE, firstGate, firstLatch, nodeCount } from "./circuit.js";
import type { BitTrace } from "./traces.js";

/** About how many solver ticks it takes to copy a gate. */
const GATE_TICKS = 5;

/** One step of an unrolling. */
export interface Step {
  readonly targets: readonly Literal[];
  readonly constraints: readonly Literal[];
}

/**
 * Consecutive steps of a circuit as one graph, in which constants fold and equal gates are shared across
 * steps. A gate reaches the solver only when a query needs it.
 */
export class Unrolling {
  readonly aig = new Aig();
  readonly encoder: Encoder;
  readonly steps: Step[] = [];
  /** Where each node of the circuit is in the last step. */
  readonly map: Int32Array;
  /** The latches in step 0. */
  readonly start: Literal[];
  /** By step: the node of its first input, which the others follow. */
  private readonly firstInputs: number[] = [];
  private latches: ArrayLike<Literal>;

  constructor(
    private readonly circuit: Circuit,
    from: "initial" | "any",
    readonly solver: Solver,
  ) {
    this.encoder = new Encoder(this.aig, solver);
    this.map = new Int32Array(nodeCount(circuit));
    this.start = Array.from(circuit.initial, (value) =>
      from === "any" || value === FREE ? this.aig.leaf() : value,
    );
    this.latches = this.start;
  }

  /** All the work done so far, the solver's included. */
  get ticks(): number {
    return this.solver.ticks + this.encoder.ticks + GATE_TICKS * this.map.length * this.steps.length;
  }

  /** Adds a step. `override` may put another literal in place of the one made for a latch or gate. */
  extend(override?: (node: number, made: Literal) => Literal): Step {
    const { aig, map, circuit } = this;
    const { fanins } = circuit;
    const [latches, gates] = [firstLatch(circuit), firstGate(circuit)];
    this.firstInputs.push(aig.size);
    for (let node = 1; node < latches; node++) map[node] = aig.leaf();
    for (let node = latches; node < map.length; node++) {
      const made =
        node < gates
          ? this.latches[node - latches]
          : aig.and(mapLiteral(map, fanins[2 * node]), mapLiteral(map, fanins[2 * node + 1]));
      map[node] = override === undefined ? made : override(node, made);
    }
    const moved = (literal: Literal): Literal => mapLiteral(map, literal);
    this.latches = circuit.next.map(moved);
    const step = { targets: circuit.targets.map(moved), constraints: circuit.constraints.map(moved) };
    this.steps.push(step);
    return step;
  }

  /** Makes each of `literals` hold in every query. */
  assume(literals: readonly Literal[]): void {
    this.encoder.encode(literals);
    for (const literal of literals) this.encoder.require([literal]);
  }

  inputAt(step: number, input: number): Literal {
    return 2 * (this.firstInputs[step] + input);
  }

  /** The run in the solver's model, up to and including `lastStep`. */
  trace(lastStep: number): BitTrace {
    const bit = (literal: Literal): number => Number(this.encoder.isTrue(literal));
    return {
      initial: Uint8Array.from(this.start, bit),
      inputs: Array.from({ length: lastStep + 1 }, (_, step) =>
        new Uint8Array(this.circuit.inputs).map((_, input) => bit(this.inputAt(step, input))),
      ),
    };
  }
}
