// Suites on designs that are made here: start-up time, and how time and memory grow with size.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measure, median } from "./process.js";
import { wireproofCheck } from "./tools.js";

const STARTUP_RUNS = 11;
const SCALING_RUNS = 3;
const GATES_PER_CELL = 12;
const INPUTS = 16;

/**
 * ASCII AIGER for two rings of `cells` registers that compute the same with different gates, and the claim
 * that they agree. Nothing lies outside the property's cone, and hashing alone does not merge the rings.
 */
export function twinRings(cells) {
  const gates = [];
  const input = (place) => 2 * (1 + (place % INPUTS));
  const register = (ring, cell) => 2 * (1 + INPUTS + ring * cells + (cell % cells));
  const and = (a, b) => {
    const literal = 2 * (1 + INPUTS + 2 * cells + gates.length);
    gates.push(`${literal} ${a} ${b}`);
    return literal;
  };
  const or = (a, b) => and(a ^ 1, b ^ 1) ^ 1;
  const xors = [(a, b) => or(and(a, b ^ 1), and(a ^ 1, b)), (a, b) => and(or(a, b), and(a, b) ^ 1)];
  const latches = xors.flatMap((xor, ring) =>
    Array.from({ length: cells }, (_, cell) => {
      const next = xor(
        and(register(ring, cell + 1), input(cell * 7 + 3)),
        or(register(ring, cell + 2), input(cell)),
      );
      return `${register(ring, cell)} ${next}`;
    }),
  );
  const inputs = Array.from({ length: INPUTS }, (_, place) => input(place));
  let bad = 0;
  for (let cell = 0; cell < cells; cell++) bad = or(bad, and(register(0, cell), register(1, cell) ^ 1));
  const header = `aag ${INPUTS + latches.length + gates.length} ${INPUTS} ${latches.length} 0 ${gates.length} 1`;
  return `${[header, ...inputs, ...latches, bad, ...gates].join("\n")}\n`;
}

async function withDesign(cells, use) {
  const folder = mkdtempSync(join(tmpdir(), "wireproof-bench-"));
  try {
    writeFileSync(join(folder, "rings.aag"), twinRings(cells));
    return await use(join(folder, "rings.aag"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Medians over runs, and whether each of them was good. */
async function repeated(count, run) {
  const runs = [];
  while (runs.length < count) runs.push(await run());
  const [seconds, mebibytes] = ["seconds", "mebibytes"].map((field) => median(runs.map((one) => one[field])));
  return { seconds, mebibytes, good: runs.every(({ good }) => good) };
}

async function prove(file, { timeout, flags }) {
  const run = await wireproofCheck(file, timeout, flags);
  return { ...run, good: run.verdicts.join() === "proved" && run.unchecked === 0 };
}

async function load(file, { timeout }) {
  const run = await measure(
    [process.execPath, fileURLToPath(new URL("load.js", import.meta.url)), file],
    timeout,
  );
  if (run.code !== 0 && !run.killed) throw new Error(run.stderr);
  return run.code === 0 ? { ...JSON.parse(run.stdout), good: true } : { ...run, good: false };
}

function describe({ seconds, mebibytes, good }) {
  return `${seconds.toFixed(3)} s, ${mebibytes.toFixed(0)} MiB${good ? "" : ", NOT FINISHED"}`;
}

export async function runStartup(options) {
  const check = await withDesign(3, (file) => repeated(STARTUP_RUNS, () => prove(file, options)));
  const node = await repeated(STARTUP_RUNS, () => measure([process.execPath, "-e", ""], options.timeout));
  console.log(`A small AIGER file, proved and checked: ${describe(check)} (median of ${STARTUP_RUNS})`);
  console.log(`Node alone: ${node.seconds.toFixed(3)} s`);
  return { figures: { check, nodeSeconds: node.seconds }, sound: check.good };
}

export async function runScaling(options) {
  const sizes = [];
  for (const gates of [options.gates, 10 * options.gates]) {
    const size = await withDesign(Math.ceil(gates / GATES_PER_CELL), async (file) => ({
      gates,
      loading: await repeated(SCALING_RUNS, () => load(file, options)),
      proving: await repeated(SCALING_RUNS, () => prove(file, options)),
    }));
    console.log(
      `${gates} gates: loading and preprocessing ${describe(size.loading)}; the whole check ${describe(size.proving)}`,
    );
    sizes.push(size);
  }
  for (const [stage, words] of Object.entries({
    loading: "loading and preprocessing",
    proving: "the whole check",
  })) {
    const ratio = (field) => (sizes[1][stage][field] / sizes[0][stage][field]).toFixed(1);
    console.log(
      `Ten times the gates, ${words}: ${ratio("seconds")} times the time, ${ratio("mebibytes")} times the memory`,
    );
  }
  return { figures: { sizes }, sound: sizes.every(({ loading, proving }) => loading.good && proving.good) };
}
