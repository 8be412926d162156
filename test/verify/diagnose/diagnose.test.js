import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exitCode } from "../../../src/index.js";
import { checkText, counter } from "../../support/circuits.js";

const messages = ({ warnings }, code) =>
  warnings.filter((warning) => warning.code === code).map(({ message }) => message);

test("clashing assumptions are named, without the innocent ones, with the cycle", async () => {
  const report = await checkText(
    "top.sv",
    `module top (input clk, a, b, c);
      reg [3:0] count = 0;
      always @(posedge clk) count <= count + 1;
      always @* begin
        bystander: assume (c);
        late: assume (count != 5 || a);
        other: assume (c || b);
        chain: assume (!a || b);
        never: assume (!b);
        small_count: assert (count < 9);
      end
    endmodule`,
  );
  const [message] = messages(report, "contradictory-assumptions");
  expect(message.match(/top\.\w+(?= \()/g).sort()).toEqual(["top.chain", "top.late", "top.never"]);
  expect(message).toContain("in cycle 5");
  expect([report.verdicts, exitCode(report)]).toEqual([["proved", "unreachable"], 1]);
});

test("a circuit file whose constraints allow no run gets a warning, and one that has runs does not", async () => {
  const constrained = (lines) => checkText("c.btor2", counter(4, 9, [12], lines));
  const [clash, fine] = [
    await constrained(["20 constraint 3", "21 constraint -3"]),
    await constrained(["20 constraint 3"]),
  ];
  expect(messages(clash, "contradictory-assumptions")).toEqual([expect.stringContaining("in cycle 0")]);
  expect([clash.verdicts, fine.verdicts, fine.warnings]).toEqual([["proved"], ["proved"], []]);
});

test("fairness that no run can have is reported", async () => {
  const report = await checkText(
    "c.btor2",
    counter(4, 9, [], ["20 constraint -3", "21 fair 3", "22 justice 1 9"]),
  );
  expect(report.verdicts).toEqual(["proved"]);
  expect(messages(report, "contradictory-assumptions")).toEqual([expect.stringContaining("for ever")]);
});

test("the README's tutorial goes as it says, and only a missing reset is blamed on the reset", async () => {
  const readme = readFileSync(new URL("../../../README.md", import.meta.url), "utf8");
  const [, timer] = /```systemverilog\n(.*?)```/s.exec(readme);
  const broken = timer.replace("count == 9 ?", "count == 10 ?");
  const unreset = await checkText("timer.sv", timer);
  expect(unreset.verdicts).toEqual(["failed", "proved", "covered"]);
  expect(messages(unreset, "missing-reset")).toEqual([expect.stringMatching(/in_range .* --reset 'rst'/)]);
  expect(messages(await checkText("timer.sv", broken), "missing-reset")).toEqual([]);
  const reset = await checkText("timer.sv", timer, { reset: "rst" });
  expect([reset.verdicts, reset.warnings]).toEqual([["proved", "proved", "covered"], []]);
  expect(reset.results[1].example).toMatch(/\.vcd$/);
  expect((await checkText("timer.sv", broken, { reset: "rst" })).verdicts).toEqual([
    "failed",
    "failed",
    "covered",
  ]);
});
