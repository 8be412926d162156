import { coneOfInfluence } from "./cone.js";
import { Simulator } from "./simulate.js";
import type { Property, TransitionSystem } from "./system.js";
import type { Term } from "./term.js";
import { fitsSort, sameValue, type Value } from "./value.js";

/** The free choices of one run. Everything else follows from them. */
export interface Trace {
  /** One value for each of the system's states, at step 0. */
  readonly initial: readonly Value[];
  /** For each step, one value for each of the system's inputs. */
  readonly inputs: readonly (readonly Value[])[];
  /**
   * For an infinite run: the inputs repeat from this step after the last. The states that the property and the
   * assumptions depend on repeat too; others, such as a free-running counter, need not.
   */
  readonly loop?: number;
}

/** Runs `trace` on the system. Yields, for each step, a function that gives any term's value there. */
export function* replay(system: TransitionSystem, trace: Trace): Generator<(term: Term) => Value> {
  const simulator = new Simulator(system);
  let state = trace.initial;
  for (const inputs of trace.inputs) {
    const valueAt = simulator.step(state, inputs);
    yield valueAt;
    state = system.states.map(({ next }) => valueAt(next));
  }
}

function shapeFlaw(system: TransitionSystem, { initial, inputs, loop }: Trace): string | undefined {
  const matches = (variables: readonly Term[], values: readonly Value[]): boolean =>
    values.length === variables.length &&
    variables.every((term, place) => fitsSort(term.sort, values[place]));
  const stateVariables = system.states.map((state) => state.variable);
  if (inputs.length === 0) return "it has no steps";
  if (!matches(stateVariables, initial)) return "its initial values do not fit the design's states";
  if (!inputs.every((step) => matches(system.inputs, step)))
    return "its values do not fit the design's inputs";
  if (loop !== undefined && !(Number.isInteger(loop) && loop >= 0 && loop < inputs.length)) {
    return `it has no step ${loop} to loop back to`;
  }
  return undefined;
}

/** Why `trace` is no witness of `property`, or undefined when it is one. */
export function witnessFlaw(system: TransitionSystem, property: Property, trace: Trace): string | undefined {
  const malformed = shapeFlaw(system, trace);
  if (malformed !== undefined) return malformed;
  const { loop } = trace;
  if (loop !== undefined && property.recurring === undefined) return "it loops, but the property is finite";
  const awaited = new Set([...(property.recurring ?? []), ...system.fairness.map(({ holds }) => holds)]);
  const looping = loop === undefined ? [] : coneOfInfluence(system, [property]).states;
  let loopState: Value[] = [];
  let step = 0;
  for (const valueAt of replay(system, trace)) {
    for (const { variable, init } of step === 0 ? system.states : []) {
      if (init !== undefined && !sameValue(variable.sort, valueAt(variable), valueAt(init))) {
        return `${variable.name} does not start at its initial value`;
      }
    }
    const broken = system.constraints.find(({ holds }) => valueAt(holds) !== 1n);
    if (broken !== undefined) return `it breaks the assumption ${broken.name} at step ${step}`;
    if (step === loop) loopState = looping.map(({ variable }) => valueAt(variable));
    if (loop !== undefined && step >= loop) {
      for (const condition of awaited) if (valueAt(condition) === 1n) awaited.delete(condition);
    }
    if (++step < trace.inputs.length) continue;
    if (loop === undefined) {
      return valueAt(property.target) === 1n ? undefined : `it does not reach ${property.name}`;
    }
    if (!looping.every(({ next }, place) => sameValue(next.sort, valueAt(next), loopState[place]))) {
      return `it does not return to the state of step ${loop}`;
    }
  }
  return awaited.size === 0 ? undefined : "a condition that must recur is never true in its loop";
}
