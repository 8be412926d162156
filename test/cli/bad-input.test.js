import { expect, test } from "vitest";
import { workspace } from "./run.js";

const inModule = (body) => `module top (input clk, input a);\n  ${body}\nendmodule\n`;

test.each([
  ["safe.aag", /try: wireproof check safe.aag/],
  ["check", /no files/],
  ["check safe.aag --timeot 3", /did you mean --timeout/],
  ["check safe.aag --engine magic", /magic/],
  ["check missing.sv", /no (such )?file/],
  ["recheck safe.aag", /evidence/],
])("'wireproof %s' exits 2 with one JSON object", async (line, message) => {
  const { json } = workspace();
  const report = await json(...line.split(" "));
  expect(report).toMatchObject({ code: 2, schema: 1, results: [], warnings: [] });
  expect(report.error.message).toMatch(message);
});

test.each([
  ["truncated.aag", "aag 3 2 0 1 1\n2\n4\n6\n", /ends|truncated|short/],
  ["cyclic.aag", "aag 2 0 0 1 2\n2\n2 4 4\n4 2 2\n", /cycl|itself/, expect.any(Number)],
  ["huge.aig", "aig 4000000000 4000000000 0 1 0\n2\n", /limit|large|at most/, 1],
  ["nothing.aag", "aag 1 1 0 0 0\n2\n", /nothing to check/i],
  [
    "sorts.btor2",
    "1 sort bitvec 1\n2 sort bitvec 2\n3 input 1\n4 input 2\n5 and 1 3 4\n6 bad 5\n",
    /bv|bit/,
    5,
  ],
  ["syntax.sv", inModule("always @(posedge clk) assert (a +);"), /syntax|expected/, 2],
  ["name.sv", inModule("always @(posedge clk) assert (typo);"), /typo/, 2],
  ["module.sv", inModule("absent part (.a(a)); always @(posedge clk) assert (a);"), /absent/, 2],
])("%s exits 2 with the cause and position", async (file, text, message, line) => {
  const { write, json } = workspace();
  write(file, text);
  const { code, error } = await json("check", file);
  expect(error).toMatchObject({ message: expect.stringMatching(message), file, ...(line && { line }) });
  expect(code).toBe(2);
});

test("as text, an error goes to standard error with its source line", async () => {
  const { write, run } = workspace();
  write("word.btor2", "1 sort bitvec 1\n2 imput 1\n");
  const { code, stdout, stderr } = await run("check", "word.btor2");
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^word.btor2:2: error: .*imput.*\n +2 \| 2 imput 1\n$/);
});
