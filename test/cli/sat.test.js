import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { seeded } from "../support/random-terms.js";
import { scratch } from "../support/scratch.js";

const MAIN = fileURLToPath(new URL("../../dist/wireproof.cjs", import.meta.url));
const sat = (args, input) => spawnSync(process.execPath, [MAIN, "sat", ...args], { input, encoding: "utf8" });
const dimacs = (variables, clauses) =>
  `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${clause.join(" ")} 0\n`).join("")}`;

function randomClauses(variables, count) {
  const random = seeded(variables);
  const literal = () => (1 + random(variables)) * (random(2) ? 1 : -1);
  return Array.from({ length: count }, () => [literal(), literal(), literal()]);
}

/** A strict reading of textual LRAT, which shares nothing with the product's checker. */
function refutes(clauses, proof) {
  const known = new Map(clauses.map((clause, place) => [place + 1, clause]));
  for (const line of proof.trim().split("\n")) {
    const [id, ...rest] = line.split(" ").map(Number);
    if (line.includes(" d ")) {
      for (const deleted of rest) known.delete(deleted);
      continue;
    }
    const clause = rest.slice(0, rest.indexOf(0));
    const falsified = new Set(clause);
    const endsInConflict = rest.slice(clause.length + 1, -1).some((hint) => {
      const left = new Set(known.get(hint).filter((literal) => !falsified.has(literal)));
      if (left.size > 1) throw new Error(`hint ${hint} of step ${id} is no unit`);
      falsified.add(-[...left][0]);
      return left.size === 0;
    });
    if (!endsInConflict || clause.length === 0) return endsInConflict;
    known.set(id, clause);
  }
  return false;
}

test("a satisfiable formula on standard input exits 10 with a value for every variable", () => {
  const clauses = randomClauses(60, 200);
  const { status, stdout } = sat([], dimacs(62, clauses));
  const values = stdout.match(/-?\d+/g).map(Number);
  expect([status, stdout.split("\n")[0], values.length, values.at(-1)]).toEqual([10, "s SATISFIABLE", 63, 0]);
  expect(clauses.filter((clause) => !clause.some((literal) => values.includes(literal)))).toEqual([]);
});

test.each([
  [200, randomClauses(200, 950)],
  [1, [[1], [-1]]],
  [1, [[1, -1], []]],
])("an unsatisfiable one over %i variables exits 20 with an LRAT proof", (variables, clauses) => {
  const folder = scratch({ "f.cnf": dimacs(variables, clauses) });
  const { status, stdout } = sat([join(folder, "f.cnf"), "--lrat", join(folder, "f.lrat")]);
  expect([status, stdout]).toEqual([20, "s UNSATISFIABLE\n"]);
  expect(refutes(clauses, readFileSync(join(folder, "f.lrat"), "utf8"))).toBe(true);
});

test("a time-out exits 0 as unknown, and bad input exits 2 with its line", () => {
  const hard = sat(["--timeout", "0.2"], dimacs(900, randomClauses(900, 4000)));
  expect([hard.status, hard.stdout]).toEqual([0, "c the time ran out\ns UNKNOWN\n"]);
  const bad = sat([], "p cnf 2 1\n1 x 0\n");
  expect([bad.status, bad.stderr]).toEqual([2, expect.stringContaining(":2")]);
});
