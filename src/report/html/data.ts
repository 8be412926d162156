/** Collects what the HTML viewer shows, within limits that keep the file quick to write and to open. */
import type { Warning } from "../../core/diagnostic.js";
import type { Report, Result, Witness } from "../../core/result.js";
import { evidenceFiles, explain, resultKey, STANDINGS, showSeconds, stepName } from "../outcome.js";
import { Sources } from "../sources.js";
import { printable } from "../text.js";
import type { PageData, PageProperty } from "../viewer/model.js";
import { type WaveformLimits, waveformOf } from "../waveform.js";

/** Shared among all traces of a report. */
const TOTAL = { rows: 100_000, values: 4_000_000, work: 200_000_000, designTerms: 10_000_000 };
const SIGNALS = { least: 12, most: 5000 };
const WORDS_PER_MEMORY = 32;

function limitsFor({ trace }: Witness, traces: number): WaveformLimits {
  const affordable = Math.floor(Math.min(TOTAL.rows, TOTAL.values / trace.inputs.length) / traces);
  const signals = Math.max(SIGNALS.least, Math.min(SIGNALS.most, affordable));
  return { signals, beyondCone: true, wordsPerMemory: WORDS_PER_MEMORY, work: TOTAL.work / traces };
}

/** The witnesses that the page shows. Each costs a walk over its design, so huge designs get the first few. */
function chooseWitnesses(
  results: readonly Result[],
  all: ReadonlyMap<string, Witness>,
): Map<Result, Witness> {
  const chosen = new Map<Result, Witness>();
  let terms = 0;
  for (const result of results) {
    const witness = all.get(resultKey(result));
    if (witness === undefined || terms > TOTAL.designTerms) continue;
    terms += witness.design.system.terms.all.length;
    // `attemptStart` follows the attempt that fails, which says nothing about an example.
    const property = { ...witness.property, attemptStart: undefined };
    chosen.set(result, result.verdict === "proved" ? { ...witness, property } : witness);
  }
  return chosen;
}

function captions({ verdict }: Result, { trace }: Witness): { title: string; ending: string } {
  const looping = trace.loop === undefined ? undefined : "loop starts";
  if (verdict === "failed") return { title: "Counterexample", ending: looping ?? "fails" };
  if (verdict === "covered") return { title: "Covering trace", ending: looping ?? "covered" };
  return { title: "Example of a passing attempt", ending: looping ?? "passes" };
}

function summaryOf(result: Result, step: string): string {
  const evidence =
    result.verdict === "failed" || result.verdict === "covered" ? "trace replayed" : "proof checked";
  const parts = [
    result.task && `task ${result.task}`,
    explain(result, step),
    showSeconds(result.seconds),
    result.checked && evidence,
  ];
  return printable(parts.filter(Boolean).join(" · "));
}

export function warningsAt(place: Result["source"], warnings: readonly Warning[]): Warning[] {
  return warnings.filter(({ source }) => place && source?.line === place.line && source.file === place.file);
}

/** One entry for each of `report.results`, in their order. */
export function pageData(
  { results, warnings }: Report,
  witnesses: ReadonlyMap<string, Witness>,
  step: string,
): PageData {
  const sources = new Sources();
  const files = new Map<string, number>();
  const shown = chooseWitnesses(results, witnesses);
  const properties = results.map((result): PageProperty => {
    const { source, verdict } = result;
    const witness = shown.get(result);
    const statement = sources.statement(source);
    if (source && statement.length > 0 && !files.has(source.file)) files.set(source.file, files.size);
    const file = statement.length > 0 ? files.get(source?.file ?? "") : undefined;
    return {
      name: printable(result.name),
      verdict,
      standing: STANDINGS[verdict],
      summary: summaryOf(result, witness ? stepName(witness.design.system) : step),
      warnings: warningsAt(source, warnings).map(({ message }) => printable(message)),
      files: evidenceFiles(result).map(([label, path]) => [label, printable(path)]),
      source: source && file !== undefined ? { file, line: source.line, lines: statement.length } : undefined,
      trace: witness && {
        ...captions(result, witness),
        waveform: waveformOf(witness, statement.join("\n"), limitsFor(witness, shown.size)),
      },
    };
  });
  return {
    properties,
    sources: [...files.keys()].map((file) => ({ name: printable(file), lines: sources.lines(file) })),
  };
}
