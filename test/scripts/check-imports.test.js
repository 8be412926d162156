import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.js";

function checkImports(files) {
  return spawnSync(process.execPath, ["scripts/check-imports.js", scratch(files)], { encoding: "utf8" });
}

test("imports that point downward pass", () => {
  const files = {
    "cli/main.ts": 'import { a } from "../index.js";',
    "certify/check.ts": 'import { a } from "../core/term.js";\nimport { b } from "../solvers/sat/solver.js";',
  };
  expect(checkImports(files).status).toBe(0);
});

test.each([
  [
    "core/a.ts",
    '\nimport type { A } from "../engines/b.js";',
    "core/a.ts:2: imports engines/b.js, which is in a higher",
  ],
  ["formats/x/a.ts", 'await import("../../verify/read.js");', "higher layer"],
  ["verify/a.ts", 'export { a } from "../index.js";', "higher layer"],
  ["certify/a.ts", 'import { a } from "../solvers/aig/blast.js";', "the checker may import only"],
  ["certify/a.ts", 'import { a } from "../core/rewrite/rewriter.js";', "the checker may import only"],
  ["misc/a.ts", "", "in no layer"],
])("%s with %j fails", (file, text, message) => {
  const { status, stdout } = checkImports({ [file]: text });
  expect(stdout).toContain(message);
  expect(status).toBe(1);
});
