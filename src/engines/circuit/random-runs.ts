import { LANE_WORDS, Simulator } from "../../solvers/aig/simulator.js";
import { type Circuit, FREE, firstGate, firstLatch, nodeCount } from "./circuit.js";

/** How often a step draws new inputs for the runs that break a constraint. */
const RETRIES = 6;

/** 128 runs of a circuit side by side, on random inputs. */
export class RandomRuns {
  readonly simulator: Simulator;
  /** The runs that have met the constraints in every step that `retire` has seen. */
  readonly alive = new Int32Array(LANE_WORDS);
  ticks = 0;

  constructor(
    private readonly circuit: Circuit,
    seed: number,
  ) {
    this.simulator = new Simulator(circuit.fanins, firstGate(circuit), circuit.next, seed);
  }

  /** Puts every run in a random state: an initial one, or any. */
  restart(from: "initial" | "any"): void {
    const { circuit, simulator } = this;
    simulator.shake(1, firstGate(circuit));
    this.alive.fill(-1);
    for (let latch = 0; from === "initial" && latch < circuit.initial.length; latch++) {
      const value = circuit.initial[latch];
      if (value !== FREE) simulator.setLeaf(firstLatch(circuit) + latch, value === 1);
    }
  }

  evaluate(): void {
    this.simulator.evaluate();
    this.ticks += 100 + (nodeCount(this.circuit) >> 1);
  }

  /** Evaluates the current step on new inputs, with some effort to meet the constraints. */
  draw(): void {
    const { simulator, alive } = this;
    for (let attempt = 0; attempt <= RETRIES; attempt++) {
      simulator.shake(1, firstLatch(this.circuit));
      this.evaluate();
      for (let word = 0; word < LANE_WORDS; word++)
        simulator.shaken[word] = alive[word] & ~this.allowed(word);
      if (simulator.shaken.every((runs) => runs === 0)) break;
    }
    simulator.shaken.fill(-1);
  }

  /** Ends the runs that break a constraint in the current step. Returns whether any is left. */
  retire(): boolean {
    for (let word = 0; word < LANE_WORDS; word++) this.alive[word] &= this.allowed(word);
    return this.alive.some((runs) => runs !== 0);
  }

  private allowed(word: number): number {
    let runs = -1;
    for (const holds of this.circuit.constraints) runs &= this.simulator.word(holds, word);
    return runs;
  }
}
