import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/core/diagnostic.js";
import { clockText, picker, propertyText, randomProperty } from "./formulas.js";
import { compile, hasFairPath, stepper, unfold } from "./harness.js";
import { BOTTOM, holds, nonvacuous, padded, TOP, unclocked } from "./semantics.js";

const FORMULAS = Number(process.env.SVA_FORMULAS ?? 250);
const TRACES = 4;

function randomLetters(pick, length, resets) {
  // Signals that keep their values let long sequences match.
  const odds = pick([0, 1], [0, 1, 1, 1], [0, 0, 1]);
  return Array.from({ length }, () => ({
    a: pick(...odds),
    b: pick(0, 1),
    c: pick(...odds),
    reset: resets ? pick(0, 0, 0, 0, 0, 1) : 0,
    tick: 1,
  }));
}

/** Puts steps that are no ticks among the letters. `index` is the letter that a step stands for. */
function stuttered(pick, letters, stutters) {
  return letters.flatMap((letter, index) => [
    ...(stutters && pick(0, 0, 1) ? [{ ...randomLetters(pick, 1)[0], tick: 0 }] : []),
    { ...letter, index },
  ]);
}

/**
 * For each attempt that the letters settle against an assertion, or for a cover, the cycle in which they first do.
 * An attempt that meets a reset by then is disabled.
 */
function settled(letters, property, kind) {
  const words = letters.map((_, end) => padded(letters.slice(0, end + 1), kind === "cover" ? BOTTOM : TOP));
  const cycles = {};
  for (const start of letters.keys()) {
    for (let end = start; end < letters.length && !letters[end].reset; end++) {
      if (holds(words[end], property, start, kind === "cover") === (kind === "cover")) cycles[start] ??= end;
    }
  }
  return cycles;
}

/** Whether on a lasso some attempt fails or, for a cover, holds without being vacuous. */
function hasWitness(word, property, kind) {
  const { letters, loop } = word;
  return letters.some((_, start) => {
    const ahead = [...letters.slice(start), ...letters.slice(loop)];
    const reset = ahead.findIndex((letter) => letter.reset);
    if (reset >= 0) return reset > 0 && !holds(padded(ahead.slice(0, reset), TOP), property, 0, false);
    if (kind !== "cover") return !holds(word, property, start, false);
    return holds(word, property, start, true) && nonvacuous(word, property, start);
  });
}

/** Calls `compare` with random formulas and their monitors. Most must compile. */
function eachMonitor(kind, local, compare, clocks = false) {
  let compiled = 0;
  const count = local || clocks ? FORMULAS / 2 : FORMULAS;
  for (let seed = 1; seed <= count; seed++) {
    const pick = picker(seed * 7919 + kind.charCodeAt(3));
    const property = randomProperty(pick, local, clocks);
    const stutters = pick(false, false, true);
    const text = `property p; logic x; ${clockText(stutters || clocks ? "tick" : "1")} disable iff (reset)
      ${propertyText(property)}; endproperty ${kind} property (p);`;
    // The standard does not say when an attempt that is aborted counts as over, so its vacuity is open.
    if (kind === "cover" && text.includes("sync_")) continue;
    let system;
    try {
      system = compile(text);
    } catch (error) {
      if (error instanceof InputError && /no cycles|no match of|kept at once/.test(error.message)) continue;
      throw new Error(text, { cause: error });
    }
    // The search below tries every guess, and has no use for those of triggers and examples.
    const hint = ({ name }) => /\$(trigger|example)/.test(name);
    const inputs = system.inputs.filter((input) => !hint(input));
    if (inputs.length > 10) continue;
    compiled++;
    const lean = { ...system, inputs, states: system.states.filter(({ variable }) => !hint(variable)) };
    compare({ pick, property, stutters, system: lean, text });
  }
  expect(compiled).toBeGreaterThan(count / 2);
}

function randomLasso(pick, stutters, resets) {
  const stem = randomLetters(pick, pick(0, 1, 2, 3), resets);
  const cycle = randomLetters(pick, pick(1, 2, 3), resets && pick(false, false, true));
  const [slowStem, slowCycle] = [stem, cycle].map((letters) => stuttered(pick, letters, stutters));
  return [
    { letters: [...stem, ...cycle], loop: stem.length },
    { letters: [...slowStem, ...slowCycle], loop: slowStem.length },
  ];
}

describe.each([false, true])("monitors agree with Annex F (local variable: %s)", (local) => {
  test.each(["assert", "cover"])("%s", (kind) => {
    const outcomes = new Set();
    eachMonitor(kind, local, ({ pick, property, stutters, system, text }) => {
      const [{ target, attemptStart, recurring }] = system.properties;
      const step = stepper(system, [target, attemptStart, ...(recurring ?? [])]);
      for (let trace = 0; trace < TRACES; trace++) {
        const [word, steps] = randomLasso(pick, stutters, kind === "assert" && trace === 0);
        const graph = unfold(system, step, steps);
        const finite = [...graph.values()].some((edges) => edges.some(({ seen }) => seen[0]));
        const endless =
          recurring !== undefined &&
          hasFairPath(
            graph,
            recurring.map((_, place) => place + 2),
          );
        expect(finite || endless, `${text} on ${JSON.stringify(steps)}`).toBe(
          hasWitness(word, property, kind),
        );
        outcomes.add(finite ? "finite" : endless ? "endless" : "none");

        // Vacuity has no meaning on a word that ends in BOTTOM.
        if (kind === "cover" && /\|[-=]>|#[-=]#|if \(|implies/.test(propertyText(property))) continue;
        const letters = randomLetters(pick, 7, true);
        const cycles = {};
        let runs = new Set([`- ${"0".repeat(system.states.length)}`]);
        for (const letter of stuttered(pick, letters, stutters)) {
          const following = new Set();
          for (const [before, state] of [...runs].map((run) => run.split(" "))) {
            for (const { next, seen } of step(state, letter)) {
              const start = seen[1] ? letter.index : before;
              if (seen[0]) cycles[start] ??= letter.index;
              following.add(`${start} ${next}`);
            }
          }
          runs = following;
        }
        expect(cycles, `${text} on ${JSON.stringify(letters)}`).toEqual(settled(letters, property, kind));
      }
    });
    expect(outcomes.size).toBe(3);
  });

  test("assume", () => {
    const outcomes = new Set();
    eachMonitor("assume", local, ({ pick, property, stutters, system, text }) => {
      const step = stepper(
        system,
        system.fairness.map((assumption) => assumption.holds),
      );
      for (let trace = 0; trace < TRACES; trace++) {
        const [word, steps] = randomLasso(pick, stutters, trace === 0);
        const allowed = hasFairPath(unfold(system, step, steps), [...system.fairness.keys()]);
        expect(allowed, `${text} on ${JSON.stringify(steps)}`).toBe(!hasWitness(word, property, "assume"));
        outcomes.add(allowed);

        const letters = randomLetters(pick, 7, true);
        let states = ["0".repeat(system.states.length)];
        const last = stuttered(pick, letters, stutters).find((letter) => {
          states = [...new Set(states.flatMap((state) => step(state, letter).map(({ next }) => next)))];
          return states.length === 0;
        });
        const failure = Math.min(...Object.values(settled(letters, property, "assume")));
        expect(last?.index ?? Infinity, `${text} on ${JSON.stringify(letters)}`).toBe(failure);
      }
    });
    expect(outcomes.size).toBe(2);
  });
});

test.each(["assert", "assume"])("%s with several clocks agrees with Annex F", (kind) => {
  const outcomes = new Set();
  const compare = ({ pick, property, system, text }) => {
    const plain = unclocked(property, "tick");
    const [{ target, recurring } = {}] = system.properties;
    const endless = kind === "assert" ? recurring : system.fairness.map((assumption) => assumption.holds);
    const step = stepper(system, [...(endless ?? []), ...(target ? [target] : [])]);
    for (let trace = 0; trace < TRACES; trace++) {
      const letters = randomLetters(pick, 5).map((letter) => ({ ...letter, tick: pick(0, 1) }));
      const loop = pick(2, 3);
      letters[pick(3, 4)].tick = 1;
      letters[pick(3, 4)].c = 1;
      const word = { letters, loop };
      const graph = unfold(system, step, word);
      const fair = endless !== undefined && hasFairPath(graph, [...endless.keys()]);
      const reached = [...graph.values()].flat().some(({ seen }) => seen.at(-1));
      const fails = letters.some(({ tick }, start) => tick && !holds(word, plain, start, false));
      expect(kind === "assert" ? fair || reached : !fair, `${text} on ${JSON.stringify(word)}`).toBe(fails);
      outcomes.add(fails);
    }
  };
  eachMonitor(kind, false, compare, true);
  expect(outcomes.size).toBe(2);
});
