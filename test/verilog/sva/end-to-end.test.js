/** Real designs through Yosys and the engines. Each label in designs/ ends in its verdict, and the cycle of its trace. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkDesign } from "../../../dist/verify/check-design.js";
import { originOf } from "../../../src/verify/evidence/origin.js";
import { scratch } from "../../support/scratch.js";
import { CLASSIC, designOf, errorOf } from "../support.js";

const textOf = (name) => readFileSync(new URL(`designs/${name}.sv`, import.meta.url), "utf8");

/** Checks the design, compares each result with its label, and returns the results by label. */
async function verify(text, options) {
  const design = await designOf(text, options);
  const out = join(scratch({}), "out");
  const run = async (timed, engine) => {
    const properties = design.system.properties.filter(({ name }) => /_\d+$/.test(name) === timed);
    if (properties.length === 0) return { results: [], warnings: [] };
    const part = { ...design, system: { ...design.system, properties } };
    return checkDesign(part, originOf(design.files, {}), { out, engine, jobs: 1, timeout: 100 });
  };
  // Only bounded model checking is sure to find the shortest trace.
  const parts = [await run(true, "bmc"), await run(false)];
  const [results, warnings] = ["results", "warnings"].map((field) => parts.flatMap((part) => part[field]));
  const labels = [...text.matchAll(/(\w+): (?:assert|cover)/g)].map(([, label]) => label);
  const found = new Map(results.map((result) => [result.name.split(".").at(-1), result]));
  expect([...found.keys()].sort()).toEqual(labels.filter((label) => !label.startsWith("dead_")).sort());
  for (const result of results) {
    const [, verdict, depth] = /_([a-z]+)(?:_(\d+))?$/.exec(result.name);
    expect(result).toMatchObject({
      name: result.name,
      verdict,
      checked: true,
      ...(depth && { depth: Number(depth) }),
    });
  }
  return { design, results, found, warnings };
}

test.each([
  ["read_slang", ""],
  ["read_verilog", CLASSIC],
])("expressions keep their meaning under %s", async (_, line) => {
  await verify(textOf("functions").replace("endmodule", `${line} endmodule`));
});

test("assertions are found wherever they stand, and named by their place", async () => {
  const { design, results, found } = await verify(textOf("places"));
  const names = results.map(({ name }) => name);
  expect(names).toContain("places.maker.bound.from_package_proved");
  expect(names).toContain("places.i[1].loop_proved");
  expect(names.filter((name) => name.endsWith("generated_proved"))).toHaveLength(2);
  expect(found.get("in_interface_proved").source.line).toBe(15);
  expect(design.system.signals.filter(({ path }) => path.join().includes("wireproof"))).toEqual([]);
});

test("liveness is refuted under fairness assumptions that never hold together, and vacuity is noticed", async () => {
  const { found, warnings } = await verify(textOf("liveness"));
  const { loop, depth } = found.get("false_under_fairness_failed");
  expect(depth).toBeGreaterThan(loop);
  const vacuous = warnings.filter(({ code }) => code === "vacuous");
  expect(vacuous.map(({ source }) => source.line)).toEqual([found.get("vacuous_proved").source.line]);
  expect(found.get("needs_one_proved").example).toMatch(/\.vcd$/);
});

test("a liveness property also fails in finitely many cycles", async () => {
  await verify(
    `module m(input clk); logic [1:0] n = 0; always @(posedge clk) if (n != 3) n <= n + 1;
      default clocking @(posedge clk); endclocking
      until_failed_1: assert property (n == 0 |-> n < 1 s_until n == 3);
      both_failed_0: assert property (n == 0 |-> n == 2 and s_eventually n == 3);
      strong_failed: assert property (n == 0 |-> strong(n == 0 ##1 n == 2 ##[1:$] n == 3));
      until_proved: assert property (n == 0 |-> n < 3 s_until n == 3);
      ends_covered: cover property (n < 3 until n == 3);
    endmodule`,
  );
});

test("loop variables, arrays and selections keep their types", async () => {
  await verify(textOf("types"));
});

test("an assertion that is never attempted is vacuous", async () => {
  const { warnings } = await verify(
    `module m(input clk, a); logic on = 1; always @(posedge clk) on <= 1; wire stopped = 0;
      disabled_proved: assert property (@(posedge clk) disable iff (on) a);
      stopped_proved: assert property (@(posedge stopped) a);
      always @(posedge clk) if (!on) skipped_proved: assert property (a);
      real_proved: assert property (@(posedge clk) disable iff (a) !a);
    endmodule`,
  );
  const lines = warnings.filter(({ code }) => code === "vacuous").map(({ source }) => source.line);
  expect(lines.sort()).toEqual([2, 3, 4]);
});

test("assertions follow their own clocks", async () => {
  await verify(textOf("clocks"));
});

test("no attempt starts in a forced reset", async () => {
  await verify(
    `module m(input clk, rst); logic [1:0] n; always @(posedge clk) n <= rst ? 0 : n == 2 ? 0 : n + 1;
      small_proved: assert property (@(posedge clk) n < 3 ##1 n < 3);
      moves_failed_3: assert property (@(posedge clk) n == 0 |-> ##2 n != 2);
    endmodule`,
    { reset: "rst" },
  );
});

test.each([
  ["property p;\n@(posedge clk) a |-> missing; endproperty\nassert property (p);", 3, /missing/],
  ["\nassert property (@(posedge clk) a |-> ##a a);", 3, /constant/],
  ["\nassert property (@(posedge clk) $future_gclk(a));", 3, /global clock/],
  ["clocking cb @(posedge clk); input a; endclocking\nassert property (@cb cb.a);", 3, /cb/],
  ["localparam N = 0;\nassert property (@(posedge clk) a |-> ##(N - 1) a);", 3, /negative/],
  [
    "logic p, q; always @(posedge clk) p <= a; always @(negedge clk) q <= a;\nassert property (p |=> q);",
    3,
    /no clock/,
  ],
])("an error found at elaboration has the user's line (%#)", async (items, line, message) => {
  const error = await errorOf(`module m(input clk, a);\n${items}\nendmodule`);
  expect(error).toMatchObject({ line, message: expect.stringMatching(message) });
});
