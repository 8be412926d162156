// Whole testbenches are run in test/peers/icarus.test.js.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bitVector } from "../../../../src/core/sort.js";
import { SimulatedSource } from "../../../../src/verify/evidence/testbench/simulated-source.js";
import { scratch } from "../../../support/scratch.js";

function sourceOf(text, formal = false) {
  const file = join(scratch({ "a.sv": text }), "a.sv");
  return { file, source: new SimulatedSource({ files: [file] }, [file], formal) };
}

test.each([
  ["wire a; ok: assert property (a |-> b) else $error; wire b;", "wire a; wire b;"],
  ["always @* if (a) assume (b); else cover (c);", "always @* if (a) begin end else begin end"],
  ["initial begin : named ok: assert (a); b = 1; end", "initial begin : named b = 1; end"],
  [
    "initial case (s) A: assert (a); B: ok: assert (b); endcase",
    "initial case (s) A: begin end B: begin end endcase",
  ],
  ["sequence s(x); x ##1 x; endsequence : s property p; s(a); endproperty", ""],
  ["default clocking @(posedge c); endclocking default disable iff (r); bind m w #(1) i (.*);", ""],
  [
    "(* anyseq *) wire a; rand const reg b; always @(*) c = $past(a, 2);",
    "wire a; reg b; always @(*) c = 1'bx;",
  ],
])("%j loses its formal parts", (body, expected) => {
  const { source } = sourceOf(`module m; ${body} endmodule`);
  expect(source.text.replace(/\s+/g, " ").trim()).toBe(`module m; ${expected} endmodule`.replace("  ", " "));
});

test("only signals that the simulator has get a hierarchical name", () => {
  const text =
    "module m; sub u();\nreg r, taps [0:1];\n`ifdef FORMAL\nreg f;\n`endif\nendmodule bind m sub sub();";
  const references = (formal) => {
    const { file, source } = sourceOf(text, formal);
    const reference = (name, line) =>
      source.reference({
        path: ["m", ...name.split(".")],
        role: "wire",
        term: { sort: bitVector(1) },
        source: { file, line },
      });
    const names = ["r", "u.r", "taps[1]", "taps", "sub.r", "genblk1.r"];
    return [...names.map((name) => reference(name, 2)), reference("f", 4)].filter(Boolean);
  };
  expect(references(false)).toEqual(["dut.r", "dut.u.r", "dut.taps[1]"]);
  expect(references(true)).toEqual(["dut.r", "dut.u.r", "dut.taps[1]", "dut.f"]);
});
