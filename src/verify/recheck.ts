import { extname } from "node:path";
import { InputError, LimitError, type Warning } from "../core/diagnostic.js";
import type { Report, Result, Witness } from "../core/result.js";
import type { Design } from "../core/system.js";
import { reportedError } from "./errors.js";
import { locateSources } from "./evidence/origin.js";
import { stopReason, withinLimits } from "./limits.js";
import type { RunOptions } from "./options.js";
import { readDesign } from "./read.js";

export interface RecheckOptions extends RunOptions {
  /** Files to read in place of those that the evidence names. A witness from another tool needs them. */
  readonly sources?: readonly string[];
  /** A native Yosys to run in place of the packaged one. */
  readonly yosys?: string;
}

async function loadSources(origin: unknown, path: string, options: RecheckOptions): Promise<Design> {
  const { sources = [], signal, onProgress, yosys } = options;
  if (origin === undefined && sources.length === 0) {
    const message =
      "a witness does not name its design: keep its .trace file beside it, or give the design after it";
    throw new InputError(message, { file: path });
  }
  const recorded =
    origin === undefined ? { files: sources, options: {} } : locateSources(origin, path, sources);
  const design = await readDesign(recorded.files, { ...recorded.options, signal, onProgress, yosys });
  signal?.throwIfAborted();
  onProgress?.({ type: "design", design });
  return design;
}

function resultOf({ property, trace }: Witness, evidence: string, seconds: number): Result {
  return {
    name: property.name,
    verdict: property.kind === "assert" ? "failed" : "covered",
    checked: true,
    engine: "replay",
    seconds,
    source: property.source ?? null,
    evidence,
    depth: trace.inputs.length - 1,
    ...(trace.loop === undefined ? {} : { loop: trace.loop }),
  };
}

async function validate(path: string, options: RecheckOptions, signal: AbortSignal): Promise<Report> {
  const started = performance.now();
  const elapsed = (): number => Math.round(performance.now() - started) / 1000;
  const { onProgress } = options;
  const load = (origin: unknown): Promise<Design> => loadSources(origin, path, { ...options, signal });
  const results: Result[] = [];
  const warnings: Warning[] = [];
  const settle = (result: Result, witness?: Witness): void => {
    results.push(result);
    onProgress?.({ type: "result", result, witness });
  };
  try {
    if (extname(path).toLowerCase() === ".cert") {
      const { recheckCertificate } = await import("./evidence/recheck-certificate.js");
      for (const result of await recheckCertificate(path, load, { ...options, signal })) settle(result);
    } else {
      const { recheckTrace } = await import("./evidence/recheck-trace.js");
      const rechecked = await recheckTrace(path, load);
      for (const witness of rechecked.witnesses) settle(resultOf(witness, path, elapsed()), witness);
      warnings.push(...rechecked.warnings);
      for (const warning of warnings) onProgress?.({ type: "warning", warning });
    }
  } catch (error) {
    if (!signal.aborted && !(error instanceof LimitError)) {
      return { schema: 1, results, warnings, error: reportedError(error) };
    }
    const reason = error instanceof LimitError ? error.message : stopReason(signal);
    const seconds = elapsed();
    settle({
      name: path,
      verdict: "unknown",
      checked: false,
      engine: null,
      seconds,
      source: null,
      evidence: null,
      reason,
    });
  }
  return { schema: 1, results, warnings, error: null };
}

/**
 * Validates saved evidence against its sources, with no search engine, and reports the verdict that it shows.
 * Evidence that is damaged or does not fit is an error in the report; it never rejects.
 */
export function recheck(path: string, options: RecheckOptions = {}): Promise<Report> {
  const limits = { timeout: options.timeout, signal: options.signal };
  return withinLimits(limits, (signal) => validate(path, options, signal));
}
