import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { withReportFiles } from "../../src/report/files.js";
import { junitReport } from "../../src/report/junit.js";
import { scratch } from "../support/scratch.js";
import { HOSTILE, jobFor, mixedRun, reportOf, resultOf } from "./fixtures.js";

test("the page holds its data and its script, and no user's markup", async () => {
  const folder = scratch();
  const run = mixedRun(folder, 6);
  const out = join(folder, "new", "folder");
  expect(await withReportFiles([HOSTILE], { html: true, out }, jobFor(run))).toBe(run.report);
  const page = readFileSync(join(out, "report.html"), "utf8");
  expect(page).not.toContain("<b>");
  expect(page).not.toMatch(/\b(src|href)=|url\(/);
  const [data, script, ...others] = [...page.matchAll(/<script[^>]*>(.*?)<\/script>/gs)].map(
    (match) => match[1],
  );
  expect(others).toEqual([]);
  expect(() => new Script(script)).not.toThrow();
  const { properties, sources } = JSON.parse(data);
  expect(properties.map(({ name, trace }) => [name, trace?.ending])).toEqual([
    ["bus.answered", "fails"],
    ["bus.progress", "loop starts"],
    ["bus.full", undefined],
    [`bus.${HOSTILE}`, undefined],
    ["bus.settles", "passes"],
    ["bus.busy", undefined],
  ]);
  expect(sources[0].lines[5]).toContain(HOSTILE);
});

test("JUnit counts failures, skips what is unknown, and escapes names", () => {
  const folder = scratch();
  const { report } = mixedRun(folder, 6);
  const xml = junitReport(
    { ...report, results: [...report.results, resultOf('a\0"&\uffff', "proved")] },
    "bus",
  );
  expect(xml).toContain('<testsuite name="bus" tests="7" failures="3" errors="0" skipped="1"');
  expect(xml).toContain('name="bus.&lt;/script&gt;&lt;b&gt;"');
  expect(xml).toContain('name="a\\x00&quot;&amp;\\uffff"');
  expect(xml).not.toContain("<b>");
});

test("JUnit follows what a project's tasks expect", () => {
  const results = [
    resultOf("p", "unknown", { task: "bounded" }),
    resultOf("p", "failed", { task: "broken" }),
    resultOf("p", "proved", { task: "surprise" }),
  ];
  const tasks = [
    { name: "bounded", mode: "bmc", status: "pass", expected: true },
    { name: "broken", mode: "prove", status: "fail", expected: true },
    { name: "surprise", mode: "prove", status: "pass", expected: false },
  ];
  const xml = junitReport(reportOf(results, { tasks }), "top");
  expect(xml).toContain('<testsuites name="wireproof" tests="4" failures="1" errors="0" skipped="0"');
  expect(xml).toContain('<testsuite name="top.surprise" tests="2" failures="1"');
});

test("a run that ends in an error still writes its reports", async () => {
  const folder = scratch();
  const report = reportOf([], { error: { message: "unknown name x", file: "a.sv", line: 2 } });
  const [html, junit] = [join(folder, "error.html"), join(folder, "error.xml")];
  await withReportFiles(["a.sv"], { html, junit }, async () => report);
  expect(readFileSync(html, "utf8")).toContain("<code>a.sv:2</code> unknown name x");
  expect(readFileSync(junit, "utf8")).toContain('<error message="unknown name x"');
});

test("a report that cannot be written, or would replace a source, is refused before the search", async () => {
  const folder = scratch();
  const source = join(folder, "precious.sv");
  writeFileSync(source, "module precious; endmodule");
  for (const junit of [source, folder, join(source, "below.xml")]) {
    const { error } = await withReportFiles([], { junit }, () => expect.unreachable());
    expect(error).toEqual({ message: expect.stringContaining("report"), file: junit, line: null });
  }
  expect(readFileSync(source, "utf8")).toBe("module precious; endmodule");
});
