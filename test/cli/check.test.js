import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "./run.js";

test("a proof exits 0, and its certificate can be checked again", async () => {
  const { json } = workspace();
  const report = await json("check", "safe.aag");
  expect(report).toMatchObject({ code: 0, schema: 1, warnings: [], error: null });
  expect(report.results).toMatchObject([{ name: "stays_low", verdict: "proved", checked: true }]);
  const again = await json("recheck", report.results[0].evidence, "-P", "N=2");
  expect(again).toMatchObject({ code: 0, results: [{ verdict: "proved", checked: true }] });
  expect(again.warnings).toMatchObject([{ code: "ignored-option" }]);
  expect((await json("recheck", report.results[0].evidence, "unsafe.aag")).code).toBe(2);
});

test("a failure exits 1, with a table, a waveform and both reports", async () => {
  const { folder, run, json } = workspace();
  const { code, stdout } = await run(
    "check",
    "--html",
    "unsafe.aag",
    "--junit",
    "ci/out.xml",
    "--out",
    "there",
  );
  expect(code).toBe(1);
  expect(stdout).toMatch(/failed +stays_low .* at step 1/);
  expect(stdout).toMatch(/ 0 +1\n +\^ fails/);
  const waveform = /waveform +(.*)/.exec(stdout)[1];
  expect(existsSync(join(folder, waveform))).toBe(true);
  expect(readFileSync(join(folder, "there/report.html"), "utf8")).toContain("Counterexample");
  expect(readFileSync(join(folder, "ci/out.xml"), "utf8")).toContain('failures="1"');
  expect(await json("recheck", waveform)).toMatchObject({
    code: 1,
    results: [{ verdict: "failed", depth: 1 }],
  });
});

test("a search that reaches its bound exits 3", async () => {
  const { json } = workspace();
  const report = await json("check", "endless.btor2", "--depth", "5");
  expect(report.code).toBe(3);
  expect(report.results[1]).toMatchObject({ name: "far", verdict: "unknown", depth: 5, checked: false });
});

test("help and the version exit 0", async () => {
  const { run } = workspace();
  expect(await run("--help")).toMatchObject({ code: 0, stdout: expect.stringContaining("Exit codes") });
  expect(await run("--version")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
  });
});
