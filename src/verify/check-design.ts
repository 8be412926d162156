/** The job behind `check`: races the engines on a design, and turns what they find into results with evidence. */
import { InputError, type Warning } from "../core/diagnostic.js";
import type { Result, Witness } from "../core/result.js";
import type { Design, Property } from "../core/system.js";
import { witnessFlaw } from "../core/trace.js";
import { ENGINES, type EngineName } from "../engines/portfolio/messages.js";
import { type Outcome, Race } from "../engines/portfolio/race.js";
import { CertificateFile } from "./evidence/certificates.js";
import { DEFAULT_OUT, type Origin } from "./evidence/origin.js";
import { stopReason, withinLimits } from "./limits.js";
import type { CheckOptions } from "./options.js";

/** After a stop, what was found before it is still replayed and saved for this long. */
const WIND_DOWN_MILLISECONDS = 500;

export function enginesOf({ engine }: CheckOptions): EngineName[] | undefined {
  return engine?.split(",").map((given) => {
    const known = ENGINES.find((name) => name === given.trim());
    if (known === undefined)
      throw new InputError(`there is no engine '${given}'; choose from ${ENGINES.join(", ")}`);
    return known;
  });
}

/** One design's results as they come in, and what diagnoses need to add to them. */
export class Findings {
  /** By property. */
  readonly results: Result[] = [];
  readonly warnings: Warning[] = [];
  readonly out: string;

  constructor(
    readonly design: Design,
    readonly origin: Origin,
    readonly options: CheckOptions,
    private readonly started: number,
  ) {
    this.out = options.out ?? DEFAULT_OUT;
  }

  get seconds(): number {
    return Math.round(performance.now() - this.started) / 1000;
  }

  /** An unknown result, to be filled in. */
  blank({ name, source }: Pick<Property, "name" | "source">): Result {
    const { seconds } = this;
    return {
      name,
      verdict: "unknown",
      checked: false,
      engine: null,
      seconds,
      source: source ?? null,
      evidence: null,
    };
  }

  settle(goal: number, result: Result, witness?: Witness): void {
    this.results[goal] = result;
    this.options.onProgress?.({ type: "result", result, witness });
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
    this.options.onProgress?.({ type: "warning", warning });
  }
}

async function record(
  findings: Findings,
  certificate: CertificateFile,
  goal: number,
  outcome: Outcome,
): Promise<void> {
  const { design, origin, out } = findings;
  const property = design.system.properties[goal];
  const isAssertion = property.kind === "assert";
  const settled = { ...findings.blank(property), checked: true, engine: outcome.engine };
  if (outcome.kind === "proof") {
    const evidence = await certificate.add(outcome.step, outcome.engine);
    const checkSeconds = Math.round(outcome.checkSeconds * 1000) / 1000;
    findings.settle(goal, {
      ...settled,
      verdict: isAssertion ? "proved" : "unreachable",
      evidence,
      checkSeconds,
    });
    return;
  }
  const { trace } = outcome;
  const flaw = witnessFlaw(design.system, property, trace);
  if (flaw !== undefined) throw new Error(`a trace from ${outcome.engine} does not replay: ${flaw}`);
  const witness = { design, property, trace };
  const { saveTrace } = await import("./evidence/traces.js");
  const result: Result = {
    ...settled,
    verdict: isAssertion ? "failed" : "covered",
    ...(await saveTrace(witness, origin, out)),
    depth: trace.inputs.length - 1,
    ...(trace.loop === undefined ? {} : { loop: trace.loop }),
  };
  findings.settle(goal, result, witness);
}

async function search(findings: Findings, signal: AbortSignal): Promise<void> {
  const { design, origin, options, out } = findings;
  const { properties } = design.system;
  const failure = new AbortController();
  const depths: Record<string, number> = {};
  let settled = 0;
  let recording = Promise.resolve();
  let stoppedAt: number | undefined;
  const isOverdue = (): boolean => {
    if (signal.aborted) stoppedAt ??= performance.now();
    return stoppedAt !== undefined && performance.now() - stoppedAt > WIND_DOWN_MILLISECONDS;
  };
  const showProgress = (): void =>
    options.onProgress?.({ type: "search", settled, total: properties.length, depths: { ...depths } });
  const { jobs, seed, depth: maxSteps } = options;
  const engines = enginesOf(options);
  // A bounded run answers only about its bound, whichever engine is first. A proof clears it like any depth.
  const cleared = new Set<number>();
  const race = new Race(
    design.system,
    { jobs, seed, maxSteps, engines, signal: AbortSignal.any([signal, failure.signal]) },
    {
      onOutcome(goal, outcome) {
        settled++;
        if (outcome.kind === "proof" && maxSteps !== undefined) {
          cleared.add(goal);
          return;
        }
        recording = recording.then(() =>
          isOverdue() ? undefined : record(findings, certificate, goal, outcome),
        );
        recording.catch(() => failure.abort());
      },
      onDepth(engine, depth) {
        if (depth <= depths[engine]) return;
        depths[engine] = depth;
        showProgress();
      },
    },
  );
  const certificate = new CertificateFile(out, design.system.name, origin, race.steps);
  showProgress();
  await race.run().finally(() => recording);
  for (const [goal, property] of properties.entries()) {
    if (findings.results[goal] !== undefined) continue;
    const depth = Math.min(
      cleared.has(goal) ? Number.POSITIVE_INFINITY : race.clearSteps[goal],
      maxSteps ?? Number.POSITIVE_INFINITY,
    );
    const gaveUp = signal.aborted ? stopReason(signal) : (race.limit ?? "the engines can go no further");
    const reason = depth === maxSteps ? `no trace has ${depth} steps or fewer` : gaveUp;
    findings.settle(goal, { ...findings.blank(property), depth, reason });
  }
}

/** Checks every property of the design. `started` is when the run began, on the clock of `performance.now`. */
export function checkDesign(
  design: Design,
  origin: Origin,
  options: CheckOptions,
  started = performance.now(),
): Promise<{ results: Result[]; warnings: Warning[] }> {
  return withinLimits(options, async (signal) => {
    const findings = new Findings(design, origin, { ...options, signal }, started);
    await search(findings, signal);
    const { constraints, fairness } = design.system;
    if (design.format === "verilog" || constraints.length + fairness.length > 0) {
      const { diagnose } = await import("./diagnose/diagnose.js");
      await diagnose(findings);
    }
    return { results: findings.results, warnings: findings.warnings };
  });
}
