/** Flip-flops and latches. A latch that is open, or an asynchronous reset, shows at the output in the same step. */
import { bitVector } from "../../core/sort.js";
import type { Term } from "../../core/term.js";
import { type Bit, type Cell, constantBits, numberOf, UNKNOWN } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";
import type { Clocks } from "./clocks.js";

const FLIP_FLOPS = new Set(["$ff", "$dff", "$adff", "$aldff", "$dffsr"]);
const LATCHES = new Set(["$dlatch", "$adlatch", "$dlatchsr", "$sr"]);

export function isRegister({ type }: Cell): boolean {
  return FLIP_FLOPS.has(type) || LATCHES.has(type);
}

/** The bits that the output depends on within one step. */
export function registerNeeds(clocks: Clocks, cell: Cell): Bit[] {
  const waits = (port: string): boolean =>
    port === "CLK" ? !clocks.isSampled(cell) : port === "D" && FLIP_FLOPS.has(cell.type);
  return Object.entries(cell.inputs).flatMap(([port, bits]) => (waits(port) ? [] : bits));
}

/** Makes the function that lets the asynchronous inputs, and the gate of a latch, override a value. */
function overriding(builder: Builder, { inputs, parameters }: Cell): (value: Term) => Term {
  const { terms } = builder;
  const active = (port: string): Term => {
    const word = builder.word(inputs[port]);
    return numberOf(parameters[`${port}_POLARITY`]) === 1 ? word : builder.not(word);
  };
  const load = (port: string, bits: readonly Bit[]): ((value: Term) => Term) => {
    const [condition, loaded] = [builder.fold(terms.toBool(active(port))), builder.word(bits)];
    return (value) => builder.ite(condition, loaded, value);
  };
  const steps: ((value: Term) => Term)[] = [];
  if (inputs.EN !== undefined) steps.push(load("EN", inputs.D));
  if (inputs.ALOAD !== undefined) steps.push(load("ALOAD", inputs.AD));
  if (inputs.ARST !== undefined) steps.push(load("ARST", constantBits(parameters.ARST_VALUE)));
  if (inputs.SET !== undefined) {
    const [set, clear] = [active("SET"), active("CLR")];
    steps.push((value) => terms.and(terms.or(value, set), terms.not(clear)));
  }
  return (value) => steps.reduce((result, step) => step(result), value);
}

export function registerValue(builder: Builder, clocks: Clocks, cell: Cell): Term {
  const name = builder.nameOf(cell);
  const sort = bitVector(cell.output.length);
  const given = cell.output.map((net) => builder.graph.netlist.initial.get(net) ?? UNKNOWN);
  const init = given.every((bit) => bit === UNKNOWN) ? undefined : builder.word(given);
  const override = overriding(builder, cell);
  const data = (): Term => override(builder.word(cell.inputs.D));
  if (FLIP_FLOPS.has(cell.type) && !clocks.isSampled(cell)) {
    const stopped = clocks.tickOf(cell) === builder.terms.false;
    return override(builder.state(name, sort, init, stopped ? override : data));
  }
  const held = builder.state(name, sort, init, () => builder.values.get(cell) as Term);
  if (LATCHES.has(cell.type)) return override(held);
  return override(builder.ite(clocks.tickOf(cell), builder.previous(name, sort, data), held));
}
