/** Random simulation. It finds the bugs that are deep but not rare. */
import { LANE_WORDS } from "../solvers/aig/simulator.js";
import { type Circuit, firstLatch } from "./circuit/circuit.js";
import { RandomRuns } from "./circuit/random-runs.js";
import type { BitTrace } from "./circuit/traces.js";
import { type Problem, SLICE, type Work } from "./engine.js";

const SHORTEST_RUN = 32;
const LONGEST_RUN = 1 << 14;
/** A trace is held as one value for each input and step, so its length is limited by this product. */
const MAX_TRACE_BITS = 1 << 21;

/** Simulates again from the same seed, and this time writes one run down. */
function recordRun(circuit: Circuit, seed: number, lane: number, lastStep: number): BitTrace {
  const runs = new RandomRuns(circuit, seed);
  const read = (first: number, count: number): Uint8Array =>
    new Uint8Array(count).map(
      (_, place) => (runs.simulator.word(2 * (first + place), lane >> 5) >> lane) & 1,
    );
  runs.restart("initial");
  const initial = read(firstLatch(circuit), circuit.next.length);
  const inputs: Uint8Array[] = [];
  while (inputs.length <= lastStep) {
    runs.draw();
    runs.retire();
    inputs.push(read(1, circuit.inputs));
    runs.simulator.advance();
  }
  return { initial, inputs };
}

function laneThatHits(runs: RandomRuns, target: number): number | undefined {
  for (let word = 0; word < LANE_WORDS; word++) {
    const hits = runs.simulator.word(target, word) & runs.alive[word];
    if (hits !== 0) return 32 * word + 31 - Math.clz32(hits);
  }
  return undefined;
}

export function* simulation(problem: Problem): Work {
  const { circuit } = problem;
  const longest = Math.min(
    LONGEST_RUN,
    problem.maxSteps,
    SHORTEST_RUN + MAX_TRACE_BITS / (1 + circuit.inputs),
  );
  const runs = new RandomRuns(circuit, problem.seed);
  let open = problem.openTargets();
  let pause = SLICE;
  for (let round = 1; open.length > 0; round++) {
    const seed = problem.seed + round;
    runs.simulator.reseed(seed);
    runs.restart("initial");
    // Every second round is twice as long, every fourth four times, and so on.
    const steps = Math.min(longest, SHORTEST_RUN * (round & -round) ** 2);
    for (let step = 0; step < steps; step++) {
      runs.draw();
      if (!runs.retire()) break;
      for (const target of open) {
        const lane = laneThatHits(runs, circuit.targets[target]);
        if (lane === undefined || !problem.openTargets().includes(target)) continue;
        problem.reportTrace(target, recordRun(circuit, seed, lane, step));
        open = problem.openTargets();
      }
      runs.simulator.advance();
      runs.ticks += 4 * open.length;
      if (runs.ticks < pause) continue;
      yield runs.ticks;
      pause = runs.ticks + SLICE;
      open = problem.openTargets();
    }
    yield runs.ticks;
  }
}
