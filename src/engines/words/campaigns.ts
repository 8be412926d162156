/** What is run on a design with memories or wide arithmetic, beside its expansion into bits or in its place. */
import type { Reduction } from "../../certify/certificate.js";
import { reduce } from "../../certify/reductions.js";
import { abstractSystem } from "../../certify/words/tracking.js";
import type { Property, TransitionSystem } from "../../core/system.js";
import { replay, type Trace, witnessFlaw } from "../../core/trace.js";
import { widenTrace } from "../circuit/traces.js";
import type { Work } from "../engine.js";
import type { lassoOf } from "../liveness.js";
import type { Lane } from "../portfolio/lane.js";
import type { ModelPlan } from "../portfolio/model.js";
import type { Campaign } from "../portfolio/plan.js";
import { SAFETY, SECOND, type Strategy } from "../portfolio/strategies.js";
import { blame } from "./blame.js";
import { wordBmc } from "./bmc.js";
import { wordInduction } from "./induction.js";
import { type Precision, reductionOf, refine } from "./precision.js";
import { predicateIc3 } from "./predicate-ic3.js";
import { Survey, THRESHOLDS, type Thresholds, UNLIMITED, type Widths } from "./survey.js";
import { concretise } from "./traces.js";

/** When the expansion and an abstraction race, the less promising one gets this share of its usual time. */
const RACING_SHARE = 0.25;
/** Up to this many gates of arrays and arithmetic, that is the abstraction. */
const FEW_GATES = 60_000;
const EVERYTHING: Widths = { memoryBits: Number.POSITIVE_INFINITY, operatorBits: Number.POSITIVE_INFINITY };

/** Turns a trace of a liveness reduction of `system` into a lasso, if it stands for one. */
export type LassoLifter = (...args: Parameters<typeof lassoOf>) => Trace | undefined;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function scaled(strategies: readonly Strategy[], share: number): Strategy[] {
  return strategies.map((strategy) => ({
    ...strategy,
    weight: (used) => share * strategy.weight(used / share),
  }));
}

export function coneReduction({ system }: Lane, goals: readonly number[]): Reduction {
  return { kind: "cone", properties: goals.map((goal) => system.properties[goal].name) };
}

/** The word-level side of a lane's plan for some goals. */
export class WordPlan {
  /** The cone of the goals. */
  readonly system: TransitionSystem;
  readonly canExpand: boolean;
  private readonly prefersBits: boolean;
  private readonly survey: Survey;
  private readonly thresholds: Thresholds;

  constructor(
    private readonly lane: Lane,
    private readonly goals: readonly number[],
  ) {
    const { simplifications, thresholds = THRESHOLDS } = lane.settings;
    const isOff = (name: string): boolean => simplifications?.includes(name) === false;
    this.thresholds = {
      gates: thresholds.gates,
      memoryBits: isOff("memories") ? UNLIMITED : thresholds.memoryBits,
      operatorBits: isOff("arithmetic") ? UNLIMITED : thresholds.operatorBits,
    };
    this.system = reduce(lane.system, coneReduction(lane, goals));
    this.survey = new Survey(this.system);
    // Very many narrow arrays are abstracted like a wide one.
    if (!isOff("memories") && this.survey.gates({ ...this.thresholds, operatorBits: 0 }) > thresholds.gates) {
      this.thresholds = { ...this.thresholds, memoryBits: 0 };
    }
    const gates = this.abstracts(this.thresholds) ? this.survey.gates(EVERYTHING) : 0;
    this.canExpand = gates <= thresholds.gates;
    this.prefersBits = this.canExpand && gates <= FEW_GATES;
  }

  /** What to run on the expansion, if there is one. */
  get onBits(): readonly Strategy[] {
    return this.prefersBits ? SAFETY : scaled(SAFETY, RACING_SHARE);
  }

  /** For finite goals. */
  campaigns(): Campaign[] {
    const { lane, goals, system, survey, thresholds, canExpand } = this;
    if (!this.abstracts(thresholds)) {
      const small = { ...thresholds, memoryBits: 0 };
      const isWanted = survey.hasMemories(small) && thresholds.memoryBits !== UNLIMITED;
      return isWanted ? [this.abstraction(goals, this.coarsest(small), [])] : [];
    }
    const share = this.prefersBits ? RACING_SHARE : 1;
    const isBounded = Number.isFinite(lane.settings.maxSteps);
    const isRedundant = ({ engine }: Strategy): boolean =>
      engine === "bmc" ? isBounded || canExpand : engine === "simulation" && canExpand;
    const general = scaled(
      SAFETY.filter((strategy) => !isRedundant(strategy)),
      share,
    );
    const unrolled = (engine: "bmc" | "induction", widths: Widths): Strategy => ({
      engine,
      side: 1,
      weight: (used) => (used < SECOND / 4 ? 2 : engine === "bmc" ? 2 * share : share),
      start: () => (engine === "bmc" ? wordBmc : wordInduction)(lane, system, widths),
    });
    const strategies = [unrolled("bmc", thresholds), unrolled("induction", thresholds)];
    const exactly = { ...thresholds, operatorBits: UNLIMITED };
    if (
      survey.hasMemories(thresholds) &&
      survey.wideOperators(thresholds).length > 0 &&
      this.affords(exactly)
    ) {
      strategies.push(unrolled("induction", exactly));
    }
    const campaign = this.abstraction(goals, this.coarsest(thresholds), general);
    return [{ ...campaign, strategies: [...campaign.strategies, ...strategies] }];
  }

  /** For an infinite goal that cannot be expanded: `plan` on the coarsest abstraction. */
  abstracted(last: Reduction, lift: LassoLifter): ModelPlan {
    const { lane, goals, system } = this;
    const reduction = reductionOf(system, this.coarsest(this.thresholds));
    const abstract = once(() => abstractSystem(system, reduction));
    return {
      reductions: [coneReduction(lane, goals), reduction, last],
      reduced: () => reduce(abstract().system, last),
      exact: false,
      witness(reduced, bits) {
        const lasso = lift(abstract().system, abstract().system.properties[0], reduced, bits);
        if (lasso === undefined) return undefined;
        const steps = [...replay(abstract().system, lasso)];
        const trace = { ...concretise(system, abstract().abstraction, steps), loop: lasso.loop };
        if (witnessFlaw(system, system.properties[0], trace) === undefined)
          return widenTrace(system, trace, lane.system);
        lane.send({ type: "limit", reason: "its liveness depends on a large memory or on wide arithmetic" });
        return undefined;
      },
    };
  }

  private abstracts(widths: Widths, exact?: Precision["exact"]): boolean {
    return (
      this.survey.hasMemories(widths) || this.survey.wideOperators(widths).some((term) => !exact?.has(term))
    );
  }

  private affords(widths: Widths, exact?: Precision["exact"]): boolean {
    return this.survey.gates(widths, exact) <= Math.max(this.thresholds.gates, THRESHOLDS.gates);
  }

  private coarsest({ memoryBits, operatorBits }: Widths): Precision {
    return { memoryBits, operatorBits, exact: new Set(), prophecies: new Map() };
  }

  /** A model that does without what `precision` leaves out. A false trace on it starts a finer one in this lane. */
  private abstraction(
    goals: readonly number[],
    precision: Precision,
    general: readonly Strategy[],
    owned?: readonly number[],
  ): Campaign {
    const { lane } = this;
    const cone = coneReduction(lane, goals);
    const system = reduce(lane.system, cone);
    const reduction = reductionOf(system, precision);
    const abstract = once(() => abstractSystem(system, reduction));
    const isPromising = !this.prefersBits && this.survey.hasMemories(precision);
    const headStart = isPromising ? 20 * SECOND : SECOND / 5;
    const predicates: Strategy = {
      engine: "ic3",
      side: 0,
      weight(used) {
        if (used < headStart) return 3;
        return isPromising || used < SECOND / 2 ? 1 : RACING_SHARE;
      },
      *start(model, seed) {
        yield* predicateIc3(model, abstract().abstraction.addresses, seed);
      },
    };
    const strategies = [predicates, ...general];
    let mine = owned;
    /** The goals that have had a false trace since the last finer model was started, and what they need. */
    let batch: { goals: number[]; precision: Precision } | undefined;
    const startFiner = (): void => {
      const taken = batch as NonNullable<typeof batch>;
      batch = undefined;
      const open = taken.goals.filter((goal) => lane.isOpen(goal)).sort((a, b) => a - b);
      const finer = this.abstraction(open, taken.precision, general, mine);
      const model = lane.addModel(finer.plan);
      for (const { start, weight, delay } of finer.strategies.filter((_, place) => mine?.includes(place))) {
        lane.addTask(start(model, lane.settings.index), weight, open, delay);
      }
    };
    const witness = (reduced: TransitionSystem, bits: Trace, goal: number): Trace | undefined => {
      const { abstraction } = abstract();
      const property: Property = lane.system.properties[goal];
      const steps = [...replay(reduced, bits)];
      const trace = concretise(system, abstraction, steps);
      if (witnessFlaw(system, property, trace) === undefined) {
        return steps.length > lane.settings.maxSteps ? undefined : widenTrace(system, trace, lane.system);
      }
      const finer = refine(
        batch?.precision ?? precision,
        property.name,
        blame(system, abstraction, steps, property.target),
      );
      if (finer === undefined || !this.isWorthTrying(finer)) {
        if (!this.canExpand) lane.send({ type: "limit", reason: TOO_COARSE });
        return undefined;
      }
      if (batch === undefined) lane.addTask(later(startFiner), () => 1, goals);
      batch = { goals: [...(batch?.goals ?? []), goal], precision: finer };
      return undefined;
    };
    return {
      plan: { reductions: [cone, reduction], reduced: () => abstract().system, witness, exact: false },
      goals,
      strategies,
      onShare: (places) => {
        mine = places;
      },
    };
  }

  private isWorthTrying(precision: Precision): boolean {
    const { memoryBits, exact } = precision;
    if (this.canExpand && !this.abstracts(precision, exact)) return false;
    return memoryBits <= UNLIMITED && this.affords(precision, exact);
  }
}

const TOO_COARSE = "it depends on more of a large memory, or of wide arithmetic, than can be tracked";

/** Work that does `action` at its first turn. */
function* later(action: () => void): Work {
  yield 0;
  action();
}
