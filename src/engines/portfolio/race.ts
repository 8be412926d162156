/** Runs the lanes on threads, tells each what the others find, and stops them when there is no more to find. */
import { availableParallelism } from "node:os";
import { setImmediate as pause } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Step } from "../../certify/certificate.js";
import { coneOfInfluence } from "../../core/cone.js";
import { packSystem } from "../../core/pack.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Trace } from "../../core/trace.js";
import { kernelModule } from "../../solvers/sat/kernel.js";
import { widenTrace } from "../circuit/traces.js";
import { ENGINES, type EngineName, type LaneMessage, type LaneSettings, type News } from "./messages.js";
import { allowThreadsToEnd } from "./threads.js";
import type { WorkerSetup } from "./worker.js";

/** A design of up to about this many gates gets a short try on the calling thread, which saves starting others. */
const SMALL_DESIGN = 2000;
const SHORT_TRY_TICKS = 2_000_000;
const MAX_LANES = 16;

export interface RaceOptions {
  readonly jobs?: number;
  readonly engines?: readonly EngineName[];
  readonly seed?: number;
  /** No trace may have more steps, and the race ends when none that short is left. */
  readonly maxSteps?: number;
  /** Only these passes of simplification are run; by default all. */
  readonly simplifications?: readonly string[];
  readonly signal?: AbortSignal;
}

export type Outcome =
  /** Not replayed yet. */
  | { readonly kind: "trace"; readonly engine: EngineName; readonly trace: Trace }
  /** Accepted by the checker. `step` ends a certificate among the race's steps. */
  | {
      readonly kind: "proof";
      readonly engine: EngineName;
      readonly step: string;
      readonly checkSeconds: number;
    };

export interface RaceListener {
  /** Called once for each property that is settled. */
  onOutcome(goal: number, outcome: Outcome): void;
  onDepth?(engine: EngineName, depth: number): void;
}

function isSmall({ terms }: TransitionSystem): boolean {
  let gates = 0;
  for (const { op, sort, args } of terms.all) {
    const width = Math.max(bitCount(sort), args.length > 0 ? bitCount(args[0].sort) : 0);
    gates += op === "mul" || op === "udiv" || op === "urem" ? 8 * width * width : width;
    if (gates > SMALL_DESIGN) return false;
  }
  return true;
}

export class Race {
  /** Every step that a checker has accepted, each after those it builds on. */
  readonly steps = new Map<string, Step>();
  /** By property: how many steps are known to be free of a witness. */
  readonly clearSteps: number[];
  /** Why an engine gave up, if one did. */
  limit: string | undefined;
  /** What the lanes get: less than the whole system, unless a lasso may have to close in the rest too. */
  private readonly part: TransitionSystem;
  private readonly open: Set<number>;
  private readonly history: News[] = [];
  private readonly workers = new Set<Worker>();

  constructor(
    private readonly system: TransitionSystem,
    private readonly options: RaceOptions,
    private readonly listener: RaceListener,
  ) {
    const allFinite = system.properties.every(({ recurring }) => recurring === undefined);
    this.part = allFinite ? coneOfInfluence(system, system.properties) : system;
    this.open = new Set(system.properties.keys());
    this.clearSteps = system.properties.map(() => 0);
  }

  /** Resolves when every property is settled, the engines are spent or the signal aborts. */
  async run(): Promise<void> {
    if (!this.isOver() && isSmall(this.system) && (await this.tryOnThisThread())) return;
    if (!this.isOver()) await this.runOnWorkers();
  }

  private isOver(): boolean {
    const { maxSteps = Number.POSITIVE_INFINITY, signal } = this.options;
    return signal?.aborted || [...this.open].every((goal) => this.clearSteps[goal] >= maxSteps);
  }

  private settings(name: string, index: number, lanes: number): LaneSettings {
    const {
      engines = ENGINES,
      seed = 0,
      maxSteps = Number.POSITIVE_INFINITY,
      simplifications,
    } = this.options;
    return { name, index, lanes, engines, seed, maxSteps, simplifications };
  }

  /** Returns whether the engines are spent. */
  private async tryOnThisThread(): Promise<boolean> {
    const { Lane } = await import("./lane.js");
    const lane = new Lane(this.part, this.settings("0", 0, 1), (message) => this.handle(message));
    while (lane.ticks < SHORT_TRY_TICKS && !this.isOver()) {
      if (!lane.takeTurn()) return true;
      await pause();
    }
    return false;
  }

  private async runOnWorkers(): Promise<void> {
    const { jobs = availableParallelism(), signal } = this.options;
    const lanes = Math.min(jobs, MAX_LANES);
    const shared = { kernel: kernelModule(), system: packSystem(this.part), news: this.history };
    let stop = (): void => {};
    try {
      await new Promise<void>((resolve, reject) => {
        stop = resolve;
        signal?.addEventListener("abort", stop);
        for (let index = 0; index < lanes; index++) {
          this.startWorker(
            { ...shared, settings: this.settings(`${index + 1}`, index, lanes) },
            resolve,
            reject,
          );
        }
      });
    } finally {
      signal?.removeEventListener("abort", stop);
      allowThreadsToEnd();
      for (const worker of this.workers) void worker.removeAllListeners("message").terminate();
      this.workers.clear();
    }
  }

  private startWorker(workerData: WorkerSetup, finish: () => void, fail: (error: unknown) => void): void {
    // The same path leads to the built worker from `src/` and from `dist/`.
    const entry = new URL("../../../dist/worker.cjs", import.meta.url);
    const worker = new Worker(entry, { workerData, execArgv: [] });
    this.workers.add(worker);
    worker.on("message", (message: LaneMessage) => {
      try {
        this.handle(message, worker);
        if (this.isOver()) finish();
      } catch (error) {
        fail(error);
      }
    });
    worker.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") this.limit = "a thread ran out of memory";
      else fail(error);
    });
    worker.on("exit", () => {
      this.workers.delete(worker);
      if (this.workers.size === 0) finish();
    });
  }

  private handle(message: LaneMessage, sender?: Worker): void {
    switch (message.type) {
      case "depth":
        this.listener.onDepth?.(message.engine, message.depth);
        return;
      case "limit":
        this.limit = message.reason;
        return;
      case "trace":
        this.broadcast({ type: "settled", goal: message.goal }, sender);
        this.settle(message.goal, {
          kind: "trace",
          engine: message.engine,
          trace: widenTrace(this.part, message.trace, this.system),
        });
        return;
      case "proof": {
        this.broadcast({ ...message, steps: [] }, sender);
        for (const step of [...message.steps, message.invariant]) this.steps.set(step.id, step);
        const { engine, invariant } = message;
        for (const [place, goal] of message.goals.filter((goal) => this.open.has(goal)).entries()) {
          const checkSeconds = place === 0 ? message.checkSeconds : 0;
          this.settle(goal, { kind: "proof", engine, step: invariant.id, checkSeconds });
        }
        return;
      }
      case "clear":
        for (const goal of message.goals)
          this.clearSteps[goal] = Math.max(this.clearSteps[goal], message.steps);
    }
    this.broadcast(message, sender);
  }

  private broadcast(news: News, sender: Worker | undefined): void {
    if (sender === undefined) this.history.push(news);
    for (const worker of this.workers) if (worker !== sender) worker.postMessage(news);
  }

  private settle(goal: number, outcome: Outcome): void {
    if (this.open.delete(goal)) this.listener.onOutcome(goal, outcome);
  }
}
