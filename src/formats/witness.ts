/** What the witness formats of AIGER and BTOR2 have in common. */
import type { Property, TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import { replay, type Trace } from "../core/trace.js";
import { sameValue } from "../core/value.js";
import { quoted, type Scanner } from "./scanner.js";

/** A run, and the properties that it claims to refute. Neither format says where an infinite run loops. */
export interface Claim {
  readonly properties: readonly Property[];
  readonly run: Trace;
}

function section(system: TransitionSystem, letter: string): Property[] {
  return system.properties.filter(({ recurring }) => (recurring === undefined) === (letter === "b"));
}

/** `b3` for the fourth bad state, `j0` for the first justice property. */
export function propertyKey(system: TransitionSystem, property: Property): string {
  const letter = property.recurring === undefined ? "b" : "j";
  const place = section(system, letter).findIndex(({ name }) => name === property.name);
  if (place < 0) throw new Error(`${property.name} is not a property of ${system.name}`);
  return letter + place;
}

/** Reads a line of property keys. */
export function readProperties(scanner: Scanner, system: TransitionSystem): Property[] {
  const line = scanner.restOfLine();
  if (!/^([bj]\d+\s*)+$/.test(line)) scanner.fail(`expected properties such as "b0", found ${quoted(line)}`);
  const properties = [...line.matchAll(/([bj])(\d+)/g)].map(
    ([key, letter, place]) =>
      section(system, letter)[Number(place)] ?? scanner.fail(`the design has no property ${key}`),
  );
  scanner.endLine();
  return properties;
}

/** A run may go on after its bad state; the trace ends there. */
function endAtTarget(system: TransitionSystem, target: Term, run: Trace): Trace {
  const reached = Array.from(replay(system, run), (valueAt) => valueAt(target) === 1n);
  const length = reached.at(-1) ? 0 : reached.indexOf(true) + 1;
  return length === 0 ? run : { ...run, inputs: run.inputs.slice(0, length) };
}

/**
 * Loops back to the earliest step that has the state after the last. `unstated` are inputs that only feed a
 * state, and whose last value the witness does not give; they are chosen to fit.
 */
function closeLoop(system: TransitionSystem, run: Trace, unstated: readonly Term[]): Trace {
  const { states, inputs } = system;
  let final = run.initial;
  for (const valueAt of replay(system, run)) final = states.map(({ next }) => valueAt(next));
  const chosen = new Set(unstated);
  let loop = 0;
  for (const valueAt of replay(system, run)) {
    const returns = states.every(
      ({ variable, next }, place) =>
        chosen.has(next) || sameValue(next.sort, valueAt(variable), final[place]),
    );
    if (returns) {
      const fed = new Map(states.map(({ variable, next }) => [next, valueAt(variable)]));
      const steps = [...run.inputs];
      const last = steps
        .pop()
        ?.map((value, place) => (chosen.has(inputs[place]) ? (fed.get(inputs[place]) ?? value) : value));
      return { initial: run.initial, inputs: [...steps, last ?? []], loop };
    }
    loop++;
  }
  return run;
}

/** The trace that `run` stands for as a witness of `property`. It still has to be checked. */
export function traceFor(
  system: TransitionSystem,
  property: Property,
  run: Trace,
  declaredInputs?: number,
): Trace {
  if (property.recurring === undefined) return endAtTarget(system, property.target, run);
  return closeLoop(system, run, system.inputs.slice(declaredInputs ?? system.inputs.length));
}
