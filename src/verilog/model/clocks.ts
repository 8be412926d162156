/**
 * What one step of the model means.
 *
 * With one free-running clock, used on one edge and only as a clock, a step is a cycle. Otherwise a step is a
 * moment at which any input may change: clocks are ordinary signals, and a flip-flop whose clock differs from
 * the step before takes the value that its input had then.
 */
import type { Warning } from "../../core/diagnostic.js";
import { BOOL } from "../../core/sort.js";
import type { Term } from "../../core/term.js";
import { displayName, INPUT, UNDRIVEN } from "../netlist/connect.js";
import type { Graph } from "../netlist/graph.js";
import { type Bit, type Cell, constantBits, isNet, numberOf, ONE } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";

/** The source cell of a wire that has an edge in every step. */
export const GLOBAL_CLOCK_CELL = "$global_clock";

/** `cycle` and `moment` force the meaning of a step, as SymbiYosys's `multiclock` does. */
export type Stepping = "automatic" | "cycle" | "moment";

/** A net, followed back through inverters, and the level at which it is active. */
export interface Level {
  readonly net: Bit;
  readonly high: boolean;
}

const INVERTERS = new Set(["$not", "$logic_not", "$_NOT_"]);
const COPIERS = new Set(["$pos", "$reduce_or", "$reduce_bool"]);
const FREE_SOURCES = new Set([INPUT, UNDRIVEN, "$anyseq"]);

export function levelOf(graph: Graph, bit: Bit, high: boolean): Level {
  let level = { net: bit, high };
  for (let steps = 0; isNet(level.net) && steps < graph.cells.size; steps++) {
    const { type, inputs } = graph.driverOf(level.net);
    if (!(INVERTERS.has(type) || COPIERS.has(type)) || inputs.A.length !== 1 || graph.indexOf(level.net) > 0)
      break;
    level = { net: inputs.A[0], high: level.high !== INVERTERS.has(type) };
  }
  return level;
}

/** The edges at which a flip-flop, a memory port or an assertion acts. */
function edgesOf(graph: Graph, { inputs, parameters }: Cell): Level[] {
  if (inputs.TRG !== undefined) {
    const polarities = constantBits(parameters.TRG_POLARITY);
    return inputs.TRG.map((bit, place) => levelOf(graph, bit, polarities[place] === ONE));
  }
  if (inputs.CLK === undefined || numberOf(parameters.CLK_ENABLE ?? "1") === 0) return [];
  return [levelOf(graph, inputs.CLK[0], numberOf(parameters.CLK_POLARITY) === 1)];
}

function dataInputs({ inputs }: Cell): Bit[] {
  return Object.entries(inputs).flatMap(([port, bits]) => (port === "CLK" || port === "TRG" ? [] : bits));
}

/** Of the several edges that trigger an assertion, those whose signal its block tests are asynchronous resets. */
function withoutResets(graph: Graph, cell: Cell): Level[] {
  const edges = edgesOf(graph, cell);
  if (edges.length < 2) return edges;
  const operands = (each: Cell): Bit[] => (each.inputs.D === undefined ? dataInputs(each) : []);
  const tested = new Set([...cell.inputs.EN, ...[...graph.cone(cell.inputs.EN, operands)].flatMap(operands)]);
  const clocks = edges.filter(({ net }) => !tested.has(net));
  return clocks.length > 0 ? clocks : edges;
}

export class Clocks {
  /** Whether a step is a moment, and not a cycle. */
  readonly moments: boolean;
  /** The clock of which each step is one cycle, if there is exactly one. */
  readonly only: Level | undefined;
  /** The edges in use of the clocks that nothing in the design drives. */
  readonly external: readonly Level[];
  readonly warnings: Warning[] = [];
  private readonly edges: ReadonlyMap<Cell, readonly Level[]>;
  private readonly ticks = new Map<string, Term>();

  /** `observed` are bits that properties read without a cell to show for it. */
  constructor(
    private readonly builder: Builder,
    stepping: Stepping,
    observed: readonly Bit[],
  ) {
    const { graph } = builder;
    const cells = [...graph.cells].filter(({ type }) => type !== "$print");
    this.edges = new Map(cells.map((cell) => [cell, withoutResets(graph, cell)]));
    const used = [...this.edges.values()].flat();
    const changing = used.filter((edge) => isNet(edge.net) && !this.isGlobal(edge));
    const edges = [...new Map(changing.map((edge) => [`${edge.net} ${edge.high}`, edge])).values()];

    this.external = edges.filter(({ net }) => FREE_SOURCES.has(graph.driverOf(net).type));
    const source =
      edges.length === 1 && this.external.length === 1 ? graph.driverOf(edges[0].net) : undefined;
    const sinks = cells.filter(({ output, inputs }) => output.length === 0 || inputs.D !== undefined);
    const plain =
      source?.output.length === 1 &&
      !used.some((edge) => this.isGlobal(edge)) &&
      !cells.some(({ type }) => type === "$ff") &&
      !graph.cone([...observed, ...sinks.flatMap(dataInputs)], dataInputs).has(source);
    this.moments = stepping === "moment" || (stepping === "automatic" && edges.length > 0 && !plain);
    this.only = !this.moments && source?.output.length === 1 ? edges[0] : undefined;
    if (this.moments || edges.length === 0 || plain) return;
    const names = edges.map((edge) => `${edge.high ? "posedge" : "negedge"} ${this.nameOf(edge.net)}`);
    const message = `without "multiclock on", every register acts in every step, whatever its clock does (${names.join(", ")})`;
    this.warnings.push({ code: "lockstep-clocks", message });
  }

  nameOf(net: Bit): string {
    const { wireOf, wires, resolve } = this.builder.graph.netlist;
    const wire = wireOf(net) ?? wires.find(({ bits }) => resolve(bits).includes(net));
    return wire === undefined ? "an expression" : displayName(wire);
  }

  private clockEdges(cell: Cell): readonly Level[] {
    return this.edges.get(cell) ?? [];
  }

  /** Whether the cell acts on the values of the step before, in the steps where its clock has just changed. */
  isSampled(cell: Cell): boolean {
    return this.moments && this.clockEdges(cell).some((edge) => !this.isGlobal(edge));
  }

  /** True in the steps in which the cell acts. If it is sampled, its clock must have been translated. */
  tickOf(cell: Cell): Term {
    const { terms } = this.builder;
    const ticks = this.clockEdges(cell).map((edge) => this.tick(edge));
    return ticks.reduce((a, b) => (a === b ? a : terms.or(a, b)), ticks[0] ?? terms.true);
  }

  /** There is no edge at step 0. */
  tick(edge: Level): Term {
    const { builder } = this;
    if (!isNet(edge.net)) return builder.terms.false;
    if (!this.moments || this.isGlobal(edge)) return builder.terms.true;
    const key = `${edge.net} ${edge.high}`;
    let tick = this.ticks.get(key);
    if (tick === undefined) {
      const active = edge.high ? builder.isSet(edge.net) : builder.not(builder.isSet(edge.net));
      const name = `${this.nameOf(edge.net)}$${edge.high ? "low" : "high"}`;
      const wasIdle = builder.previous(name, BOOL, () => builder.not(active));
      tick = builder.and(wasIdle, active);
      this.ticks.set(key, tick);
    }
    return builder.updated(tick);
  }

  private isGlobal({ net }: Level): boolean {
    return isNet(net) && this.builder.graph.driverOf(net).type === GLOBAL_CLOCK_CELL;
  }
}
