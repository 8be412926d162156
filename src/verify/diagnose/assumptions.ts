/** Assumptions that no run can meet make every assertion pass. This finds when they clash, and which do. */
import type { Assumption } from "../../core/system.js";
import type { Findings } from "../check-design.js";
import { inquire, withStepCounter } from "./inquiry.js";

/** A clash is looked for up to this step. Circuit files often end their runs on purpose. */
const HORIZON = { verilog: 64, aiger: 4, btor2: 4 };

/** Drops assumptions in ever smaller groups while the rest still clash. None that is left can be dropped. */
async function minimalCulprits(
  suspects: readonly Assumption[],
  clash: (assumptions: readonly Assumption[]) => Promise<boolean>,
): Promise<readonly Assumption[]> {
  let culprits = suspects;
  for (
    let group = Math.ceil(culprits.length / 2);
    group > 0;
    group = group === 1 ? 0 : Math.ceil(group / 2)
  ) {
    for (let first = 0; first < culprits.length; ) {
      const rest = culprits.toSpliced(first, group);
      if (rest.length > 0 && (await clash(rest))) culprits = rest;
      else first += group;
    }
  }
  return culprits;
}

function report(findings: Findings, culprits: readonly Assumption[], consequence: string): void {
  const { design, results } = findings;
  const names = culprits.map(({ name, source }) =>
    source ? `${name} (${source.file}:${source.line})` : name,
  );
  const subject =
    names.length === 1 ? `the assumption ${names[0]}` : `the assumptions ${names.join(", ")} together`;
  const message = `no run meets ${subject} ${consequence}`;
  const { source } = culprits[0];
  findings.warn({ code: "contradictory-assumptions", message, ...(source ? { source } : {}) });
  // The results of a circuit file are exactly its properties, in order.
  if (design.format !== "verilog") return;
  const blank = findings.blank({ name: `${design.system.name}.assumptions`, source });
  findings.settle(results.length, {
    ...blank,
    verdict: "unreachable",
    checked: true,
    engine: "portfolio",
    reason: message,
  });
}

/** Returns whether the assumptions end every run. */
export async function findClash(findings: Findings): Promise<boolean> {
  const { system, format } = findings.design;
  if (system.constraints.length === 0) return false;
  const horizon = Math.min(HORIZON[format], (findings.options.depth ?? Number.POSITIVE_INFINITY) - 1);
  const { counted, atStep } = withStepCounter(system, horizon);
  const firstDead = async (
    steps: readonly number[],
    constraints = system.constraints,
  ): Promise<number | undefined> => {
    const questions = steps.map((step) => ({ target: atStep(step) }));
    const answers = await inquire(findings, { ...counted, constraints }, questions);
    return steps.find((_, place) => answers[place]?.kind === "proof");
  };
  const bound = await firstDead([0, horizon >> 3, horizon]);
  if (bound === undefined) return false;
  const cycle = (await firstDead(Array.from({ length: bound }, (_, step) => step))) ?? bound;
  const clash = async (constraints: readonly Assumption[]): Promise<boolean> =>
    (await firstDead([cycle], constraints)) !== undefined;
  const untested = cycle === 0 ? "so nothing is tested" : "so nothing is tested from there on";
  report(findings, await minimalCulprits(system.constraints, clash), `in cycle ${cycle}, ${untested}`);
  return true;
}

/** A proof about infinite runs says nothing if there is no fair one. */
export async function findUnfairness(findings: Findings): Promise<void> {
  const { system } = findings.design;
  const clash = async (kept: readonly Assumption[]): Promise<boolean> => {
    const constraints = system.constraints.filter((assumption) => kept.includes(assumption));
    const fairness = system.fairness.filter((assumption) => kept.includes(assumption));
    const question = { target: system.terms.false, recurring: [] };
    const [answer] = await inquire(findings, { ...system, constraints, fairness }, [question]);
    return answer?.kind === "proof";
  };
  const all = [...system.constraints, ...system.fairness];
  if (all.length === 0 || !(await clash(all))) return;
  report(findings, await minimalCulprits(all, clash), "for ever, so no liveness property is tested");
}
