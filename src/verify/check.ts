import { extname } from "node:path";
import { InputError, LimitError, type Warning } from "../core/diagnostic.js";
import type { ProgressEvent, Report, Result } from "../core/result.js";
import { checkDesign, enginesOf } from "./check-design.js";
import { reportedError } from "./errors.js";
import { originOf } from "./evidence/origin.js";
import { stopReason, withinLimits } from "./limits.js";
import type { CheckOptions } from "./options.js";
import { readDesign } from "./read.js";

async function checkFiles(files: readonly string[], options: CheckOptions): Promise<Report> {
  const started = performance.now();
  enginesOf(options);
  if (files.length === 1 && !options.fileLists?.length && extname(files[0]).toLowerCase() === ".sby") {
    return (await import("./project.js")).checkProject(files[0], options);
  }
  const design = await readDesign(files, options);
  if (design.system.properties.length === 0) {
    throw new InputError("there is nothing to check: the design has no assertion and no cover", {
      file: files[0],
    });
  }
  options.onProgress?.({ type: "design", design });
  for (const warning of design.warnings) options.onProgress?.({ type: "warning", warning });
  const { results, warnings } = await checkDesign(design, originOf(files, options), options, started);
  return { schema: 1, results, warnings: [...design.warnings, ...warnings], error: null };
}

/** Proves or refutes everything that `files` state. Errors are part of the report; it never rejects. */
export function check(files: readonly string[], options: CheckOptions = {}): Promise<Report> {
  return withinLimits(options, async (signal) => {
    const results: Result[] = [];
    const warnings: Warning[] = [];
    const onProgress = (event: ProgressEvent): void => {
      if (event.type === "result") results.push(event.result);
      if (event.type === "warning") warnings.push(event.warning);
      options.onProgress?.(event);
    };
    try {
      return await checkFiles(files, {
        ...options,
        timeout: undefined,
        memory: undefined,
        signal,
        onProgress,
      });
    } catch (error) {
      const stopped = error instanceof LimitError || (signal.aborted && results.length === 0);
      if (!stopped) return { schema: 1, results, warnings, error: reportedError(error) };
      const reason = error instanceof LimitError ? error.message : stopReason(signal);
      warnings.push({ code: "stopped", message: `${reason} before the design was read` });
      return { schema: 1, results, warnings, error: null };
    }
  });
}
