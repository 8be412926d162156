import { expect } from "vitest";
import { Checker } from "../../src/certify/checker.js";
import { witnessFlaw } from "../../src/core/trace.js";
import { Lane } from "../../src/engines/portfolio/lane.js";
import { ENGINES } from "../../src/engines/portfolio/messages.js";

/** Runs one lane on this thread. Returns by property the message that settled it, and all certificate steps. */
export function runLane(system, settings = {}, ticks = 3e7, headStart = []) {
  const found = system.properties.map(() => undefined);
  const steps = [];
  const views = [];
  const limits = [];
  const all = {
    name: "0",
    index: 0,
    lanes: 1,
    engines: ENGINES,
    seed: 0,
    maxSteps: Number.POSITIVE_INFINITY,
  };
  const lane = new Lane(system, { ...all, ...settings }, (message) => {
    if (message.type === "trace") found[message.goal] = message;
    if (message.type === "limit") limits.push(message.reason);
    if (message.type === "view") views.push(message);
    if (message.type !== "proof") return;
    for (const goal of message.goals) found[goal] ??= message;
    steps.push(...message.steps, message.invariant);
  });
  for (const news of headStart) lane.receive(news);
  while (lane.ticks < ticks && lane.takeTurn());
  return { found, steps, views, limits, clearSteps: lane.clearSteps };
}

/** Holds what a lane found against explicit search, and returns how many properties it settled each way. */
export function compare({ seed, system, depths }, { found, steps, clearSteps }, tally) {
  const checker = new Checker(system);
  const rechecked = JSON.parse(JSON.stringify(steps)).flatMap((step) => checker.check(step));
  for (const [goal, property] of system.properties.entries()) {
    const kind = found[goal]?.type;
    const where = `seed ${seed}, ${property.name}`;
    if (kind !== undefined) expect(kind, where).toBe(depths[goal] === undefined ? "proof" : "trace");
    if (kind === "trace") expect(witnessFlaw(system, property, found[goal].trace), where).toBeUndefined();
    if (depths[goal] !== undefined && !property.recurring)
      expect(clearSteps[goal], where).toBeLessThanOrEqual(depths[goal]);
    expect(rechecked.includes(property.name), where).toBe(kind === "proof");
    tally[kind ?? (depths[goal] === undefined ? "missedProof" : "missedTrace")]++;
  }
}
