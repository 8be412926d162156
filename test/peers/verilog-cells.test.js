/** Random designs, simulated by Icarus Verilog and by the model. Wherever Icarus knows a bit, the model must agree. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { randomValue, seeded } from "../support/random-terms.js";
import { scratch } from "../support/scratch.js";
import { CLASSIC, designOf, lastReader, simulate } from "../verilog/support.js";

const UNARY = "+ - ~ ! & | ^ ~& ~| ~^ $signed $unsigned".split(" ");
const BINARY = "+ - * & | ^ ~^ && || == != === !== < <= > >= << >> <<< >>>".split(" ");
const INPUTS = [1, 2, 3, 4, 5, 8, 33, 3, 4, 7].map((width, place) => ({
  name: `i${place}`,
  width,
  signed: place >= 6,
}));
const PORTS = INPUTS.map(
  ({ name, width, signed }) => `input ${signed ? "signed " : ""}[${width - 1}:0] ${name}`,
);

function generator(seed) {
  const random = seeded(seed);
  const below = random;
  const pick = (choices) => choices[below(choices.length)];
  const leaf = () => (below(6) === 0 ? `${1 + below(6)}'${pick(["s", ""])}b${below(2)}` : pick(INPUTS).name);
  const expression = (depth) => {
    if (depth === 0) return leaf();
    const operand = () => expression(below(depth));
    const kind = below(10);
    if (kind < 2) return `(${pick(UNARY)}(${operand()}))`;
    if (kind < 8) return `(${operand()} ${pick(BINARY)} ${operand()})`;
    return kind === 8 ? `(${operand()} ? ${operand()} : ${operand()})` : `{${operand()}, {2{${leaf()}}}}`;
  };
  /** These can give x, which other operators would spread further in a simulator than in hardware. */
  const partial = () => {
    const [word, index] = [pick(["i5", "i6", "up", "offset"]), pick(["i1", "i2", "i3", "i7", "i8"])];
    return pick([
      `${expression(1)} / ${expression(1)}`,
      `${expression(1)} % ${expression(1)}`,
      `${pick(["i2", "i7", "i8", "2"])} ** ${pick(["i1", "i2", "3"])}`,
      `${word}[${index}]`,
      `${word}[${index} ${pick(["+:", "-:"])} ${1 + below(3)}]`,
    ]);
  };
  const stimulus = () =>
    Object.fromEntries(INPUTS.map(({ name, width }) => [name, randomValue(random, { kind: "bv", width })]));
  return { random, below, expression, partial, stimulus };
}

function icarusRows(text, steps, outputs) {
  const lines = steps.map((step) => {
    const settings = Object.entries(step).map(([name, value]) => `${name} = 64'd${value};`);
    const shown = `$display("${outputs.map(() => "%b").join(" ")}", ${outputs.map((name) => `dut.${name}`)});`;
    return `${settings.join(" ")} #1 ${shown} clk = 1; #1 clk = 0; #1;`;
  });
  const bench = `module bench; reg clk = 0; ${PORTS.map((port) => `${port.replace("input", "reg")};`).join(" ")}
    top dut(.*); initial begin #1;\n${lines.join("\n")} end endmodule`;
  const folder = scratch({ "all.sv": `${text}\n${bench}` });
  execFileSync("iverilog", ["-g2012", "-o", join(folder, "run"), join(folder, "all.sv")], { stdio: "pipe" });
  const printed = execFileSync("vvp", ["-n", join(folder, "run")], { encoding: "utf8" });
  return printed
    .trim()
    .split("\n")
    .filter((line) => /^[01xz][01xz ]*$/.test(line))
    .map((line) => line.split(" "));
}

/** `items` gives, by the name of a signal, the text that declares and drives it. */
async function compare(items, dialect, { random, stimulus }) {
  const text = (extra) => `module top(input clk, ${PORTS.join(", ")});
    wire [0:7] up = i5; wire [10:3] offset = i5;\n${Object.values(items).join("\n")}\n${extra} endmodule`;
  const { system } = await designOf(text(dialect));
  expect(lastReader()).toBe(dialect === CLASSIC ? "read_verilog" : "read_slang");
  const steps = Array.from({ length: 60 }, stimulus);
  const outputs = Object.keys(items);
  const expected = icarusRows(text(""), steps, outputs);
  const rows = simulate(system, steps, ({ sort }) => randomValue(random, sort));
  const wrong = new Map();
  let known = 0;
  for (const [step, row] of rows.entries()) {
    for (const [place, name] of outputs.entries()) {
      const theirs = expected[step][place];
      const ours = row[name].toString(2).padStart(theirs.length, "0");
      if (!/[xz]/.test(theirs)) known++;
      if ([...theirs].some((digit, bit) => "01".includes(digit) && digit !== ours[bit]) && !wrong.has(name)) {
        wrong.set(
          name,
          `${items[name]} gives ${ours}, not ${theirs}, at step ${step}: ${Object.values(steps[step])}`,
        );
      }
    }
  }
  expect([...wrong.values()]).toEqual([]);
  expect(known).toBeGreaterThan(rows.length * outputs.length * 0.6);
}

describe.each([
  ["read_slang", ""],
  ["read_verilog", CLASSIC],
])("through %s", (_, dialect) => {
  test.each([1, 2, 3])("expressions, seed %i", async (seed) => {
    const maker = generator(seed);
    const item = (_, place) => {
      const value = place % 4 === 0 ? maker.partial() : maker.expression(1 + maker.below(3));
      return [`y${place}`, `wire [${[0, 2, 7, 39][maker.below(4)]}:0] y${place} = ${value};`];
    };
    await compare(Object.fromEntries(Array.from({ length: 200 }, item)), dialect, maker);
  });

  test.each([4, 5])("registers, memories and statements, seed %i", async (seed) => {
    const maker = generator(seed);
    const e = () => maker.expression(2);
    const reset = "always @(posedge clk or posedge i0) if (i0)";
    const items = {
      plain: `reg [7:0] plain = 3; always @(posedge clk) if (${e()}) plain <= plain + ${e()};`,
      cleared: `reg [7:0] cleared; ${reset} cleared <= 5; else cleared <= ${e()};`,
      spared: `reg [3:0] spared; reg one; ${reset} one <= 0; else begin one <= 1; spared <= ${e()}; end`,
      partly: `reg [3:0] partly; ${reset} partly[1:0] <= 2; else partly <= ${e()};`,
      once: `reg [3:0] once; reg two; ${reset} begin once <= 9; two <= 0; end else two <= 1;`,
      element: `reg [3:0] r [0:3]; integer j; wire [3:0] element = r[i1];
        ${reset} begin : clear for (j = 0; j < 4; j = j + 1) r[j] <= j + 1; end else for (j = 1; j < 4; j = j + 1) r[j] <= r[j - 1];`,
      blocking: `reg [7:0] blocking, t; always @(posedge clk) begin t = ${e()}; t = t + i5; blocking <= t; end`,
      chosen: `reg [7:0] chosen; always @* casez (i3) 4'b1??0: chosen = ${e()}; 4'b?1??, 3: chosen = 1;
        default: chosen = ${e()}; endcase`,
      first: `reg [1:0] first; always @* begin first = 0; case (1'b1) i3[0]: first = 1; i3[1]: first = 2; endcase end`,
      table_: `reg [3:0] table_; always @* case (i3)
        ${Array.from({ length: 15 }, (_, place) => `${place}: table_ = ${maker.below(16)};`).join(" ")} default: table_ = 1; endcase`,
      kept: `reg [3:0] kept = 0; always @(posedge clk) unique case (i2) 0: kept <= 1; 1: kept <= i3; endcase`,
      placed: `reg [7:0] placed = 0; always @(posedge clk) begin placed[i3] <= i0; placed[i8 +: 2] <= i1; end`,
      counted: `reg [3:0] counted; integer k; always @* begin counted = 0;
        for (k = 0; k < 8; k = k + 1) if (i5[k]) counted = counted + 1; end`,
      called: `function [7:0] mix(input [7:0] a); mix = {a[3:0], a[7:4]} ^ 8'h5a; endfunction wire [7:0] called = mix(${e()});`,
      stored: `reg [7:0] m [2:6]; wire [7:0] stored = m[i2];
        always @(posedge clk) begin m[i3] <= i5; if (i0) m[i4[2:0]][5:2] <= i3; end`,
      downward: `reg [7:0] d [3:0]; always @(posedge clk) d[i2] <= i5; wire [7:0] downward = d[i1];`,
      negative: `reg [7:0] n [-2:1]; always @(posedge clk) n[i7] <= i5; wire [7:0] negative = n[$signed(i1)];`,
      unsigned_: `reg [7:0] u [-2:1]; always @(posedge clk) u[i1] <= i5; wire [7:0] unsigned_ = u[i2[0]] ; wire [7:0] w = u[-1];`,
      signed_: `reg [7:0] s [0:7]; always @(posedge clk) begin s[i2] <= 0; s[i7] <= i5; end wire [7:0] signed_ = s[i4[2:0]];`,
      sum: `reg [7:0] v [0:7]; always @(posedge clk) begin v[i2] <= 0; v[${dialect ? "i7" : "i7 ^ 3'sd1"}] <= i5; end wire [7:0] sum = v[i4[2:0]];`,
      grid: `reg [3:0] g [0:1][0:2]; always @(posedge clk) g[i0][i1 % 3] <= i3; wire [3:0] grid = g[i2[0]][i2[2]];`,
      guarded: `reg [7:0] q [0:3]; reg three; ${reset} three <= 0; else begin three <= 1; q[i1] <= i5; end
        wire [7:0] guarded = q[i2[1:0]];`,
      gate: `wire gate; nand (gate, i0, i1[0], i2[1]);`,
    };
    await compare(items, dialect, maker);
  });
});
