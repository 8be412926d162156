import type { ProgressEvent } from "../core/result.js";
import type { ReadOptions } from "../core/system.js";

/** What every job takes. */
export interface RunOptions {
  /** Seconds of wall-clock time for the whole run. No limit by default. */
  readonly timeout?: number;
  /** Mebibytes that the process may occupy before the search is given up. */
  readonly memory?: number;
  /** Stops the run. It still resolves, with the verdicts so far and the rest unknown. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (event: ProgressEvent) => void;
}

export interface CheckOptions extends RunOptions, ReadOptions {
  /** Worker threads; by default one for each core. */
  readonly jobs?: number;
  /** Run only these engines, separated by commas: `simulation`, `bmc`, `induction`, `ic3`. */
  readonly engine?: string;
  readonly seed?: number;
  /** Look for traces of at most this many steps, and report what stays open as unknown. */
  readonly depth?: number;
  /** Where evidence goes; `wireproof-out` by default. */
  readonly out?: string;
}
