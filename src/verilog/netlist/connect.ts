/** Gives every net exactly one driver, and takes the buffers out. */
import { InputError, type Warning } from "../../core/diagnostic.js";
import {
  type Bit,
  BLACK_BOX,
  type Cell,
  FLOATING,
  isNet,
  type Netlist,
  newCell,
  UNKNOWN,
  type Wire,
} from "./netlist.js";

export interface ConnectOptions {
  /** The type of the source cell that a wire stands for unless logic drives it, such as `$anyconst`. */
  sourceType(wire: Wire): string | undefined;
  /** Whether several drivers make the wire free, and are no error. */
  mayClash(wire: Wire): boolean;
}

export interface Connected extends Netlist {
  /** The bits of each wire, followed back through buffers. The inputs of cells already are. */
  resolve(bits: readonly Bit[]): Bit[];
  /** The wire that a net is best known by. */
  wireOf(net: Bit): Wire | undefined;
  readonly warnings: readonly Warning[];
}

/** Source cells that are added here. */
export const INPUT = "$input";
export const UNDRIVEN = "$undriven";
/** Takes the place of whatever drove a wire. */
export const CUT = "$cut";
/** One bit with several three-state drivers: values `A` and enables `EN`. It is free if none or opposing ones drive. */
export const BUS = "$bus";

const BUFFERS = new Set(["$buf", "$_BUF_"]);

interface Driver {
  readonly cell: Cell;
  readonly index: number;
}

/** Two assignments of one value do not clash. */
function isSame(a: Driver, b: Driver): boolean {
  const copied = ({ cell, index }: Driver): Bit | undefined =>
    BUFFERS.has(cell.type) ? cell.inputs.A[index] : undefined;
  return a === b || (copied(a) !== undefined && copied(a) === copied(b));
}

export function displayName({ path }: { path: readonly string[] }): string {
  return path.slice(1).join(".");
}

class Connector {
  private readonly drivers = new Map<Bit, Driver[]>();
  private readonly wires = new Map<Bit, Wire>();
  private readonly aliases = new Map<Bit, Bit>();
  private readonly cells: Cell[] = [];
  private readonly warnings: Warning[] = [];
  private netLimit: number;

  constructor(
    private readonly netlist: Netlist,
    private readonly options: ConnectOptions,
  ) {
    this.netLimit = netlist.netLimit;
    for (const wire of netlist.wires.toSorted((a, b) => b.path.length - a.path.length)) {
      for (const bit of wire.bits) if (isNet(bit)) this.wires.set(bit, wire);
    }
  }

  run(): Connected {
    const { netlist } = this;
    for (const cell of netlist.cells) this.add(cell);
    for (const wire of netlist.wires) this.addSource(wire);
    for (const [net, drivers] of [...this.drivers]) if (drivers.length > 1) this.settle(net, drivers);
    for (const [net, [{ cell, index }]] of this.drivers) {
      if (BUFFERS.has(cell.type) && cell.inputs.A[index] !== UNKNOWN)
        this.aliases.set(net, cell.inputs.A[index]);
    }
    const resolve = (bits: readonly Bit[]): Bit[] => bits.map((bit) => this.resolve(bit));
    const undriven = this.undrivenCells();
    const cells = [...this.cells.filter(({ type }) => !BUFFERS.has(type)), ...undriven].map((cell) => ({
      ...cell,
      inputs: Object.fromEntries(Object.entries(cell.inputs).map(([port, bits]) => [port, resolve(bits)])),
      // An output that lost its net goes to a net of its own.
      output: cell.output.map((net) =>
        cell.type === UNDRIVEN || this.drivers.get(net)?.[0].cell === cell ? net : this.netLimit++,
      ),
    }));
    for (const wire of netlist.wires) resolve(wire.bits);
    this.warnOfFreeValues(cells);
    const { netLimit, warnings } = this;
    return { ...netlist, cells, netLimit, warnings, resolve, wireOf: (net) => this.wires.get(net) };
  }

  private add(cell: Cell): void {
    this.cells.push(cell);
    for (const [index, net] of cell.output.entries()) {
      if (!isNet(net)) throw new InputError("a signal here has more than one driver", cell.source);
      if (BUFFERS.has(cell.type) && cell.inputs.A[index] === FLOATING) continue;
      this.drivers.set(net, [...(this.drivers.get(net) ?? []), { cell, index }]);
    }
  }

  private addSource(wire: Wire): void {
    const special = this.options.sourceType(wire);
    const type = special ?? (wire.direction === "input" || wire.direction === "inout" ? INPUT : undefined);
    if (type === undefined) return;
    if (!wire.bits.every(isNet)) throw this.clash(wire, []);
    // A variable that is never assigned comes tied to its default value. One that is assigned to itself has no other.
    const tied = ({ cell, index }: Driver): boolean =>
      BUFFERS.has(cell.type) && (!isNet(cell.inputs.A[index]) || cell.inputs.A[index] === cell.output[index]);
    if (special !== undefined) {
      if (special !== CUT && !wire.bits.every((net) => this.drivers.get(net)?.every(tied) ?? true)) return;
      for (const net of wire.bits) this.drivers.delete(net);
    }
    this.add({ ...newCell(type, wire.path.join("."), wire.bits), source: wire.source });
  }

  /** The three-state buffer behind a driver, if there is one. */
  private threeState(first: Driver): Driver | undefined {
    let driver = first;
    for (let steps = 0; BUFFERS.has(driver.cell.type) && steps < this.cells.length; steps++) {
      const before = this.drivers.get(driver.cell.inputs.A[driver.index]);
      if (before?.length !== 1) return undefined;
      driver = before[0];
    }
    return driver.cell.type === "$tribuf" ? driver : undefined;
  }

  private settle(net: Bit, drivers: readonly Driver[]): void {
    const wire = this.wires.get(net);
    const outside = wire?.direction === "inout" ? drivers.find(({ cell }) => cell.type === INPUT) : undefined;
    const inside = drivers.filter((driver) => driver !== outside);
    const gates = inside.flatMap((driver) => this.threeState(driver) ?? []);
    if (gates.length === inside.length) {
      const A = gates.map(({ cell, index }) => cell.inputs.A[index]);
      const EN = gates.map(({ cell }) => cell.inputs.EN[0]);
      this.drivers.delete(net);
      this.add(newCell(BUS, `${BUS}${net}`, [net], { A, EN }));
    } else if (inside.every((driver) => isSame(driver, inside[0]))) this.drivers.set(net, [inside[0]]);
    else if (wire !== undefined && this.options.mayClash(wire)) this.drivers.delete(net);
    else throw this.clash(wire, inside);
  }

  private clash(wire: Wire | undefined, drivers: readonly Driver[]): InputError {
    const places = drivers.flatMap(({ cell }) => cell.source ?? []);
    const where = [...new Set(places.map(({ file, line }) => `${file}:${line}`))].join(" and ");
    const subject = wire === undefined ? "a signal" : `'${displayName(wire)}'`;
    return new InputError(
      `${subject} has more than one driver${where && ` (at ${where})`}; assign it in one place only`,
      places.at(-1) ?? wire?.source,
    );
  }

  private resolve(start: Bit): Bit {
    const chain: Bit[] = [];
    let bit = start;
    for (let next = this.aliases.get(bit); next !== undefined; next = this.aliases.get(bit)) {
      if (chain.push(bit) > this.aliases.size)
        throw loopError(chain.slice(-1000), [], (net) => this.wires.get(net));
      bit = next;
    }
    for (const link of chain) this.aliases.set(link, bit);
    return bit;
  }

  /** One source for the bits of each wire that nothing drives, or only `x` does. */
  private undrivenCells(): Cell[] {
    const groups = new Map<Wire | undefined, Bit[]>();
    const seen = new Uint8Array(this.netLimit);
    const visit = (net: Bit): void => {
      if (!isNet(net) || seen[net] || this.aliases.has(net)) return;
      seen[net] = 1;
      const driver = this.drivers.get(net)?.[0].cell;
      if (driver !== undefined && !BUFFERS.has(driver.type)) return;
      const initial = this.netlist.initial.get(net);
      const wire = this.wires.get(net);
      if (initial !== undefined && driver === undefined && !(wire && this.options.mayClash(wire))) {
        this.aliases.set(net, initial);
      } else if (groups.has(wire)) groups.get(wire)?.push(net);
      else groups.set(wire, [net]);
    };
    for (const { bits } of this.netlist.wires) bits.forEach(visit);
    for (const { inputs } of this.cells) for (const bits of Object.values(inputs)) bits.forEach(visit);
    return [...groups].map(([wire, nets]) => newCell(UNDRIVEN, wire?.path.join(".") ?? UNDRIVEN, nets));
  }

  private warnOfFreeValues(cells: readonly Cell[]): void {
    const read = new Uint8Array(this.netLimit);
    for (const { inputs } of cells) {
      for (const bits of Object.values(inputs)) for (const bit of bits) if (isNet(bit)) read[bit] = 1;
    }
    for (const { type, output, source } of cells) {
      if ((type !== UNDRIVEN && type !== BLACK_BOX) || !output.some((net) => read[net])) continue;
      const wire = this.wires.get(output[0]);
      if (wire === undefined || this.options.mayClash(wire)) continue;
      const part = output.length < wire.bits.length ? "part of " : "";
      const cause = type === UNDRIVEN ? "is given no value" : "comes from a black box";
      const message = `${part}'${displayName(wire)}' ${cause}, so it may be anything in each cycle`;
      this.warnings.push({ code: "undriven", message, source: wire.source ?? source });
    }
  }
}

export function loopError(
  nets: readonly Bit[],
  cells: readonly Cell[],
  wireOf: Connected["wireOf"],
): InputError {
  const wires = [...new Set(nets.flatMap((net) => wireOf(net) ?? []))];
  const names = wires.slice(0, 6).map((wire) => `'${displayName(wire)}'`);
  return new InputError(
    `there is a combinational loop${names.length > 0 ? ` through ${names.join(", ")}` : ""}; ` +
      "break it with a register, or assign each variable on every path through its block",
    cells.find(({ source }) => source !== undefined)?.source ?? wires.at(0)?.source,
  );
}

export function connect(netlist: Netlist, options: ConnectOptions): Connected {
  return new Connector(netlist, options).run();
}
