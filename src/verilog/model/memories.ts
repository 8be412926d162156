/** A memory is one state of array sort. A write outside its addresses is lost, and a read there is free. */
import { resize } from "../../core/derived.js";
import { InputError } from "../../core/diagnostic.js";
import { arrayOf, bitVector, type Sort } from "../../core/sort.js";
import { type Term, widthOf } from "../../core/term.js";
import { displayName } from "../netlist/connect.js";
import { type Bit, type Cell, isNet, type Memory, numberOf, ONE, ZERO } from "../netlist/netlist.js";
import { type Builder, valueOfBits } from "./builder.js";
import type { Clocks } from "./clocks.js";

/** The bits that are set in `mask` are given. */
interface InitialWord {
  readonly value: bigint;
  readonly mask: bigint;
}

function bitsToCount(count: number): number {
  return Math.max(1, Math.ceil(Math.log2(count)));
}

export function isMemoryPort({ type }: Cell): boolean {
  return /^\$mem(?:rd|wr|init)(?:_v2)?$/.test(type);
}

export class MemoryModel {
  /** The address of index 0. It is 0 unless that would more than double the array. */
  readonly base: number;
  /** Whether some address loses bits that may be set. */
  readonly truncates: boolean;
  private readonly indexWidth: number;
  private readonly sort: Sort;
  private readonly name: string;
  private readonly writes: Cell[];
  private readonly initialisers: Cell[];
  private readonly given: ReadonlyMap<number, InitialWord>;
  /** Every bit has an initial value. */
  private readonly complete: boolean;
  private current: Term | undefined;

  constructor(
    private readonly builder: Builder,
    private readonly clocks: Clocks,
    readonly memory: Memory,
    ports: readonly Cell[],
    /** Drop the bits of an address that the array has no use for, as synthesis does. */
    private readonly wraps: boolean,
  ) {
    const { firstAddress, size, width, path } = memory;
    this.base = firstAddress >= 0 && firstAddress <= size ? 0 : firstAddress;
    this.indexWidth = bitsToCount(firstAddress - this.base + size);
    this.sort = arrayOf(bitVector(this.indexWidth), bitVector(width));
    this.name = path.join(".");
    const isWide = ({ inputs }: Cell): boolean =>
      inputs.ADDR.slice(this.indexWidth).some((bit) => bit !== ZERO);
    this.truncates = wraps && this.base === 0 && ports.some(isWide);
    const rank = ({ parameters }: Cell): number => numberOf(parameters.PORTID ?? parameters.PRIORITY);
    const sorted = ports.toSorted((a, b) => rank(a) - rank(b));
    this.writes = sorted.filter(({ type }) => type.startsWith("$memwr"));
    this.initialisers = sorted.filter(({ type }) => type.startsWith("$meminit"));
    this.given = this.initialWords();
    const all = (1n << BigInt(width)) - 1n;
    this.complete = this.given.size === size && [...this.given.values()].every(({ mask }) => mask === all);
    // Taken bit by bit, enables can be seen to be the same, and a write of a whole word needs no read.
    const enables = this.writes.flatMap(({ inputs }) => inputs.EN);
    const chosen = ({ type, inputs }: Cell): Bit[] =>
      /^\$p?mux$/.test(type) ? [...inputs.A, ...inputs.B] : [];
    for (const cell of builder.graph.cone(enables, chosen))
      if (chosen(cell).length > 0) builder.graph.split(cell);
  }

  /** The bits that the contents depend on within one step. */
  needs(): Bit[] {
    return this.writes.flatMap((port) => {
      if (this.isTransparent(port)) return [...port.inputs.ADDR, ...port.inputs.DATA, ...port.inputs.EN];
      return this.clocks.isSampled(port) ? port.inputs.CLK : [];
    });
  }

  /** The contents never change and are all given, so a read is logic and the memory needs no state. */
  get isTable(): boolean {
    return this.complete && this.writes.length === 0;
  }

  /** The contents in the current step. */
  get contents(): Term {
    this.current ??= this.build();
    return this.builder.updated(this.current);
  }

  read(port: Cell): Term {
    const { builder } = this;
    const [index, inside] = this.locate(builder.word(port.inputs.ADDR));
    const word = this.isTable ? this.lookUp(index) : builder.terms.read(this.contents, index);
    return inside === builder.terms.true
      ? word
      : builder.ite(inside, word, builder.unknown(this.memory.width));
  }

  private lookUp(index: Term): Term {
    const { builder, indexWidth } = this;
    const { terms } = builder;
    const words = Array.from({ length: 2 ** indexWidth }, (_, place) =>
      terms.bv(this.memory.width, this.given.get(place + this.base)?.value ?? 0n),
    );
    const bits = Array.from({ length: indexWidth }, (_, place) =>
      builder.fold(terms.toBool(builder.slice(index, place, 1))),
    );
    return builder.choose(bits, words);
  }

  private isTransparent({ parameters }: Cell): boolean {
    return numberOf(parameters.CLK_ENABLE) === 0;
  }

  private build(): Term {
    const { builder, clocks, name, sort } = this;
    if (this.memory.attributes.anyseq !== undefined) return builder.input(name, sort);
    const init = this.initialContents();
    const early = this.writes.filter((port) => this.isTransparent(port) || clocks.isSampled(port));
    const late = this.writes.filter((port) => !early.includes(port));
    const held = builder.state(name, sort, init, () =>
      late.reduce((array, port) => this.write(array, port), this.contents),
    );
    return early.reduce((array, port) => this.write(array, port), held);
  }

  /** The index for an address, and whether the memory has that address. */
  private locate(address: Term): [index: Term, inside: Term] {
    const { builder, base, indexWidth } = this;
    const { terms } = builder;
    const { firstAddress, size } = this.memory;
    let offset = address;
    if (this.wraps && base === 0 && widthOf(address) > indexWidth)
      offset = builder.slice(address, 0, indexWidth);
    if (base !== 0) {
      const width = Math.max(widthOf(address), 32) + 1;
      offset = builder.fold(
        terms.sub(
          builder.fold(resize(terms, address, width, base < 0 && widthOf(address) >= 32)),
          terms.bv(width, base),
        ),
      );
    }
    const below = (limit: number): Term => {
      if (limit === 0 || limit >= 2 ** widthOf(offset)) return terms.bool(limit > 0);
      return builder.fold(terms.binary("ult", offset, terms.constant(offset.sort, BigInt(limit))));
    };
    const inside = builder.and(builder.not(below(firstAddress - base)), below(firstAddress - base + size));
    return [builder.fold(resize(terms, offset, indexWidth, false)), inside];
  }

  private write(array: Term, port: Cell): Term {
    const { builder, clocks } = this;
    const { terms } = builder;
    const sampled = clocks.isSampled(port);
    const read = (name: string): Term => {
      const bits = port.inputs[name];
      if (!sampled) return builder.word(bits);
      return builder.previous(`${this.name}$${name}`, bitVector(bits.length), () => builder.word(bits));
    };
    const [index, inside] = this.locate(read("ADDR"));
    const [data, acts] = [read("DATA"), builder.and(clocks.tickOf(port), inside)];
    const lanes = this.lanesOf(port.inputs.EN).map(([start, width]) => {
      const enable = (): Term => builder.isSet(port.inputs.EN[start]);
      return {
        start,
        width,
        on: sampled ? builder.previous(`${this.name}$EN`, terms.true.sort, enable) : enable(),
      };
    });
    if (lanes.length === 1)
      return builder.ite(builder.and(acts, lanes[0].on), terms.write(array, index, data), array);
    const old = terms.read(array, index);
    const merged = lanes.map(({ start, width, on }) =>
      builder.ite(on, builder.slice(data, start, width), builder.slice(old, start, width)),
    );
    return builder.ite(acts, terms.write(array, index, builder.join(merged)), array);
  }

  /** The runs of bits that are enabled together, as far as the multiplexers before them show it. */
  private lanesOf(enables: readonly Bit[]): [start: number, width: number][] {
    const { graph } = this.builder;
    const alike = (first: Bit, second: Bit): boolean => {
      const pairs = new Map([[`${first} ${second}`, [first, second]]]);
      for (const [a, b] of pairs.values()) {
        if (a === b) continue;
        if (!isNet(a) || !isNet(b)) return false;
        const [left, right] = [graph.driverOf(a), graph.driverOf(b)];
        if (left.name !== right.name || left.output.length > 1 || !/^\$p?mux$/.test(left.type)) return false;
        for (const [port, bits] of Object.entries(left.inputs)) {
          for (const [place, bit] of bits.entries()) {
            pairs.set(`${bit} ${right.inputs[port][place]}`, [bit, right.inputs[port][place]]);
          }
        }
      }
      return true;
    };
    const lanes: [number, number][] = [];
    for (const [place, bit] of enables.entries()) {
      if (place > 0 && alike(enables[place - 1], bit)) lanes[lanes.length - 1][1]++;
      else lanes.push([place, 1]);
    }
    return lanes;
  }

  private initialWords(): Map<number, InitialWord> {
    const { width, firstAddress, size } = this.memory;
    const words = new Map<number, InitialWord>();
    for (const { inputs, source } of this.initialisers) {
      if (Object.values(inputs).some((bits) => bits.some(isNet))) {
        throw new InputError(
          `the initial contents of '${displayName(this.memory)}' are not constant`,
          source,
        );
      }
      const start = valueOfBits(inputs.ADDR);
      const first = Number(firstAddress < 0 ? BigInt.asIntN(inputs.ADDR.length, start) : start);
      const enabled = inputs.EN === undefined ? -1n : valueOfBits(inputs.EN);
      for (let place = 0; place * width < inputs.DATA.length; place++) {
        const address = first + place;
        if (address < firstAddress || address >= firstAddress + size) continue;
        const bits = inputs.DATA.slice(place * width, (place + 1) * width);
        const mask = valueOfBits(bits.map((bit) => (bit < ZERO ? ZERO : ONE))) & enabled;
        const old = words.get(address) ?? { value: 0n, mask: 0n };
        words.set(address, {
          value: (old.value & ~enabled) | (valueOfBits(bits) & mask),
          mask: (old.mask & ~enabled) | mask,
        });
      }
    }
    return words;
  }

  /** Bits that are not given come from an input, of which step 0 counts. */
  private initialContents(): Term | undefined {
    const {
      complete,
      builder: { terms },
      memory: { width },
    } = this;
    const words = [...this.given].filter(([, { mask }]) => mask !== 0n);
    if (words.length === 0) return undefined;
    const all = (1n << BigInt(width)) - 1n;

    const counts = new Map<bigint, number>();
    for (const [, { value }] of words) counts.set(value, (counts.get(value) ?? 0) + 1);
    const [usual] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
    const rest = complete
      ? terms.fill(this.sort, terms.bv(width, usual))
      : this.builder.input(`${this.name}$initial`, this.sort);
    let init = rest;
    for (const [address, { value, mask }] of words) {
      if (complete && value === usual) continue;
      const [index, given] = [terms.bv(this.indexWidth, address - this.base), terms.bv(width, value)];
      const word =
        mask === all ? given : terms.or(given, terms.and(terms.read(rest, index), terms.bv(width, ~mask)));
      init = terms.write(init, index, word);
    }
    return init;
  }
}
