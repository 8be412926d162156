/** From the finite traces of the liveness reductions to lassos, or to finite witnesses where a property has both. */
import { coneOfInfluence } from "../core/cone.js";
import type { Property, TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import { replay, type Trace } from "../core/trace.js";
import { type ArrayValue, sameValue, type Value } from "../core/value.js";
import { widenTrace } from "./circuit/traces.js";

const MAX_TURNS = 32;
const MAX_UNWOUND_STEPS = 4096;

/**
 * Goes round the loop again until the states outside the property's cone repeat too, which other tools expect
 * of a witness. If they take too long, the lasso stays as it is.
 */
function unwind(system: TransitionSystem, lasso: Trace, loop: number): Trace {
  const body = lasso.inputs.slice(loop);
  const turns = Math.min(MAX_TURNS, Math.floor(MAX_UNWOUND_STEPS / body.length));
  const inputs = [...lasso.inputs, ...Array.from({ length: turns }, () => body).flat()];
  const seen: Value[][] = [];
  let step = -1;
  for (const valueAt of replay(system, { initial: lasso.initial, inputs })) {
    if (++step < loop || (step - loop) % body.length !== 0) continue;
    const state = system.states.map(({ variable }) => valueAt(variable));
    const turn = seen.findIndex((earlier) =>
      system.states.every(({ variable }, place) => sameValue(variable.sort, earlier[place], state[place])),
    );
    if (turn >= 0)
      return { initial: lasso.initial, inputs: inputs.slice(0, step), loop: loop + turn * body.length };
    seen.push(state);
  }
  return lasso;
}

/** The start of `trace`, if it reaches the property's own target. */
function finiteWitness(
  design: TransitionSystem,
  { target }: Property,
  reduced: TransitionSystem,
  trace: Trace,
): Trace | undefined {
  if (target === design.terms.false) return undefined;
  let steps = 0;
  for (const valueAt of replay(reduced, trace)) {
    steps++;
    if (valueAt(target) === 1n)
      return widenTrace(reduced, { ...trace, inputs: trace.inputs.slice(0, steps) }, design);
  }
  return undefined;
}

/** `trace` reaches the target of `reduced`, whose last input picks the step that its last step repeats. */
export function lassoOf(
  design: TransitionSystem,
  property: Property,
  reduced: TransitionSystem,
  trace: Trace,
): Trace {
  const finite = finiteWitness(design, property, reduced, trace);
  if (finite !== undefined) return finite;
  const loop = trace.inputs.findIndex((values) => values.at(-1) === 1n);
  return wholeLasso(design, property, reduced, { ...trace, inputs: trace.inputs.slice(0, -1), loop });
}

/** A trace of the `rounds` reduction is no witness, but with many rounds it often has a fair loop in it. */
export function lassoWithin(
  design: TransitionSystem,
  property: Property,
  reduced: TransitionSystem,
  trace: Trace,
): Trace | undefined {
  const finite = finiteWitness(design, property, reduced, trace);
  if (finite !== undefined) return finite;
  const { states, fairness } = coneOfInfluence(design, [property]);
  const conditions = [...(property.recurring ?? []), ...fairness.map(({ holds }) => holds)];
  const lastHeld = conditions.map(() => -1);
  const firstVisits = new Map<string, number>();
  let step = 0;
  for (const valueAt of replay(reduced, trace)) {
    const keyOf = (terms: readonly Term[]): string => JSON.stringify(terms.map(valueAt), spellValue);
    const here = keyOf(states.map(({ variable }) => variable));
    if (!firstVisits.has(here)) firstVisits.set(here, step);
    for (const [place, condition] of conditions.entries())
      if (valueAt(condition) === 1n) lastHeld[place] = step;
    const loop = firstVisits.get(keyOf(states.map(({ next }) => next)));
    step++;
    if (loop === undefined || lastHeld.some((held) => held < loop)) continue;
    return wholeLasso(design, property, reduced, { ...trace, inputs: trace.inputs.slice(0, step), loop });
  }
  return undefined;
}

/** Equal spellings are equal values. Equal memories may be spelled differently, which only misses a loop. */
function spellValue(_key: string, part: unknown): unknown {
  if (typeof part === "bigint") return part.toString(32);
  const { fallback, entries } = part as ArrayValue;
  return Array.isArray(part) ? part : [fallback, ...entries];
}

function wholeLasso(
  design: TransitionSystem,
  property: Property,
  reduced: TransitionSystem,
  part: Required<Trace>,
): Trace {
  const lasso = widenTrace(reduced, part, design);
  const isWhole = coneOfInfluence(design, [property]).states.length === design.states.length;
  return isWhole ? lasso : unwind(design, lasso, part.loop);
}
