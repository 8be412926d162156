/** The job behind `check project.sby`: runs the tasks of a SymbiYosys project one after another. */
import { basename, extname } from "node:path";
import { InputError, LimitError, type Warning } from "../core/diagnostic.js";
import type { ProgressEvent, Report, ReportedError, Result, TaskOutcome } from "../core/result.js";
import type { Design, Property, ReadOptions, TransitionSystem } from "../core/system.js";
import { readConfig, type TaskConfig } from "../verilog/sby/config.js";
import { loadTask } from "../verilog/sby/load.js";
import { selectTask } from "../verilog/sby/tasks.js";
import { YosysSession } from "../verilog/yosys/session.js";
import { checkDesign } from "./check-design.js";
import { reportedError } from "./errors.js";
import { DEFAULT_OUT, evidencePath, originOf } from "./evidence/origin.js";
import { stopReason, withinLimits } from "./limits.js";
import type { CheckOptions, RunOptions } from "./options.js";

interface Task {
  /** Undefined in a project without `[tasks]`. */
  readonly task: string | undefined;
  readonly name: string;
  readonly config: TaskConfig;
}

type Status = TaskOutcome["status"];

/** The task that is asked for, or else the default ones; with `all`, every one. */
async function tasksOf(
  file: string,
  { task, signal }: ReadOptions & RunOptions,
  all = false,
): Promise<Task[]> {
  const { lines, tasks, defaults } = await selectTask(file, undefined, signal);
  if (tasks.length === 0 && task === undefined) {
    return [{ task, name: basename(file, extname(file)), config: readConfig(lines, file) }];
  }
  const found: Task[] = [];
  for (const name of all ? tasks : task === undefined ? defaults : [task]) {
    const selection = await selectTask(file, name, signal);
    if (!selection.known) {
      const choices = tasks.length === 0 ? "the project has no [tasks]" : `choose from ${tasks.join(", ")}`;
      throw new InputError(`there is no task '${name}'; ${choices}`, { file });
    }
    found.push({ task: name, name, config: readConfig(selection.lines, file) });
  }
  return found;
}

/** The design of one task, with all its properties. */
export async function readProject(file: string, options: ReadOptions & RunOptions = {}): Promise<Design> {
  const tasks = await tasksOf(file, options);
  if (tasks.length > 1) {
    throw new InputError(`choose a task with --task: ${tasks.map(({ name }) => name).join(", ")}`, { file });
  }
  const session = new YosysSession(options);
  return loadTask(file, tasks[0].config, { ...options, session }).finally(() => session.close());
}

function statusOf(mode: TaskOutcome["mode"], results: readonly Result[], depth: number | undefined): Status {
  const exhausted = ({ verdict, depth: reached }: Result): boolean =>
    verdict === "unknown" && depth !== undefined && reached === depth;
  if (results.some(({ verdict }) => verdict === "failed" || verdict === "unreachable")) return "fail";
  if (mode === "cover" && results.some(exhausted)) return "fail";
  return results.every((result) => result.verdict !== "unknown" || exhausted(result)) ? "pass" : "unknown";
}

class ProjectRun {
  readonly results: Result[] = [];
  readonly warnings: Warning[] = [];
  readonly outcomes: TaskOutcome[] = [];
  error: ReportedError | null = null;
  /** How many tasks had nothing to check. */
  empty = 0;
  readonly session: YosysSession;
  private readonly started = performance.now();
  private readonly seen = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly options: CheckOptions,
  ) {
    this.session = new YosysSession(options);
  }

  async run(task: Task): Promise<void> {
    const { name, config } = task;
    const { signal } = this.options;
    const status = await withinLimits({ signal, timeout: config.timeout }, async (limited) => {
      const reached = await this.attempt(task, limited).catch((error) => this.failure(task, error, limited));
      return reached === "unknown" && limited.aborted && !signal?.aborted ? "timeout" : reached;
    });
    // A run that the user cut short has met no expectation.
    const expected = config.expect.includes(status) && !(status === "unknown" && signal?.aborted);
    this.outcomes.push({ name, mode: config.mode, status, expected });
  }

  /** Tasks share their sources, so the same warning is given once. */
  private warn(warning: Warning): void {
    const key = JSON.stringify(warning);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.warnings.push(warning);
    this.options.onProgress?.({ type: "warning", warning });
  }

  private failure({ name, config }: Task, error: unknown, signal: AbortSignal): Status {
    if (signal.aborted || error instanceof LimitError) {
      const reason = error instanceof LimitError ? error.message : stopReason(signal);
      this.warn({ code: "stopped", message: `${reason} before task ${name} was read` });
      return "unknown";
    }
    const reported = reportedError(error);
    if (reported.internal || (this.error === null && !config.expect.includes("error"))) this.error = reported;
    else if (reported.message !== this.error?.message) {
      const { file, line, message } = reported;
      this.warn({
        code: "task-error",
        message: `task ${name}: ${message}`,
        ...(file && line ? { source: { file, line } } : {}),
      });
    }
    return "error";
  }

  /** The properties that the task's mode is about. Liveness is left to a `live` task, if the project has one. */
  private async propertiesOf(
    { name, config: { mode } }: Task,
    { properties: all, terms }: TransitionSystem,
  ): Promise<Property[]> {
    const assertions = all.filter(({ kind }) => kind === "assert");
    const live = assertions.filter(({ recurring }) => recurring !== undefined);
    if (mode === "cover") {
      const covers = all.filter(({ kind }) => kind === "cover");
      for (const { name: cover, source } of covers.filter(({ trigger }) => trigger === terms.false)) {
        this.warn({
          code: "disabled-assertion",
          message: `${cover} is left out: constants switch it off`,
          source,
        });
      }
      return covers.filter(({ trigger }) => trigger !== terms.false);
    }
    if (mode === "live") return live;
    const others =
      live.length === 0
        ? []
        : await tasksOf(this.file, { signal: this.options.signal }, true).catch(() => []);
    const elsewhere = others.some(({ config }) => config.mode === "live");
    if (mode === "prove" && !elsewhere) return assertions;
    for (const { name: property, source } of elsewhere ? [] : live) {
      const message = `${property} can fail on an infinite run, which task ${name} does not check; use mode prove or live`;
      this.warn({ code: "unchecked-liveness", message, source });
    }
    if (mode === "prove") return assertions.filter(({ recurring }) => recurring === undefined);
    // A bounded run proves nothing, so it may look for just the finite failures of a property such as `a s_until b`.
    return assertions.flatMap(({ recurring, ...finite }) =>
      recurring && finite.target === terms.false ? [] : finite,
    );
  }

  private async attempt(task: Task, signal: AbortSignal): Promise<Status> {
    const { file, options, session } = this;
    const { name, config } = task;
    signal.throwIfAborted();
    options.onProgress?.({ type: "phase", message: `reading the design of task ${name}` });
    const whole = await loadTask(file, config, { ...options, signal, session });
    const properties = await this.propertiesOf(task, whole.system);
    const design = { ...whole, system: { ...whole.system, properties } };
    options.onProgress?.({ type: "design", design, task: name });
    for (const warning of design.warnings) this.warn(warning);
    if (properties.length === 0) {
      this.empty++;
      this.warn({ code: "empty-task", message: `task ${name} has nothing to check in mode ${config.mode}` });
      return "pass";
    }
    const onProgress = (event: ProgressEvent): void => {
      if (event.type === "warning") this.warn(event.warning);
      else
        options.onProgress?.(
          "result" in event ? { ...event, result: { ...event.result, task: name } } : event,
        );
    };
    const bounded = config.mode === "bmc" || config.mode === "cover";
    const depth = options.depth ?? (bounded ? config.depth : undefined);
    const out = evidencePath(
      options.out ?? DEFAULT_OUT,
      `${basename(file, extname(file))}${task.task ? `_${name}` : ""}`,
      "",
    );
    const own = {
      ...options,
      task: task.task,
      out,
      depth,
      signal,
      onProgress,
      timeout: undefined,
      memory: undefined,
    };
    const { results, warnings } = await checkDesign(design, originOf([file], own), own, this.started);
    this.results.push(...results.map((result) => ({ ...result, task: name })));
    // SymbiYosys calls contradictory assumptions an error, so a project may expect that.
    const contradictory = warnings.some(({ code }) => code === "contradictory-assumptions");
    if (contradictory && config.expect.includes("error")) return "error";
    return statusOf(config.mode, results, bounded ? depth : undefined);
  }
}

/** A fault in the project file rejects. One in a task's design is part of the report, and the other tasks still run. */
export function checkProject(file: string, options: CheckOptions = {}): Promise<Report> {
  return withinLimits(options, async (signal) => {
    const tasks = await tasksOf(file, { ...options, signal });
    const project = new ProjectRun(file, { ...options, signal });
    try {
      for (const task of tasks) await project.run(task);
    } finally {
      await project.session.close();
    }
    const { results, warnings, outcomes, error } = project;
    if (project.empty === tasks.length) {
      const hint = 'no task has a property for its mode (FORMAL is defined only by "read -formal")';
      return {
        schema: 1,
        results,
        warnings,
        error: { message: `there is nothing to check: ${hint}`, file, line: null },
      };
    }
    return { schema: 1, results, warnings, error, tasks: outcomes };
  });
}
