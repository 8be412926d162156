// The command line on evidence for Verilog, from other folders. Each run starts Yosys, so this is not in `npm test`.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.js";

const PROJECT = {
  "files.f": "+incdir+include\nrtl/top.sv\n",
  "include/step.svh": "`define STEP `BASE + 1\n",
  "rtl/top.sv": `\`include "step.svh"
module top #(parameter STOP = 0) (input clk, input rst, input go);
  reg [3:0] count;
  always @(posedge clk) count <= rst ? 0 : go ? count + \`STEP : count;
  even: assert property (@(posedge clk) disable iff (rst) go |=> !count[0]);
  always @(posedge clk) assert (count != STOP);
endmodule
`,
  "top.sby": `[tasks]
deep
[options]
mode prove
[script]
read -define BASE=1
read -formal top.sv
chparam -set STOP 6 top
prep -top top
[files]
rtl/top.sv
include/step.svh
`,
};

function wireproof(folder, ...args) {
  const { status, stdout } = spawnSync(process.execPath, [resolve("dist/wireproof.cjs"), ...args, "--json"], {
    cwd: folder,
  });
  return { status, ...JSON.parse(stdout) };
}

test.each([
  ["a file list", ["-f", "files.f", "-D", "BASE=1", "-P", "STOP=6", "--reset", "rst"], "proved"],
  ["a project", ["top.sby"], "failed"],
])("evidence for %s moves with its sources, and is rejected when they change", (_, args, firstVerdict) => {
  const [original, moved, elsewhere] = [scratch(PROJECT), scratch(), scratch()];
  const { results } = wireproof(original, "check", ...args);
  expect(results.map(({ verdict }) => verdict).sort()).toEqual(["failed", firstVerdict]);
  cpSync(original, moved, { recursive: true });
  rmSync(original, { recursive: true });
  const recheck = (path) => wireproof(elsewhere, "recheck", resolve(moved, path.replace(original, moved)));
  for (const { name, verdict, evidence, example } of results) {
    expect(recheck(evidence)).toMatchObject({
      error: null,
      status: verdict === "failed" ? 1 : 0,
      results: [{ name, verdict, checked: true }],
    });
    if (example)
      expect(recheck(example)).toMatchObject({ status: 0, results: [{ name, verdict: "covered" }] });
  }
  const source = join(moved, "rtl/top.sv");
  writeFileSync(
    source,
    readFileSync(source, "utf8").replace("!= STOP", "<= 15").replace("!count[0]", "count != 2"),
  );
  for (const { evidence } of results.filter(
    ({ name, verdict }) => verdict === "proved" || !name.endsWith("even"),
  )) {
    expect(recheck(evidence)).toMatchObject({ status: 2, results: [] });
  }
});
