/** Which models a race has, and which lane runs what on them. Every lane works out the same plan. */

import type { Reduction } from "../../certify/certificate.js";
import { widenTrace } from "../circuit/traces.js";
import { lassoOf, lassoWithin } from "../liveness.js";
import { coneReduction, type LassoLifter, WordPlan } from "../words/campaigns.js";
import type { Lane } from "./lane.js";
import type { LaneSettings } from "./messages.js";
import type { ModelPlan } from "./model.js";
import { LOOP, ROUNDS, SPARE, type Strategy } from "./strategies.js";

const MAX_ROUNDS = 256;
/** Under a bound on the steps, BMC is sure to finish. The other engines are only a short cut. */
const BOUNDED_BMC_BOOST = 4;

export interface Campaign {
  readonly plan: ModelPlan;
  readonly goals: readonly number[];
  readonly strategies: readonly Strategy[];
  /** Is told the places of the strategies that this lane runs. */
  onShare?(places: readonly number[]): void;
}

function finiteCampaigns(lane: Lane, goals: readonly number[]): Campaign[] {
  const words = new WordPlan(lane, goals);
  const plan: ModelPlan = {
    reductions: [coneReduction(lane, goals)],
    reduced: () => words.system,
    witness: (reduced, trace) => widenTrace(reduced, trace, lane.system),
    exact: true,
  };
  return [...(words.canExpand ? [{ plan, goals, strategies: words.onBits }] : []), ...words.campaigns()];
}

function infiniteCampaigns(lane: Lane, goal: number): Campaign[] {
  const goals = [goal];
  const words = new WordPlan(lane, goals);
  const planFor = (last: Reduction, lift: LassoLifter): ModelPlan => {
    if (!words.canExpand) return words.abstracted(last, lift);
    return {
      reductions: [coneReduction(lane, goals), last],
      witness: (reduced, trace) => lift(lane.system, lane.system.properties[goal], reduced, trace),
      exact: false,
    };
  };
  const loop = { plan: { ...planFor({ kind: "loop" }, lassoOf), lag: 1 }, goals, strategies: LOOP };
  if (Number.isFinite(lane.settings.maxSteps)) return [loop];
  return [
    loop,
    { plan: planFor({ kind: "rounds", limit: MAX_ROUNDS }, lassoWithin), goals, strategies: ROUNDS },
  ];
}

function campaignsOf(lane: Lane): Campaign[] {
  const { properties } = lane.system;
  const finite = [...properties.keys()].filter((goal) => properties[goal].recurring === undefined);
  return [
    ...(finite.length > 0 ? finiteCampaigns(lane, finite) : []),
    ...properties.flatMap(({ recurring }, goal) =>
      recurring === undefined ? [] : infiniteCampaigns(lane, goal),
    ),
  ];
}

/** Even lanes take turns at the strategies of side 0, and odd lanes at those of side 1. */
function laneFor(side: number, turn: number, { lanes }: LaneSettings): number {
  return lanes === 1 ? 0 : side + 2 * (turn % Math.ceil((lanes - side) / 2));
}

export function planLane(lane: Lane): void {
  const { settings } = lane;
  const isWanted = ({ engine }: Strategy): boolean =>
    engine === undefined || settings.engines.includes(engine);
  const turns = [0, 0];
  for (const [place, { plan, goals, strategies, onShare }] of campaignsOf(lane).entries()) {
    const model = lane.addModel(plan);
    const mine = strategies
      .filter(isWanted)
      .filter(({ side }) => laneFor(side, turns[side]++, settings) === settings.index);
    onShare?.(mine.map((strategy) => strategies.indexOf(strategy)));
    if (place === 0 && settings.index > 1 && !mine.some(({ engine }) => engine) && isWanted(SPARE))
      mine.push(SPARE);
    for (const { engine, start, weight, delay } of mine) {
      const boost = engine === "bmc" && Number.isFinite(settings.maxSteps) ? BOUNDED_BMC_BOOST : 1;
      lane.addTask(start(model, settings.index), (used) => boost * weight(used), goals, delay);
    }
  }
}
