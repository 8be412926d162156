import { expect, test } from "vitest";
import { twinRings } from "../../bench/generated.js";
import {
  circuitOf,
  FREE,
  firstGate,
  firstLatch,
  nodeCount,
  prune,
} from "../../src/engines/circuit/circuit.js";
import { findEqualNodes } from "../../src/engines/simplify/correspondence.js";
import { Partition } from "../../src/engines/simplify/partition.js";
import { readAiger } from "../../src/formats/aiger/read.js";
import { runLane } from "../support/lane.js";
import { randomSystem } from "../support/random-systems.js";
import { seeded } from "../support/random-terms.js";

function finish(work) {
  let [turn, ticks] = [work.next(), 0];
  for (; !turn.done; turn = work.next()) ticks = turn.value;
  return { result: turn.value, ticks };
}

test("every equality of latches that is inductive survives, and nearly nothing else does", () => {
  const tally = { same: 0, coarser: 0, merges: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const circuit = { ...circuitOf(randomSystem(seeded(seed))), constraints: [] };
    const exact = finish(findEqualNodes(circuit, { depth: 1, latchesOnly: true, seed })).result;
    const classes = new Int32Array(nodeCount(circuit)).map((_, node) => {
      const initial = circuit.initial[node - firstLatch(circuit)] ?? FREE;
      return initial === FREE ? 2 * node : initial;
    });
    finish(new Partition(circuit, classes, seed).refine());
    for (let node = 0; node < firstGate(circuit); node++) {
      expect(classes[node], `seed ${seed}`).toBe(classes[exact[node] >> 1] ^ (exact[node] & 1));
      if (exact[node] !== 2 * node) tally.merges++;
    }
    tally[String(classes) === String(exact) ? "same" : "coarser"]++;
  }
  expect(tally.merges).toBeGreaterThan(100);
  expect(tally.same).toBeGreaterThan(10 * tally.coarser);
});

test("long twin rings are merged in work that grows with their length, and a broken twin fails", () => {
  const systemOf = (text) => readAiger(Buffer.from(text), "rings.aag").system;
  const ticksFor = (cells) => {
    const circuit = prune(circuitOf(systemOf(twinRings(cells))));
    return finish(findEqualNodes(circuit, { depth: 1, latchesOnly: true, seed: 0 })).ticks;
  };
  expect(ticksFor(4001)).toBeLessThan(6 * ticksFor(1001));
  const text = twinRings(601);
  const firstStartsHigh = text.replace(/^34 \d+$/m, "$& 1");
  const outcomes = [text, firstStartsHigh].map((one) => runLane(systemOf(one), {}, 3e8).found[0]?.type);
  expect(outcomes).toEqual(["proof", "trace"]);
});
