import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exitCode, recheck } from "../../src/index.js";
import { chain, checkText, counter } from "../support/circuits.js";

/** Nothing settles this soon: the bug is 2^39 steps deep. */
const HOPELESS = 2 ** 39;

test("each property gets its own verdict, and one failure is not assumed for the others", async () => {
  const { results, verdicts } = await checkText("c.btor2", counter(4, 9, [3, 12, 5, 13]));
  expect(verdicts).toEqual(["failed", "proved", "failed", "proved"]);
  expect(results.map(({ depth }) => depth)).toEqual([3, undefined, 5, undefined]);
  expect(results.every(({ checked }) => checked)).toBe(true);
});

test("a chain of 100,000 gates is proved, and its twin fails", async () => {
  expect((await checkText("c.aag", chain(100_000, 0))).verdicts).toEqual(["proved"]);
  expect((await checkText("c.aag", chain(100_000, 1))).verdicts).toEqual(["failed"]);
});

test("hundreds of properties are proved by a few certificate steps", async () => {
  const bad = Array.from({ length: 400 }, (_, place) => 600 + place);
  const { results, verdicts } = await checkText("c.btor2", counter(10, 500, bad), { jobs: 1 });
  expect(verdicts).toEqual(bad.map(() => "proved"));
  expect(readFileSync(results[0].evidence, "utf8").split("\n").length).toBeLessThan(20);
});

test.each([1, 2, 5])("with %i threads, a deep bug and a proof are found", async (jobs) => {
  const { verdicts } = await checkText("c.btor2", counter(32, 700, [600, 900]), { jobs });
  expect(verdicts).toEqual(["failed", "proved"]);
});

test("one thread and one seed always find the same evidence", async () => {
  const evidence = async () => {
    const { results } = await checkText("c.btor2", counter(32, 700, [600, 900]), { jobs: 1, seed: 7 });
    const [trace, proof] = [results[0].witness, results[1].evidence].map((path) =>
      readFileSync(path, "utf8"),
    );
    return [trace, proof.slice(proof.indexOf("\n")), results.map(({ engine }) => engine)];
  };
  expect(await evidence()).toEqual(await evidence());
});

test("a bound gives unknown with its depth, and finds exactly the traces within it", async () => {
  const { results } = await checkText("c.btor2", counter(4, 9, [5, 6, 12]), { depth: 6 });
  expect(results).toMatchObject([
    { verdict: "failed", depth: 5 },
    { verdict: "unknown", depth: 6 },
    { verdict: "unknown", depth: 6 },
  ]);
});

test("a bound holds for liveness too: a lasso of ten steps is found at 10 and not at 9", async () => {
  const keepsWrapping = counter(4, 9, [], ["20 justice 2 9 3"]);
  const at = async (depth) => (await checkText("c.btor2", keepsWrapping, { depth })).results;
  expect(await at(9)).toMatchObject([{ verdict: "unknown", depth: 9 }]);
  expect(await at(10)).toMatchObject([{ verdict: "failed", depth: 9, loop: 0 }]);
});

test("the memory limit gives unknown with the reason", async () => {
  const report = await checkText("c.btor2", counter(40, -1, [HOPELESS]), { memory: 16 });
  expect(JSON.stringify([report.results, report.warnings])).toContain(
    "the memory limit of 16 MiB was reached",
  );
  expect(exitCode(report)).toBe(3);
});

test("an engine that does not exist is bad usage", async () => {
  const report = await checkText("c.btor2", counter(4, 9, [3]), { engine: "bmc,magic" });
  expect([exitCode(report), report.error.message]).toEqual([2, expect.stringContaining("no engine 'magic'")]);
});

test("a certificate is confirmed, but not for another design, weakened or damaged", async () => {
  const { results, folder } = await checkText("c.btor2", counter(4, 9, [13]), { engine: "ic3" });
  const { evidence } = results[0];
  const text = readFileSync(evidence, "utf8");
  const complaint = async (certificate, last = 9) => {
    writeFileSync(evidence, certificate);
    writeFileSync(join(folder, "c.btor2"), counter(4, last, [13]));
    const report = await recheck(evidence);
    return report.error?.message ?? report.results.map(({ verdict }) => verdict).join();
  };
  expect(await complaint(text)).toBe("proved");
  expect(await complaint(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toBe("proved");
  expect(await complaint(text, 14)).toContain("does not hold for these sources");
  expect(await complaint(text.replace(/"clauses":.*?\]\]/, '"clauses":[]'))).toContain("not inductive");
  expect(await complaint(text.replace(/"depth":1/g, '"depth":"1"'))).toContain("not a step");
  expect(await complaint(text.slice(0, -9))).toContain("not JSON");
  expect(await complaint(text.slice(0, text.indexOf("\n")))).toContain("proves nothing");
  expect(await complaint(text.replace('"version":1', '"version":2'))).toContain("a later Wireproof");
});
