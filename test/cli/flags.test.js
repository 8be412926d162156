import { Command } from "commander";
import { expect, test } from "vitest";
import { addSharedFlags, optionsFrom, separateBareHtml } from "../../src/cli/flags.js";

function parse(line) {
  const command = addSharedFlags(new Command().argument("[files...]"));
  command.exitOverride().configureOutput({ outputError: () => {} });
  command.parse(separateBareHtml(line.split(" ")), { from: "user" });
  return { files: command.args, ...optionsFrom(command.opts()) };
}

test("flags become the library's options", () => {
  expect(
    parse("a.sv -DA -D B=x=y -D C= -Iinc -I more -P N=8'hff -f l.f b.sv --timeout 1.5 --memory 2G --seed 0"),
  ).toEqual({
    files: ["a.sv", "b.sv"],
    defines: { A: "1", B: "x=y", C: "" },
    includeDirectories: ["inc", "more"],
    parameters: { N: "8'hff" },
    fileLists: ["l.f"],
    timeout: 1.5,
    memory: 2048,
    seed: 0,
  });
});

test.each([
  ["--html a.sv", true],
  ["a.sv --html", true],
  ["--html --json a.sv", true],
  ["--html r.html a.sv", "r.html"],
  ["--html=page a.sv", "page"],
])("%s checks a.sv", (line, html) => {
  expect(parse(line)).toEqual({ files: ["a.sv"], html });
});

test.each([
  "--timeout 0",
  "--timeout -1",
  "--timeout 5m",
  "--timeout 99999999",
  "--memory lots",
  "--memory 0",
  "--jobs 0",
  "--jobs 1.5",
  "--jobs 1000",
  "--depth 0",
  "--seed 0x10",
  "-P WIDTH",
  "-P WIDTH=",
  "-D 1x",
  "--out=",
])("%s is refused", (line) => {
  expect(() => parse(line)).toThrow(/is invalid/);
});
