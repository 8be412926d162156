import { execFileSync, spawn } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readVerilog } from "../../src/verilog/read.js";
import { YOSYS_VERSION } from "../../src/verilog/yosys/cache.js";
import { capableNode } from "../../src/verilog/yosys/runtime.js";
import { YosysSession } from "../../src/verilog/yosys/session.js";
import { scratch } from "../support/scratch.js";

const DESIGN = "module top(input a); always @* assert (a); endmodule";
const posix = process.platform !== "win32";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function program(folder, name, text) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`);
  chmodSync(join(folder, name), 0o755);
  return join(folder, name);
}

/** The processes that are running, and not just waiting to be reaped, each with its parent. */
function processes() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n");
  return rows.map((row) => row.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith("Z"));
}

const isRunning = (pid) => processes().some(([id]) => id === String(pid));
const soon = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 100 });

test("the cache is keyed by the version that is installed", () => {
  const { dependencies } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  expect(dependencies["@yowasp/yosys"]).toBe(YOSYS_VERSION);
});

test("a question is answered from the cache the second time, unless the entry is damaged", async () => {
  const session = new YosysSession({});
  const ask = vi.spyOn(session, "ask");
  await session.run({ script: `log ${Math.random()}`, files: {} });
  const folder = scratch();
  vi.stubEnv("WIREPROOF_CACHE", folder);
  const run = async (text) =>
    (await session.run({ script: "script s.ys", files: { "s.ys": `log ${text}\n` } })).output;
  try {
    expect([await run("one"), await run("one"), await run("two")]).toEqual(
      ["one", "one", "two"].map((text) => expect.stringContaining(text)),
    );
    expect(ask).toHaveBeenCalledTimes(3);
    for (const name of readdirSync(join(folder, "netlists")))
      writeFileSync(join(folder, "netlists", name), "damaged");
    expect(await run("one")).toContain("one");
    expect(ask).toHaveBeenCalledTimes(4);
  } finally {
    await session.close();
  }
});

describe.runIf(posix)("no child outlives", () => {
  const ENDLESS = `module top(input [31:0] a, output reg [31:0] y);
    always @* begin y = a; for (int i = 0; i < 1000000; i++) y = y * a + i; end endmodule`;
  const childOf = (parent) =>
    processes().find(
      ([, above, , ...args]) => above === String(parent) && args.join().includes("child.js"),
    )?.[0];

  test("an abort", async () => {
    const controller = new AbortController();
    const reading = readVerilog([join(scratch({ "a.sv": ENDLESS }), "a.sv")], { signal: controller.signal });
    const child = await soon(() => childOf(process.pid));
    controller.abort(new Error("enough"));
    await expect(reading).rejects.toThrow("enough");
    expect(isRunning(child)).toBe(false);
  });

  test.each(["packaged", "native"])("a parent that is killed, with the %s Yosys", async (kind) => {
    const folder = scratch({ "a.sv": ENDLESS });
    const note = join(folder, "pid");
    const options =
      kind === "native" ? { yosys: program(folder, "yosys", `echo $$ > ${note}; exec sleep 100`) } : {};
    const reader = new URL("../../dist/verilog/read.js", import.meta.url);
    const code = `(await import("${reader}")).readVerilog(["a.sv"], ${JSON.stringify(options)})`;
    const parent = spawn(process.execPath, ["--input-type=module", "-e", code], {
      cwd: folder,
      stdio: "ignore",
    });
    const children = [await soon(() => childOf(parent.pid))];
    if (kind === "native")
      children.push(await soon(() => existsSync(note) && readFileSync(note, "utf8").trim()));
    parent.kill("SIGKILL");
    expect(await soon(() => !children.some(isRunning))).toBe(true);
  });
});

test("a native Yosys that is not there is named", async () => {
  const folder = scratch({ "a.sv": DESIGN });
  await expect(readVerilog([join(folder, "a.sv")], { yosys: join(folder, "none") })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(/none cannot be run/),
  });
});

describe.runIf(posix)("on a Node that cannot run Yosys", () => {
  function withNpm(script) {
    const folder = scratch();
    program(folder, "npm", script);
    vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    vi.stubEnv("PATH", `${folder}:${process.env.PATH}`);
    vi.stubEnv("WIREPROOF_CACHE", join(folder, "cache"));
    return join(folder, "cache");
  }

  test("another is installed once, also by runs that race", async () => {
    const cache = withNpm(
      'for last; do :; done; bin=node_modules/$(echo $last | cut -d@ -f1)/bin; mkdir -p $bin; echo "$@" > $bin/node',
    );
    const notices = [];
    const find = () => capableNode((notice) => notices.push(notice));
    const [first, second] = await Promise.all([find(), find()]);
    expect([second, await find()]).toEqual([first, first]);
    expect(notices).toHaveLength(2);
    expect(readFileSync(first, "utf8")).toMatch(/--ignore-scripts --no-bin-links/);
    expect(readdirSync(cache)).toHaveLength(1);
  });

  test("being offline gets a way forward", async () => {
    const cache = withNpm("echo 'npm error code ENOTFOUND' >&2; exit 1");
    await expect(capableNode(() => {})).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(/ENOTFOUND.*Node 24 or later.*npm install.*--yosys/),
    });
    expect(readdirSync(cache)).toEqual([]);
  });
});
