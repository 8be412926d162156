import { expect, test } from "vitest";
import { designOf, errorOf, outcomes } from "../verilog/support.js";

const NATIVE = { yosys: "yosys", session: undefined };

test("a native Yosys gives the same answers as the packaged one", async () => {
  const text = `module leaf #(parameter TOP = 3) (input clk, output reg [1:0] n);
    initial n = 0; always @(posedge clk) n <= n == TOP ? 0 : n + 1;
    always @* bounded: assert (n <= TOP);
  endmodule
  module top(input clk, input [1:0] a);
    wire [1:0] n, loose; leaf #(2) u(clk, n);
    reg [1:0] m [0:1]; always @(posedge clk) m[a[0]] <= n;
    always @* begin two: cover (n == 2); fresh: assert (m[0] != 3); undriven: cover (loose == 3); end
  endmodule`;
  const expected = { "u.bounded": null, two: 2, fresh: 0, undriven: 0 };
  expect(outcomes(await designOf(text, NATIVE))).toEqual(expected);
  expect(outcomes(await designOf(text))).toEqual(expected);
});

test("it invents no wire either", async () => {
  const error = await errorOf("module top(input a);\nalways @* assert (dut.count);\nendmodule", NATIVE);
  expect([error.message, error.line]).toEqual([expect.stringContaining("dut"), 2]);
});
