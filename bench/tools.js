// Each tool runs one file and gives { verdicts, seconds, mebibytes }, with one verdict for each property.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measure, WIREPROOF } from "./process.js";

/** How long Wireproof may overrun its own time limit before it is killed. Such a run is unsolved either way. */
const GRACE_SECONDS = 3;
const ABC_PREPARATION = "logic; undc; strash; zero; fold";
const ABC_ENGINES = ["lcorr; dc2; scorr; pdr", "bmc3"];

function failureOf({ code, stderr }) {
  return `exit ${code}: ${stderr.trim().split("\n").at(-1)}`;
}

function parseReport(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function wireproofCheck(file, limit, flags = []) {
  const out = mkdtempSync(join(tmpdir(), "wireproof-bench-"));
  const command = [...WIREPROOF, "check", file, "--json", "--timeout", String(limit), "--out", out, ...flags];
  const run = await measure(command, limit + GRACE_SECONDS).finally(() =>
    rmSync(out, { recursive: true, force: true }),
  );
  const report = parseReport(run.stdout);
  const results = report?.results ?? [];
  const settled = results.filter(({ verdict }) => verdict !== "unknown");
  return {
    verdicts: results.map(({ verdict }) => verdict),
    seconds: run.seconds,
    mebibytes: run.mebibytes,
    unchecked: settled.filter(({ checked }) => !checked).length,
    checkSeconds: results.reduce((sum, { checkSeconds = 0 }) => sum + checkSeconds, 0),
    engines: [...new Set(settled.map(({ engine }) => engine))],
    error: report === undefined && !run.killed ? failureOf(run) : report?.error?.message,
  };
}

function satSolver(command) {
  return async (file, limit, flags = []) => {
    const run = await measure([...command, file, ...flags], limit);
    const verdict = { 10: "sat", 20: "unsat" }[run.code] ?? "unknown";
    const crashed = verdict === "unknown" && run.code !== 0 && !run.killed;
    return {
      verdicts: [verdict],
      seconds: run.seconds,
      mebibytes: run.mebibytes,
      error: crashed ? failureOf(run) : undefined,
    };
  };
}

function abcVerdict({ stdout }) {
  if (/was asserted in frame/.test(stdout)) return "failed";
  return /Property proved|Explored all reachable states/.test(stdout) ? "proved" : "unknown";
}

/** Two processes; the first answer counts, and their memory adds up. */
async function abcRace(file, limit) {
  const race = new AbortController();
  let first;
  const runs = await Promise.all(
    ABC_ENGINES.map(async (engine) => {
      const run = await measure(
        ["berkeley-abc", "-c", `read "${file}"; ${ABC_PREPARATION}; ${engine}`],
        limit,
        race.signal,
      );
      if (abcVerdict(run) !== "unknown") {
        first ??= run;
        race.abort();
      }
      return run;
    }),
  );
  return {
    verdicts: [first ? abcVerdict(first) : "unknown"],
    seconds: first?.seconds ?? Math.max(...runs.map(({ seconds }) => seconds)),
    mebibytes: runs[0].mebibytes + runs[1].mebibytes,
  };
}

/** For each folder of the corpus, the tools that run it by name. Wireproof comes first. */
export const SUITES = {
  aiger: { Wireproof: wireproofCheck, ABC: abcRace },
  btor2: { Wireproof: wireproofCheck },
  arrays: { Wireproof: wireproofCheck },
  liveness: { Wireproof: wireproofCheck },
  cnf: { Wireproof: satSolver([...WIREPROOF, "sat"]), CaDiCaL: satSolver(["cadical", "-q", "-n"]) },
};
