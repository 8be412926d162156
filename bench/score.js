/** Adds to a tool's run how it compares with the published verdicts. An answer after the limit does not count. */
export function judge(run, expected, limit) {
  const { verdicts, seconds, error, unchecked = 0 } = run;
  const answers = verdicts.filter((verdict) => verdict !== "unknown").length;
  const right = verdicts.filter((verdict, place) => verdict === expected[place]).length;
  const wrong = right < answers || (answers > 0 && verdicts.length !== expected.length);
  const complete = right === expected.length && seconds <= limit;
  const status = wrong
    ? "wrong"
    : error
      ? "error"
      : !complete
        ? "unsolved"
        : unchecked > 0
          ? "unchecked"
          : "solved";
  return { ...run, status, properties: expected.length, settled: wrong ? 0 : right - unchecked };
}

function total(runs, value) {
  return runs.reduce((sum, run) => sum + value(run), 0);
}

/** The figures of one tool over its judged runs. Only runs with checked verdicts count as solved. */
export function summarise(runs, limit) {
  const count = (status) => runs.filter((run) => run.status === status).length;
  const proved = runs.filter(
    (run) => run.status === "solved" && run.verdicts.includes("proved") && "checkSeconds" in run,
  );
  return {
    files: runs.length,
    solved: count("solved"),
    wrong: count("wrong"),
    unchecked: count("unchecked"),
    errors: count("error"),
    properties: total(runs, (run) => run.properties),
    settled: total(runs, (run) => run.settled),
    par2: total(runs, (run) => (run.status === "solved" ? run.seconds : 2 * limit)),
    mebibytes: Math.max(0, ...runs.map((run) => run.mebibytes)),
    checkingShare:
      proved.length > 0
        ? total(proved, (run) => run.checkSeconds) / total(proved, (run) => run.seconds)
        : null,
  };
}
