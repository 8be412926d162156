import type { CheckOptions, Report, Result } from "../index.js";
import { errorReport, exitCode } from "../report/outcome.js";
import { Printer } from "../report/terminal/printer.js";

/** A terminal and `npx` each pass on the same Ctrl-C, so only a later signal means "stop at once". */
const REPEATED_SIGNAL_MS = 1000;

/** Ties a job to this process: its output streams, its signals and its exit code. */
export class Session {
  private readonly stop = new AbortController();
  private readonly json: boolean;
  private printer: Printer;
  /** The results of the run under way, which a crash must not lose. Undefined once they are printed. */
  private unreported: Result[] | undefined = [];

  constructor(flags: { readonly json?: boolean }) {
    this.json = flags.json === true;
    this.printer = this.newPrinter();
  }

  /** Adds to `options` what makes the job print its progress and stop on a signal. */
  attach(options: CheckOptions): CheckOptions {
    let firstSignal: number | undefined;
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.on(name, () => {
        firstSignal ??= performance.now();
        if (performance.now() - firstSignal > REPEATED_SIGNAL_MS) this.abandon();
        this.stop.abort();
      });
    }
    process.on("uncaughtException", (error) => this.abandon(error));
    // With nobody left to read the results, only a report file is a reason to go on.
    if (!options.html && !options.junit) process.stdout.on("error", () => this.stop.abort());
    process.exitCode = exitCode({ schema: 1, results: [], warnings: [], error: null });
    return {
      ...options,
      signal: this.stop.signal,
      onProgress: (event) => {
        if (event.type === "result") this.unreported?.push(event.result);
        this.printer.show(event);
      },
    };
  }

  finish(report: Report): void {
    this.unreported = undefined;
    this.printer.finish(report);
    process.exitCode = exitCode(report);
  }

  finishAndWait(report: Report): void {
    this.finish(report);
    if (this.stop.signal.aborted) return;
    this.printer.show({ type: "notice", message: "Watching for changes. Press Ctrl-C to stop." });
  }

  restart(changedFile: string): void {
    this.printer.close();
    this.printer = this.newPrinter();
    this.unreported = [];
    this.printer.show({ type: "notice", message: `\n${changedFile} changed; checking again.\n` });
  }

  private newPrinter(): Printer {
    return new Printer(process.stdout, process.stderr, { json: this.json, environment: process.env });
  }

  /** Ends the process without the job's own report. */
  private abandon(cause: unknown = new Error("the run did not stop when it was told to")): void {
    this.stop.abort();
    if (this.unreported !== undefined) this.finish({ ...errorReport(cause), results: this.unreported });
    process.stdout.write("", () => process.exit());
  }
}
