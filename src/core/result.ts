import type { SourcePosition, Warning } from "./diagnostic.js";
import type { Design, Property } from "./system.js";
import type { Trace } from "./trace.js";

export type Verdict = "proved" | "failed" | "covered" | "unreachable" | "unknown";

/** The answer for one property, as `--json` prints it. Fields may be added, never changed. */
export interface Result {
  readonly name: string;
  readonly verdict: Verdict;
  /** The certificate was validated, or the trace replayed, against the unsimplified design. */
  readonly checked: boolean;
  /** Null when the verdict is unknown. */
  readonly engine: string | null;
  /** Wall-clock time from the start of the run to this verdict. */
  readonly seconds: number;
  readonly source: SourcePosition | null;
  /** What `recheck` takes: the certificate of a proof, or the waveform of a trace. */
  readonly evidence: string | null;
  /** For a trace, its last step, counted from 0. For `unknown`, how many steps are free of a witness. */
  readonly depth?: number;
  /** For an infinite trace, the step that follows the last. */
  readonly loop?: number;
  /** For a proof, the time that the checker took. A check that served several results counts for the first. */
  readonly checkSeconds?: number;
  /** Why the verdict is unknown. */
  readonly reason?: string;
  /** What a verdict that is not checked rests on. */
  readonly trusted?: string;
  /** The trace in the witness format of AIGER or BTOR2. */
  readonly witness?: string;
  /** A Verilog testbench that replays the trace. */
  readonly testbench?: string;
  /** For a passing implication, a waveform of an attempt that passes. */
  readonly example?: string;
  /** The `.sby` task that the property belongs to. */
  readonly task?: string;
}

export interface ReportedError {
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
  /** Set when the fault is Wireproof's and not the input's. */
  readonly internal?: true;
}

/** How one task of a `.sby` project ended, in SymbiYosys's words. */
export interface TaskOutcome {
  readonly name: string;
  readonly mode: "bmc" | "prove" | "cover" | "live";
  readonly status: "pass" | "fail" | "unknown" | "timeout" | "error";
  /** The status is one that the task's `expect` lists. */
  readonly expected: boolean;
}

/** Everything that one run found: the object that `--json` prints. */
export interface Report {
  readonly schema: 1;
  readonly results: readonly Result[];
  readonly warnings: readonly Warning[];
  readonly error: ReportedError | null;
  /** Only for `.sby` projects, whose exit code follows the tasks and not the results. */
  readonly tasks?: readonly TaskOutcome[];
}

/** A replayed trace, with what it takes to explain it. */
export interface Witness {
  readonly design: Design;
  readonly property: Property;
  readonly trace: Trace;
}

export type ProgressEvent =
  | { readonly type: "phase"; readonly message: string }
  /** Something the user should see once, even when no progress line is shown. */
  | { readonly type: "notice"; readonly message: string }
  | { readonly type: "design"; readonly design: Design; readonly task?: string }
  /** `depths` gives, by engine, the step or frame that it has reached. */
  | {
      readonly type: "search";
      readonly settled: number;
      readonly total: number;
      readonly depths: Readonly<Record<string, number>>;
    }
  /** Sent once for every result, unknown ones too. */
  | { readonly type: "result"; readonly result: Result; readonly witness?: Witness }
  /** A passing attempt of an assertion whose result was sent before. */
  | { readonly type: "example"; readonly result: Result; readonly witness: Witness }
  | { readonly type: "warning"; readonly warning: Warning };
