import { expect, test } from "vitest";
import { judge, summarise } from "../../bench/score.js";

const run = (verdicts, more) => ({ verdicts, seconds: 2, mebibytes: 50, checkSeconds: 0.5, ...more });

test.each([
  [run(["proved", "failed"]), "solved"],
  [run(["proved", "failed"], { seconds: 10.1 }), "unsolved"],
  [run(["proved", "failed"], { unchecked: 1 }), "unchecked"],
  [run(["proved", "unknown"]), "unsolved"],
  [run(["unknown", "proved"], { seconds: 11 }), "wrong"],
  [run(["proved"]), "wrong"],
  [run([]), "unsolved"],
  [run([], { error: "crash" }), "error"],
])("%j is %s", (given, status) => {
  expect(judge(given, ["proved", "failed"], 10).status).toBe(status);
});

test("PAR-2 charges twice the limit for an unsolved file, and checking is a share of proved files only", () => {
  const runs = [
    judge(run(["proved"]), ["proved"], 10),
    judge(run(["failed"], { seconds: 1 }), ["failed"], 10),
    judge(run(["unknown"], { mebibytes: 70 }), ["proved"], 10),
  ];
  expect(summarise(runs, 10)).toMatchObject({
    solved: 2,
    wrong: 0,
    par2: 23,
    mebibytes: 70,
    checkingShare: 0.25,
  });
});
