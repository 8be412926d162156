/** A flat word-level netlist, as Yosys's `write_json` describes it. Nets may still have any number of drivers. */
import type { SourcePosition } from "../../core/diagnostic.js";

/** A constant, or from 2 upward a net. */
export type Bit = number;
export const ZERO: Bit = 0;
export const ONE: Bit = 1;
export const UNKNOWN: Bit = -1;
export const FLOATING: Bit = -2;

export function isNet(bit: Bit): boolean {
  return bit > ONE;
}

/** Numbers are written in binary, most significant bit first. */
export type Settings = Readonly<Record<string, string | undefined>>;

/** Words are lists of bits, least significant first. */
export interface Cell {
  readonly name: string;
  readonly type: string;
  readonly parameters: Settings;
  readonly attributes: Settings;
  readonly inputs: Readonly<Record<string, readonly Bit[]>>;
  readonly output: readonly Bit[];
  readonly source?: SourcePosition;
}

export interface Named {
  /** Instances and generate blocks from the top module down, then the name. */
  readonly path: readonly string[];
  readonly attributes: Settings;
  readonly source?: SourcePosition;
}

export interface Wire extends Named {
  readonly bits: readonly Bit[];
  /** Set on ports of the top module. */
  readonly direction?: "input" | "output" | "inout";
  readonly range: readonly [left: number, right: number];
  /** Names of the values of an enumerated type. */
  readonly enumeration?: ReadonlyMap<bigint, string>;
}

export interface Memory extends Named {
  /** The `MEMID` of its ports. */
  readonly id: string;
  readonly width: number;
  readonly size: number;
  readonly firstAddress: number;
}

export interface Netlist {
  readonly name: string;
  readonly cells: readonly Cell[];
  /** Only those that the user named. */
  readonly wires: readonly Wire[];
  readonly memories: readonly Memory[];
  /** Every net is below this. */
  readonly netLimit: number;
  /** The initial values that are given, by net. */
  readonly initial: ReadonlyMap<Bit, Bit>;
}

type JsonBit = number | "0" | "1" | "x" | "z";

interface JsonItem {
  readonly hide_name: number;
  readonly attributes: Settings;
}

interface JsonModule {
  readonly ports: Record<string, { direction: Wire["direction"] }>;
  readonly cells: Record<
    string,
    JsonItem & {
      type: string;
      parameters: Settings;
      port_directions?: Record<string, string>;
      connections: Record<string, JsonBit[]>;
    }
  >;
  readonly memories?: Record<string, JsonItem & { width: number; size: number; start_offset: number }>;
  readonly netnames: Record<string, JsonItem & { bits: JsonBit[]; offset?: number; upto?: number }>;
}

const CONSTANT_BITS: Readonly<Record<string, Bit>> = { 0: ZERO, 1: ONE, x: UNKNOWN, z: FLOATING };

/** The type of a cell that stands for one output of a module without a body. */
export const BLACK_BOX = "$blackbox";

export function numberOf(setting: string | undefined): number {
  return setting === undefined ? 0 : Number.parseInt(setting, 2) || 0;
}

export function constantBits(setting = ""): Bit[] {
  return [...setting].reverse().map((digit) => CONSTANT_BITS[digit] ?? UNKNOWN);
}

/** A cell that Yosys did not make. */
export function newCell(
  type: string,
  name: string,
  output: readonly Bit[],
  inputs: Cell["inputs"] = {},
): Cell {
  return { name, type, parameters: {}, attributes: {}, inputs, output };
}

function pathOf(top: string, name: string, { hdlname }: Settings): string[] {
  return [top, ...(hdlname?.trimEnd() ?? name).split(" ").flatMap((part) => part.split(/\.(?=.)/))];
}

/** Reads the module `top`, under the name `name`. `locate` turns a `src` attribute into a position. */
export function readNetlist(
  json: string,
  top: string,
  name: string,
  locate: (src: string | undefined) => SourcePosition | undefined,
): Netlist {
  const module: JsonModule = JSON.parse(json).modules[top];
  let netLimit = 2;
  const bitsOf = (bits: readonly JsonBit[]): Bit[] =>
    bits.map((bit) => {
      if (typeof bit === "string") return CONSTANT_BITS[bit];
      netLimit = Math.max(netLimit, bit + 1);
      return bit;
    });
  const cells: Cell[] = [];
  for (const [id, { type, parameters, attributes, connections, ...cell }] of Object.entries(module.cells)) {
    const ports = Object.entries(connections).map(([port, bits]) => [port, bitsOf(bits)] as const);
    const outputs = ports.filter(([port]) => cell.port_directions?.[port] === "output");
    const common = { name: id, parameters, attributes, source: locate(attributes.src) };
    if (type.startsWith("$") && !type.startsWith("$paramod")) {
      const inputs = Object.fromEntries(ports.filter((port) => !outputs.includes(port)));
      cells.push({ ...common, type, inputs, output: outputs.flatMap(([, bits]) => bits) });
    } else for (const [, output] of outputs) cells.push({ ...common, type: BLACK_BOX, inputs: {}, output });
  }
  const wires: Wire[] = [];
  const initial = new Map<Bit, Bit>();
  for (const [id, { attributes, offset = 0, upto, hide_name, ...net }] of Object.entries(module.netnames)) {
    const bits = bitsOf(net.bits);
    for (const [place, value] of constantBits(attributes.init).entries()) {
      if (value >= ZERO && isNet(bits[place])) initial.set(bits[place], value);
    }
    const direction = Object.hasOwn(module.ports, id) ? module.ports[id].direction : undefined;
    const path = direction === undefined ? pathOf(name, id, attributes) : [name, id];
    if (hide_name || bits.length === 0 || path.some((part) => /^\$|\$func\$/.test(part))) continue;
    const last = offset + bits.length - 1;

    wires.push({ path, attributes, bits, direction, range: upto ? [offset, last] : [last, offset] });
  }
  const memories = Object.entries(module.memories ?? {}).map(
    ([id, { attributes, width, size, ...memory }]) => ({
      id: memory.hide_name ? id : `\\${id}`,
      path: pathOf(name, id, attributes),
      attributes,
      width,
      size,
      firstAddress: memory.start_offset,
      source: locate(attributes.src),
    }),
  );
  return { name, cells, wires, memories, netLimit, initial };
}
