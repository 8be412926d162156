import type { SourcePosition, Warning } from "./diagnostic.js";
import type { Term, Terms } from "./term.js";

export interface State {
  readonly variable: Term;
  /** The value at step 0; free when absent. It may read inputs and other states at step 0, without cycles. */
  readonly init?: Term;
  /** The value at the following step. A state that may change freely takes it from an input. */
  readonly next: Term;
}

export interface Assumption {
  readonly name: string;
  readonly source?: SourcePosition;
  readonly holds: Term;
}

/**
 * A witness makes an assertion fail and a cover covered. It is either
 * - a finite run that has `target` true at its last step and meets the constraints up to and including that
 *   step, whether or not it can go on; or,
 * - when `recurring` is given, an infinite run that meets the constraints, on which each `recurring`
 *   condition and each fairness assumption holds infinitely often (not necessarily at the same steps).
 */
export interface Property {
  readonly kind: "assert" | "cover";
  /** Unique in the system. Ends in the label, if there is one. */
  readonly name: string;
  readonly source?: SourcePosition;
  readonly target: Term;
  readonly recurring?: readonly Term[];
  /**
   * True when the antecedent matches. If that is unreachable, the assertion passes vacuously. A cover has one only
   * if constants switch it off, and then it is false.
   */
  readonly trigger?: Term;
  /** True at the end of an attempt that passes without being vacuous. */
  readonly example?: Term;
  /** In a witness, the last step where this is true is where the attempt began. */
  readonly attemptStart?: Term;
}

/** Something the user has a name for. Signals appear in waveforms, and mean nothing to the engines. */
export interface Signal {
  /** Scopes from the top module down, then the name. */
  readonly path: readonly string[];
  /** Bool, bit-vector or array. */
  readonly term: Term;
  /** `input` and `output` are ports of the top module; `free` is `anyseq`, `anyconst` or undriven. */
  readonly role: "input" | "output" | "register" | "memory" | "free" | "wire";
  readonly source?: SourcePosition;
  /** Declared bounds of the bits, when they are not `[width - 1, 0]`. */
  readonly range?: readonly [left: number, right: number];
  /** Names of the values of an enumerated type. */
  readonly enumeration?: ReadonlyMap<bigint, string>;
  /** An input that clocks registers, in a system where a step is not one cycle. */
  readonly clock?: true;
  /** For a memory, the address of index 0, when that is not 0. */
  readonly firstAddress?: number;
}

/** The one model that every front end produces. Every variable in it is an input or a state. */
export interface TransitionSystem {
  /** The top module, or the file's base name. */
  readonly name: string;
  readonly terms: Terms;
  readonly inputs: readonly Term[];
  readonly states: readonly State[];
  /** Hold at every step. */
  readonly constraints: readonly Assumption[];
  /** Hold infinitely often. They bear only on infinite witnesses. */
  readonly fairness: readonly Assumption[];
  readonly properties: readonly Property[];
  readonly signals: readonly Signal[];
  /** Set when each step is one active edge of this clock, which is then not among `signals`. */
  readonly clock?: { readonly path: readonly string[]; readonly edge: "rising" | "falling" };
}

/** How to read the sources. Evidence records it, so it stays plain JSON. */
export interface ReadOptions {
  readonly top?: string;
  readonly defines?: Readonly<Record<string, string>>;
  readonly includeDirectories?: readonly string[];
  readonly parameters?: Readonly<Record<string, string>>;
  /** Files that list sources and options, as `-f` takes them. */
  readonly fileLists?: readonly string[];
  /** What the relative paths inside file lists start from; the working directory by default. */
  readonly directory?: string;
  /** A Verilog expression over the top module's inputs that holds in the first cycle. */
  readonly reset?: string;
  /** One task of a `.sby` project. */
  readonly task?: string;
  /** A native Yosys to run in place of the packaged one. */
  readonly yosys?: string;
}

/** An input that looks or acts like a reset. */
export interface ResetCandidate {
  /** What to give as the `reset` option. */
  readonly expression: string;
  readonly active: Term;
}

/** What a reader returns. */
export interface Design {
  readonly format: "verilog" | "aiger" | "btor2";
  readonly system: TransitionSystem;
  /** Every file that was read, includes too. */
  readonly files: readonly string[];
  /** BTOR2: how many of the system's inputs the file declares. The rest feed its states that have no `next`. */
  readonly declaredInputs?: number;
  readonly warnings: readonly Warning[];
  /** Verilog, when no `reset` was given. */
  readonly resetCandidates?: readonly ResetCandidate[];
  /** The Verilog that was compiled, from which testbenches are made. */
  readonly sources?: Pick<ReadOptions, "defines" | "includeDirectories" | "parameters"> & {
    readonly files: readonly string[];
  };
}
