import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchFiles } from "../../src/verify/watch.js";
import { reportOf, resultOf } from "../report/fixtures.js";
import { scratch } from "../support/scratch.js";

/** Watches a toy job: top.sv names one included file, whose text is the name of the only result. */
function watching(included) {
  const folder = scratch();
  const [top, include] = [join(folder, "top.sv"), join(folder, "part.svh")];
  writeFileSync(top, "");
  if (included !== undefined) writeFileSync(include, included);
  const seen = [];
  const stop = new AbortController();
  const run = async ({ onProgress, signal }) => {
    let text;
    try {
      text = readFileSync(include, "utf8");
    } catch {
      return reportOf([], { error: { message: "missing", file: top, line: 1 } });
    }
    onProgress({ type: "design", design: { files: [top, include] } });
    if (text === "slow") await new Promise((resolve) => signal.addEventListener("abort", resolve));
    return reportOf([resultOf(text, "proved")]);
  };
  const options = {
    signal: stop.signal,
    onReport: ({ results, error }) => seen.push(error?.message ?? results[0].name),
    onChange: (file) => seen.push(basename(file)),
  };
  const done = watchFiles([top], options, run);
  onTestFinished(() => stop.abort());
  const reaches = (...expected) => vi.waitFor(() => expect(seen).toEqual(expected), { timeout: 20_000 });
  return { include, reaches, stop, done };
}

test("follows an included file that appears late and is then replaced", async () => {
  const { include, reaches } = watching();
  await reaches("missing");
  writeFileSync(include, "one");
  await reaches("missing", "part.svh", "one");
  writeFileSync(`${include}.new`, "two");
  renameSync(`${include}.new`, include);
  await reaches("missing", "part.svh", "one", "part.svh", "two");
});

test("a change cuts a run short, and its stale report is dropped", async () => {
  const { include, reaches } = watching("slow");
  writeFileSync(include, "quick");
  await reaches("part.svh", "quick");
});

test("stopping reports the run under way", async () => {
  const { reaches, stop, done } = watching("slow");
  stop.abort();
  await done;
  await reaches("slow");
});
