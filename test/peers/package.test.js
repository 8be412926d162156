// Installs what is committed, the ways that users do. These tests use the npm registry.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratch } from "../support/scratch.js";

const DESIGN = `module counter (input clk, input enable);
  reg [3:0] count = 0;
  always @(posedge clk) if (enable) count <= count == 9 ? 0 : count + 1;
  decimal: assert property (@(posedge clk) count == 9 && enable |=> count == 0);
  always @(posedge clk) small_enough: assert (count < 10);
endmodule
`;
const USER_FILES = {
  "package.json": "{}",
  "design.sv": DESIGN,
  "library.mjs":
    'import { check } from "wireproof";\nconsole.log(JSON.stringify(await check(["design.sv"])));',
};

const root = mkdtempSync(join(tmpdir(), "wireproof-"));
const clone = join(root, "clone");

/** Runs a command as a new user would: with an empty cache, and without this checkout's tools on the path. */
function run(folder, command, ...args) {
  const PATH = process.env.PATH.split(":")
    .filter((entry) => !entry.includes("node_modules"))
    .join(":");
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH,
    XDG_CACHE_HOME: join(folder, "node_modules/.user-cache"),
  };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function expectProofs(json) {
  const { results } = JSON.parse(json);
  expect(results.map(({ verdict, checked }) => [verdict, checked])).toEqual(Array(2).fill(["proved", true]));
  return results;
}

function installAndCheck(specifier) {
  const folder = scratch(USER_FILES);
  run(folder, "npm", "install", "--no-audit", "--no-fund", specifier);
  const [{ evidence }] = expectProofs(
    run(folder, "npx", "--no", "wireproof", "check", "design.sv", "--json"),
  );
  run(folder, "npx", "--no", "wireproof", "recheck", evidence);
  expectProofs(run(folder, process.execPath, "library.mjs"));
  expect(readdirSync(join(folder, "node_modules/.bin"))).not.toContain("node");
}

beforeAll(() => {
  run(root, "git", "clone", "--quiet", process.cwd(), clone);
  run(clone, "npm", "install", "--no-audit", "--no-fund");
});
afterAll(() => rmSync(root, { recursive: true, force: true }));

test("a fresh clone checks an example after npm install, which changes no file", () => {
  expect(run(clone, "npx", "--no", "wireproof", "check", "examples/fifo/fifo.sv")).toMatch(/proved/i);
  expect(run(clone, "git", "status", "--porcelain")).toBe("");
});

test("the tarball of npm pack works in an empty folder", () => {
  run(clone, "npm", "pack", "--pack-destination", root);
  installAndCheck(
    join(
      root,
      readdirSync(root).find((file) => file.endsWith(".tgz")),
    ),
  );
});

test("a git URL works in an empty folder", () => {
  installAndCheck(`git+${pathToFileURL(clone)}`);
});
