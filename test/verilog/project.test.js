import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exitCode } from "../../src/report/outcome.js";
import { check } from "../../src/verify/check.js";
import { recheck } from "../../src/verify/recheck.js";
import { readConfig } from "../../src/verilog/sby/config.js";
import { loadTask } from "../../src/verilog/sby/load.js";
import { selectTask } from "../../src/verilog/sby/tasks.js";
import { scratch } from "../support/scratch.js";
import { outcomes, session } from "./support.js";

const COUNTER = `module counter #(parameter LIMIT = 5) (input clk);
  reg [3:0] n = 0;
  always @(posedge clk) if (n != LIMIT) n <= n + 1;
\`ifdef FORMAL
  always @* begin below: assert (n < 8); five: cover (n == 5); end
\`endif
endmodule`;

const hasPython = spawnSync("python3", ["-c", ""]).status === 0;

function project(text, files = {}) {
  return join(scratch({ "p.sby": text, "rtl/counter.sv": COUNTER, ...files }), "p.sby");
}

function run(file, options = {}) {
  return check([file], { out: join(file, "../out"), timeout: 100, ...options });
}

async function load(script, files = {}, rest = "") {
  const listed = Object.keys({ "rtl/counter.sv": "", ...files }).join("\n");
  const file = project(`[options]\nmode bmc\n${rest}\n[script]\n${script}\n[files]\n${listed}`, files);
  return loadTask(file, readConfig((await selectTask(file)).lines, file), { session });
}

describe("tasks", () => {
  const texts = async (file, task) =>
    (await selectTask(file, task)).lines.map(({ text }) => text).filter(Boolean);

  test("tags, negation, blocks, groups, patterns and defaults", async () => {
    const file = project(
      "[tasks]\none odd\ntwo three : big\nthree odd\nt.* : tee\none two : default\n# none\n[script]\nodd: a\n~odd: b\nbig:\nc\ntee: d\n~big:\ne\n--\nf\n",
    );
    expect(await selectTask(file)).toMatchObject({
      tasks: ["one", "two", "three"],
      defaults: ["one", "two"],
    });
    expect(await texts(file, "one")).toEqual(["[script]", "a", "e", "f"]);
    expect(await texts(file, "two")).toEqual(["[script]", "b", "c", "d", "f"]);
    expect(await texts(file, "three")).toEqual(["[script]", "a", "c", "d", "f"]);
  });

  test.runIf(hasPython)("Python blocks see the task and its tags, and fail at their line", async () => {
    const block = (code) => `--pycode-begin--\n${code}\n--pycode-end--\n`;
    const file = project(
      `[tasks]\n${block("for n in (1, 2): output('t%d w%d' % (n, n))")}[script]\n${block("print('noise')\noutput('%s %s' % (task, sorted(tags)))")}`,
    );
    expect((await selectTask(file)).tasks).toEqual(["t1", "t2"]);
    expect(await texts(file, "t2")).toEqual(["[script]", "t2 ['t2', 'w2']"]);
    await expect(selectTask(project(block("x = 1\ny = z")))).rejects.toMatchObject({
      line: 3,
      message: expect.stringMatching(/NameError/),
    });
  });
});

describe("scripts", () => {
  test.each([
    ["read -formal counter.sv; prep -top counter # done", { below: null, five: 5 }],
    ["read -sv counter.sv", {}],
    ["read -define FORMAL\nread -sv *.sv\nhierarchy -top counter -chparam LIMIT 9", { below: 8, five: 5 }],
    [
      "read_verilog -formal counter.sv\nchparam -set LIMIT 4 counter\nproc; opt_clean; flatten",
      { below: null, five: null },
    ],
    ["read_slang -DFORMAL -G LIMIT=9 --top=counter -j 1 counter.sv", { below: 8, five: 5 }],
    ["verific -formal counter.sv\nverific -import counter\nchformal -cover -remove", { below: null }],
    ["read -formal counter.sv\nchformal -remove c:bel*", { five: 5 }],
    ["read -formal counter.sv\nchformal -cover -skip 7", { below: null, five: 7 }],
    ["read -formal counter.sv\ncutpoint counter/n", { below: 0, five: 0 }],
    ["read_verilog -formal -noassert counter.sv", { five: 5 }],
    ["exec -- sv2v -DFORMAL --write=adjacent counter.sv\nread -sv counter.v", { below: null, five: 5 }],
  ])("%j", async (script, expected) => {
    expect(outcomes(await load(script))).toEqual(expected);
  });

  test("assert2assume binds every attempt of a concurrent assertion", async () => {
    const files = {
      "top.sv": `module top(input clk, a, b); reg was = 0; always @(posedge clk) was <= a;
        given: assert property (@(posedge clk) a |=> b);
        always @* begin follows: assert (!was || b); reached: cover (was); end endmodule`,
    };
    const script = "read -formal top.sv\nchformal -assert2assume c:given";
    expect(outcomes(await load(script, files))).toEqual({ follows: null, reached: 1 });
  });

  test("a macro given to one command does not reach the next", async () => {
    const files = {
      "top.sv":
        "module top(input clk); counter c(clk);\n`ifdef MINE\nalways @* own: cover (1);\n`endif\nendmodule",
    };
    expect(outcomes(await load("read -formal -DMINE top.sv\nread -sv counter.sv", files))).toEqual({
      own: 0,
    });
  });

  test("without multiclock all registers act in every step, with a warning", async () => {
    const files = {
      "two.sv": `module two(input a, b); reg m = 0, n = 0; always @(posedge a) m <= !m; always @(posedge b) n <= !n;
        always @* same: assert (m == n); endmodule`,
    };
    const lockstep = await load("read -formal two.sv", files);
    expect([outcomes(lockstep), lockstep.warnings.map(({ code }) => code)]).toEqual([
      { same: null },
      ["lockstep-clocks"],
    ]);
    expect(outcomes(await load("read -formal two.sv", files, "multiclock on"))).toEqual({ same: 1 });
  });

  test("prep lets addresses wrap around, with a warning, unless it has -memx", async () => {
    const files = {
      "m.sv": "module m(input [1:0] a); reg w [0:1]; always @* wraps: assert (w[a] == w[a[0]]); endmodule",
    };
    const wrapped = await load("read -formal m.sv; prep", files);
    expect([outcomes(wrapped), wrapped.warnings.map(({ code }) => code)]).toEqual([
      { wraps: null },
      ["wrapped-address"],
    ]);
    expect(outcomes(await load("read -formal m.sv; prep -memx", files))).toEqual({ wraps: 0 });
  });

  test("an undeclared net is accepted only if something drives it", async () => {
    const text = (body) => ({
      "n.v": `module leaf(input a); endmodule module n(input a); ${body} leaf u(loose); endmodule`,
    });
    expect((await load("read -formal n.v", text("assign loose = a;"))).warnings[0].code).toBe("implicit-net");
    await expect(load("read -formal n.v", text(""))).rejects.toThrow(/undeclared identifier 'loose'/);
  });
});

describe("projects", () => {
  const TASKS = `[tasks]
proof prove
shallow bmc large
deep bmc large
reach cover
short cover
[options]
prove: mode prove
bmc: mode bmc
cover: mode cover
shallow: depth 8
deep: depth 9
deep: expect fail
short: depth 5
[engines]
smtbmc yices
[script]
read -formal renamed.sv
large: chparam -set LIMIT 9 counter
prep -top counter
[files]
renamed.sv rtl/counter.sv
`;

  test("each mode ends as in SymbiYosys, and its evidence can be checked again", async () => {
    const file = project(TASKS);
    const report = await run(file);
    expect(report.tasks.map(({ name, status, expected }) => [name, status, expected])).toEqual([
      ["proof", "pass", true],
      ["shallow", "pass", true],
      ["deep", "fail", true],
      ["reach", "pass", true],
      ["short", "fail", false],
    ]);
    expect(report.results.map(({ task, verdict, depth }) => [task, verdict, depth])).toEqual([
      ["proof", "proved", undefined],
      ["shallow", "unknown", 8],
      ["deep", "failed", 8],
      ["reach", "covered", 5],
      ["short", "unknown", 5],
    ]);
    expect(report.results[0].source).toMatchObject({ file: join(file, "../rtl/counter.sv"), line: 5 });
    expect(exitCode(report)).toBe(1);
    expect(exitCode(await run(file, { task: "shallow" }))).toBe(0);
    for (const { evidence, verdict } of [report.results[0], report.results[2]]) {
      expect((await recheck(evidence, {})).results).toMatchObject([{ verdict, checked: true }]);
    }
  });

  test("a [file] section keeps the positions of the project file, and a live task checks liveness", async () => {
    const file = project(
      '[options]\nmode live\n[script]\nread -formal t.sv\n[file h.vh]\n`define GOAL a\n[file t.sv]\n`include "h.vh"\nmodule t(input clk, a);\nalways @* assert (a);\nsoon: assert property (@(posedge clk) s_eventually `GOAL);\nendmodule\n',
    );
    const { results, tasks } = await run(file);
    expect(results).toMatchObject([
      { name: "t.soon", verdict: "failed", task: "p", source: { file, line: 11 } },
    ]);
    expect(tasks).toEqual([{ name: "p", mode: "live", status: "fail", expected: false }]);
  });

  test("a task's timeout is a status, and a stopped run leaves its tasks unknown", async () => {
    const file = project(TASKS.replace("[options]", "[options]\ntimeout 0\nproof: expect timeout"));
    expect((await run(file, { task: "proof" })).tasks).toMatchObject([{ status: "timeout", expected: true }]);
    const stopped = await run(project(TASKS), { signal: AbortSignal.abort() });
    expect([stopped.error, stopped.results, exitCode(stopped)]).toEqual([null, [], 3]);
  });

  test("contradictory assumptions never pass", async () => {
    const text =
      "[script]\nread -formal t.sv\n[file t.sv]\nmodule t(input a); always @* begin assume (a); assume (!a); assert (0); end endmodule";
    const { tasks } = await run(
      project(`[tasks]\nplain\nwary\n[options]\nmode bmc\nwary: expect error\n${text}`),
    );
    expect(tasks).toMatchObject([
      { status: "fail", expected: false },
      { status: "error", expected: true },
    ]);
  });

  test("a bmc task finds the finite failures of a property that is also about infinite runs", async () => {
    const file = project(`[options]\nmode bmc\ndepth 5\n[script]\nread -formal t.sv\n[file t.sv]
      module t(input clk); reg [1:0] n = 0; always @(posedge clk) if (n != 3) n <= n + 1;
        broken: assert property (@(posedge clk) n == 0 |-> n < 1 s_until n == 3);
        sound: assert property (@(posedge clk) n == 0 |-> n < 3 s_until n == 3);
      endmodule`);
    expect((await run(file)).results).toMatchObject([
      { verdict: "failed", depth: 1 },
      { verdict: "unknown", depth: 5 },
    ]);
  });

  test("a cover that constants switch off is left out, but not one that can never be true", async () => {
    const file = project(`[options]\nmode cover\ndepth 3\n[script]\nread -formal t.sv\n[file t.sv]
      module t #(parameter ON = 0) (input clk, a); wire on = ON;
        always @(posedge clk) begin if (on) cover (a); if (ON) cover property (a); if (a) never: cover (0); end
      endmodule`);
    const { results, warnings, tasks } = await run(file);
    expect([results.map(({ name }) => name), warnings.length, tasks[0].status]).toEqual([
      ["t.never"],
      2,
      "fail",
    ]);
  });

  const START = "[options]\nmode bmc\n";
  test.each([
    ["[options]\ndepth 3\n", /needs a mode/, null],
    ["[options]\nmode fast\n", /'fast' is not one of bmc/, 2],
    [`${START}depth many\n`, /whole number/, 3],
    [`${START}dept 3\n`, /no option 'dept'/, 3],
    [`${START}[scripts]\n`, /no section \[scripts\]/, 3],
    ["mode bmc\n", /not in any section/, 1],
    ["[tasks]\na\n[options]\nb: mode bmc\n", /neither a task nor a tag/, 4],
    [`${START}--pycode-begin--\n`, /no --pycode-end--/, 3],
    [`${START}[script]\nread -formal x.sv\n`, /x.sv is not listed under \[files\]/, 4],
    [`${START}[script]\nread -formal x.sv\n[files]\nx.sv\n`, /no file x.sv/, 6],
    [
      `${START}[script]\nsetundef -zero\n`,
      /'setundef' is not supported; undefined values are always free/,
      4,
    ],
    [`${START}[script]\nexec -- make\n`, /'exec' is not supported/, 4],
    [`${START}[script]\nread -formal t.sv\n[file t.sv]\nmodule t;\n\`NONE\nendmodule\n`, /NONE/, 7],
    [`${START}[script]\nread -sv counter.sv\n[files]\nrtl/counter.sv\n`, /nothing to check/, null],
  ])("a bad project: %j", async (text, message, line) => {
    const file = project(text);
    const report = await run(file);
    expect(report.error).toEqual({ message: expect.stringMatching(message), file, line });
    expect(exitCode(report)).toBe(2);
  });

  test("an unknown task is named with the choices", async () => {
    expect((await run(project(TASKS), { task: "all" })).error.message).toMatch(
      /no task 'all'; choose from proof, shallow/,
    );
  });
});
