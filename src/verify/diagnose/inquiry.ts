/** Side questions about a design, put to the same engines for a short time. */
import type { Property, TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { type Outcome, Race } from "../../engines/portfolio/race.js";
import type { Findings } from "../check-design.js";
import { withinLimits } from "../limits.js";

/** The time that a side question gets. For Verilog it also gets half of what the run has taken so far. */
const GRACE_SECONDS = { verilog: 3, aiger: 0.3, btor2: 0.3 };

export type Question = Pick<Property, "target" | "recurring">;

/** By question: a trace that reaches it, a checked proof that none does, or nothing if time ran out. */
export async function inquire(
  { options, design, seconds }: Findings,
  system: TransitionSystem,
  questions: readonly Question[],
): Promise<(Outcome | undefined)[]> {
  const answers = new Array<Outcome | undefined>(questions.length).fill(undefined);
  const properties = questions.map((question, place) => ({
    ...question,
    kind: "cover" as const,
    name: `${place}`,
  }));
  const onOutcome = (goal: number, outcome: Outcome): void => {
    answers[goal] = outcome;
  };
  const timeout = GRACE_SECONDS[design.format] + (design.format === "verilog" ? seconds / 2 : 0);
  await withinLimits({ timeout, signal: options.signal }, (signal) =>
    new Race(
      { ...system, properties },
      { jobs: options.jobs, seed: options.seed, signal },
      { onOutcome },
    ).run(),
  );
  return answers;
}

/** The system with a counter of steps that stops after `last`, and the condition that it is at a given step. */
export function withStepCounter(
  system: TransitionSystem,
  last: number,
): { counted: TransitionSystem; atStep: (step: number) => Term } {
  const { terms } = system;
  const width = 32 - Math.clz32(last + 1);
  const variable = terms.variable("step", { kind: "bv", width });
  const atStep = (step: number): Term => terms.eq(variable, terms.bv(width, step));
  const next = terms.ite(atStep(last + 1), variable, terms.add(variable, terms.bv(width, 1)));
  return {
    counted: { ...system, states: [...system.states, { variable, init: terms.bv(width, 0), next }] },
    atStep,
  };
}
