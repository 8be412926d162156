/** Flip-flops and latches. A latch that is open, or an asynchronous reset, shows at the output in the same step. */
import { bitVector } from "../../core/sort.js";
import type { Term } from "../../core/term.js";
import { type Bit, type Cell, constantBits, numberOf, UNKNOWN } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";
import type { Clocks } from "./clocks.js";

const FLIP_FLOPS = new Set([
  "$ff",
  "$dff",
  "$dffe",
  "$adff",
  "$adffe",
  "$aldff",
  "$aldffe",
  "$dffsr",
  "$dffsre",
]);
const LATCHES = new Set(["$dlatch", "$adlatch", "$dlatchsr", "$sr"]);

export function isRegister({ type }: Cell): boolean {
  return FLIP_FLOPS.has(type) || LATCHES.has(type);
}

/** The bits that the output depends on within one step. */
export function registerNeeds(clocks: Clocks, cell: Cell): Bit[] {
  const waits = (port: string): boolean =>
    port === "CLK" ? !clocks.isSampled(cell) : (port === "D" || port === "EN") && FLIP_FLOPS.has(cell.type);
  const own = new Set(cell.output);
  const outside = (port: string, bits: readonly Bit[]): readonly Bit[] =>
    port === "AD" || port === "D" ? bits.filter((bit) => !own.has(bit)) : bits;
  return Object.entries(cell.inputs).flatMap(([port, bits]) => (waits(port) ? [] : outside(port, bits)));
}

/** The port as a word whose bits are set where it is active. */
function activeBits(builder: Builder, { inputs, parameters }: Cell, port: string): Term {
  const word = builder.word(inputs[port]);
  return numberOf(parameters[`${port}_POLARITY`]) === 1 ? word : builder.not(word);
}

function isActive(builder: Builder, cell: Cell, port: string): Term {
  const { terms } = builder;
  return cell.inputs[port] === undefined
    ? terms.true
    : builder.fold(terms.toBool(activeBits(builder, cell, port)));
}

/** Makes the function that lets the asynchronous inputs, and the gate of a latch, override a value. */
function overriding(builder: Builder, cell: Cell): (value: Term) => Term {
  const { terms } = builder;
  const { inputs, parameters, type } = cell;
  const load = (port: string, bits: readonly Bit[]): ((value: Term) => Term) => {
    const [condition, loaded] = [isActive(builder, cell, port), builder.word(bits)];
    return (value) => builder.ite(condition, loaded, value);
  };
  const steps: ((value: Term) => Term)[] = [];
  if (LATCHES.has(type) && inputs.EN !== undefined) steps.push(load("EN", inputs.D));
  if (inputs.ALOAD !== undefined) steps.push(load("ALOAD", inputs.AD));
  if (inputs.ARST !== undefined) steps.push(load("ARST", constantBits(parameters.ARST_VALUE)));
  if (inputs.SET !== undefined) {
    const [set, clear] = ["SET", "CLR"].map((port) => activeBits(builder, cell, port));
    steps.push((value) => terms.and(terms.or(value, set), terms.not(clear)));
  }
  return (value) => steps.reduce((result, step) => step(result), value);
}

export function registerValue(builder: Builder, clocks: Clocks, cell: Cell): Term {
  const name = builder.nameOf(cell);
  const sort = bitVector(cell.output.length);
  const given = cell.output.map((net) => builder.graph.netlist.initial.get(net) ?? UNKNOWN);
  const init = given.every((bit) => bit === UNKNOWN) ? undefined : builder.word(given);
  const output = (): Term => builder.values.get(cell) as Term;
  const data = (): Term =>
    override(builder.ite(isActive(builder, cell, "EN"), builder.word(cell.inputs.D), output()));
  const clocked = FLIP_FLOPS.has(cell.type) && clocks.tickOf(cell) !== builder.terms.false;
  const sampled = clocked && clocks.isSampled(cell);
  const held = builder.state(name, sort, init, clocked && !sampled ? data : output);
  // A bit that is loaded from itself, as one is that a reset leaves alone, keeps what it held.
  builder.values.set(cell, held);
  const override = overriding(builder, cell);
  return override(
    sampled ? builder.ite(clocks.tickOf(cell), builder.previous(name, sort, data), held) : held,
  );
}
