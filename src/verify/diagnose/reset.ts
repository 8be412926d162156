/** Says so when an assertion fails only because nothing makes the design start with a reset. */
import { implies } from "../../core/derived.js";
import type { Findings } from "../check-design.js";
import { inquire, withStepCounter } from "./inquiry.js";

/** `failed` lists assertions by their place in the design. */
export async function findMissingReset(findings: Findings, failed: readonly number[]): Promise<void> {
  const { system, resetCandidates = [] } = findings.design;
  const { terms } = system;
  const { counted, atStep } = withStepCounter(system, 0);
  // Each input is tried alone, and then all together.
  const resets = resetCandidates.map((candidate) => [candidate]);
  if (resetCandidates.length > 1) resets.push([...resetCandidates]);
  let unexplained = failed.map((goal) => system.properties[goal]);
  for (const reset of resets) {
    const inReset = reset.map(({ active }) => ({ name: "reset", holds: implies(terms, atStep(0), active) }));
    const answers = await inquire(
      findings,
      { ...counted, constraints: [...system.constraints, ...inReset] },
      unexplained.map(({ target, recurring }) => ({
        target: terms.and(target, terms.not(atStep(0))),
        recurring,
      })),
    );
    const flag = `--reset '${reset.map(({ expression }) => expression).join(" && ")}'`;
    for (const { name, source } of unexplained.filter((_, place) => answers[place]?.kind === "proof")) {
      const message = `${name} fails only because the design is not reset; it is proved with ${flag}`;
      findings.warn({ code: "missing-reset", message, ...(source ? { source } : {}) });
    }
    unexplained = unexplained.filter((_, place) => answers[place]?.kind !== "proof");
  }
}
