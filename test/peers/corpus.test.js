import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { rewriter } from "../../src/core/rewrite/rewriter.js";
import { sameValue } from "../../src/core/value.js";
import { readDesign } from "../../src/verify/read.js";
import { randomValue, seeded } from "../support/random-terms.js";

const CORPUS = "../shared/corpus";

async function* designsOf(suite) {
  const [, ...rows] = readFileSync(join(CORPUS, suite, "expected.tsv"), "utf8")
    .trim()
    .split("\n");
  for (const [file, verdicts] of rows.map((row) => row.split("\t"))) {
    yield {
      file,
      verdicts: verdicts.split(","),
      system: (await readDesign([join(CORPUS, suite, file)])).system,
    };
  }
}

const withCorpus = test.skipIf(!existsSync(CORPUS));

withCorpus.each(["aiger", "liveness"])(
  "each file of %s has one property for each published verdict",
  async (suite) => {
    for await (const { file, verdicts, system } of designsOf(suite)) {
      expect(system.properties.length, file).toBe(verdicts.length);
    }
  },
);

withCorpus.each(["btor2", "arrays"])("rewriting keeps the values of the designs of %s", async (suite) => {
  const random = seeded(1);
  for await (const { file, system } of designsOf(suite)) {
    const rewrite = rewriter(system.terms);
    const pairs = [...system.terms.all].map((term) => [term, rewrite(term)]);
    for (let round = 0; round < 3; round++) {
      const value = evaluator(({ sort }) => randomValue(random, sort));
      expect(pairs.find(([a, b]) => !sameValue(a.sort, value(a), value(b)))?.[0].op, file).toBeUndefined();
    }
  }
});
