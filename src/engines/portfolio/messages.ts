/** What passes between the lanes of a race. A goal is a property, named by its place in the system. */
import type { InvariantStep, Step } from "../../certify/certificate.js";
import type { Trace } from "../../core/trace.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Fact } from "../engine.js";
import type { Thresholds } from "../words/survey.js";

export const ENGINES = ["simulation", "bmc", "induction", "ic3"] as const;
export type EngineName = (typeof ENGINES)[number];

/** A model's circuit after some passes of simplification. */
export interface View {
  readonly circuit: Circuit;
  /** The steps of a certificate that lead to the circuit, the model's first. */
  readonly steps: readonly Step[];
  readonly passes: number;
}

export interface LaneSettings {
  /** Unique in the race. It starts the ids of this lane's steps. */
  readonly name: string;
  readonly index: number;
  readonly lanes: number;
  readonly engines: readonly EngineName[];
  readonly seed: number;
  readonly maxSteps: number;
  /** Only these passes of simplification are run; by default all. */
  readonly simplifications?: readonly string[];
  /** In place of the usual ones. */
  readonly thresholds?: Thresholds;
}

export interface ProofMessage {
  readonly type: "proof";
  readonly model: string;
  readonly goals: readonly number[];
  readonly engine: EngineName;
  /** The steps before the invariant that this lane has not sent yet. */
  readonly steps: readonly Step[];
  readonly invariant: InvariantStep;
  /** The invariant in terms of the circuit that `invariant.parent` names. */
  readonly fact: Fact;
  readonly checkSeconds: number;
}

/** What one lane finds, and the others are told. */
export type News =
  | ProofMessage
  | { readonly type: "view"; readonly model: string; readonly view: View }
  | { readonly type: "clear"; readonly goals: readonly number[]; readonly steps: number }
  | { readonly type: "settled"; readonly goal: number };

export type LaneMessage =
  | News
  | { readonly type: "trace"; readonly goal: number; readonly engine: EngineName; readonly trace: Trace }
  | { readonly type: "depth"; readonly engine: EngineName; readonly depth: number }
  /** An engine has stopped at a limit. */
  | { readonly type: "limit"; readonly reason: string };
