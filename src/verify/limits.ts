import { LimitError } from "../core/diagnostic.js";
import type { RunOptions } from "./options.js";

const MEMORY_POLL_MILLISECONDS = 25;
/** The longest delay that Node's timers take. */
const MAX_DELAY = 2 ** 31 - 1;

/** Runs `job` with a signal that also aborts at the time and memory limits. */
export async function withinLimits<T>(
  { timeout, memory, signal }: RunOptions,
  job: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const stop = (reason: string): void => controller.abort(new LimitError(reason));
  const pass = (): void => controller.abort(signal?.reason);
  const watchMemory = (): void => {
    if (memory !== undefined && process.memoryUsage.rss() > memory * 2 ** 20) {
      stop(`the memory limit of ${memory} MiB was reached`);
    }
  };
  const timer =
    timeout === undefined
      ? undefined
      : setTimeout(stop, Math.min(timeout * 1000, MAX_DELAY), "the time ran out");
  const poll = memory === undefined ? undefined : setInterval(watchMemory, MEMORY_POLL_MILLISECONDS);
  if (signal?.aborted) pass();
  signal?.addEventListener("abort", pass);
  try {
    return await job(controller.signal);
  } finally {
    clearTimeout(timer);
    clearInterval(poll);
    signal?.removeEventListener("abort", pass);
  }
}

/** Why a signal from `withinLimits` has aborted. */
export function stopReason(signal: AbortSignal): string {
  return signal.reason instanceof LimitError ? signal.reason.message : "the run was stopped";
}
