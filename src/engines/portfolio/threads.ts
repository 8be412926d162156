import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/**
 * Must be called before a busy worker thread ends. Older Node forgets a thread before V8's background compiler
 * is done with it, and aborts the whole process if that compiler then schedules a marking task. Without such
 * tasks, marking is simply driven by allocation. The flag is set late because it slows the start of new threads.
 */
export function allowThreadsToEnd(): void {
  if (Number.parseInt(process.versions.node, 10) > 24) return;
  const v8: typeof V8 = createRequire(import.meta.url)("node:v8");
  v8.setFlagsFromString("--no-incremental-marking-task");
}
