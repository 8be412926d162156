/** Runs the built command line as a user's shell would. */
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, vi } from "vitest";
import { scratch } from "../support/scratch.js";

const MAIN = fileURLToPath(new URL("../../dist/wireproof.cjs", import.meta.url));

/** A latch that stays 0, and one that toggles. Each is a bad state. */
export const SAFE = "aag 1 0 1 0 0 1\n2 2\n2\nb0 stays_low\n";
export const UNSAFE = "aag 1 0 1 0 0 1\n2 3\n2\nb0 stays_low\n";

/** `never` is proved at once. `far` needs a 64-bit counter to fill, so no search ever settles it. */
const ENDLESS = `1 sort bitvec 1
2 sort bitvec 64
3 zero 2
4 state 2 count
5 init 2 4 3
6 inc 2 4
7 next 2 4 6
8 redand 1 4
9 zero 1
10 bad 9 never
11 bad 8 far
`;

/** A folder with the designs above and `files` in it, and ways to run the command line there. */
export function workspace(files) {
  const folder = scratch({ "safe.aag": SAFE, "unsafe.aag": UNSAFE, "endless.btor2": ENDLESS, ...files });
  const write = (name, text) => writeFileSync(join(folder, name), text);

  const start = (...args) => {
    const env = { ...process.env, NO_COLOR: "1" };
    const child = spawn(process.execPath, [MAIN, ...args], { cwd: folder, env });
    onTestFinished(() => child.kill("SIGKILL"));
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    const ended = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output })));
    const prints = (pattern) =>
      vi.waitFor(() => expect(output.stdout + output.stderr).toMatch(pattern), 20_000);
    return { child, ended, prints };
  };
  const run = (...args) => start(...args).ended;
  const json = async (...args) => {
    const { code, stdout, stderr } = await run(...args, "--json");
    expect(stderr).not.toMatch(/^\s+at /m);
    return { code, ...JSON.parse(stdout) };
  };
  return { folder, write, start, run, json };
}
