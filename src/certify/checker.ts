/** The only source of a checked proof. It follows a certificate's steps against the design as it was read. */
import type { TransitionSystem } from "../core/system.js";
import { type InvariantStep, insist, type Step } from "./certificate.js";
import { checkInvariant, checkMerge } from "./induction.js";
import { type Machine, machineOf } from "./machine.js";
import { reduce } from "./reductions.js";

interface Stage {
  /** The id of the model step that it comes from. */
  readonly model: string;
  /** By target: the name of the design's property. */
  readonly names: readonly string[];
  readonly machine: Machine;
}

export class Checker {
  private readonly stages = new Map<string, Stage>();
  private readonly facts = new Map<string, { readonly model: string; readonly claim: InvariantStep }>();

  constructor(private readonly system: TransitionSystem) {}

  has(id: string): boolean {
    return this.stages.has(id) || this.facts.has(id);
  }

  /** Returns the names of the properties that `step` shows to have no witness, or throws `CertificateError`. */
  check(step: Step): string[] {
    insist(!this.has(step.id), "two steps have one id");
    if (step.kind === "model") {
      const system = step.reductions.reduce(reduce, this.system);
      const names = system.properties.map(({ name }) => name);
      this.stages.set(step.id, { model: step.id, names, machine: machineOf(system) });
      return [];
    }
    const parent = this.stages.get(step.parent);
    insist(parent !== undefined, "a step comes before its parent");
    insist(Number.isInteger(step.depth) && step.depth >= 0, "a depth is not a whole number");
    if (step.kind === "merge") {
      this.stages.set(step.id, { ...parent, machine: checkMerge(parent.machine, step) });
      return [];
    }
    const facts = step.assumes.map((id) => {
      const fact = this.facts.get(id);
      insist(fact?.model === parent.model, "it assumes something that has not been shown");
      return fact.claim;
    });
    checkInvariant(parent.machine, step, facts);
    this.adopt(parent.model, step);
    return step.proves.map((target) => parent.names[target]);
  }

  /** Takes over a step that a checker on another thread has accepted for the same design and model. */
  adopt(model: string, claim: InvariantStep): void {
    this.facts.set(claim.id, { model, claim });
  }
}
