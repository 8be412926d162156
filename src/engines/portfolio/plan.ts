/** Which models a race has, and which lane runs what on them. Every lane works out the same plan. */
import { widenTrace } from "../circuit/traces.js";
import { lassoOf } from "../liveness.js";
import type { Lane } from "./lane.js";
import type { LaneSettings } from "./messages.js";
import type { ModelPlan } from "./model.js";
import { LOOP, ROUNDS, SAFETY, SPARE, type Strategy } from "./strategies.js";

const MAX_ROUNDS = 256;

export interface Campaign {
  readonly plan: ModelPlan;
  readonly goals: readonly number[];
  readonly strategies: readonly Strategy[];
}

function campaignsOf({ system, settings }: Lane): Campaign[] {
  const { properties } = system;
  const campaigns: Campaign[] = [];
  const finite = [...properties.keys()].filter((goal) => properties[goal].recurring === undefined);
  if (finite.length > 0) {
    const plan: ModelPlan = {
      reductions: [{ kind: "cone", properties: finite.map((goal) => properties[goal].name) }],
      witness: (reduced, trace) => widenTrace(reduced, trace, system),
      exact: true,
    };
    campaigns.push({ plan, goals: finite, strategies: SAFETY });
  }
  for (const [goal, property] of properties.entries()) {
    if (property.recurring === undefined) continue;
    const cone = { kind: "cone", properties: [property.name] } as const;
    const loop: ModelPlan = {
      reductions: [cone, { kind: "loop" }],
      witness: (reduced, trace) => lassoOf(system, property, reduced, trace),
      exact: false,
    };
    const rounds: ModelPlan = {
      reductions: [cone, { kind: "rounds", limit: MAX_ROUNDS }],
      witness: () => undefined,
      exact: false,
    };
    campaigns.push({ plan: loop, goals: [goal], strategies: LOOP });
    if (settings.maxSteps === Number.POSITIVE_INFINITY)
      campaigns.push({ plan: rounds, goals: [goal], strategies: ROUNDS });
  }
  return campaigns;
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
  for (const [place, { plan, goals, strategies }] of campaignsOf(lane).entries()) {
    const model = lane.addModel(plan);
    const mine = strategies
      .filter(isWanted)
      .filter(({ side }) => laneFor(side, turns[side]++, settings) === settings.index);
    if (place === 0 && settings.index > 1 && !mine.some(({ engine }) => engine) && isWanted(SPARE))
      mine.push(SPARE);
    for (const { start, weight } of mine) lane.addTask(start(model, settings.index), weight, goals);
  }
}
