/** JUnit XML: a test case for each property, and for a `.sby` project a suite for each task. */
import type { Report, ReportedError, Result, TaskOutcome } from "../core/result.js";
import { evidenceFiles, explain, explainTask, STANDINGS, showPlace, taskStanding } from "./outcome.js";
import { escapeMarkup } from "./text.js";

interface TestCase {
  readonly name: string;
  readonly seconds: number;
  readonly source?: Pick<ReportedError, "file" | "line"> | null;
  readonly problem?: { readonly tag: "failure" | "error" | "skipped"; readonly type: string };
  readonly message: string;
  readonly details: readonly string[];
}

type Attributes = Readonly<Record<string, string | number | null | undefined>>;

function open(tag: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value)).replaceAll("\n", "&#10;")}"`);
  return `<${tag}${pairs.join("")}>`;
}

/** In a task that ends as its project expects, nothing counts against the build. */
function resultCase(result: Result, step: string, task?: TaskOutcome): TestCase {
  const { name, verdict, seconds, source } = result;
  const standing = task?.expected ? "good" : STANDINGS[verdict];
  const tag = standing === "bad" ? "failure" : "skipped";
  return {
    name,
    seconds,
    source,
    problem: standing === "good" ? undefined : { tag, type: verdict },
    message: `${verdict}${verdict === "unknown" ? ":" : ""} ${explain(result, step)}`.replace(/:? $/, ""),
    details: [showPlace(source), ...evidenceFiles(result).map(([label, path]) => `${label}: ${path}`)],
  };
}

/** A task can go wrong although none of its properties does, such as one that was expected to fail. */
function taskCases(task: TaskOutcome, cases: readonly TestCase[]): TestCase[] {
  if (task.expected || cases.some(({ problem }) => problem !== undefined)) return [];
  const tag = task.status === "error" ? "error" : taskStanding(task) === "bad" ? "failure" : "skipped";
  const problem = { tag, type: task.status } as const;
  return [{ name: task.name, seconds: 0, problem, message: explainTask(task), details: [] }];
}

function errorCase(error: ReportedError): TestCase {
  const problem = { tag: "error", type: error.internal ? "internal" : "input" } as const;
  const details = [showPlace(error)];
  return { name: "wireproof", seconds: 0, source: error, problem, message: error.message, details };
}

function totals(cases: readonly TestCase[]): Attributes {
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  // Properties are checked side by side, so their times do not add up.
  const time = cases.reduce((longest, { seconds }) => Math.max(longest, seconds), 0).toFixed(3);
  return {
    tests: cases.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
    time,
  };
}

function caseLines(classname: string, test: TestCase): string[] {
  const { name, seconds, source, problem, message, details } = test;
  const text = escapeMarkup([message, ...details].filter((line) => line !== "").join("\n"));
  const type = problem?.tag === "skipped" ? undefined : problem?.type;
  const body = problem
    ? `${open(problem.tag, { message, type })}${text}</${problem.tag}>`
    : `<system-out>${text}</system-out>`;
  const attributes = { name, classname, time: seconds.toFixed(3), file: source?.file, line: source?.line };
  return [`    ${open("testcase", attributes)}`, `      ${body}`, "    </testcase>"];
}

export function junitReport(report: Report, title: string, step = "step"): string {
  const { results, tasks = [], warnings, error } = report;
  const suites = tasks.map((task) => {
    const cases = results
      .filter((result) => result.task === task.name)
      .map((each) => resultCase(each, step, task));
    return { name: `${title}.${task.name}`, cases: [...cases, ...taskCases(task, cases)] };
  });
  const others = results
    .filter((result) => !tasks.some(({ name }) => name === result.task))
    .map((result) => resultCase(result, step));
  if (error !== null) others.push(errorCase(error));
  if (others.length > 0 || suites.length === 0) suites.push({ name: title, cases: others });
  const notes = warnings.map(({ source, message }) =>
    [showPlace(source), "warning", message].filter(Boolean).join(": "),
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    open("testsuites", { name: "wireproof", ...totals(suites.flatMap(({ cases }) => cases)) }),
    ...suites.flatMap(({ name, cases }, place) => [
      `  ${open("testsuite", { name, ...totals(cases) })}`,
      ...cases.flatMap((test) => caseLines(name, test)),
      ...(place === 0 && notes.length > 0
        ? [`    <system-err>${escapeMarkup(notes.join("\n"))}</system-err>`]
        : []),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}
