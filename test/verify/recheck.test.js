import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { evidencePath, originOf } from "../../src/verify/evidence/origin.js";
import { saveTrace } from "../../src/verify/evidence/traces.js";
import { readDesign } from "../../src/verify/read.js";
import { recheck } from "../../src/verify/recheck.js";
import { scratch } from "../support/scratch.js";

/** Sources with the evidence that format version 1 saved for them. These files never change. */
const FIXTURES = join(import.meta.dirname, "evidence/version-1");
const WORD = 0xff00000007n;
const memory = (fallback, ...entries) => ({ fallback, entries: new Map(entries) });
const bits = (...steps) => steps.map((step) => [...step].map(BigInt));

const CASES = {
  alarm: ["lock.aag", { initial: [0n, 1n], inputs: bits("11", "10", "00") }],
  stays_shut: ["lock.aag", { initial: [0n, 0n], inputs: bits("10", "10"), loop: 1 }],
  found: [
    "ram.btor2",
    {
      initial: [memory(5n, [9n, 1n]), 0n],
      inputs: [
        [7n, WORD, 0n],
        [9n, 2n, 1n],
        [7n, 0n, 0n],
      ],
    },
  ],
  settles: [
    "ram.btor2",
    {
      initial: [memory(0n), 0n],
      inputs: [
        [1n, 3n, 1n],
        [1n, 3n, 0n],
        [1n, 3n, 1n],
      ],
      loop: 1,
    },
  ],
};

/** Saves a case's trace beside a copy of its source. */
async function saved(name) {
  const [file, trace] = CASES[name];
  const folder = scratch({ [file]: readFileSync(join(FIXTURES, file)) });
  const [source, out] = [join(folder, file), join(folder, "out")];
  const design = await readDesign([source]);
  const property = design.system.properties.find((candidate) => candidate.name === name);
  const { evidence, witness } = await saveTrace(
    { design, property, trace },
    originOf([source], { out }),
    out,
  );
  return { folder, source, vcd: evidence, witness, trace: join(out, `${name}.trace`) };
}

function edit(path, pattern, replacement) {
  const before = readFileSync(path, "utf8");
  expect(before).toMatch(pattern);
  writeFileSync(path, before.replace(pattern, replacement));
}

async function expectShown(path, name, options) {
  const { inputs, loop } = CASES[name][1];
  const { error, warnings, results } = await recheck(path, options);
  expect({ error, warnings }).toEqual({ error: null, warnings: [] });
  expect(results).toMatchObject([{ name, verdict: "failed", checked: true, depth: inputs.length - 1 }]);
  expect(results[0].loop).toBe(loop);
}

async function expectRejected(path, message, options) {
  const { error, results } = await recheck(path, options);
  expect(error?.message).toMatch(message);
  expect([error.internal, results]).toEqual([undefined, []]);
}

describe.each(Object.keys(CASES))("the trace of %s", (name) => {
  test("is confirmed from each of its files", async () => {
    const { vcd, witness, trace } = await saved(name);
    for (const path of [vcd, witness, trace]) await expectShown(path, name);
  });

  test("is confirmed as format version 1 saved it", async () => {
    const files = readdirSync(join(FIXTURES, "out")).filter((file) => file.startsWith(`${name}.`));
    expect(files).toHaveLength(3);
    for (const file of files) await expectShown(join(FIXTURES, "out", file), name);
  });

  test("is rejected when a file is cut short", async () => {
    const { vcd, witness, trace } = await saved(name);
    for (const path of [vcd, witness, trace]) {
      const text = readFileSync(path, "utf8").trimEnd();
      for (const share of [0, 0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.9999]) {
        writeFileSync(path, text.slice(0, Math.floor(text.length * share)));
        await expectRejected(path, /./);
      }
    }
  });
});

test("a Verilog waveform of format version 1 is confirmed", async () => {
  const { error, results } = await recheck(join(FIXTURES, "out/timer.bounded.vcd"));
  expect({ error, results }).toMatchObject({
    error: null,
    results: [{ name: "timer.bounded", verdict: "failed" }],
  });
});

test("a trace still holds when variables have moved, or an unnamed one has been added", async () => {
  const { source, trace } = await saved("found");
  edit(
    source,
    "5 input 2 address\n6 input 3 data",
    "6 input 3 data\n5 input 2 address\n99 state 1\n98 zero 1\n97 init 1 99 98",
  );
  await expectShown(trace, "found");
});

test("witnesses are in the standard formats", async () => {
  expect(readFileSync((await saved("alarm")).witness, "utf8")).toBe("1\nb0\n01\n11\n10\n00\n.\n");
  const lines = readFileSync((await saved("found")).witness, "utf8").split("\n");
  expect(lines.map((line) => line.replace(/\b0+(?=[01]+\b)/g, "")).slice(0, 10)).toEqual([
    ...["sat", "b0", "#0", "0 [*] 101 core.ram#0", "0 [1001] 1 core.ram#0"],
    ...["@0", "0 111 address@0", `1 ${WORD.toString(2)} data@0`, "#1", "1 0 drifting#1"],
  ]);
});

test("sources are found when they move with the evidence, when the evidence moves alone, or when given", async () => {
  const { folder, source, vcd } = await saved("alarm");
  const [copy, alone] = [scratch(), join(scratch(), "renamed.vcd")];
  cpSync(folder, copy, { recursive: true });
  renameSync(vcd, alone);
  await expectShown(alone, "alarm");
  rmSync(source);
  await expectShown(join(copy, "out/alarm.vcd"), "alarm");
  await expectRejected(alone, /the evidence is for .*lock.aag, which is not there/);
  await expectShown(alone, "alarm", { sources: [join(copy, "lock.aag")] });
});

test.each([
  ["the bug is fixed", "12 6 8", "12 6 7", /does not hold on these sources: it does not reach alarm/],
  ["a latch starts elsewhere", "8 8 8", "8 8 0", /does not hold on these sources/],
  [
    "there is another input",
    "aag 6 2 2 0 2 1 0 1\n",
    "aag 7 3 2 0 2 1 0 1\n14\n",
    /another design|the design has 3/,
  ],
])("evidence is rejected once %s", async (_, pattern, replacement, message) => {
  const { source, vcd, witness, trace } = await saved("alarm");
  edit(source, pattern, replacement);
  for (const path of [vcd, witness, trace]) await expectRejected(path, message);
});

test.each([
  ["vcd", /#10\n0/, "#10\n1", /in cycle 1 it shows lock.clear as 1, not 0/],
  ["vcd", /#20\n/, "#25\n", /time 20 is missing/],
  ["vcd", /#30\n/, "#30\n#40\n", /does not end at time 30/],
  ["vcd", /\$var wire 1 . key \$end/, "", /not a change of a declared variable/],
  ["vcd", /(wireproof-trace\n.{40})..../, "$1AAAA", /cannot be unpacked/],
  ["vcd", /wireproof-trace/, "other", /does not carry a Wireproof trace/],
  ["trace", '"version": 1', '"version": 2', /format version 2/],
  ["trace", '"alarm"', '"other"', /has no property other/],
  ["trace", "[1,0]", "[1,1]", /does not reach alarm/],
  ["trace", "[1,0]", "[1,2]", /a value of clear is missing or does not fit/],
  ["trace", "[1,0]", "[1]", /a value of clear is missing/],
  ["trace", '"steps"', '"stops"', /a field is missing/],
  ["trace", '"files":[', '"files":[7,', /does not name its sources/],
  ["witness", "b0", "b1", /no property b1/],
  ["witness", /^1/, "0", /only a witness with status 1/],
  ["witness", "\n01\n", "\n11\n", /door.open does not start at its initial value/],
])("a %s with %s changed to %j is rejected", async (kind, pattern, replacement, message) => {
  const path = (await saved("alarm"))[kind];
  edit(path, pattern, replacement);
  await expectRejected(path, message);
});

test("another tool's witness needs the design, and may have comments, x, and steps after the failure", async () => {
  const path = join(scratch({ "cex.txt": "c found\n1\nb0\nx1\n11\n1x\nc here\nxx\n00\n.\n" }), "cex.txt");
  await expectRejected(path, /does not name its design/);
  await expectShown(path, "alarm", { sources: [join(FIXTURES, "lock.aag")] });
});

test("a BTOR2 witness keeps arrays of arrays, and lists small arrays word by word", async () => {
  const lines = [
    "sort bitvec 1",
    "sort array 1 1",
    "sort array 1 2",
    "state 3",
    "state 2",
    "one 1",
    "read 2 4 6",
  ];
  lines.push("read 2 4 -6", "read 1 7 6", "read 1 8 6", "read 1 5 6", "and 1 9 -10", "and 1 12 11", "bad 13");
  const folder = scratch({ "a.btor2": lines.map((line, place) => `${place + 1} ${line}\n`).join("") });
  const design = await readDesign([join(folder, "a.btor2")]);
  const initial = [memory(memory(1n), [0n, memory(0n)]), memory(1n)];
  const shown = { design, property: design.system.properties[0], trace: { initial, inputs: [initial] } };
  const { evidence, witness } = await saveTrace(shown, originOf(design.files, {}), folder);
  expect(readFileSync(witness, "utf8")).toContain("1 [0] 1 state5#0\n1 [1] 1 state5#0\n");
  for (const path of [evidence, witness])
    expect((await recheck(path)).results).toMatchObject([{ verdict: "failed" }]);
});

test("a stopped run is unknown, and a folder that cannot be written is bad input", async () => {
  const { vcd, source } = await saved("alarm");
  expect((await recheck(vcd, { signal: AbortSignal.abort() })).results).toMatchObject([
    { verdict: "unknown" },
  ]);
  const design = await readDesign([source]);
  const witness = { design, property: design.system.properties[0], trace: CASES.alarm[1] };
  await expect(saveTrace(witness, originOf([source], {}), source)).rejects.toThrow(/cannot be written/);
});

test("an origin never names a program to run", () => {
  expect(originOf(["a.sv"], { top: "t", yosys: "/bin/yosys", jobs: 2 }).options).toEqual({ top: "t" });
});

test("evidence files stay in their folder and differ, even where case is ignored", () => {
  const names = [
    "a.b",
    "A.b",
    "a/b",
    "a_b",
    "../a",
    "..",
    "",
    "-rf",
    "nul",
    "x".repeat(999),
    "x".repeat(998),
  ];
  names.push(basename(evidencePath("out", "a/b", "")));
  const paths = names.map((name) => evidencePath("out", name, "vcd"));
  expect(paths[0]).toBe(join("out", "a.b.vcd"));
  for (const path of paths) expect(path).toMatch(/^out[/\\](?!nul\.|\.)[\w.-]{1,140}\.vcd$/);
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(names.length);
});
