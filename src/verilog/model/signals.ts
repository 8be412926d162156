/** The user's names for the parts of the model, and which inputs might be a reset. */
import type { ResetCandidate, Signal } from "../../core/system.js";
import { CUT, INPUT, UNDRIVEN } from "../netlist/connect.js";
import { BLACK_BOX, type Cell, isNet, numberOf, type Wire } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";
import { type Clocks, levelOf } from "./clocks.js";
import type { MemoryModel } from "./memories.js";

/** Marks the wires that flip-flops and latches drive directly, before ports give them further names. */
export const REGISTER_ATTRIBUTE = "wireproof_register";

const FREE_TYPES = new Set([UNDRIVEN, CUT, BLACK_BOX, "$anyseq", "$anyconst"]);
const RESET_NAME = /(?:^|_)(n?)[ahps]?(?:rst|reset)(n|_n|_b|_l|_ni|b)?(?:_|\d*$)/i;

function roleOf({ graph }: Builder, wire: Wire): Signal["role"] {
  if (wire.direction === "input") return "input";
  if (wire.direction === "output") return "output";
  if (wire.attributes[REGISTER_ATTRIBUTE] !== undefined) return "register";
  const drivers = graph.netlist
    .resolve(wire.bits)
    .map((bit) => (isNet(bit) ? graph.driverOf(bit) : undefined));
  const declared = wire.attributes.anyseq !== undefined || wire.attributes.anyconst !== undefined;
  const own = (cell: Cell | undefined, place: number): boolean =>
    FREE_TYPES.has(cell?.type ?? "") &&
    (declared ||
      cell?.attributes.reg?.trimEnd() === wire.path.at(-1) ||
      cell?.output.includes(wire.bits[place]) === true);
  return drivers.every(own) ? "free" : "wire";
}

export function wireSignal(builder: Builder, clocks: Clocks, wire: Wire): Signal {
  const { path, source, range, bits, direction } = wire;
  const resolved = builder.graph.netlist.resolve(bits);
  const clock =
    clocks.moments && direction === "input" && clocks.external.some(({ net }) => resolved.includes(net));
  return {
    path,
    term: builder.word(resolved),
    role: roleOf(builder, wire),
    ...(source && { source }),
    ...((range[0] !== bits.length - 1 || range[1] !== 0) && { range }),
    ...(wire.enumeration && { enumeration: wire.enumeration }),
    ...(clock && { clock }),
  };
}

export function memorySignal({ memory, contents, base }: MemoryModel): Signal {
  const { path, source } = memory;
  return {
    path,
    term: contents,
    role: "memory",
    ...(source && { source }),
    ...(base !== 0 && { firstAddress: base }),
  };
}

/** The one-bit inputs that reach an asynchronous reset pin, or are named like a reset. */
export function findResetCandidates(builder: Builder): ResetCandidate[] {
  const { graph } = builder;
  const polarities = new Map<number, boolean>();
  for (const { inputs, parameters } of graph.cells) {
    const port = ["ARST", "ALOAD"].find((name) => inputs[name] !== undefined && inputs.D !== undefined);
    if (port === undefined) continue;
    const { net, high } = levelOf(graph, inputs[port][0], numberOf(parameters[`${port}_POLARITY`]) === 1);
    polarities.set(net, high);
  }
  return graph.netlist.wires.flatMap(({ direction, bits, path }) => {
    if (direction !== "input" || bits.length !== 1 || graph.driverOf(bits[0]).type !== INPUT) return [];
    const name = path[path.length - 1];
    const match = RESET_NAME.exec(name);
    const high = polarities.get(bits[0]) ?? (match === null ? undefined : !match[1] && !match[2]);
    if (high === undefined) return [];
    const level = builder.isSet(bits[0]);
    return [{ expression: high ? name : `!${name}`, active: high ? level : builder.not(level) }];
  });
}
