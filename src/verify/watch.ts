/**
 * Runs a check again when its files change. It polls by name, which unlike file-system events keeps working
 * when an editor replaces a file, when a file is missing for a while, and on network drives.
 */
import { readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../core/result.js";
import { DEFAULT_OUT } from "./evidence/origin.js";
import type { CheckOptions, RunOptions } from "./options.js";

export interface WatchHandlers {
  /** Gets the report of every run, except of one that a change has cut short. */
  readonly onReport: (report: Report) => void;
  /** Called before each run but the first. */
  readonly onChange?: (file: string) => void;
}

const POLL_MS = 150;
const VERILOG = /\.s?v[aih]?$/i;

function statusOf(file: string): { stamp: string; changed: number } {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return { stamp: `${ino} ${size} ${mtimeMs} ${ctimeMs}`, changed: ctimeMs };
  } catch {
    return { stamp: "missing", changed: 0 };
  }
}

function verilogIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (VERILOG.test(name) ? join(folder, name) : []));
  } catch {
    return [];
  }
}

/** The files of one run, as they were when it read them. */
class Snapshot {
  private readonly taken = Date.now();
  private readonly stamps = new Map<string, string>();
  private folders: readonly string[] = [];

  /** A file that turns out to be needed may have been edited since it was read; that counts as a change. */
  add(file: string): void {
    if (this.stamps.has(file)) return;
    const { stamp, changed } = statusOf(file);
    this.stamps.set(file, changed > this.taken + 1 && changed <= Date.now() ? "edited" : stamp);
  }

  /** Watches every Verilog file in `folders`, and those that appear there. */
  addFolders(folders: readonly string[]): void {
    this.folders = [...new Set(folders)];
    for (const file of this.folders.flatMap(verilogIn)) this.add(file);
  }

  /** A file that differs from when this was last asked. */
  poll(): string | undefined {
    let found: string | undefined;
    for (const file of new Set([...this.stamps.keys(), ...this.folders.flatMap(verilogIn)])) {
      const { stamp } = statusOf(file);
      if (stamp !== this.stamps.get(file)) found ??= file;
      this.stamps.set(file, stamp);
    }
    return found;
  }

  /** Waits for a change, and then for the writing to end. Undefined once `signal` aborts. */
  async nextChange(signal: AbortSignal | undefined): Promise<string | undefined> {
    let changed: string | undefined;
    for (;;) {
      await sleep(POLL_MS, undefined, { signal }).catch(() => {});
      if (signal?.aborted) return undefined;
      const found = this.poll();
      if (found === undefined && changed !== undefined) return changed;
      changed ??= found;
    }
  }
}

export async function watchFiles(
  files: readonly string[],
  options: CheckOptions & WatchHandlers,
  run: (hooks: RunOptions) => Promise<Report>,
): Promise<void> {
  const given = [...files, ...(options.fileLists ?? [])].map((file) => resolve(file));
  const out = resolve(options.out ?? DEFAULT_OUT) + sep;
  // A project copies sources below the output folder; unless the user's own files are there too, skip it.
  const isCopy = (file: string): boolean => file.startsWith(out) && !given.some((own) => own.startsWith(out));
  let known: readonly string[] = given;
  while (!options.signal?.aborted) {
    const snapshot = new Snapshot();
    for (const file of known) snapshot.add(file);
    const read = new Set(given);
    const note = (name: string): void => {
      if (isCopy(resolve(name))) return;
      read.add(resolve(name));
      snapshot.add(resolve(name));
    };
    const stop = new AbortController();
    let outdated = false;
    const change = snapshot.nextChange(options.signal).then((file) => {
      outdated = file !== undefined;
      stop.abort();
      return file;
    });
    const report = await run({
      signal: stop.signal,
      onProgress: (event) => {
        if (event.type === "design") for (const file of event.design.files) note(file);
        if (!outdated) options.onProgress?.(event);
      },
    });
    if (report.error !== null) {
      // The reader could not say what it reads, and the cure may be in any file nearby or in a new one.
      for (const file of report.error.file === null ? known : [...known, report.error.file]) note(file);
      const folders = [...[...read].map(dirname), ...(options.includeDirectories ?? [])];
      snapshot.addFolders(folders.map((folder) => resolve(folder)));
    }
    if (!outdated) options.onReport(report);
    known = outdated ? [...new Set([...known, ...read])] : [...read];
    const changed = await change;
    if (changed !== undefined) options.onChange?.(relative(".", changed));
  }
}
