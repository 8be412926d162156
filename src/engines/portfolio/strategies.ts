/** The ways in which engines are run on a model. */
import { bmc } from "../bmc.js";
import { nodeCount } from "../circuit/circuit.js";
import { after, type Problem, type Work } from "../engine.js";
import { type Ic3Options, ic3 } from "../ic3/ic3.js";
import { induction } from "../induction.js";
import { type CorrespondenceOptions, findEqualNodes } from "../simplify/correspondence.js";
import { simulation } from "../simulation.js";
import { rewriteModel } from "../words/rewriting.js";
import type { EngineName, View } from "./messages.js";
import type { Model } from "./model.js";

/** About a second. */
export const SECOND = 100_000_000;

export interface Strategy {
  /** Absent for work that serves every engine. */
  readonly engine?: EngineName;
  /** With two lanes, the one that runs it. */
  readonly side: 0 | 1;
  /** Its share of the lane, given the ticks that it has used. */
  readonly weight: (used: number) => number;
  /** It begins when the others have used this many ticks for each unit of their weight. */
  readonly delay?: number;
  readonly start: (model: Model, seed: number) => Work;
}

export const PASSES: readonly (Omit<CorrespondenceOptions, "seed"> & { readonly name: string })[] = [
  { name: "latches", depth: 1, latchesOnly: true },
  { name: "sweeping", depth: 0, latchesOnly: false },
  { name: "signals", depth: 1, latchesOnly: false },
  { name: "deep signals", depth: 2, latchesOnly: false },
  { name: "deep signals", depth: 4, latchesOnly: false },
];

export const SIMPLIFICATIONS = [...new Set(PASSES.map(({ name }) => name))];

/** Runs the passes before `end` that the model has not had yet. */
function* runPasses(model: Model, seed: number, end: number, before = 0): Work {
  const { settings } = model.lane;
  let ticks = before;
  for (let view = model.view; view.passes < end; view = model.view) {
    const pass = PASSES[view.passes];
    if (settings.simplifications?.includes(pass.name) === false) {
      model.adoptView({ ...view, passes: view.passes + 1 });
      continue;
    }
    const outcome = yield* after(
      ticks,
      findEqualNodes(view.circuit, { ...pass, seed: settings.seed + seed }),
    );
    ticks = outcome.ticks;
    model.merge(view, outcome.finished?.result as Int32Array, pass.depth);
  }
}

function* simplify(model: Model, seed: number): Work {
  const firstDeep = PASSES.findIndex(({ depth }) => depth > 1);
  yield* runPasses(model, seed, firstDeep, yield* rewriteModel(model));
  // The deeper passes seldom pay, so they go on in the background.
  model.lane.addTask(runPasses(model, seed, PASSES.length), () => 0.15, model.goals, SECOND / 10);
}

/** Starting again loses what was learnt, so the later it is, the smaller the new circuit has to be. */
function isWorthRestart(current: View, best: View, used: number): boolean {
  if (best.circuit === current.circuit) return false;
  const kept = Math.min(
    nodeCount(best.circuit) / nodeCount(current.circuit),
    (1 + best.circuit.next.length) / (1 + current.circuit.next.length),
  );
  return kept < (used < SECOND / 20 ? 1 : used < SECOND / 4 ? 0.97 : used < SECOND ? 0.9 : 0.7);
}

/** Runs an engine on the model's smallest circuit, and again when a much smaller one turns up. */
function onBestView(engine: EngineName, run: (problem: Problem) => Work): Pick<Strategy, "engine" | "start"> {
  return {
    engine,
    *start(model, seed) {
      for (let ticks = 0; ; ) {
        const { view } = model;
        const work = run(model.problem(view, engine, seed));
        const outcome = yield* after(ticks, work, (used) => isWorthRestart(view, model.view, used));
        if (outcome.finished) return;
        ticks = outcome.ticks;
      }
    },
  };
}

/** One target at a time with a growing budget, so that a hard one does not hold up the rest. */
function* ic3InTurn(problem: Problem, options: Ic3Options): Work {
  let ticks = 0;
  for (let budget = SECOND / 20; ; budget *= 4) {
    let stopped = false;
    for (const target of problem.openTargets()) {
      if (!problem.openTargets().includes(target)) continue;
      const overdue = (used: number): boolean => used > budget && problem.openTargets().length > 1;
      const outcome = yield* after(ticks, ic3(problem, options, [target]), overdue);
      ticks = outcome.ticks;
      stopped ||= outcome.finished === undefined;
    }
    if (!stopped) return;
  }
}

/** BMC goes first, because its traces are the shortest. */
const HEAD_START = SECOND / 500;

/** Single steps while they are cheap, and then leaps. A bound on the steps asks for every one to be cleared. */
function leapingBmc(problem: Problem): Work {
  const isBounded = Number.isFinite(problem.maxSteps);
  return bmc(problem, (reached, used) => (isBounded || used < SECOND / 4 ? 1 : 1 + (reached >> 2)));
}

const BMC: Strategy = {
  ...onBestView("bmc", leapingBmc),
  side: 1,
  weight: (used) => (used < SECOND / 10 ? 6 : 1),
};

const JOINT_IC3: Strategy = {
  ...onBestView("ic3", (problem) => ic3(problem, { joins: true })),
  side: 0,
  weight: () => 1,
  delay: HEAD_START,
};

export const SIMPLIFY: Strategy = {
  side: 0,
  weight: (used) => (used < SECOND ? 5 : 0.4),
  start: simplify,
};

export const SAFETY: readonly Strategy[] = [
  BMC,
  JOINT_IC3,
  {
    ...onBestView("ic3", (problem) => ic3InTurn(problem, { localise: true })),
    side: 1,
    weight: (used) => (used < SECOND ? 1 : 0.5),
    delay: HEAD_START,
  },
  SIMPLIFY,
  { ...onBestView("induction", induction), side: 1, weight: (used) => (used < SECOND / 2 ? 1.5 : 0.3) },
  {
    ...onBestView("ic3", (problem) => ic3InTurn(problem, { signals: true })),
    side: 0,
    weight: () => 0.25,
    delay: SECOND / 2,
  },
  {
    ...onBestView("simulation", simulation),
    side: 1,
    weight: (used) => (used < SECOND / 20 ? 0.5 : 0.03),
    delay: HEAD_START,
  },
];

/** For lanes that would otherwise have nothing to do. Each has another seed, and so other options. */
export const SPARE: Strategy = {
  ...onBestView("ic3", (problem) => {
    const [signals, localise, joins] = [1, 2, 4].map((bit) => (problem.seed & bit) !== 0);
    return ic3InTurn(problem, { signals, localise, joins });
  }),
  side: 0,
  weight: () => 1,
};

/** For the `loop` reduction. */
export const LOOP: readonly Strategy[] = [
  BMC,
  { ...JOINT_IC3, weight: () => 0.5 },
  { ...SIMPLIFY, weight: () => 1 },
];

/** For the `rounds` reduction: one more round each time a number is reached, with the frames kept. */
export const ROUNDS: readonly Strategy[] = [
  {
    ...JOINT_IC3,
    ...onBestView("ic3", (problem) => ic3(problem, { joins: true, choose: (open) => open.slice(0, 1) })),
  },
];
