import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recheck } from "../../../src/verify/recheck.js";
import { scratch } from "../../support/scratch.js";

/** Between them, the certificates here have every step and reduction of format version 1. They never change. */
const FIXTURES = join(import.meta.dirname, "version-1");
const textOf = (file) => readFileSync(join(FIXTURES, file), "utf8");

function recheckTexts(name, design, certificate) {
  const folder = scratch({ [`${name}.btor2`]: design, [`out/${name}.cert`]: certificate });
  return recheck(join(folder, `out/${name}.cert`));
}

test.each([
  ["twins", ["not_13", "agree", "wraps", "starts_once"]],
  ["store", ["positive", "same_product"]],
])("%s.cert is confirmed as format version 1 saved it", async (name, proved) => {
  const { error, results } = await recheck(join(FIXTURES, `out/${name}.cert`));
  expect({ error, results }).toMatchObject({
    error: null,
    results: proved.map((property) => ({ name: property, verdict: "proved", checked: true })),
  });
});

test.each([
  ["a counter that wraps late", "twins", "5 constd 2 9", "5 constd 2 14"],
  ["no fairness", "twins", "25 fair 3\n", ""],
  ["a start that repeats", "twins", "35 next 1 32 27", "35 next 1 32 33"],
  ["a word that is not masked", "store", "10 consth 3 7fff", "10 consth 3 ffff"],
  ["a product that is a quotient", "store", "23 mul", "23 udiv"],
])("a certificate is rejected for a design with %s", async (_, name, right, wrong) => {
  const design = textOf(`${name}.btor2`).replace(right, wrong);
  const { error, results } = await recheckTexts(name, design, textOf(`out/${name}.cert`));
  expect({ error, results }).toMatchObject({
    error: { message: expect.stringContaining("does not hold for these sources") },
    results: [],
  });
});

test.each([
  ["no version", '"version":1,', "", 1, "no valid version"],
  ["a version that is no number", '"version":1', '"version":{"toString":1}', 1, "no valid version"],
  ["a later version", '"version":1', '"version":2', 1, "needs a later Wireproof"],
  ["a kind that is an object", '"model"', '{"toString":1}', 2, "not a step"],
  ["a kind that is a list", '"merge"', '["merge"]', 3, "not a step"],
  ["a loop without a property", '["wraps"]', "[]", 6, "exactly one infinite property"],
  ["a last line that is cut short", /.{9}\n$/, "", 12, "not JSON"],
])("a certificate with %s is bad input, with its line", async (_, right, wrong, line, message) => {
  const certificate = textOf("out/twins.cert").replace(right, wrong);
  const { error } = await recheckTexts("twins", textOf("twins.btor2"), certificate);
  expect(error).toEqual({ message: expect.stringContaining(message), file: expect.any(String), line });
});

test("a field that means nothing is ignored, however deep it is", async () => {
  const deep = `"note":${"[".repeat(20_000)}${"]".repeat(20_000)},"kind"`;
  const certificate = textOf("out/twins.cert").replace('"kind"', deep);
  const { error, results } = await recheckTexts("twins", textOf("twins.btor2"), certificate);
  expect([error, results.length]).toEqual([null, 4]);
});
