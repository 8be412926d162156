/** Collects the variables of a transition system, and turns bits of a netlist into words. */
import { applyOperator } from "../../core/evaluate.js";
import { BOOL, bitVector, type Sort } from "../../core/sort.js";
import type { State } from "../../core/system.js";
import { type Term, Terms, widthOf } from "../../core/term.js";
import { substitution } from "../../core/traverse.js";
import type { Graph } from "../netlist/graph.js";
import { type Bit, type Cell, isNet, ONE, ZERO } from "../netlist/netlist.js";

type OpenState = { -readonly [Key in keyof State]: State[Key] };

export function valueOfBits(bits: readonly Bit[]): bigint {
  return BigInt(
    `0b0${bits
      .map((bit) => (bit === ONE ? 1 : 0))
      .reverse()
      .join("")}`,
  );
}

export class Builder {
  readonly terms = new Terms();
  readonly inputs: Term[] = [];
  readonly states: OpenState[] = [];
  /** The output of each cell, as a bit-vector. */
  readonly values = new Map<Cell, Term>();
  /** Work that has to wait until every cell has its value. */
  private readonly deferred: (() => void)[] = [];
  private readonly delayed = new Map<Term, Term>();
  private firstStep: Term | undefined;
  /** Brings a term that was made earlier up to date with `replace`. */
  updated = (term: Term): Term => term;

  constructor(readonly graph: Graph) {}

  input(name: string, sort: Sort): Term {
    const variable = this.terms.variable(name, sort);
    this.inputs.push(variable);
    return variable;
  }

  /** A value that the design leaves open: anything, in each step anew. */
  unknown(width: number): Term {
    return this.input(`$x${this.inputs.length}`, bitVector(width));
  }

  /** `next` is called after all cells are translated. Without it the state keeps its value. */
  state(name: string, sort: Sort, init: Term | undefined, next?: (variable: Term) => Term): Term {
    const variable = this.terms.variable(name, sort);
    const state: OpenState = { variable, next: variable, ...(init && { init }) };
    this.states.push(state);
    this.deferred.push(() => {
      state.next = this.updated(next?.(variable) ?? variable);
    });
    return variable;
  }

  /** A state that holds the value of the step before, and zero at step 0. */
  previous(name: string, sort: Sort, value: () => Term): Term {
    return this.state(`${name}$previous`, sort, this.terms.constant(sort, 0n), value);
  }

  /** The same, shared between all who ask for one term. */
  delay(term: Term): Term {
    const known = this.delayed.get(term) ?? this.previous(term.name || `$${term.id}`, term.sort, () => term);
    this.delayed.set(term, known);
    return known;
  }

  /** True at step 0 only. */
  get initialStep(): Term {
    this.firstStep ??= this.terms.not(this.delay(this.terms.true));
    return this.firstStep;
  }

  /** A Bool state that is set from the step after `event` on. */
  after(name: string, event: Term): Term {
    return this.state(name, BOOL, this.terms.false, (seen) => this.terms.or(seen, event));
  }

  /** Replaces placeholders in the values of all cells. */
  replace(replacements: ReadonlyMap<Term, Term>): void {
    this.updated = substitution(this.terms, replacements);
    for (const [cell, value] of this.values) this.values.set(cell, this.updated(value));
  }

  finish(): void {
    for (const work of this.deferred) work();
    this.deferred.length = 0;
  }

  /** The term's value, if its arguments are all constants. */
  fold(term: Term): Term {
    const { op, args, sort } = term;
    if (op === "var" || sort.kind === "array" || !args.every((arg) => arg.op === "const")) return term;
    const values = args.map((arg) => arg.value);
    return this.terms.constant(sort, applyOperator(term, values) as bigint);
  }

  not(a: Term): Term {
    return a.op === "not" ? a.args[0] : this.fold(this.terms.not(a));
  }

  and(a: Term, b: Term): Term {
    const { terms } = this;
    if (a === terms.false || b === terms.true) return a;
    return b === terms.false || a === terms.true ? b : terms.and(a, b);
  }

  ite(condition: Term, yes: Term, no: Term): Term {
    if (condition.op === "const") return condition.value === 1n ? yes : no;
    return yes === no ? yes : this.terms.ite(condition, yes, no);
  }

  /** The word whose place is the number that `bits` spell, least significant first. */
  choose(bits: readonly Term[], words: readonly Term[]): Term {
    const halve = (level: readonly Term[], bit: Term): Term[] =>
      Array.from({ length: level.length / 2 }, (_, pair) =>
        this.ite(bit, level[2 * pair + 1], level[2 * pair]),
      );
    return bits.reduce(halve, words)[0];
  }

  slice(word: Term, low: number, width: number): Term {
    return width === widthOf(word) ? word : this.fold(this.terms.extract(word, low + width - 1, low));
  }

  /** Joins words, given least significant first, in a balanced tree. */
  join(words: readonly Term[]): Term {
    let level = words;
    while (level.length > 1) {
      const below = level;
      level = Array.from({ length: Math.ceil(below.length / 2) }, (_, pair) => {
        const [low, high] = [below[2 * pair], below[2 * pair + 1]];
        return high === undefined ? low : this.fold(this.terms.concat(high, low));
      });
    }
    return level[0];
  }

  /** The bit-vector that `bits` make up. No bits are read as a single 0. */
  word(bits: readonly Bit[]): Term {
    const { graph, terms } = this;
    const continues = (before: Bit, bit: Bit): boolean =>
      isNet(before) && isNet(bit)
        ? graph.driverOf(before) === graph.driverOf(bit) && graph.indexOf(before) + 1 === graph.indexOf(bit)
        : !isNet(before) && !isNet(bit) && before < ZERO === bit < ZERO;
    const runs: Term[] = [];
    for (let start = 0, end = 1; start < bits.length; start = end++) {
      while (end < bits.length && continues(bits[end - 1], bits[end])) end++;
      const first = bits[start];
      if (!isNet(first)) {
        runs.push(
          first < ZERO
            ? this.unknown(end - start)
            : terms.bv(end - start, valueOfBits(bits.slice(start, end))),
        );
        continue;
      }
      const run = this.slice(
        this.values.get(graph.driverOf(first)) as Term,
        graph.indexOf(first),
        end - start,
      );
      while (bits[end] === bits[end - 1]) end++;
      runs.push(this.fold(terms.signExtend(run, end - start)));
    }
    return this.join(runs) ?? terms.bv(1, 0);
  }

  /** Bool: the bit is 1. */
  isSet(bit: Bit): Term {
    return this.fold(this.terms.toBool(this.word([bit])));
  }

  /** What to call the output of a cell. */
  nameOf(cell: Cell): string {
    const wire = this.graph.netlist.wireOf(cell.output[0]);
    if (wire === undefined) return cell.name;
    const low = wire.bits.indexOf(cell.output[0]);
    const part = cell.output.length === wire.bits.length ? "" : `[${low + cell.output.length - 1}:${low}]`;
    return wire.path.join(".") + part;
  }
}
