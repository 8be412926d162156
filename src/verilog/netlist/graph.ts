/** Which cell drives which net, and an order in which cells can be evaluated. */
import { type Connected, loopError } from "./connect.js";
import { type Bit, type Cell, isNet, numberOf, ZERO } from "./netlist.js";

const BITWISE = new Set(["$not", "$pos", "$and", "$or", "$xor", "$xnor", "$bwmux"]);
const SELECTING = new Set(["$mux", "$pmux", "$bmux", "$tribuf"]);

/** One cell for each bit of the output, if each depends only on the same bit of the operands. */
function slicesOf(cell: Cell): Cell[] | undefined {
  const { type, inputs, output, parameters } = cell;
  if (output.length < 2 || !(BITWISE.has(type) || SELECTING.has(type))) return undefined;
  const signed = numberOf(parameters.A_SIGNED) === 1 && numberOf(parameters.B_SIGNED ?? "1") === 1;
  return output.map((net, place) => {
    const slice = ([port, bits]: [string, readonly Bit[]]): [string, readonly Bit[]] => {
      if (BITWISE.has(type)) return [port, [bits[place] ?? (signed ? (bits.at(-1) ?? ZERO) : ZERO)]];
      if (port === "S" || port === "EN") return [port, bits];
      return [
        port,
        Array.from({ length: bits.length / output.length }, (_, word) => bits[word * output.length + place]),
      ];
    };
    return { ...cell, inputs: Object.fromEntries(Object.entries(inputs).map(slice)), output: [net] };
  });
}

export class Graph {
  /** The cell that drives each net, and which of its output bits does. */
  private readonly drivers: Cell[];
  private readonly indices: Int32Array;
  readonly cells: Set<Cell>;

  constructor(readonly netlist: Connected) {
    this.drivers = new Array(netlist.netLimit);
    this.indices = new Int32Array(netlist.netLimit);
    this.cells = new Set();
    for (const cell of netlist.cells) this.add(cell);
  }

  driverOf(net: Bit): Cell {
    return this.drivers[net];
  }

  indexOf(net: Bit): number {
    return this.indices[net];
  }

  /** Replaces a cell by one for each of its bits. Returns them, or nothing if its bits are not independent. */
  split(cell: Cell): Cell[] {
    const slices = this.cells.has(cell) ? (slicesOf(cell) ?? []) : [];
    if (slices.length > 0) this.cells.delete(cell);
    for (const slice of slices) this.add(slice);
    return slices;
  }

  /** The cells that drive `bits`, and so on backward through the bits that `follow` gives for each cell. */
  cone(bits: readonly Bit[], follow: (cell: Cell) => readonly Bit[]): Set<Cell> {
    const found = new Set(this.driversOf(bits));
    for (const cell of found) for (const driver of this.driversOf(follow(cell))) found.add(driver);
    return found;
  }

  /**
   * All cells, each after the drivers of the bits that it `needs` within one step. A word that feeds other bits
   * of itself is no loop, so the cells on a cycle are split into bits. A cycle that is still there is an error,
   * unless `cut` changes what one of its cells needs.
   */
  order(needs: (cell: Cell) => readonly Bit[], cut: (cycle: readonly Cell[]) => boolean): Cell[] {
    const done = new Set<Cell>();
    // Slices join the set while it is walked, and so get their turn.
    for (const root of this.cells) {
      const cycle = this.visit(root, needs, done);
      if (cycle === undefined) continue;
      if (cycle.flatMap((cell) => this.split(cell)).length === 0 && !cut(cycle)) throw this.loopError(cycle);
      if (this.cells.delete(root)) this.cells.add(root);
    }
    return [...done];
  }

  private add(cell: Cell): void {
    this.cells.add(cell);
    for (const [index, net] of cell.output.entries()) {
      this.drivers[net] = cell;
      this.indices[net] = index;
    }
  }

  private driversOf(bits: readonly Bit[]): Cell[] {
    const found: Cell[] = [];
    for (const bit of bits)
      if (isNet(bit) && this.drivers[bit] !== found.at(-1)) found.push(this.drivers[bit]);
    return found;
  }

  /** Adds `root` and what it needs to `done`, unless it meets a cycle, which it returns. */
  private visit(root: Cell, needs: (cell: Cell) => readonly Bit[], done: Set<Cell>): Cell[] | undefined {
    const path = new Set<Cell>();
    const pending = [root];
    for (let cell = pending.at(-1); cell !== undefined; cell = pending.at(-1)) {
      if (done.has(cell) || path.delete(cell)) {
        done.add(cell);
        pending.pop();
        continue;
      }
      path.add(cell);
      for (const driver of this.driversOf(needs(cell))) {
        if (path.has(driver)) return [...path].slice([...path].indexOf(driver));
        if (!done.has(driver)) pending.push(driver);
      }
    }
    return undefined;
  }

  loopError(cycle: readonly Cell[]): Error {
    const { wires, resolve, wireOf } = this.netlist;
    const nets = new Set(cycle.flatMap(({ output }) => output));
    const named = wires.flatMap(({ bits }) => bits.filter((bit) => nets.has(resolve([bit])[0])));
    return loopError(named, cycle, wireOf);
  }
}
