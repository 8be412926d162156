/** What a report comes to: its exit code, and the words that every kind of output uses for it. */
import { sep } from "node:path";
import type { SourcePosition } from "../core/diagnostic.js";
import type { Report, Result, TaskOutcome, Verdict } from "../core/result.js";
import type { TransitionSystem } from "../core/system.js";
import { reportedError } from "../verify/errors.js";

export type Standing = "good" | "bad" | "open";

/** Worst first, which is the order in which reports list them. */
export const STANDINGS: Readonly<Record<Verdict, Standing>> = {
  failed: "bad",
  unreachable: "bad",
  unknown: "open",
  proved: "good",
  covered: "good",
};

export function taskStanding({ status, expected }: TaskOutcome): Standing {
  if (expected) return "good";
  return status === "unknown" || status === "timeout" ? "open" : "bad";
}

/** 0 all proved or covered; 1 failed or unreachable; 2 bad input; 3 unknown; 4 internal error. */
export function exitCode({ error, results, tasks }: Report): 0 | 1 | 2 | 3 | 4 {
  if (error !== null) return error.internal ? 4 : 2;
  if (tasks?.some(({ status, expected }) => status === "error" && !expected)) return 2;
  const standings = tasks?.map(taskStanding) ?? results.map(({ verdict }) => STANDINGS[verdict]);
  if (standings.includes("bad")) return 1;
  // A run that was stopped before it knew the properties has shown nothing.
  return standings.length === 0 || standings.includes("open") ? 3 : 0;
}

/** The report of a run that ended in `cause`. */
export function errorReport(cause: unknown): Report {
  return { schema: 1, results: [], warnings: [], error: reportedError(cause) };
}

/** Tells results apart: names are unique only within a task. */
export function resultKey({ task, name }: Result): string {
  return JSON.stringify([task, name]);
}

/** The verdicts that occur, worst first, with how often. */
export function tally(results: readonly Result[]): [Verdict, number][] {
  return (Object.keys(STANDINGS) as Verdict[])
    .map((verdict): [Verdict, number] => [verdict, results.filter((each) => each.verdict === verdict).length])
    .filter(([, count]) => count > 0);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function showSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}

type Place = { readonly [Key in "file" | "line"]: SourcePosition[Key] | null };

/** `file:line`, without the working folder in front. */
export function showPlace(place: Place | null | undefined): string {
  if (!place?.file) return "";
  const here = process.cwd() + sep;
  const file = place.file.startsWith(here) ? place.file.slice(here.length) : place.file;
  return place.line ? `${file}:${place.line}` : file;
}

/** A step is a cycle only where the design has a single clock. */
export function stepName(system: TransitionSystem | undefined): "cycle" | "step" {
  return system?.clock === undefined ? "step" : "cycle";
}

/** What there is to say beyond the verdict, such as "at cycle 5, by bmc". */
export function explain(result: Result, step = "step"): string {
  const { verdict, depth, loop, engine, reason, checked, trusted } = result;
  const parts: string[] = [];
  if (verdict === "unknown") {
    if (depth) parts.push(`no trace within ${counted(depth, step)}`);
    // The reason of a bounded search only repeats its depth.
    if (reason && !(depth && reason.startsWith("no trace"))) parts.push(reason);
    return parts.join("; ");
  }
  if (loop !== undefined) {
    parts.push(`looping through ${loop === depth ? `${step} ${loop}` : `${step}s ${loop} to ${depth}`}`);
  } else if (depth !== undefined && (verdict === "failed" || verdict === "covered")) {
    parts.push(`at ${step} ${depth}`);
  }
  if (engine !== null) parts.push(`by ${engine}`);
  if (!checked) parts.push(trusted ? `not checked: trusts ${trusted}` : "not checked");
  return parts.join(", ");
}

export function explainTask({ name, mode, status, expected }: TaskOutcome): string {
  const remark = expected ? ", as expected" : ", which was not expected";
  return `task ${name} (${mode}): ${status}${expected && status === "pass" ? "" : remark}`;
}

/** The files that belong to a result, each with what it is. */
export function evidenceFiles(result: Result): [label: string, path: string][] {
  const traced = result.verdict === "failed" || result.verdict === "covered";
  const files: [string, string | null | undefined][] = [
    [traced ? "waveform" : "certificate", result.evidence],
    ["witness", result.witness],
    ["testbench", result.testbench],
    ["example", result.example],
  ];
  return files.filter((file): file is [string, string] => Boolean(file[1]));
}
