import { Lane } from "../../src/engines/portfolio/lane.js";
import { ENGINES } from "../../src/engines/portfolio/messages.js";

/** Runs one lane on this thread. Returns by property the message that settled it, and all certificate steps. */
export function runLane(system, settings = {}, ticks = 3e7, headStart = []) {
  const found = system.properties.map(() => undefined);
  const steps = [];
  const views = [];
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
    if (message.type === "view") views.push(message);
    if (message.type !== "proof") return;
    for (const goal of message.goals) found[goal] ??= message;
    steps.push(...message.steps, message.invariant);
  });
  for (const news of headStart) lane.receive(news);
  while (lane.ticks < ticks && lane.takeTurn());
  return { found, steps, views, clearSteps: lane.clearSteps };
}
