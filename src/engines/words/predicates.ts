/**
 * Guesses what an invariant may need to say about wide registers. Pointers and counts get the relations that
 * describe a ring buffer, and other words get equalities.
 */
import { termsOf } from "../../certify/words/tracking.js";
import { resize } from "../../core/derived.js";
import { bitCount } from "../../core/sort.js";
import type { State, TransitionSystem } from "../../core/system.js";
import { type Term, type Terms, widthOf } from "../../core/term.js";
import { Flows, sourcesOf, unpadded } from "./flows.js";

/** With more pointers, counts or words of one kind than these, their relations are too many to try. */
const MAX_POINTERS = 8;
const MAX_COUNTS = 4;
const MAX_ALIKE = 8;
const MAX_BOUNDS = 3;
/** Registers up to this width keep their bits, unless they are pointers or counts. */
const NARROW = 3;

export interface Predicates {
  /** The states that only the predicates speak of. */
  readonly hidden: ReadonlySet<Term>;
  readonly predicates: readonly Term[];
}

function pairsOf<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((a, place) => items.slice(place + 1).map((b): [T, T] => [a, b]));
}

/** Whether the state's next value may be its own, incremented. */
function isCounter({ variable, next }: State): boolean {
  const reached = [new Set([next]), new Set<Term>()];
  for (const [added, terms] of reached.entries()) {
    for (const term of terms) {
      const into = term.op === "add" || term.op === "sub" ? 1 : added;
      for (const source of sourcesOf(term)) reached[into].add(source);
    }
  }
  return reached[1].has(variable);
}

/** Arithmetic on words of unlike widths. */
class Relations {
  readonly found: Term[] = [];

  constructor(private readonly terms: Terms) {}

  /** Modulo the narrower pointer's range. */
  distance(from: Term, to: Term): Term {
    const width = Math.min(widthOf(from), widthOf(to));
    return this.terms.sub(this.fit(to, width), this.fit(from, width));
  }

  plus(word: Term, offset: number): Term {
    return offset === 0 ? word : this.terms.add(word, this.terms.bv(widthOf(word), offset));
  }

  /** In the low bits that both have. */
  congruent(a: Term, b: Term): void {
    const width = Math.min(widthOf(a), widthOf(b));
    this.found.push(this.terms.eq(this.fit(a, width), this.fit(b, width)));
  }

  compare(op: "eq" | "ult", a: Term, b: Term): void {
    const width = Math.max(widthOf(a), widthOf(b));
    this.found.push(this.terms.binary(op, this.fit(a, width), this.fit(b, width)));
  }

  private fit(word: Term, width: number): Term {
    return resize(this.terms, word, width, false);
  }
}

/** `movers` are the pointers that count, and `marks` those that are set to another's value or stay. */
function ringRelations(
  relations: Relations,
  { movers, marks, counts }: Record<"movers" | "marks" | "counts", readonly Term[]>,
  bounds: readonly Term[],
  offsets: readonly number[],
): void {
  const pointers = [...movers, ...marks];
  const spans = new Map(
    movers.map((from) => [
      from,
      movers
        .filter((to) => to !== from && widthOf(to) === widthOf(from))
        .map((to) => relations.distance(from, to)),
    ]),
  );
  const lengths = [...counts, ...[...spans.values()].flat()];
  for (const offset of offsets) {
    for (const [a, b] of pairsOf(pointers)) relations.congruent(relations.plus(a, offset), b);
    for (const from of movers) {
      for (const to of pointers.filter((pointer) => pointer !== from)) {
        for (const count of counts)
          relations.congruent(relations.plus(relations.distance(from, to), offset), count);
      }
    }
  }
  for (const [from, own] of spans) {
    for (const mark of marks) {
      for (const length of [...counts, ...own])
        relations.compare("ult", relations.distance(from, mark), length);
    }
  }
  for (const [a, b] of pairsOf(lengths)) {
    if (counts.includes(a)) {
      relations.compare("ult", a, b);
      relations.compare("ult", b, a);
    } else if (widthOf(a) !== widthOf(b)) relations.compare("eq", a, b);
  }
  for (const length of lengths) {
    for (const bound of bounds.filter(({ value }) => value < 2 ** widthOf(length))) {
      relations.compare("ult", bound, length);
      relations.compare("ult", length, bound);
    }
  }
}

/** `addresses` are the tracked ones. Pointers may be out by each of `offsets`. */
export function choosePredicates(
  system: TransitionSystem,
  addresses: readonly Term[],
  offsets: readonly number[],
): Predicates {
  const { terms } = system;
  const all = termsOf(system);
  const flows = new Flows(system);
  const words = system.states.filter(({ variable: { sort } }) => sort.kind === "bv" && sort.width > 1);
  const counters = words.filter(isCounter).map(({ variable }) => variable);
  const counted = new Set(counters.map((counter) => flows.kindOf(counter)));
  const frozen = words.filter(({ variable, next }) => next === variable).map(({ variable }) => variable);
  const pointing = new Set(
    [...addresses, ...frozen.filter((word) => counted.has(flows.kindOf(word)))].map((word) =>
      flows.kindOf(word),
    ),
  );
  const variables = words.map(({ variable }) => variable);
  const pointers = variables.filter((word) => pointing.has(flows.kindOf(word))).slice(0, MAX_POINTERS);
  const movers = pointers.filter((word) => counters.includes(word));
  const marks = pointers.filter((word) => !counters.includes(word));
  const shortest = Math.min(...movers.map(widthOf));
  const counts = counters
    .filter((word) => !pointers.includes(word) && widthOf(word) >= shortest)
    .slice(0, MAX_COUNTS);
  const data = variables.filter(
    (word) => !pointers.includes(word) && !counts.includes(word) && widthOf(word) > NARROW,
  );
  const hidden = new Set([...pointers, ...counts, ...data]);

  const unreadable = new Set(system.inputs);
  const wide = new Set(hidden);
  for (const term of all) {
    if (term.args.some((arg) => unreadable.has(arg))) unreadable.add(term);
    if (term.sort.kind === "bv" && term.args.some((arg) => wide.has(arg))) wide.add(term);
  }
  const atoms = all.filter(
    (term) => term.sort.kind === "bool" && !unreadable.has(term) && term.args.some((arg) => wide.has(arg)),
  );

  const relations = new Relations(terms);
  const limits = [
    ...addresses.map((address) => 2n ** BigInt(widthOf(address))),
    ...atoms.flatMap(({ args }) =>
      args.filter(({ op, value }) => op === "const" && value > 1n).map(({ value }) => value),
    ),
  ];
  const bounds = [...new Set(limits)]
    .slice(0, MAX_BOUNDS)
    .map((limit) => terms.bv(limit.toString(2).length, limit));
  ringRelations(relations, { movers, marks, counts }, bounds, offsets);
  const kinds = new Map<string, Term[]>();
  for (const word of data) {
    const kind = `${flows.kindOf(word)} ${bitCount(word.sort)}`;
    kinds.set(kind, [...(kinds.get(kind) ?? []), word].slice(0, MAX_ALIKE));
  }
  for (const [a, b] of [...kinds.values()].flatMap(pairsOf)) relations.compare("eq", a, b);
  for (const { variable, init } of words) {
    if (data.includes(variable) && init !== undefined && unpadded(init).op === "const")
      relations.compare("eq", variable, init);
  }
  return { hidden, predicates: [...new Set([...atoms, ...relations.found])] };
}
