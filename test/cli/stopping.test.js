import { chmodSync, existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { SAFE, UNSAFE, workspace } from "./run.js";

const posix = test.skipIf(process.platform === "win32");

test("a time-out exits 3 and says why", async () => {
  const { json } = workspace();
  const report = await json("check", "endless.btor2", "--timeout", "0.7", "--jobs", "1");
  expect(report).toMatchObject({ code: 3, error: null });
  expect(report.results[1]).toMatchObject({ verdict: "unknown", reason: expect.stringMatching(/time/) });
});

posix("Ctrl-C keeps the verdicts so far, and still writes reports", async () => {
  const { folder, start } = workspace();
  const { child, ended, prints } = start("check", "endless.btor2", "--junit", "stopped.xml");
  await prints(/proved +never/);
  child.kill("SIGINT");
  const { code, stdout } = await ended;
  expect(code).toBe(3);
  expect(stdout).toContain("1 unknown, 1 proved");
  expect(readFileSync(join(folder, "stopped.xml"), "utf8")).toContain(
    'tests="2" failures="0" errors="0" skipped="1"',
  );
});

posix("SIGTERM ends a running Yosys, and JSON is still printed", async () => {
  const { folder, write, start } = workspace();
  write("slow-yosys", `#!/bin/sh\ncd "${folder}"; echo $$ > new; mv new pid; exec sleep 60\n`);
  chmodSync(join(folder, "slow-yosys"), 0o755);
  write("top.sv", "module top (input a); always @* assert (a); endmodule\n");
  const { child, ended } = start("check", "top.sv", "--json", "--yosys", join(folder, "slow-yosys"));
  await vi.waitFor(() => expect(existsSync(join(folder, "pid"))).toBe(true), 20_000);
  child.kill("SIGTERM");
  const { code, stdout } = await ended;
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 3, results: [], error: null });
  const pid = Number(readFileSync(join(folder, "pid"), "utf8"));
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 10_000);
});

posix("a closed pipe stops the run quietly", async () => {
  const { start } = workspace();
  const { child, ended } = start("check", "endless.btor2");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 3, stderr: "" });
});

posix("watching survives an error and a replaced file", async () => {
  const { folder, write, start } = workspace();
  write("edited.aag", "aag 1");
  const { child, ended, prints } = start("check", "edited.aag", "--watch");
  await prints(/error:.*Watching/s);
  write("edited.aag", SAFE);
  await prints(/1 proved/);
  write("edited.tmp", UNSAFE);
  renameSync(join(folder, "edited.tmp"), join(folder, "edited.aag"));
  await prints(/1 failed/);
  child.kill("SIGINT");
  expect((await ended).code).toBe(1);
});
