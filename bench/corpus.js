// Runs one folder of the corpus, one file and one tool at a time.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cactusPlot } from "./cactus.js";
import { judge, summarise } from "./score.js";
import { SUITES } from "./tools.js";

/** No tool changes its course with the limit, so a longer run also gives the figures for this one. */
const STANDARD_SECONDS = 10;

function readExpected(folder) {
  const [, ...rows] = readFileSync(join(folder, "expected.tsv"), "utf8").trim().split(/\r?\n/);
  return rows
    .map((row) => row.split("\t"))
    .map(([file, verdicts]) => ({ file, expected: verdicts.split(",") }));
}

function describeRun({ status, seconds, mebibytes, engines = [], error }) {
  const word = status === "solved" || status === "unsolved" ? status : status.toUpperCase();
  return `${word.padEnd(9)} ${seconds.toFixed(2).padStart(6)} s ${mebibytes.toFixed(0).padStart(5)} MiB ${(error ?? engines.join("+")).padEnd(10)}`;
}

function describeSummary({
  files,
  solved,
  wrong,
  unchecked,
  errors,
  properties,
  settled,
  par2,
  mebibytes,
  checkingShare,
}) {
  return [
    `solved ${solved} of ${files}`,
    `wrong ${wrong}`,
    unchecked > 0 && `unchecked ${unchecked}`,
    errors > 0 && `errors ${errors}`,
    properties > files && `properties settled and checked ${settled} of ${properties}`,
    `PAR-2 ${par2.toFixed(1)} s`,
    `peak memory ${mebibytes.toFixed(0)} MiB`,
    checkingShare !== null && `checking ${(100 * checkingShare).toFixed(1)}% of the time on proved files`,
  ]
    .filter(Boolean)
    .join(", ");
}

export async function runCorpus(suite, { corpus, timeout, filter, peer, flags }) {
  const folder = join(corpus, suite);
  const rows = readExpected(folder).filter(({ file }) =>
    filter.split(",").some((text) => file.includes(text)),
  );
  if (rows.length === 0) throw new Error(`no file of ${folder} has "${filter}" in its name`);
  const tools = Object.keys(SUITES[suite]).slice(0, peer ? undefined : 1);
  const width = Math.max(...rows.map(({ file }) => file.length));
  for (const row of rows) {
    for (const [place, tool] of tools.entries()) {
      const run = await SUITES[suite][tool](join(folder, row.file), timeout, place === 0 ? flags : []);
      row[tool] = judge(run, row.expected, timeout);
    }
    const runs = tools.map((tool) => `${tool} ${describeRun(row[tool])}`).join(" | ");
    console.log(`${row.file.padEnd(width)} ${row.expected[0].padEnd(6)} ${runs}`.trimEnd());
  }

  const figuresAt = (limit) => {
    const judged = (tool) => rows.map((row) => judge(row[tool], row.expected, limit));
    const summary = Object.fromEntries(tools.map((tool) => [tool, summarise(judged(tool), limit)]));
    console.log(`\nAt ${limit} s a file:`);
    for (const tool of tools) console.log(`${tool}: ${describeSummary(summary[tool])}`);
    const [ours, theirs] = Object.values(summary);
    const ratio = (field) => (ours[field] / theirs[field]).toFixed(2);
    if (theirs) console.log(`Wireproof / ${tools[1]}: solved ${ratio("solved")}, PAR-2 ${ratio("par2")}`);
    return summary;
  };
  if (timeout > STANDARD_SECONDS) figuresAt(STANDARD_SECONDS);
  const summary = figuresAt(timeout);
  const ours = summary.Wireproof;
  const timesOf = (tool) =>
    rows.filter((row) => row[tool].status === "solved").map((row) => row[tool].seconds);
  const times = Object.fromEntries(tools.map((tool) => [tool, timesOf(tool)]));
  return {
    figures: { summary, files: rows },
    plot: cactusPlot(`${suite}: ${rows.length} files, ${timeout} s each`, times, rows.length, timeout),
    sound: ours.wrong + ours.unchecked + ours.errors === 0,
  };
}
