// Icarus Verilog as an independent judge of traces.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, recheck } from "../../dist/index.js";
import { evaluator } from "../../src/core/evaluate.js";
import { Terms } from "../../src/core/term.js";
import { subterms } from "../../src/core/traverse.js";
import { VcdReader } from "../../src/formats/vcd/read.js";
import { assignArray, buildMonitor, nameOf } from "../../src/verify/evidence/testbench/monitor.js";
import { literal } from "../../src/verify/evidence/testbench/syntax.js";
import { randomValue, seeded, TermMaker } from "../support/random-terms.js";
import { scratch } from "../support/scratch.js";

const DESIGNS = join(import.meta.dirname, "icarus");
const DUMPER =
  'module dumper; initial begin $dumpfile("icarus.vcd"); $dumpvars(0, wireproof_tb.dut); end endmodule';

function shell(folder, command) {
  return execFileSync("sh", ["-c", command], { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** The two commands that a testbench gives: with its copy of the design, and with the design's own files. */
function commandsOf(testbench) {
  return readFileSync(testbench, "utf8").match(/(?<=^\/\/ +)iverilog .*/gm);
}

async function tracesOf(file, options) {
  const out = scratch({ "dumper.v": DUMPER });
  const { error, results } = await check([file], { out, timeout: 120, ...options });
  expect(error).toBeNull();
  const traces = results.filter(({ verdict }) => verdict === "failed" || verdict === "covered");
  expect(traces).not.toHaveLength(0);
  return { out, traces };
}

function expectedLine({ name, verdict, depth, loop }) {
  const when = loop === undefined ? `in cycle ${depth}` : `if cycles ${loop} to ${depth} repeat forever`;
  return `wireproof: ${name} ${verdict.toUpperCase()} ${when}\n`;
}

/** By "cycle name", the value of each signal just before the end of each cycle. `skip` scopes are left out. */
function samples(path, skip, cycles) {
  const dump = new VcdReader(readFileSync(path), path);
  const sampled = new Map();
  for (const { time, values } of dump.moments()) {
    for (let cycle = Math.floor(time / 10); cycle < cycles; cycle++) {
      for (const { path, code } of dump.variables)
        sampled.set(`${cycle} ${path.slice(skip).join(".")}`, values.get(code));
    }
  }
  return sampled;
}

describe.each(readdirSync(DESIGNS).filter((file) => file !== "parts"))("%s", (file) => {
  test("fails in the same cycle in Icarus, with the same values", async () => {
    const { out, traces } = await tracesOf(join(DESIGNS, file));
    for (const result of traces) {
      const command = commandsOf(result.testbench)[0].replace("-g2012", "-g2012 -s dumper dumper.v");
      expect(shell(out, command)).toContain(expectedLine(result));
      const ours = samples(result.evidence, 1, result.depth + 1);
      const shared = [...samples(join(out, "icarus.vcd"), 2, result.depth + 1)].filter(([key]) =>
        ours.has(key),
      );
      // Only a design that says so may leave values unknown in a simulator.
      const compared = file.includes("unknown") ? shared.filter(([, value]) => value !== undefined) : shared;
      expect(compared.length).toBeGreaterThanOrEqual(3 * (result.depth + 1));
      expect(compared).toEqual(compared.map(([key]) => [key, ours.get(key)]));
      expect((await recheck(result.evidence)).results).toMatchObject([
        { verdict: result.verdict, depth: result.depth },
      ]);
    }
  });
});

test("Icarus's own assertion fires at the edge that ends the failing cycle, and not once the bug is fixed", async () => {
  const source = readFileSync(join(DESIGNS, "immediate.sv"), "utf8");
  const file = join(scratch({ "my design.sv": source }), "my design.sv");
  const { out, traces } = await tracesOf(file, { parameters: { LIMIT: "6" } });
  const [{ testbench, depth }] = traces;
  const output = shell(out, commandsOf(testbench)[1]);
  expect(output).toContain(expectedLine(traces[0]));
  expect(/ERROR: .*my design.sv.*\s+Time: (\d+)/.exec(output)?.[1]).toBe(String(10 * (depth + 1)));
  writeFileSync(file, source.replace("count <= LIMIT)", "count < LIMIT)"));
  expect(shell(out, commandsOf(testbench)[1])).toMatch(/^wireproof: .* was not reproduced\n$/);
});

const BUGGY_EXAMPLES = readdirSync("examples", { recursive: true }).filter((file) =>
  /\.bug\.s?v$/.test(file),
);

test.each(BUGGY_EXAMPLES)("the example %s fails in the same cycle in Icarus", async (file) => {
  const { out, traces } = await tracesOf(join("examples", file));
  for (const result of traces)
    expect(shell(out, commandsOf(result.testbench)[0])).toContain(expectedLine(result));
});

test("every operator of a monitor has the evaluator's value", () => {
  const [terms, random] = [new Terms(), seeded(1)];
  const roots = Array.from({ length: 400 }, () => {
    const maker = new TermMaker(terms, random, [1, 3, 8, 70]);
    maker.anySort = maker.anyVector;
    return maker.make(maker.anyVector(), 3);
  }).filter((root) => subterms([root]).every(({ sort }) => sort.kind !== "int"));
  const variables = subterms(roots).filter(({ op }) => op === "var");
  const value = evaluator(({ sort }) => randomValue(random, sort));
  const states = variables.map((variable) => ({ variable, next: variable }));
  const { declarations, evaluate } = buildMonitor({ states }, roots, new Map());
  const start = variables.flatMap((term) =>
    term.sort.kind === "array"
      ? assignArray(`${nameOf(term)}_words`, term.sort, value(term))
      : `${nameOf(term)} = ${literal(term.sort, value(term))};`,
  );
  const words = subterms(roots).filter(({ sort }) => sort.kind !== "array");
  const show = words.map((term) => `$display("${term.op} %0d", ${nameOf(term)});`);
  const lines = [
    "module m; integer word;",
    ...declarations,
    "initial begin",
    ...start,
    ...evaluate,
    ...show,
    "end endmodule",
  ];
  const output = shell(scratch({ "m.sv": lines.join("\n") }), "iverilog -g2012 m.sv && vvp a.out");
  expect(output.trim().split("\n")).toEqual(words.map((term) => `${term.op} ${value(term)}`));
  expect(new Set(words.map(({ op }) => op)).size).toBeGreaterThanOrEqual(25);
});
