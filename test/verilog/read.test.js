import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readVerilog } from "../../src/verilog/read.js";
import { scratch } from "../support/scratch.js";
import {
  CLASSIC,
  designOf,
  errorOf,
  lastReader,
  outcomes,
  runs,
  session,
  signalOf,
  simulate,
} from "./support.js";

const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("SystemVerilog", () => {
  test("packages, interfaces, structs, bind and hierarchical names, with the dialect of SymbiYosys", async () => {
    const design = await designOf({
      "types.sv": `package types;
        typedef enum {OFF, ON} mode_t;
        typedef struct packed { logic valid; logic [1:0] data; } item_t;
      endpackage`,
      "design.sv": `interface link; types::item_t item; modport out (output item); endinterface
      module source import types::*; (input clk, rst_n, link.out port);
        logic [1:0] count; logic setting;
        always_ff @(posedge clk or negedge rst_n)
          if (!rst_n) begin count <= 0; setting <= 1; end
          else begin count <= count + 1; stepped: assert (!$past(rst_n) || count == $past(count) + 2'd1); end
        assign port.item = '{valid: count != 0, data: count};
      endmodule
      module watcher(input rst_n, input [1:0] count); always_comb if (rst_n) small_count: assert (count != 3); endmodule
      bind source watcher watch(.*);
      module top(input clk, rst_n);
        link wires(); source dut(.port(wires), .*);
        (* anyconst *) logic [1:0] any;
        initial assume (!rst_n);
        always_comb begin
          same: assert (wires.item.data == dut.count); set: assert (dut.setting); both: cover (any == 2 && dut.count == any);
        end
      endmodule`,
    });
    expect(lastReader()).toBe("read_slang");
    expect(outcomes(design)).toEqual({
      "dut.stepped": null,
      "dut.watch.small_count": 4,
      same: null,
      set: null,
      both: 3,
    });
    expect(design.warnings).toEqual([]);
  });

  test("two-state and enumerated registers start anywhere, but a function's variables at zero", async () => {
    const design = await designOf(`module top(input clk, input [1:0] a);
      typedef enum bit [1:0] {A, B} state_t; state_t state; byte unsigned b; int n; enum {X, Y} plain;
      function automatic int ones(input bit [1:0] x); int sum; foreach (x[i]) sum += x[i]; return sum; endfunction
      always @(posedge clk) begin state <= state; b <= b; n <= n; plain <= plain; end
      always @* begin first: assert (state == A); large_byte: cover (b > 200); counted: assert (ones(a) == a[0] + a[1]); end
    endmodule`);
    expect(outcomes(design)).toEqual({ first: 0, large_byte: 0, counted: null });
    expect(design.system.states.filter(({ init }) => init !== undefined)).toEqual([]);
  });

  test("so do those of a type from outside the module, and those declared in a block", async () => {
    const design = await designOf(`typedef bit [1:0] pair_t;
    module top(input clk);
      pair_t p; always @(posedge clk) begin : inner bit b; b <= b; p <= p; outer: assert (p == 0); own: assert (!b); end
    endmodule`);
    expect(outcomes(design)).toEqual({ "inner.outer": 0, "inner.own": 0 });
  });

  test("a loop that clears all of a large memory, or only a part of one", async () => {
    const { system } = await designOf(`module top(input clk, input [15:0] a);
      reg [7:0] whole [0:65535], part [0:3]; integer i;
      initial begin for (i = 0; i < 1 << 16; i = i + 1) whole[i] = 0; whole[3] = 7; for (i = 0; i < 3; i++) part[i] = 0; end
      always @(posedge clk) begin whole[a] <= 1; part[a] <= 1; end
      wire [7:0] x = whole[a], y = part[a];
    endmodule`);
    const filled = ({ sort }) => (sort.kind === "array" ? { fallback: 9n, entries: new Map() } : 0n);
    const rows = simulate(system, [{ a: 2 }, { a: 3 }, { a: 65535 }], filled);
    expect(rows.map(({ x, y }) => [x, y])).toEqual([
      [0n, 0n],
      [7n, 9n],
      [0n, 0n],
    ]);
  });

  test("$past of a loop variable is never moved out of its loop", async () => {
    const text = `module top(input clk, rst, input [1:0] a); integer i; reg [1:0] b; always @(posedge clk) b <= a;
      always @(posedge clk or posedge rst) if (rst) ; else for (i = 0; i < 2; i = i + 1) assert ($past(a[i]) == b[i] || $initstate);
    endmodule`;
    expect(await errorOf(text)).toMatchObject({
      line: 2,
      message: expect.stringMatching(/without an asynchronous reset/),
    });
  });

  test("a clock that only an assumption uses is a clock of its own", async () => {
    const design = await designOf(`module top(input clk, other, rst, d);
      always @(posedge other or posedge rst) if (!rst) assume (!d);
      always @(posedge clk) low: assert (rst || !d);
    endmodule`);
    expect(outcomes(design)).toEqual({ low: 1 });
  });

  test("$sampled keeps the width of its argument", async () => {
    const design = await designOf(
      "module top(input [1:0] a); always @* narrow: assert ($sampled(a + a) < 3'd4); endmodule",
    );
    expect([lastReader(), outcomes(design)]).toEqual(["read_slang", { narrow: null }]);
  });

  test("a long loop may fill a memory", async () => {
    const { system } = await designOf(`module top(input [12:0] a, output [12:0] y);
      reg [12:0] rom [0:5999]; initial for (int i = 0; i < 6000; i++) rom[i] = i + 1; assign y = rom[a];
    endmodule`);
    expect([lastReader(), simulate(system, [{ a: 5999 }])[0].y]).toEqual(["read_slang", 6000n]);
  });

  test("a gated $past, action blocks, delays and nonblocking initial values", async () => {
    const design = await designOf(`module top(input clk, en, d);
      reg held, seen; initial seen <= 0;
      always @(posedge clk) begin
        if (en) begin held <= #1 d; seen <= 1; $display("loaded"); end
        if (seen) gated: assert ($past(d, 1, en) == held) else $error("differs"); else idle: cover (en);
        if (d) $fatal(1);
      end
    endmodule`);
    expect(lastReader()).toBe("read_slang");
    expect(outcomes(design)).toEqual({ gated: null, idle: 0 });
    expect(codes(design)).toEqual(["ignored-task"]);
  });

  test("a negative exponent follows the standard's table", async () => {
    const { system } = await designOf(
      "module top(input signed [2:0] a, b, output signed [2:0] y); assign y = a ** b; endmodule",
    );
    const cases = [
      [-1, -1, -1],
      [-1, -2, 1],
      [1, -3, 1],
      [2, -1, 0],
      [-2, -1, 0],
      [0, 0, 1],
      [-2, 1, -2],
    ];
    const rows = simulate(
      system,
      cases.map(([a, b]) => ({ a: a & 7, b: b & 7 })),
    );
    expect(rows.map(({ y }) => Number(BigInt.asIntN(3, y)))).toEqual(cases.map(([, , y]) => y));
  });

  test("older Verilog: shared loop variables, keywords as names, code hidden from synthesis", async () => {
    const design = await designOf({
      "old.v": `module top(clk, logic); input clk; input [1:0] logic; reg [1:0] a, b; integer i;
        always @* for (i = 0; i < 2; i = i + 1) a[i] = logic[1 - i];
        always @(posedge clk) for (i = 0; i < 2; i = i + 1) b[i] <= a[i];
        // synopsys translate_off
        initial #5 $finish;
        // synopsys translate_on
        // synopsys translate_off
        always @* swapped: assert (a[0] == logic[1]);
        // synopsys translate_on
      endmodule`,
    });
    expect(outcomes(design)).toEqual({ swapped: null });
  });
});

describe("options", () => {
  const WIDE = `\`include "sizes.vh"
    module spare; endmodule
    module top #(parameter W = 1, N = \`N, localparam L = 3) (input [W-1:0] a, input [N-1:0] b, input [\`M-1:0] c);
      parameter string NAME = "x"; always @* assert (a);
    endmodule`;
  const widths = ({ system }) => ["a", "b", "c"].map((name) => signalOf(system, name).term.sort.width);

  test("includes, defines and parameters, given directly or in file lists", async () => {
    const folder = scratch({
      "rtl/top.sv": WIDE,
      "rtl/inner.f": "top.sv // the design\n",
      "include/sizes.vh": "`define N 2\n",
      "all.f": "# sources\n+incdir+include\n+define+M=5+OTHER\n-F rtl/inner.f\n",
    });
    const direct = {
      session,
      includeDirectories: [join(folder, "include")],
      defines: { M: "4" },
      parameters: { W: "2 + 1" },
    };
    expect(widths(await readVerilog([join(folder, "rtl/top.sv")], direct))).toEqual([3, 2, 4]);
    const listed = await readVerilog([], {
      session,
      fileLists: [join(folder, "all.f")],
      directory: folder,
      parameters: { N: "7" },
    });
    expect(widths(listed)).toEqual([1, 7, 5]);
    expect(listed.files.map((file) => file.slice(folder.length + 1)).sort()).toEqual([
      "all.f",
      "include/sizes.vh",
      "rtl/inner.f",
      "rtl/top.sv",
    ]);
  });

  test("a library folder gives only the modules that are used", async () => {
    const folder = scratch({
      "top.sv": "module top(input a); leaf u(a); endmodule",
      "cells/leaf.v": "module leaf(input a); always @* high: assert (a); endmodule",
      "cells/broken.v": "module broken(",
      "all.f": "-y cells top.sv",
    });
    expect(outcomes(await readVerilog([], { session, fileLists: [join(folder, "all.f")] }))).toEqual({
      "u.high": 0,
    });
  });

  test.each([
    ["-f all.f", /includes itself/],
    ["\nmissing.sv", /no file missing.sv/, 2],
    ["-unheard-of", /not supported in a file list/],
    ["$WIREPROOF_UNSET/a.sv", /WIREPROOF_UNSET is not set/],
  ])("a bad file list: %j", async (text, message, line = 1) => {
    const file = join(scratch({ "all.f": text }), "all.f");
    await expect(readVerilog([], { fileLists: [file] })).rejects.toMatchObject({
      message: expect.stringMatching(message),
      file,
      line,
    });
  });

  test("the user's text never reaches a Yosys script", async () => {
    const name = "a;write_json\\x#";
    const design = await designOf(
      {
        'a b"; help #.sv': `module \\${name} #(parameter P = "") (input a); always @* assert (P == "; help #"); endmodule`,
      },
      { top: name, parameters: { P: '"; help #"' }, defines: { UNUSED: "; help" } },
    );
    expect(design.system.name).toBe(name);
    expect(Object.values(outcomes(design))).toEqual([null]);
    expect(runs.mock.lastCall[0].script).not.toMatch(/help|#/);
  });

  test.each([
    [{ top: "nothing" }, /no module 'nothing'.*there are top/],
    [{ parameters: { L: "1" } }, /no parameter 'L'; it has W/],
    [{ parameters: { W: "1); endmodule" } }, /must be one Verilog expression/],
    [{ parameters: { W: "nothing" } }, /^the value of W: .*'nothing'/],
    [{ reset: "!rst_n" }, /^--reset: .*'rst_n'/],
    [{ reset: "a; assume (0)" }, /must be one Verilog expression/],
  ])("a bad option: %j", async (options, message) => {
    const text =
      "module top #(parameter W = 1, localparam L = 2) (input [W-1:0] a); always @* assert (a); endmodule";
    expect((await errorOf(text, options)).message).toMatch(message);
  });
});

describe("no assertion goes missing in silence", () => {
  test("those outside the design or switched off are reported", async () => {
    const design = await designOf(
      `module other(input a); always @* assert (a); endmodule
      module top #(parameter ON = 0) (input a);
        if (ON) always @* assert (a);
        always @* kept: assert (1);
      endmodule`,
      { top: "top" },
    );
    expect(outcomes(design)).toEqual({ kept: null });
    expect(design.warnings.map(({ code, source }) => [code, source.line])).toEqual([
      ["unused-assertion", 1],
      ["disabled-assertion", 3],
    ]);
  });

  test("synthesis pragmas cannot hide them behind a macro, an include or an instance", async () => {
    const hidden = (text) => `// synopsys translate_off\n${text}\n// synopsys translate_on\n`;
    const design = await designOf({
      "top.sv": `\`define CHECK(name) always @* name: assert (a);
        module leaf(input a); \`CHECK(inner) endmodule
        module top(input a);\n${["`CHECK(macro)", '`include "more.svh"', "leaf u(a);"].map(hidden).join("")} endmodule`,
      "more.svh": "`CHECK(included)",
    });
    expect(outcomes(design)).toEqual({ macro: 0, included: 0, "u.inner": 0 });
  });

  test("a module of binds counts without being instantiated", async () => {
    const design = await designOf(`module dut(input a); endmodule
      module watcher(input a); always @* high: assert (a); endmodule
      module binds; bind dut watcher w(.*); endmodule : binds`);
    expect(outcomes(design)).toEqual({ "w.high": 0 });
  });

  test("attributes cannot hide a module's assertions", async () => {
    const design =
      await designOf(`(* keep_hierarchy *) module leaf(input a, inout b); always @* high: assert (a); endmodule
      module top(input a, inout b); leaf u(a, b); endmodule`);
    expect(outcomes(design)).toEqual({ "u.high": 0 });
  });

  test("a black box has free outputs, and its assertions are said to be left out", async () => {
    const design =
      await designOf(`(* blackbox *) module box(input a, output y); assign y = 0; always @* assert (a); endmodule
      module top(input a); wire y; box u(a, y); always @* low: assert (!y); endmodule`);
    expect(outcomes(design)).toEqual({ low: 0 });
    expect(codes(design)).toEqual(["unused-assertion", "undriven"]);
  });
});

describe("bad input is an error at its line", () => {
  const inTop = (body, dialect = "") =>
    `module top(input clk, a, b, output y);\n${body}\n${dialect} endmodule`;
  const FAULTS = [
    ["an unknown name", "always @* assert (cuont);", /undeclared identifier 'cuont'/],
    ["an unknown dotted name", "always @* assert (dut.count);", /dut/],
    ["a net that is only assigned", "assign z = a;", /undeclared identifier 'z'/],
    ["a loop", "wire p, q; assign p = q & a; assign q = !p;", /combinational loop through 'p', 'q'/],
    ["a loop of wires", "wire p, q; assign p = q; assign q = p;", /combinational loop/],
    [
      "a loop through an open latch",
      "reg l; wire n = !l; always @* if (a) l = n;",
      /combinational loop through/,
    ],
    ["a clock generator", "reg c = 0; always #5 c = !c;", /waiting inside a block/],
    [
      "a call that may be skipped",
      "function f(input x); assume (x); f = x; endfunction assign y = a ? f(b) : 0;",
      /'f' holds an assertion/,
    ],
    ["a pulled net", "tri1 p;", /tri1 is not supported/],
    ["a system function", "assign y = $urandom;", /\$urandom/],
    ["two assignments", "wire p; assign p = a; assign p = b;", /'p' has more than one driver/],
    ["two constants", "wire p; assign p = 0; assign p = 1;", /'p' has more than one driver/],
    [
      "two blocks",
      "reg r; always @(posedge clk) r <= a; always @(posedge clk) r <= b;",
      /'r' has more than one driver/,
    ],
    ["a missing module", "nowhere u(a);", /nowhere/],
    ["a syntax error", "assign y = a +;", /expected|syntax/],
    ["a test bench", "reg r; initial begin r = 1; #10 r = 0; end", /waiting inside a block/],
    ["an action with an effect", "reg r; always @(posedge clk) assert (a) else r <= 1;", /may only print/],
    ["a universal value", "(* allconst *) reg k; assign y = k;", /allconst is not supported/],
    ["a missing data file", 'reg m [0:1]; initial $readmemh("none.hex", m); assign y = m[a];', /none\.hex/],
  ];

  test.each(
    FAULTS.flatMap(([name, ...rest]) => [
      [name, "", ...rest],
      [`${name}, in the classic dialect`, CLASSIC, ...rest],
    ]),
  )("%s", async (_, dialect, body, message) => {
    const error = await errorOf(inTop(body, dialect));
    expect(error.message).toMatch(message);
    expect([error.file.endsWith("design.sv"), error.line]).toEqual([true, 2]);
  });

  test.each([
    ["", /no module to check/, undefined],
    ["module top(input a);\nalways @* assert (a);", /no 'endmodule'/, 1],
    ["module top; endmodule\nbind tpo top t();", /no module 'tpo' to bind to/, 2],
    [
      "module top(input [31:0] n, output reg y);\nalways @* for (int i = 0; i < n; i++) y = i[0];\nendmodule",
      /constant bound/,
      2,
    ],
    ["module top; endmodule\nmodule top; endmodule", /already defined at .*:1/, 2],
    [
      "module a(input x); always @* assert (x); endmodule\nmodule b(input x); always @* cover (x); endmodule",
      /any of a, b; choose one with --top/,
      1,
    ],
    ["module top(input a);\nalways @* assert (a)\nendmodule", /expected ';'/, 2],
    ["module top(input a);\nassign a = 0;\nendmodule", /driver|input/, expect.any(Number)],
    ["module top(input a);\nfinal assert (a);\nendmodule", /./, 2],
    [`module leaf(input a); endmodule\nmodule top(input a);\nleaf u(.a(typo)); endmodule`, /'typo'/, 3],
    [
      `module leaf(input a); endmodule\nmodule top(input a); leaf u(a);\nalways @* assert (u.typo); endmodule`,
      /typo/,
      3,
    ],
    [
      `module check(input a); always @* assert (a); endmodule\nmodule top(input a); ${CLASSIC} endmodule\nbind top check c(a);`,
      /\$anyseq/,
      2,
    ],
  ])("%j", async (text, message, line) => {
    const error = await errorOf(text);
    expect(error.message).toMatch(message);
    expect(error.line).toEqual(line);
  });
});

test("the same sources give the same system, from any folder", async () => {
  const text = `module top(input clk, input [3:0] a); reg [3:0] m [0:2]; reg [3:0] r; wire [3:0] u;
    always @(posedge clk) begin m[a] <= r / a; r <= m[u]; assert (r != $past(a)); end endmodule`;
  const shape = ({ system }) => [
    system.terms.all.map(({ op, args, value, name }) => [op, args.map(({ id }) => id), value, name]),
    [...system.inputs, ...system.states.flatMap(({ variable, next }) => [variable, next])].map(
      ({ id }) => id,
    ),
    system.properties.map(({ name, target }) => [name, target.id]),
  ];
  expect(shape(await designOf(text))).toEqual(shape(await designOf({ "deep/er/other.sv": text })));
});

test("a long chain of logic does not overflow the stack", async () => {
  const links = Array.from({ length: 10_000 }, (_, place) => `wire w${place + 1} = w${place} ^ b;`);
  const { system } = await designOf(`module top(input w0, b);\n${links.join("\n")}\nendmodule`);
  expect(simulate(system, [{ w0: 1, b: 1 }])[0]).toMatchObject({ w9999: 0n, w10000: 1n });
});
