/** From a connected netlist to a transition system. */
import { allOf } from "../../core/derived.js";
import { InputError, type Warning } from "../../core/diagnostic.js";
import { bitVector } from "../../core/sort.js";
import type { Assumption, ResetCandidate, Signal, TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { type Connected, CUT, displayName, INPUT, UNDRIVEN } from "../netlist/connect.js";
import { Graph } from "../netlist/graph.js";
import { type Bit, BLACK_BOX, type Cell, type Wire } from "../netlist/netlist.js";
import { Builder } from "./builder.js";
import { type NamedCheck, translateChecks } from "./checks.js";
import { Clocks, GLOBAL_CLOCK_CELL, type Stepping } from "./clocks.js";
import { LatchLoops } from "./latch-loops.js";
import { isMemoryPort, MemoryModel } from "./memories.js";
import { operatorValue } from "./operators.js";
import { isRegister, registerNeeds, registerValue } from "./registers.js";
import { findResetCandidates, memorySignal, wireSignal } from "./signals.js";

export interface TranslateOptions {
  readonly stepping: Stepping;
  readonly wrapAddresses: boolean;
  readonly checks: readonly NamedCheck[];
  /** The wires that become signals. */
  readonly shown: readonly Wire[];
  /** Those of them that properties will be built on. */
  readonly observed: readonly Wire[];
  /** True while the design is in reset. */
  readonly reset?: Wire;
}

export interface Translation {
  readonly system: TransitionSystem;
  readonly resetCandidates: readonly ResetCandidate[];
  readonly warnings: readonly Warning[];
  /** Whether flip-flops take their inputs from the step before their clock's edge. */
  readonly moments: boolean;
  /** False until the reset is over. */
  readonly running: Term;
  /** For a signal that is a flip-flop, true in the steps in which it acts. */
  tickOf(register: Signal): Term;
}

const FREE_TYPES = new Set([INPUT, UNDRIVEN, CUT, BLACK_BOX, "$anyseq"]);

function sourceValue(builder: Builder, clocks: Clocks, cell: Cell): Term {
  const { terms } = builder;
  const sort = bitVector(cell.output.length);
  // A cycle shows the values just before the active edge.
  if (cell.output[0] === clocks.only?.net) return terms.bv(1, clocks.only.high ? 0 : 1);
  if (cell.type === GLOBAL_CLOCK_CELL) return terms.bv(cell.output.length, 0);
  if (FREE_TYPES.has(cell.type)) return builder.input(builder.nameOf(cell), sort);
  if (cell.type === "$anyconst") return builder.state(builder.nameOf(cell), sort, undefined);
  if (cell.type === "$initstate") return terms.toBit(builder.initialStep);
  const advice = cell.type.startsWith("$all") ? "; only anyconst and anyseq are" : "";
  throw new InputError(`${cell.type} is not supported${advice}`, cell.source);
}

function memoryModels(
  builder: Builder,
  clocks: Clocks,
  wraps: boolean,
): Map<string | undefined, MemoryModel> {
  const { cells, netlist } = builder.graph;
  const ports = new Map<string | undefined, Cell[]>(netlist.memories.map(({ id }) => [id, []]));
  for (const cell of cells) if (isMemoryPort(cell)) ports.get(cell.parameters.MEMID)?.push(cell);
  return new Map(
    netlist.memories.map((memory) => [
      memory.id,
      new MemoryModel(builder, clocks, memory, ports.get(memory.id) ?? [], wraps),
    ]),
  );
}

/** The reset lasts one cycle: with several clocks, until each external one has had an edge. */
function afterReset(builder: Builder, clocks: Clocks): Term {
  if (!clocks.moments || clocks.external.length === 0) return builder.not(builder.initialStep);
  const seen = clocks.external.map((edge) =>
    builder.after(`${clocks.nameOf(edge.net)}$ticked`, clocks.tick(edge)),
  );
  return allOf(builder.terms, seen);
}

export function translate(netlist: Connected, options: TranslateOptions): Translation {
  const graph = new Graph(netlist);
  const builder = new Builder(graph);
  const { terms } = builder;
  const observed = options.observed.flatMap(({ bits }) => netlist.resolve(bits));
  const clocks = new Clocks(builder, options.stepping, observed);
  const memories = memoryModels(builder, clocks, options.wrapAddresses);
  const memoryOf = (port: Cell): MemoryModel => memories.get(port.parameters.MEMID) as MemoryModel;
  const latches = new LatchLoops(builder, clocks);
  const needs = (cell: Cell): readonly Bit[] => {
    if (cell.output.length === 0 || latches.has(cell)) return [];
    if (isRegister(cell)) return registerNeeds(clocks, cell);
    return isMemoryPort(cell)
      ? [...cell.inputs.ADDR, ...memoryOf(cell).needs()]
      : Object.values(cell.inputs).flat();
  };
  for (const cell of graph.order(needs, (loop) => latches.cut(loop))) {
    if (cell.output.length === 0) continue;
    if (latches.has(cell)) builder.values.set(cell, latches.placeholder(cell));
    else if (isRegister(cell)) builder.values.set(cell, registerValue(builder, clocks, cell));
    else if (isMemoryPort(cell)) builder.values.set(cell, memoryOf(cell).read(cell));
    else builder.values.set(cell, operatorValue(builder, cell) ?? sourceValue(builder, clocks, cell));
  }
  latches.close();

  const running = options.reset === undefined ? terms.true : afterReset(builder, clocks);
  const { properties, constraints, fairness } = translateChecks(builder, clocks, options.checks, running);
  if (options.reset !== undefined) {
    const active = builder.isSet(netlist.resolve(options.reset.bits)[0]);
    constraints.unshift({ name: "--reset", holds: terms.or(running, active) });
  }
  const runningClocks: Assumption[] = (clocks.moments ? clocks.external : []).map((edge) => ({
    name: `${clocks.nameOf(edge.net)} keeps ${edge.high ? "rising" : "falling"}`,
    holds: clocks.tick(edge),
  }));

  const clock = clocks.only && netlist.wireOf(clocks.only.net);
  const isClock = ({ bits }: Wire): boolean =>
    bits.length === 1 && netlist.resolve(bits)[0] === clocks.only?.net;
  const shown = options.shown.filter((wire) => !isClock(wire) || options.observed.includes(wire));
  const wires = new Map(shown.map((wire) => [wireSignal(builder, clocks, wire), wire]));
  const arrays = [...memories.values()].filter(({ isTable }) => !isTable).map(memorySignal);
  const resetCandidates = options.reset === undefined ? findResetCandidates(builder) : [];
  builder.finish();
  const system: TransitionSystem = {
    name: netlist.name,
    terms,
    inputs: builder.inputs,
    states: builder.states,
    constraints,
    fairness: [...fairness, ...runningClocks],
    properties,
    signals: [...wires.keys(), ...arrays.filter(({ path }) => !path.some((name) => name.startsWith("$")))],
    ...(clock && { clock: { path: clock.path, edge: clocks.only?.high ? "rising" : "falling" } }),
  };
  const tickOf = (register: Signal): Term =>
    clocks.tickOf(graph.driverOf(netlist.resolve((wires.get(register) as Wire).bits)[0]));
  const wrapped = [...memories.values()]
    .filter(({ truncates }) => truncates)
    .map(({ memory }) => ({
      code: "wrapped-address",
      message: `as in SymbiYosys, an address beyond '${displayName(memory)}' wraps around; "prep -memx" makes such reads free`,
      source: memory.source,
    }));
  const warnings = [...clocks.warnings, ...wrapped];
  return { system, resetCandidates, warnings, moments: clocks.moments, running, tickOf };
}
