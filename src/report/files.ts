/** Runs a job and writes its HTML and JUnit reports, whatever way it ends. */
import { closeSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../core/diagnostic.js";
import type { Report, Witness } from "../core/result.js";
import { DEFAULT_OUT } from "../verify/evidence/origin.js";
import type { CheckOptions } from "../verify/options.js";
import { junitReport } from "./junit.js";
import { errorReport, resultKey, stepName } from "./outcome.js";

export interface ReportFileOptions {
  /** Where to write the HTML report; `true` means `report.html` in the `out` folder. */
  readonly html?: string | boolean;
  /** Where to write JUnit XML. */
  readonly junit?: string;
}

function writing(file: string, action: () => void): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    action();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const cause = /^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
    throw new InputError(`cannot write the report: ${cause}`, { file });
  }
}

/** Fails before the search rather than after it, and never lets `--junit design.sv` replace a source. */
function reserve(file: string): void {
  writing(file, () => {
    const status = statSync(file, { throwIfNoEntry: false });
    if (status?.isFile() && status.size > 0 && !/\.(html?|xml|junit)$/i.test(file)) {
      throw new InputError("a report replaces only a file that ends in .html or .xml", { file });
    }
    closeSync(openSync(file, "a"));
    if (status === undefined) rmSync(file);
  });
}

export async function withReportFiles(
  inputs: readonly string[],
  options: CheckOptions & ReportFileOptions,
  job: (options: CheckOptions) => Promise<Report>,
): Promise<Report> {
  const { html: htmlOption, junit, ...jobOptions } = options;
  const html = htmlOption === true ? join(options.out ?? DEFAULT_OUT, "report.html") : htmlOption;
  const witnesses = new Map<string, Witness>();
  const designNames = new Set<string>();
  const stepNames = new Set<string>();
  let report: Report | undefined;
  try {
    for (const file of [html, junit]) if (file) reserve(file);
    report = await job({
      ...jobOptions,
      onProgress: (event) => {
        if (event.type === "design") {
          designNames.add(event.design.system.name);
          stepNames.add(stepName(event.design.system));
        }
        if (html && (event.type === "result" || event.type === "example") && event.witness) {
          witnesses.set(resultKey(event.result), event.witness);
        }
        options.onProgress?.(event);
      },
    });
    const title = designNames.size === 1 ? [...designNames][0] : basename(inputs[0] ?? "wireproof");
    const step = stepNames.size === 1 ? [...stepNames][0] : "step";
    const save = (file: string, text: string): void => writing(file, () => writeFileSync(file, text));
    if (junit) save(junit, junitReport(report, title, step));
    if (html) {
      options.onProgress?.({ type: "phase", message: `writing ${html}` });
      const { htmlReport } = await import("./html/page.js");
      save(html, htmlReport(report, title, witnesses, step));
      options.onProgress?.({ type: "notice", message: `Wrote ${html}` });
    }
    return report;
  } catch (cause) {
    const failure = errorReport(cause);
    return report === undefined ? failure : { ...report, error: report.error ?? failure.error };
  }
}
