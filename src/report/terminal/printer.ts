/** Prints one run: results on standard output as they are settled, all else on standard error. */
import type { Warning } from "../../core/diagnostic.js";
import type { ProgressEvent, Report, ReportedError, Result, Witness } from "../../core/result.js";
import type { Design } from "../../core/system.js";
import {
  counted,
  evidenceFiles,
  explain,
  explainTask,
  resultKey,
  STANDINGS,
  showPlace,
  showSeconds,
  stepName,
  tally,
  taskStanding,
} from "../outcome.js";
import { Sources } from "../sources.js";
import { clip, printable, printableLines } from "../text.js";
import { ProgressLine } from "./progress.js";
import { type Environment, isInteractive, type Paint, paintFor, type Stream } from "./style.js";
import { traceTable } from "./table.js";

/** Nobody reads more tables than this, and each costs a run through the trace. */
const MAX_TABLES = 8;
const MAX_CERTIFICATES = 5;
const MAX_ALIGNED = 44;
const DEFAULT_COLUMNS = 110;
const INDENT = "    ";
const SYMBOLS = { good: "✓", bad: "✗", open: "?" } as const;

function alignedWidth(texts: readonly string[]): number {
  return texts.reduce((widest, { length }) => Math.max(widest, Math.min(length, MAX_ALIGNED)), 0);
}

export class Printer {
  private readonly started = performance.now();
  private readonly sources = new Sources();
  private readonly json: boolean;
  private readonly paint: Paint;
  private readonly paintError: Paint;
  private readonly progress: ProgressLine | undefined;
  private readonly shown = new Set<string>();
  private layout = { verdict: 0, name: 0, place: 0, step: "step" };
  private tables = 0;
  /** Standard output is empty or ends in a blank line. */
  private spaced = true;

  constructor(
    private readonly output: Stream,
    private readonly errors: Stream,
    { json, environment }: { readonly json: boolean; readonly environment: Environment },
  ) {
    this.json = json;
    this.paint = paintFor(output, environment);
    this.paintError = paintFor(errors, environment);
    this.progress = isInteractive(errors, environment) ? new ProgressLine(errors) : undefined;
  }

  show(event: ProgressEvent): void {
    if (event.type === "phase") this.progress?.set(event.message);
    else if (event.type === "search") {
      const depths = Object.entries(event.depths).map(([engine, depth]) => `${engine} ${depth}`);
      this.progress?.set([`${event.settled} of ${event.total} settled`, ...depths].join(" · "));
    } else if (event.type === "notice") this.printError([printableLines(event.message)]);
    else if (this.json) return;
    else if (event.type === "design") this.begin(event.design, event.task);
    else if (event.type === "result") this.result(event.result, event.witness);
    else if (event.type === "warning") this.warning(event.warning);
  }

  /** Prints what no event has announced, and the summary. */
  finish(report: Report): void {
    this.close();
    if (this.json) this.print([JSON.stringify(report, null, this.output.isTTY ? 2 : 0)]);
    else {
      for (const result of report.results) this.result(result);
      for (const warning of report.warnings) this.warning(warning);
      if (report.error === null || report.results.length > 0) this.summary(report);
    }
    if (report.error !== null) this.error(report.error);
  }

  close(): void {
    this.progress?.stop();
  }

  private get width(): number {
    return (this.output.columns || DEFAULT_COLUMNS) - INDENT.length;
  }

  private print(lines: readonly string[]): void {
    this.progress?.erase();
    const needed = this.spaced && lines[0] === "" ? lines.slice(1) : lines;
    this.output.write(`${needed.join("\n")}\n`);
    this.spaced = lines.at(-1) === "";
  }

  private printError(lines: readonly string[]): void {
    this.progress?.erase();
    this.errors.write(`${lines.join("\n")}\n`);
  }

  private isNew(key: string): boolean {
    return !this.shown.has(key) && Boolean(this.shown.add(key));
  }

  private begin({ system }: Design, task: string | undefined): void {
    const { properties } = system;
    this.layout = {
      verdict: (properties.some(({ kind }) => kind === "cover") ? "unreachable" : "unknown").length,
      name: alignedWidth(properties.map(({ name }) => name)),
      place: alignedWidth(properties.map(({ source }) => showPlace(source))),
      step: stepName(system),
    };
    if (task) this.print(["", this.paint("bold", `task ${printable(task)}`)]);
  }

  private result(result: Result, witness?: Witness): void {
    if (!this.isNew(resultKey(result))) return;
    const { paint, layout } = this;
    const standing = STANDINGS[result.verdict];
    const fields = [
      paint(standing, `${SYMBOLS[standing]} ${result.verdict.padEnd(layout.verdict)}`),
      printable(result.name).padEnd(layout.name),
      printable(showPlace(result.source)).padEnd(layout.place),
      paint("faint", showSeconds(result.seconds)),
      paint(standing === "good" ? "faint" : standing, printable(explain(result, layout.step))),
    ];
    const lines = [fields.filter((field) => field !== "").join("  ")];
    const files = evidenceFiles(result).map(
      ([label, path]) => `${paint("faint", label.padEnd("testbench".length))}  ${printable(path)}`,
    );
    const indented = (line: string): string => (line === "" ? "" : INDENT + line);
    if (result.verdict === "failed" && this.tables++ < MAX_TABLES) {
      const statement = this.sources.statement(result.source);
      const table = witness ? traceTable(witness, statement.join("\n"), this.width, paint) : [];
      const blocks = [this.quote(statement, result.source?.line ?? 0, paint), table, files];
      lines.push(...blocks.flatMap((block) => (block.length > 0 ? ["", ...block] : [])).map(indented), "");
    } else if (result.verdict === "failed" || result.verdict === "covered") {
      lines.push(...files.slice(0, 1).map(indented));
    }
    this.print(lines);
  }

  /** Numbered source lines, without the indentation that they share. */
  private quote(lines: readonly string[], first: number, paint: Paint): string[] {
    const margin = Math.min(...lines.map((line) => line.search(/\S/)).filter((at) => at >= 0));
    const digits = String(first + lines.length - 1).length;
    return lines.map((line, offset) => {
      const gutter = paint("faint", `${String(first + offset).padStart(digits)} |`);
      return `${gutter} ${clip(line.slice(margin), 2 * this.width)}`;
    });
  }

  private diagnostic(style: "open" | "bad", kind: string, place: string, message: string): string {
    const where = place === "" ? "" : `${this.paintError("bold", printable(place))}: `;
    return `${where}${this.paintError(style, `${kind}:`)} ${printableLines(message).replaceAll("\n", "\n  ")}`;
  }

  private warning({ code, message, source }: Warning): void {
    if (!this.isNew(JSON.stringify([code, message, showPlace(source)]))) return;
    const tag = this.paintError("faint", `[${code}]`);
    this.printError([`${this.diagnostic("open", "warning", showPlace(source), message)} ${tag}`]);
  }

  private error(error: ReportedError): void {
    const { file, line, message, internal } = error;
    const source =
      file && line ? this.quote(this.sources.lines(file, line, line), line, this.paintError) : [];
    this.printError([
      this.diagnostic("bad", internal ? "internal error" : "error", showPlace(error), message),
      ...source.map((text) => INDENT + text),
      ...(internal ? ["This is a fault in Wireproof, not in your design."] : []),
    ]);
  }

  private summary({ results, warnings, tasks = [] }: Report): void {
    const { paint } = this;
    const counts = tally(results).map(([verdict, count]) => paint(STANDINGS[verdict], `${count} ${verdict}`));
    if (counts.length === 0) counts.push(paint("open", "Stopped with nothing settled"));
    if (warnings.length > 0) counts.push(paint("open", counted(warnings.length, "warning")));
    const settled = results.filter(({ verdict }) => verdict !== "unknown");
    const checked = settled.length > 0 && settled.every((result) => result.checked);
    const proofs = settled.filter(({ verdict }) => verdict === "proved" || verdict === "unreachable");
    const certificates = [...new Set(proofs.flatMap(({ evidence }) => evidence ?? []))];
    const seconds = showSeconds((performance.now() - this.started) / 1000);
    this.print([
      "",
      `${counts.join(", ")} in ${seconds}.${checked ? " All evidence was checked." : ""}`,
      ...certificates
        .slice(0, MAX_CERTIFICATES)
        .map((path) => paint("faint", `certificate ${printable(path)}`)),
      ...tasks.map((task) => paint(taskStanding(task), printable(explainTask(task)))),
    ]);
  }
}
