/**
 * A loop through a latch is no real loop if it is broken elsewhere whenever that latch is open: by a latch of the
 * other phase, or by a register behind a clock gate. Such a latch first gets a placeholder as its output. Its input
 * is then worked out for the case that it is open, and must come out free of placeholders.
 */
import { bitCount, bitVector } from "../../core/sort.js";
import type { Term } from "../../core/term.js";
import { folder, substitution, subterms } from "../../core/traverse.js";
import type { Cell } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";
import type { Clocks } from "./clocks.js";
import { registerValue } from "./registers.js";

/** How many terms of a gate, from its inputs up, are tried for a value that they have whenever it is open. */
const MAX_TRIED = 64;

/** Makes a function that simplifies terms, given the values of some. */
function assuming(builder: Builder, known: ReadonlyMap<Term, Term>): (term: Term) => Term {
  const { terms } = builder;
  return folder<Term>((term, args) => {
    if (term.op === "ite" && !known.has(term)) return builder.ite(args[0], args[1], args[2]);
    const absorbing =
      term.op === "and" ? 0n : term.op === "or" ? (1n << BigInt(bitCount(term.sort))) - 1n : undefined;
    const decisive = args.find(({ op, value }) => op === "const" && value === absorbing);
    return known.get(term) ?? decisive ?? builder.fold(terms.rebuild(term, args));
  });
}

/** Makes a function that gives a term's value when `gate` is true. */
function whileOpen(builder: Builder, gate: Term): (term: Term) => Term {
  const { terms } = builder;
  const known = new Map([[gate, terms.true]]);
  const bits = subterms([gate]).filter(({ op, sort }) => op !== "const" && bitCount(sort) === 1);
  for (const bit of bits.slice(0, MAX_TRIED)) {
    for (const value of [0n, 1n]) {
      const closes =
        assuming(builder, new Map([[bit, terms.constant(bit.sort, value)]]))(gate) === terms.false;
      if (closes) known.set(bit, terms.constant(bit.sort, 1n - value));
    }
  }
  return assuming(builder, known);
}

export class LatchLoops {
  /** For each latch at which a loop was cut, that loop. */
  private readonly loops = new Map<Cell, readonly Cell[]>();

  constructor(
    private readonly builder: Builder,
    private readonly clocks: Clocks,
  ) {}

  /** Cuts the loop at a latch, if it has one. */
  cut(loop: readonly Cell[]): boolean {
    const latch = loop.find(({ type }) => type === "$dlatch");
    if (latch !== undefined) this.loops.set(latch, loop);
    return latch !== undefined;
  }

  has(cell: Cell): boolean {
    return this.loops.has(cell);
  }

  placeholder(latch: Cell): Term {
    return this.builder.terms.variable("$latch", bitVector(latch.output.length));
  }

  /** Once every cell has a value, replaces the placeholders. */
  close(): void {
    const { builder, loops } = this;
    const placeholders = new Map(
      [...loops.keys()].map((latch) => [latch, builder.values.get(latch) as Term]),
    );
    const open = new Set(placeholders.values());
    const byGate = new Map<Term, (term: Term) => Term>();
    const outputs = new Map<Term, Term>();
    for (const [latch, placeholder] of placeholders) {
      let value = registerValue(builder, this.clocks, latch);
      if (value.op === "ite") {
        const [gate, data, held] = value.args;
        const simplify = byGate.get(gate) ?? whileOpen(builder, gate);
        byGate.set(gate, simplify);
        value = builder.ite(gate, simplify(data), held);
      }
      builder.values.set(latch, placeholder);
      outputs.set(placeholder, value);
    }
    // One latch may feed another that is open at the same time, so values are put in until none waits for another.
    for (let waiting = [...placeholders]; waiting.length > 0; ) {
      const isReady = ([, placeholder]: [Cell, Term]): boolean =>
        !subterms([outputs.get(placeholder) as Term]).some((term) => open.has(term));
      const ready = waiting.filter(isReady).map(([, placeholder]) => placeholder);
      if (ready.length === 0) throw builder.graph.loopError(loops.get(waiting[0][0]) ?? []);
      const replace = substitution(
        builder.terms,
        new Map(ready.map((each) => [each, outputs.get(each) as Term])),
      );
      for (const placeholder of ready) open.delete(placeholder);
      waiting = waiting.filter(([, placeholder]) => open.has(placeholder));
      for (const [, placeholder] of waiting)
        outputs.set(placeholder, replace(outputs.get(placeholder) as Term));
    }
    if (outputs.size > 0) builder.replace(outputs);
  }
}
