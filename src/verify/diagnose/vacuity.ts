/** A passing implication gets a trace that shows it at work, or a warning that it never applies. */
import type { Term } from "../../core/term.js";
import { witnessFlaw } from "../../core/trace.js";
import type { Findings } from "../check-design.js";
import { saveTrace } from "../evidence/traces.js";
import { inquire } from "./inquiry.js";

/** `passed` lists assertions by their place in the design. */
export async function findVacuity(findings: Findings, passed: readonly number[]): Promise<void> {
  const { design, origin, out, results } = findings;
  const { system } = design;
  const implications = passed.filter((goal) => system.properties[goal].trigger !== undefined);
  const targets = new Set(
    implications.flatMap((goal) => [system.properties[goal].trigger, system.properties[goal].example]),
  );
  const asked = [...targets].filter((target) => target !== undefined);
  const answers = await inquire(
    findings,
    system,
    asked.map((target) => ({ target })),
  );
  const answerFor = new Map<Term | undefined, (typeof answers)[number]>(
    asked.map((term, place) => [term, answers[place]]),
  );
  for (const goal of implications) {
    const property = system.properties[goal];
    const { name, source, trigger, example = trigger } = property;
    if (answerFor.get(trigger)?.kind === "proof") {
      const message = `${name} passes vacuously: its condition can never hold`;
      findings.warn({ code: "vacuous", message, ...(source ? { source } : {}) });
    }
    const answer = answerFor.get(example);
    if (answer?.kind !== "trace" || example === undefined) continue;
    const flaw = witnessFlaw(system, { kind: "cover", name, target: example }, answer.trace);
    if (flaw !== undefined) throw new Error(`an example from ${answer.engine} does not replay: ${flaw}`);
    const witness = { design, property, trace: answer.trace };
    const { evidence } = await saveTrace(witness, origin, out, "example");
    results[goal] = { ...results[goal], example: evidence };
    findings.options.onProgress?.({ type: "example", result: results[goal], witness });
  }
}
