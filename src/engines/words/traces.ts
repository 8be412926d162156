/** From the values of an abstraction back to a trace with whole memories. */
import type { Abstraction } from "../../certify/words/abstraction.js";
import { termsOf } from "../../certify/words/tracking.js";
import { initialValues } from "../../core/initial.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import type { Trace } from "../../core/trace.js";
import { type ArrayValue, type Value, zeroValue } from "../../core/value.js";

type Valuation = (term: Term) => Value;

/** A value for `variable`. A memory holds the first word guessed at each address, and zero elsewhere. */
export function valueFrom(
  abstraction: Abstraction,
  variable: Term,
  steps: readonly Valuation[],
  via = [variable],
): Value {
  if (!abstraction.isMemory(variable)) return steps[0](abstraction.restate(variable));
  const guesses = via.flatMap((memory) => abstraction.guesses.get(memory) ?? []);
  const entries = new Map<bigint, Value>();
  for (const valueAt of steps) {
    for (const { args, variable: word } of guesses) {
      const address = valueAt(args[0]) as bigint;
      if (!entries.has(address)) entries.set(address, valueAt(word));
    }
  }
  return { ...(zeroValue(variable.sort) as ArrayValue), entries };
}

/** The run of `system` on the given inputs, from the given values of the states that have no initial one. */
export function traceOf(system: TransitionSystem, start: Valuation, inputs: Value[][]): Trace {
  const given = new Map<Term, Value>(system.inputs.map((input, place) => [input, inputs[0][place]]));
  for (const { variable, init } of system.states)
    if (init === undefined) given.set(variable, start(variable));
  return { initial: initialValues(system, given), inputs };
}

/** The run of `system` that is nearest to a run of its `abstract` reduction. It need not be a witness. */
export function concretise(
  system: TransitionSystem,
  abstraction: Abstraction,
  steps: readonly Valuation[],
): Trace {
  const used = new Set(termsOf(system));
  // What is first read from a memory was in it at the start, and so in the variable that its initial value extends.
  const heirs = new Map<Term, Term[]>();
  for (const { variable, init } of system.states) {
    let base = init;
    while (base?.op === "write") base = base.args[0];
    if (base !== undefined && abstraction.isMemory(base))
      heirs.set(base, [...(heirs.get(base) ?? []), variable]);
  }
  const start = (variable: Term): Value =>
    valueFrom(abstraction, variable, steps, [variable, ...(heirs.get(variable) ?? [])]);
  const inputs = steps.map((valueAt, step) =>
    system.inputs.map((input) => {
      if (!used.has(input)) return zeroValue(input.sort);
      return step === 0 && heirs.has(input) ? start(input) : valueFrom(abstraction, input, [valueAt]);
    }),
  );
  return traceOf(system, start, inputs);
}
