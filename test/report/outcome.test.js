import { expect, test } from "vitest";
import { InputError } from "../../src/core/diagnostic.js";
import { errorReport, exitCode, explain } from "../../src/report/outcome.js";
import { reportOf, resultOf } from "./fixtures.js";

test.each([
  [["proved", "covered"], 0],
  [["proved", "failed", "unknown"], 1],
  [["covered", "unreachable"], 1],
  [["proved", "unknown"], 3],
  [[], 3],
])("verdicts %j exit with %i", (verdicts, code) => {
  expect(exitCode(reportOf(verdicts.map((verdict) => resultOf("p", verdict))))).toBe(code);
});

test.each([
  ["pass", true, "unknown", 0],
  ["fail", true, "failed", 0],
  ["pass", false, "proved", 1],
  ["fail", false, "failed", 1],
  ["error", false, "proved", 2],
  ["timeout", false, "proved", 3],
  ["unknown", false, "unknown", 3],
])(
  "a task with status %s, expected: %s, and a result %s exits with %i",
  (status, expected, verdict, code) => {
    const tasks = [
      { name: "first", mode: "prove", status: "pass", expected: true },
      { name: "second", mode: "bmc", status, expected },
    ];
    expect(exitCode(reportOf([resultOf("p", verdict)], { tasks }))).toBe(code);
  },
);

test("an error outranks every verdict", () => {
  const results = [resultOf("p", "failed")];
  const input = errorReport(new InputError("no", { file: "a.sv", line: 3 }));
  expect(input.error).toEqual({ message: "no", file: "a.sv", line: 3 });
  expect(exitCode({ ...input, results })).toBe(2);
  expect(exitCode({ ...errorReport(new TypeError("oops")), results })).toBe(4);
});

test("a verdict that is not checked says what it trusts", () => {
  expect(explain(resultOf("p", "proved", { checked: false, trusted: "Z3" }))).toBe(
    "by bmc, not checked: trusts Z3",
  );
});
