import { afterEach, describe, expect, test } from "vitest";
import { CLASSIC, designOf, lastReader, outcomes, signalOf, simulate } from "./support.js";

describe.each([
  ["read_slang", ""],
  ["read_verilog", CLASSIC],
])("through %s", (reader, dialect) => {
  afterEach(() => expect(lastReader()).toBe(reader));

  const read = (ports, body, options) =>
    designOf(`module top(${ports});\n${body}\n${dialect} endmodule`, options);

  test("what Verilog leaves unknown can be zero and can be anything else", async () => {
    const unknowns = {
      literal: "wire [1:0] literal = 2'bx;",
      chosen: "wire [1:0] chosen = a[0] ? 2'bx : 2'b01;",
      floating: "wire [1:0] floating = a[0] ? 2'bz : 2'b01;",
      undriven: "wire [1:0] undriven;",
      unassigned: "reg [1:0] unassigned;",
      held: "reg [1:0] held; always @(posedge clk) held <= held;",
      loaded: "reg [1:0] loaded; always @(posedge clk) loaded <= 2'b01;",
      two_state: "bit [1:0] two_state; always @(posedge clk) two_state <= two_state;",
      word: "reg [1:0] m [0:1]; always @(posedge clk) m[a[0]] <= 1; wire [1:0] word = m[1];",
      rest: "reg [1:0] p [0:1]; initial p[0] = 1; always @(posedge clk) p[a[0]] <= 1; wire [1:0] rest = p[1];",
      beyond: `reg [1:0] q [0:2]; initial begin q[0] = 1; q[1] = 1; q[2] = 1; end
        always @(posedge clk) q[a] <= 1; wire [1:0] beyond = q[a];`,
      selected: "wire [2:0] ones = 7; wire [1:0] selected = {2{ones[a]}};",
      quotient: "wire [1:0] quotient = 2'd3 / {a[0], a[0]};",
      remainder: "wire [1:0] remainder = 2'd1 % {a[0], a[0]};",
      defaulted:
        "reg [1:0] defaulted; always @* case (a) 0: defaulted = 1; default: defaulted = 2'bx; endcase",
    };
    const body = Object.entries(unknowns).map(
      ([name, text]) =>
        `${text} always @* begin ${name}_0: cover (${name} == 0); ${name}_3: cover (${name} == 3); end`,
    );
    const expected = Object.keys(unknowns).flatMap((name) =>
      [`${name}_0`, `${name}_3`].map((label) => [label, 0]),
    );
    expect(outcomes(await read("input clk, input [1:0] a", body.join("\n")))).toEqual(
      Object.fromEntries(expected),
    );
  });

  test("what is given is kept, and a free value is one value", async () => {
    const design = await read(
      "input clk, input [1:0] a",
      `wire w = 1'bx; reg [1:0] half = 2'b1x; reg [1:0] fixed = 2; reg [1:0] m [0:1];
      initial m[0] = 2'b1x;
      always @(posedge clk) begin half <= half; m[a[0]] <= 3; end
      always @* begin
        same: assert (w == w); masked: assert (!(w & 1'b0)); given: assert (half[1] && fixed == 2);
        low: assert (half[0]); word_given: assert (m[0][1]); word_low: assert (m[0][0]);
      end`,
    );
    expect(outcomes(design)).toEqual({
      same: null,
      masked: null,
      given: null,
      low: 0,
      word_given: null,
      word_low: 0,
    });
  });

  test("a clocked assertion fails in the cycle that breaks it, even if the run must end later", async () => {
    const design = await read(
      "input clk",
      `reg [2:0] n = 0;
      always @(posedge clk) begin n <= n + 1; clocked: assert (n != 3); assume (n < 6); late: assert (n != 6); end
      always @* plain: assert (n != 3);`,
    );
    expect(outcomes(design)).toEqual({ clocked: 3, plain: 3, late: null });
    expect(design.system.clock).toEqual({ path: ["top", "clk"], edge: "rising" });
    expect(signalOf(design.system, "clk")).toBeUndefined();
  });

  test("sampled-value functions, $initstate and free variables", async () => {
    const design = await read(
      "input clk, input [1:0] a",
      `reg [1:0] b; reg [1:0] c; reg [1:0] age = 0;
      (* anyconst *) reg k; (* anyseq *) reg s; wire j = $anyconst; wire t = $anyseq; rand const reg r;
      initial assume (a == 2);
      always @(posedge clk) begin
        b <= a; c <= b; if (age != 3) age <= age + 1;
        early: assert ($past(a) == b);
        if (age > 1) two: assert ($past(a, 2) == c);
        if (!$initstate) begin
          past: assert ($past(a) == b); stable: assert ($stable(a) == (a == b));
          rose: assert ($rose(a) == (a[0] && !b[0])); fell: assert ($fell(a) == (!a[0] && b[0]));
          constant: assert ($stable({k, j, r})); varying: assert ($stable(s) || $stable(t));
        end
      end
      always @* begin
        first: assert ($initstate == (age == 0)); any: cover (k && j && r); other: cover (a != 2);
        hot: assert ($onehot(a) == ^a && $onehot0(a) == (a != 3));
      end
      initial start: assert (age == 0);`,
    );
    const holding = ["two", "past", "stable", "rose", "fell", "constant", "first", "hot", "start"];
    expect(outcomes(design)).toEqual({
      ...Object.fromEntries(holding.map((name) => [name, null])),
      ...{ early: 0, varying: 1, any: 0, other: 1 },
    });
  });

  test("memories keep their declared addresses, lanes and order of writes", async () => {
    const { system } = await read(
      "input clk, input [10:0] w, r, input [7:0] d, input [1:0] lanes, input both",
      `reg [7:0] near [1:5]; reg [7:0] far [1000:1002];
      always @(posedge clk) begin
        if (lanes[0]) near[w][3:0] <= d[3:0];
        if (lanes[1]) near[w][7:4] <= d[7:4];
        far[w] <= d;
        if (both) far[w] <= ~d;
      end
      wire [7:0] x = near[r], y = far[r];`,
    );
    const rows = simulate(system, [
      { w: 5, d: 0x12, lanes: 3 },
      { w: 5, d: 0x34, lanes: 2, r: 5 },
      { w: 13, d: 0x56, lanes: 3, r: 5 },
      { w: 1002, d: 0x0f, both: 1, r: 5 },
      { w: 1006, d: 0x77, r: 1002 },
      { r: 1002 },
    ]);
    expect(rows.slice(1, 4).map(({ x }) => x)).toEqual([0x12n, 0x32n, 0x32n]);
    expect(rows.slice(4).map(({ y }) => y)).toEqual([0xf0n, 0xf0n]);
  });

  test("a large memory is one array, written without a read", async () => {
    const { system } = await read(
      "input clk, we, input [15:0] a, input [31:0] d, output reg [31:0] q",
      "reg [31:0] m [0:65535]; always @(posedge clk) begin if (we) m[a] <= d; q <= m[a]; end",
    );
    expect(signalOf(system, "m").term.sort).toMatchObject({ index: { width: 16 }, element: { width: 32 } });
    expect(system.terms.all.filter(({ op }) => op === "read")).toHaveLength(1);
    expect(simulate(system, [{ we: 1, a: 65535, d: 7 }, { a: 65535 }, {}])[2].q).toBe(7n);
  });

  test("a word may feed its own other bits, and three-state drivers may share a wire", async () => {
    const design = await read(
      "input [2:0] a, input e, f",
      `wire [3:0] c; assign c = {c[2:0] & a, 1'b1};
      wire t; assign t = e ? a[0] : 1'bz; assign t = f ? a[1] : 1'bz;
      always @* begin
        chain: assert (c[3] == &a);
        if (e != f) one: assert (t == (e ? a[0] : a[1]));
        if (!e && !f) begin low: cover (!t); high: cover (t); end
      end`,
    );
    expect(outcomes(design)).toEqual({ chain: null, one: null, low: 0, high: 0 });
  });

  test("an asynchronous reset and an open latch show at once", async () => {
    const design = await read(
      "input clk, rst_n, d, g",
      `reg q; always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else q <= d;
      reg l; always @* if (g) l = d;
      reg was_reset = 0, last; always @(posedge clk) begin was_reset <= !rst_n; last <= l; end
      always @* begin
        now: assert (rst_n || !q); after: assert (!was_reset || !q); set: cover (q && was_reset == 0);
        open: assert (!g || l == d); closed: assert (g || $initstate || l == last);
      end`,
    );
    expect(outcomes(design)).toEqual({ now: null, after: null, set: 0, open: null, closed: null });
    expect(design.resetCandidates.map(({ expression }) => expression)).toEqual(["!rst_n"]);
  });

  test("two clocks are independent", async () => {
    const design = await read(
      "input a, b",
      `reg [1:0] m = 0, n = 0; always @(posedge a) m <= m + 1; always @(posedge b) n <= n + 1;
      always @* begin together: assert (m == n); apart: cover (m == 2 && n == 0); end
      always @(posedge a) sampled: assert (m != 1);`,
    );
    expect(outcomes(design)).toEqual({ together: 1, apart: 3, sampled: 3 });
    expect(design.system.clock).toBeUndefined();
    expect(design.system.fairness).toHaveLength(2);
    expect(signalOf(design.system, "a").clock).toBe(true);
  });

  test("both edges, a gated clock, a divided clock and $global_clock", async () => {
    const design = await read(
      "input clk, en",
      `reg up = 0, down = 0; always @(posedge clk) up <= !up; always @(negedge clk) down <= up;
      reg open; always @* if (!clk) open = en;
      wire gated = clk & open; reg g = 0; always @(posedge gated) g <= !g;
      reg slow = 0; always @(posedge up) slow <= !slow;
      reg old_clk, old_g, old_en; always @($global_clock) begin old_clk <= clk; old_g <= g; old_en <= en; end
      always @* begin
        lag: assert (up == down); caught_up: assert (clk || up == down); divided: cover (!slow && up);
        if (!$initstate) gate: assert ((g != old_g) == (clk && !old_clk && old_en));
      end`,
    );
    expect(outcomes(design)).toEqual({ lag: 1, caught_up: null, divided: 5, gate: null });
  });

  test("a loop through latches of two phases, or through a clock gate, is no loop", async () => {
    const design = await read(
      "input clk",
      `reg [1:0] n = 0; reg open; always @* if (!clk) open = n != 2;
      wire gated = clk & open; always @(posedge gated) n <= n + 1;
      reg [1:0] m = 0, s = 0; always @* if (!clk) m = s + 1; always @* if (clk) s = m;
      always @* begin stops: assert (n != 3); two: cover (n == 2); three: cover (s == 3); end`,
    );
    expect(outcomes(design)).toEqual({ stops: null, two: 3, three: 5 });
  });

  test("each call has its own variables, and a temporary need not be set on every path", async () => {
    const design = await read(
      "input clk, a, b, input [1:0] d",
      `function [1:0] inc(input [1:0] v); reg [1:0] t; begin t = v + 1; inc = t; end endfunction
      task copy(input x, output y); y = x; endtask
      reg [1:0] p = 1, q, t; reg u, w = 0;
      always @(posedge clk) begin if (a) p <= inc(0); copy(0, w); end
      always_comb begin q = 0; copy(b, u); if (b) begin t = inc(d); q = t; end end
      always @* calls: assert (p == 1 && !w && u == b && q == (b ? inc(d) : 0));
      initial begin #1; settled: assert (p == 1); end`,
    );
    expect(outcomes(design)).toEqual({ calls: null, settled: null });
    expect(
      design.system.signals.filter(({ role, path }) => role === "free" && path[1] !== "classic_only"),
    ).toEqual([]);
  });

  test("a unique case that matches nothing changes nothing", async () => {
    const design = await read(
      "input [1:0] s",
      `reg [1:0] y; always_comb begin y = 0; unique case (s) 0: y = 1; 1: y = 2; endcase end
      always @* kept: assert (s < 2 || y == 0);`,
    );
    expect(outcomes(design)).toEqual({ kept: null });
  });

  test("a clock that is read as data takes both values", async () => {
    const design = await read(
      "input clk, d",
      "reg q; always @(posedge clk) q <= d; always @* low: assert (!clk);",
    );
    expect(outcomes(design)).toEqual({ low: 0 });
  });

  test("the reset option holds the reset for a cycle, and judges nothing before", async () => {
    const body = `reg [1:0] n; always @(posedge clk) n <= rst || n == 2 ? 0 : n + 1;
      always @* begin range: assert (n != 3); two: assert (n != 2); again: cover (rst); end`;
    const bare = await read("input clk, rst", body);
    expect(outcomes(bare)).toEqual({ range: 0, two: 0, again: 0 });
    expect(bare.resetCandidates.map(({ expression }) => expression)).toEqual(["rst"]);
    expect(outcomes(await read("input clk, rst", body, { reset: "rst" }))).toEqual({
      range: null,
      two: 3,
      again: 1,
    });
    const twoClocks = `${body} reg z; always @(posedge other) z <= z && !rst; always @* zero: assert (!z);`;
    const { range, zero, two } = outcomes(await read("input clk, other, rst", twoClocks, { reset: "rst" }));
    expect([range, zero, two]).toEqual([null, null, 5]);
  });

  test("names are unique, end in the label, and come with positions", async () => {
    const { system } = await designOf(`module leaf(input clk, input [1:0] d);
      integer i;
      always @(posedge clk) begin
        for (i = 0; i < 2; i = i + 1) each: assert (d[i]);
        case (d) ONE: assert (d[0]); default: other: assert (d != 1); endcase
      end
      localparam ONE = 1;
      genvar g; for (g = 0; g < 2; g = g + 1) begin : lane always @* seen: cover (d[g]); end
    endmodule
    module top(input clk, input [1:0] d); leaf u(clk, d); ${dialect} endmodule`);
    expect(system.properties.map(({ name, source }) => `${name} ${source.line}`)).toEqual([
      "top.u.each 4",
      "top.u.2.each 4",
      "top.u.assert@5 5",
      "top.u.other 5",
      ...(dialect === ""
        ? ["top.u.lane[0].seen 8", "top.u.lane[1].seen 8"]
        : ["top.u.seen 8", "top.u.2.seen 8"]),
    ]);
  });

  test("signals have a role, a range, a position and the names of their values", async () => {
    const { system } = await designOf(`module leaf(input clk, output [1:0] o);
      typedef enum logic [1:0] {IDLE, BUSY = 2'd2, DONE} state_t;
      state_t state;
      always @(posedge clk) state <= DONE;
      assign o = state;
    endmodule
    module top(input clk, input [0:3] up, output [5:4] out);
      (* anyseq *) wire pick; leaf u(clk, out); ${dialect}
    endmodule`);
    expect(signalOf(system, "up")).toMatchObject({ role: "input", range: [0, 3], source: { line: 7 } });
    expect(signalOf(system, "out")).toMatchObject({ role: "output", range: [5, 4] });
    expect(signalOf(system, "pick").role).toBe("free");
    expect(signalOf(system, "u.o").role).toBe("wire");
    const state = signalOf(system, "u.state");
    expect(state).toMatchObject({ path: ["top", "u", "state"], role: "register", source: { line: 3 } });
    expect(Object.fromEntries(state.enumeration)).toEqual({ 0: "IDLE", 2: "BUSY", 3: "DONE" });
  });

  test("initial contents come from $readmemh", async () => {
    const { system, files } = await designOf({
      "rom.sv": `module top #(parameter FILE = "./data/rom.hex") (input [1:0] a, output [7:0] q);
        reg [7:0] rom [0:3]; initial $readmemh(FILE, rom); assign q = rom[a]; ${dialect} endmodule`,
      "data/rom.hex": "0a 0b\n0c 0a\n",
    });
    expect(simulate(system, [{ a: 0 }, { a: 1 }, { a: 2 }, { a: 3 }]).map(({ q }) => q)).toEqual([
      10n,
      11n,
      12n,
      10n,
    ]);
    expect(files.at(-1)).toMatch(/rom\.hex$/);
  });
});
