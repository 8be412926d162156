/** After the verdicts: looks for reasons why they may not mean what the user thinks. */
import type { Result } from "../../core/result.js";
import type { Findings } from "../check-design.js";
import { findClash, findUnfairness } from "./assumptions.js";
import { findMissingReset } from "./reset.js";
import { findVacuity } from "./vacuity.js";

export async function diagnose(findings: Findings): Promise<void> {
  const { results, options, design } = findings;
  const { properties } = design.system;
  const goalsWhere = (fits: (result: Result) => boolean): number[] =>
    [...properties.keys()].filter((goal) => fits(results[goal]));
  const proved = goalsWhere(({ verdict }) => verdict === "proved");
  const unreached = goalsWhere(
    ({ verdict, depth }) =>
      verdict === "proved" || verdict === "unreachable" || (verdict === "unknown" && depth === options.depth),
  );
  options.onProgress?.({ type: "phase", message: "looking for vacuous passes and missing resets" });
  if (unreached.length > 0 && !(await findClash(findings))) {
    if (unreached.some((goal) => properties[goal].recurring !== undefined)) await findUnfairness(findings);
    await findVacuity(findings, proved);
  }
  await findMissingReset(
    findings,
    goalsWhere(({ verdict }) => verdict === "failed"),
  );
}
