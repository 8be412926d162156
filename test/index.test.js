import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { workspace } from "./cli/run.js";

function check(name, options) {
  const { folder } = workspace();
  return library.check([join(folder, name)], { out: join(folder, "out"), ...options });
}

test("the public functions are the documented ones", () => {
  expect(Object.keys(library).sort()).toEqual(["check", "exitCode", "recheck", "sat", "watch"]);
});

test("runs can overlap, and errors do not reject", async () => {
  const reports = await Promise.all(["safe.aag", "unsafe.aag", "missing.aag"].map((name) => check(name)));
  expect(reports.map(library.exitCode)).toEqual([0, 1, 2]);
});

test("an abort resolves with the verdicts so far", async () => {
  const stop = new AbortController();
  const onProgress = ({ type }) => type === "result" && stop.abort();
  const { results } = await check("endless.btor2", { signal: stop.signal, onProgress });
  expect(results.map(({ verdict }) => verdict)).toEqual(["proved", "unknown"]);
});
