import { createHash } from "node:crypto";
import type { Reduction } from "../../certify/certificate.js";
import { reduce } from "../../certify/reductions.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Trace } from "../../core/trace.js";
import { type Circuit, circuitOf, mergeNodes, nodeCount, prune } from "../circuit/circuit.js";
import { type BitTrace, wordTrace } from "../circuit/traces.js";
import type { Claim, Fact, Problem } from "../engine.js";
import { exportClaim, exportMerge, type Placement } from "./export.js";
import type { Lane } from "./lane.js";
import type { EngineName, View } from "./messages.js";

export interface ModelPlan {
  readonly reductions: readonly Reduction[];
  /** The system that the reductions give, if the plan makes it itself. */
  reduced?(): TransitionSystem;
  /** A trace of the reduced system as a witness in the design, or undefined if it stands for none. */
  witness(reduced: TransitionSystem, trace: Trace, goal: number): Trace | undefined;
  /** A target is reached in exactly the steps in which its property has a witness. */
  readonly exact: boolean;
  /** If not exact: a witness reaches the target at most this many steps late, so cleared steps carry over. */
  readonly lag?: number;
}

interface Expanded {
  readonly system: TransitionSystem;
  readonly circuit: Circuit;
  /** By target. */
  readonly goals: readonly number[];
}

function lastId({ steps }: View): string {
  return steps[steps.length - 1].id;
}

/** One reduction of the design, as one lane knows it. It is expanded into bits when first needed. */
export class Model {
  /** The same in every lane. */
  readonly id: string;
  private expansion: Expanded | undefined;
  private best: View | undefined;
  private readonly facts: { readonly parent: string; readonly fact: Fact }[] = [];
  /** Targets that were reached by a trace that is no witness. */
  private readonly exhausted = new Set<number>();
  private readonly clear: number[] = [];

  constructor(
    readonly lane: Lane,
    private readonly plan: ModelPlan,
  ) {
    this.id = createHash("sha256").update(JSON.stringify(plan.reductions)).digest("hex").slice(0, 16);
  }

  /** The smallest circuit so far. */
  get view(): View {
    this.best ??= {
      circuit: prune(this.expanded.circuit),
      steps: [{ kind: "model", id: this.id, reductions: this.plan.reductions }],
      passes: 0,
    };
    return this.best;
  }

  get system(): TransitionSystem {
    return this.expanded.system;
  }

  get expandedNodes(): number {
    return nodeCount(this.expanded.circuit);
  }

  private get expanded(): Expanded {
    if (this.expansion === undefined) {
      const system = this.plan.reduced?.() ?? this.plan.reductions.reduce(reduce, this.lane.system);
      const goals = system.properties.map(({ name }) => this.lane.goalNamed(name));
      this.expansion = { system, circuit: circuitOf(system), goals };
    }
    return this.expansion;
  }

  /** By target. */
  get goals(): readonly number[] {
    return this.expanded.goals;
  }

  openTargets(): number[] {
    const { goals } = this.expanded;
    const open: number[] = [];
    for (let target = 0; target < goals.length; target++) {
      if (this.lane.isOpen(goals[target]) && !this.exhausted.has(target)) open.push(target);
    }
    return open;
  }

  adoptView(view: View): void {
    const { passes, steps } = this.best ?? { passes: 0, steps: [] };
    if (view.passes > passes || (view.passes === passes && view.steps.length > steps.length))
      this.best = view;
  }

  adoptFact(parent: string, fact: Fact): void {
    this.facts.push({ parent, fact });
  }

  /** Finishes a pass over `view` that found, by induction over `depth` steps, nodes that equal earlier ones. */
  merge(view: View, replacements: Int32Array, depth: number, passes = view.passes + 1): void {
    if (replacements.every((literal, node) => literal === 2 * node)) {
      this.adoptView({ ...view, passes });
      return;
    }
    const step = exportMerge(view.circuit, replacements, depth, this.placeAfter(view));
    this.adoptView({ circuit: mergeNodes(view.circuit, replacements), steps: [...view.steps, step], passes });
    this.lane.send({ type: "view", model: this.id, view: this.view });
  }

  problem(view: View, engine: EngineName, seed: number): Problem {
    const { lane, plan, facts, clear } = this;
    const { goals } = this.expanded;
    return {
      circuit: view.circuit,
      seed: lane.settings.seed + seed,
      maxSteps: lane.settings.maxSteps + (plan.exact ? 0 : 1),
      get facts(): Fact[] {
        return facts.map(({ parent, fact }) => (parent === lastId(view) ? fact : { ...fact, clauses: [] }));
      },
      openTargets: () => this.openTargets(),
      clearSteps: (target) => (plan.exact ? lane.clearSteps[goals[target]] : (clear[target] ?? 0)),
      reportClear: (targets, steps) => {
        for (const target of targets) clear[target] = Math.max(steps, clear[target] ?? 0);
        if (plan.exact || plan.lag !== undefined) {
          lane.reportClear(
            targets.map((target) => goals[target]),
            steps - (plan.lag ?? 0),
          );
        }
      },
      reportTrace: (target, trace) => this.reportTrace(view, engine, target, trace),
      reportProof: (claim) => this.reportProof(view, engine, claim),
      reportDepth: (depth) => lane.send({ type: "depth", engine, depth }),
    };
  }

  /** Reports a claim about `circuit`, which is the unsimplified one with gates of an engine's own. */
  reportProofOn(engine: EngineName, circuit: Circuit, claim: Claim): void {
    this.reportProof({ circuit, steps: this.view.steps.slice(0, 1), passes: 0 }, engine, claim, []);
  }

  private placeAfter(view: View): Placement {
    return { id: this.lane.newStepId(), parent: lastId(view), nodes: this.expanded.circuit.origins.length };
  }

  private reportTrace(view: View, engine: EngineName, target: number, bits: BitTrace): void {
    const { system, circuit, goals } = this.expanded;
    if (!this.lane.isOpen(goals[target])) return;
    const trace = this.plan.witness(system, wordTrace(system, circuit, view.circuit, bits), goals[target]);
    if (trace === undefined) this.exhausted.add(target);
    else this.lane.reportTrace(goals[target], engine, trace);
  }

  private reportProof(view: View, engine: EngineName, claim: Claim, clauses = claim.clauses): void {
    if (!claim.proves.some((target) => this.lane.isOpen(this.expanded.goals[target]))) return;
    const invariant = exportClaim(view.circuit, claim, this.placeAfter(view));
    const fact = { id: invariant.id, clauses, proves: claim.proves };
    this.lane.reportProof({ model: this.id, engine, steps: view.steps, invariant, fact });
    this.adoptFact(invariant.parent, fact);
  }
}
