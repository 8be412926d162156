import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { scratch } from "./support/scratch.js";

const EXAMPLES = fileURLToPath(new URL("../examples", import.meta.url));
const PROGRAM = fileURLToPath(new URL("../dist/wireproof.cjs", import.meta.url));

function check(folder, file) {
  const words = [PROGRAM, "check", file, "--json", "--timeout", "100", "--out", scratch()];
  return new Promise((resolve) => {
    execFile(process.execPath, words, { cwd: folder }, (error, output) => {
      resolve({ code: error?.code ?? 0, report: JSON.parse(output) });
    });
  });
}

function entries(folder, kind) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry[kind]() ? entry.name : []));
}

describe.each(entries(EXAMPLES, "isDirectory"))("examples/%s", (name) => {
  const folder = join(EXAMPLES, name);
  const files = entries(folder, "isFile").filter((file) => file !== "README.md");

  test("has a broken twin, and a README that names every file", () => {
    expect(files.some((file) => file.includes(".bug."))).toBe(true);
    expect(existsSync(join(folder, "README.md"))).toBe(true);
    const readme = readFileSync(join(folder, "README.md"), "utf8");
    expect(files.filter((file) => !readme.includes(file))).toEqual([]);
  });

  test.each(files)("%s", async (file) => {
    const { code, report } = await check(folder, file);
    expect(report.error).toBeNull();
    expect(code).toBe(file.includes(".bug.") ? 1 : 0);
    expect(report.results.some(({ verdict }) => verdict === "failed")).toBe(file.includes(".bug."));
    expect(report.results.filter(({ verdict, checked }) => verdict !== "unknown" && !checked)).toEqual([]);
  });
});
