/** From an engine's bits back to the values of a design. */
import { initialValues } from "../../core/initial.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import type { Trace } from "../../core/trace.js";
import { type Value, zeroValue } from "../../core/value.js";
import { valueOfBits } from "../../solvers/aig/blast.js";
import { type Circuit, firstLatch } from "./circuit.js";

/** One byte, 0 or 1, for each latch at step 0 and for each input at each step. */
export interface BitTrace {
  readonly initial: Uint8Array;
  readonly inputs: readonly Uint8Array[];
}

/** `expanded` is the circuit first made of `system`, and `circuit` what simplification left of it. */
export function wordTrace(
  system: TransitionSystem,
  expanded: Circuit,
  circuit: Circuit,
  trace: BitTrace,
): Trace {
  const bits = new Uint8Array(expanded.origins.length);
  const read = (variables: readonly Term[], first: number): Value[] => {
    let end = first;
    return variables.map(({ sort }) => {
      end += bitCount(sort);
      return valueOfBits(sort, bits, end - bitCount(sort));
    });
  };
  for (const [latch, value] of expanded.initial.entries()) bits[firstLatch(expanded) + latch] = value & 1;
  for (const [latch, value] of trace.initial.entries())
    bits[circuit.origins[firstLatch(circuit) + latch]] = value;
  return {
    initial: read(
      system.states.map(({ variable }) => variable),
      firstLatch(expanded),
    ),
    inputs: trace.inputs.map((values) => {
      for (let input = 0; input < values.length; input++) bits[circuit.origins[1 + input]] = values[input];
      return read(system.inputs, 1);
    }),
  };
}

/** A run of `whole` that agrees with a run of `part` on the variables they share. */
export function widenTrace(part: TransitionSystem, trace: Trace, whole: TransitionSystem): Trace {
  const places = new Map(part.inputs.map((input, place) => [input, place]));
  const sources = whole.inputs.map((input) => places.get(input) ?? -1);
  const zeros = whole.inputs.map(({ sort }) => zeroValue(sort));
  const inputs = trace.inputs.map((values) => sources.map((source, place) => values[source] ?? zeros[place]));
  const given = new Map<Term, Value>(whole.inputs.map((input, place) => [input, inputs[0][place]]));
  for (const [place, { variable }] of part.states.entries()) given.set(variable, trace.initial[place]);
  return { ...trace, initial: initialValues(whole, given), inputs };
}
