import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/verify/check.js";
import { scratch } from "../support/scratch.js";
import { CLASSIC, session } from "./support.js";

async function verdicts(text) {
  const folder = scratch({ "design.sv": text });
  const { results, error } = await check([join(folder, "design.sv")], { session, out: folder, timeout: 100 });
  expect(error).toBeNull();
  expect(results.filter(({ checked }) => !checked)).toEqual([]);
  return Object.fromEntries(results.map(({ name, verdict, depth }) => [name, [verdict, depth]]));
}

test("two 24-bit shift registers are proved equal with no help, and a broken third is caught", async () => {
  const found = await verdicts(`module top(input clk, enable, in);
    reg [23:0] a = 0, b = 0, c = 0;
    always @(posedge clk) if (enable) begin a <= {a, in}; b <= {b, in}; c <= {c[22:1], c[0] & c[1], in}; end
    always @* begin equal: assert (a[23] == b[23]); broken: assert (a[23] == c[23]); end
  endmodule`);
  expect(found).toEqual({ "top.equal": ["proved", undefined], "top.broken": ["failed", expect.any(Number)] });
});

test("a bug 200 cycles deep is found", async () => {
  const found = await verdicts(`module top(input clk, input [7:0] key);
    reg [7:0] count = 0;
    always @(posedge clk) begin count <= key == (count ^ 8'h5a) ? count + 1 : 0; deep: assert (count != 200); end
  endmodule`);
  expect(found["top.deep"][0]).toBe("failed");
  expect(found["top.deep"][1]).toBeGreaterThanOrEqual(200);
});

test("a failure at step 3 is reported though the assumptions end every run at step 6", async () => {
  const found = await verdicts(`module top(input clk);
    reg [2:0] n = 0; always @(posedge clk) begin n <= n + 1; assume (n < 6); early: assert (n != 3); end
  endmodule`);
  expect(found["top.early"]).toEqual(["failed", 3]);
});

test("an assertion under a condition that never holds is said to be vacuous", async () => {
  const folder = scratch({
    "design.sv": `module top(input clk); reg [1:0] n = 0;
      always @(posedge clk) begin n <= n == 2 ? 0 : n + 1; if (n == 3) idle: assert (0); if (n == 2) busy: assert (n[1]); end
    endmodule`,
  });
  const { warnings } = await check([join(folder, "design.sv")], { session, out: folder, timeout: 100 });
  expect(warnings).toMatchObject([{ code: "vacuous", message: expect.stringContaining("top.idle") }]);
});

test("liveness and fairness in the dialect of Yosys", async () => {
  const found = await verdicts(`module top(input clk, go, other);
    reg [1:0] n = 0; always @(posedge clk) if (go) n <= n + 1;
    always @(posedge clk) begin
      assume (s_eventually go);
      if (n == 1) wraps: assert (s_eventually n == 0);
      if (n == 1) stuck: assert (s_eventually other);
    end
    ${CLASSIC}
  endmodule`);
  expect([found["top.wraps"][0], found["top.stuck"][0]]).toEqual(["proved", "failed"]);
});
