/** The public library API. Each job loads its code when it is first called, so importing this is cheap. */
import type { Report } from "./core/result.js";
import type { ReportFileOptions } from "./report/files.js";
import { errorReport } from "./report/outcome.js";
import type { CheckOptions as SearchOptions } from "./verify/options.js";
import type { RecheckOptions as EvidenceOptions } from "./verify/recheck.js";
import type { SatOptions, SatResult } from "./verify/sat.js";
import type { WatchHandlers } from "./verify/watch.js";

export type { SourcePosition, Warning } from "./core/diagnostic.js";
export type { ProgressEvent, Report, ReportedError, Result, TaskOutcome, Verdict } from "./core/result.js";
export { exitCode } from "./report/outcome.js";
export type { SatOptions, SatResult };

export interface CheckOptions extends SearchOptions, ReportFileOptions {}
export interface RecheckOptions extends EvidenceOptions, ReportFileOptions {}
export interface WatchOptions extends CheckOptions, WatchHandlers {}

type Job = (options: SearchOptions) => Promise<Report>;

async function run(inputs: readonly string[], options: CheckOptions, job: Job): Promise<Report> {
  const safely: Job = (jobOptions) => job(jobOptions).catch(errorReport);
  if (!options.html && !options.junit) return safely(options);
  const { withReportFiles } = await import("./report/files.js");
  return withReportFiles(inputs, options, safely);
}

/** Proves or refutes everything that `files` state. It never rejects: errors are part of the report. */
export function check(files: readonly string[], options: CheckOptions = {}): Promise<Report> {
  return run(files, options, async (rest) => (await import("./verify/check.js")).check(files, rest));
}

/** Checks saved evidence against its sources again, with no search. It never rejects. */
export function recheck(evidence: string, options: RecheckOptions = {}): Promise<Report> {
  return run([evidence], options, async (rest) =>
    (await import("./verify/recheck.js")).recheck(evidence, rest),
  );
}

/** Runs `check` now, and again whenever a file that it read changes. Resolves when `signal` aborts. */
export async function watch(files: readonly string[], options: WatchOptions): Promise<void> {
  const { watchFiles } = await import("./verify/watch.js");
  return watchFiles(files, options, (hooks) => check(files, { ...options, ...hooks }));
}

/** Decides a DIMACS file. Bad input rejects with an error that has `file` and `line`. */
export async function sat(file: string, options: SatOptions = {}): Promise<SatResult> {
  return (await import("./verify/sat.js")).sat(file, options);
}
