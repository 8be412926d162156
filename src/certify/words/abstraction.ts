/**
 * Restates the terms of one step without memories and wide arithmetic. What a memory variable holds at an
 * address, and what a wide operator gives, is a new variable: a guess. Give each guess the true value, and every
 * restated term has the value of its original. So the new terms can do all that the old ones can.
 */
import { allOf, anyOf } from "../../core/derived.js";
import { LimitError } from "../../core/diagnostic.js";
import { bitCount, type Sort, sameSort } from "../../core/sort.js";
import { type Term, Terms } from "../../core/term.js";
import { folder } from "../../core/traverse.js";

export const MAX_TERMS = 1 << 21;

/** `variable` stands for a memory at an address, or an operator on its operands. `value` also heeds the others. */
export interface Guess {
  readonly of: Term;
  readonly args: readonly Term[];
  readonly variable: Term;
  readonly value: Term;
}

/** A product of two unknowns, or a division by one. */
export function isHardArithmetic({ op, args }: Term): boolean {
  if (op === "mul") return args.every((arg) => arg.op !== "const");
  return (op === "udiv" || op === "urem") && args[1].op !== "const";
}

export class Abstraction {
  /** A table of its own, so that the order of operands does not depend on what else has been built. */
  readonly terms = new Terms();
  readonly variables: Term[] = [];
  /** By memory variable, or by operator and width. */
  readonly guesses = new Map<Term | string, Guess[]>();
  /** The addresses at which memories that are said to be equal must agree. */
  readonly addresses: Term[] = [];
  private readonly readers = new Map<Term, (memory: Term) => Term>();

  constructor(
    private readonly memoryBits: number,
    private readonly isUnknown: (operator: Term) => boolean,
  ) {}

  isMemory({ sort }: Pick<Term, "sort">): boolean {
    return sort.kind === "array" && bitCount(sort) > this.memoryBits;
  }

  /** A memory has no new term. Its operands are restated, for `wordAt` to find. */
  readonly restate: (term: Term) => Term = folder<Term>((term, args) => {
    const [a, b] = term.args;
    if (this.isMemory(term)) return this.terms.false;
    if (term.op === "var") return this.variable(term.name, term.sort);
    if (term.op === "read" && this.isMemory(a)) return this.wordAt(a, args[1]);
    if (term.op === "eq" && this.isMemory(a)) return this.equal(a, b);
    if (isHardArithmetic(term) && this.isUnknown(term)) return this.arithmetic(term, args);
    return this.terms.rebuild(term, args);
  });

  variable(name: string, sort: Sort): Term {
    this.variables.push(this.terms.variable(name, sort));
    return this.variables[this.variables.length - 1];
  }

  /** What `memory` holds at a restated address, read over its writes. */
  wordAt(memory: Term, address: Term): Term {
    const { terms, restate } = this;
    const step = (term: Term, [older, other]: Term[]): Term => {
      const [a, b, c] = term.args;
      const { element } = term.sort as Sort & { kind: "array" };
      if (terms.all.length > MAX_TERMS) throw new LimitError("the memories have too many accesses");
      if (this.isMemory({ sort: element })) throw new LimitError("a large array holds large arrays");
      if (term.op === "var") return this.guess(term, [address], element);
      if (term.op === "fill") return restate(a);
      if (term.op === "ite") return terms.ite(restate(a), older, other);
      if (term.op === "write") return terms.ite(terms.eq(restate(b), address), restate(c), older);
      throw new LimitError(`${term.op} cannot give a large array`);
    };
    const reader = this.readers.get(address) ?? folder(step, ({ args }) => args.filter(this.isMemory, this));
    this.readers.set(address, reader);
    return reader(memory);
  }

  /** Memories are equal if they agree at a guessed address, which is one where they differ if there is any. */
  private equal(a: Term, b: Term): Term {
    const { index } = a.sort as Sort & { kind: "array" };
    const fitting = this.addresses.filter(({ sort }) => sameSort(sort, index));
    const agree = (address: Term): Term => this.terms.eq(this.wordAt(a, address), this.wordAt(b, address));
    return allOf(this.terms, [...fitting, this.variable("difference", index)].map(agree));
  }

  /** A guess, unless an earlier one has the same arguments. Factors may come in either order. */
  private guess(of: Term, args: readonly Term[], sort: Sort): Term {
    const { terms } = this;
    const key = of.op === "var" ? of : `${of.op} ${bitCount(sort)}`;
    const earlier = this.guesses.get(key) ?? [];
    const same = earlier.find((other) => args.every((arg, place) => arg === other.args[place]));
    if (same !== undefined) return same.value;
    if (terms.all.length > MAX_TERMS) throw new LimitError("there are too many operations to compare");
    const matches = (others: readonly Term[]): Term =>
      allOf(
        terms,
        args.map((arg, place) => terms.eq(arg, others[place])),
      );
    const variable = this.variable("guess", sort);
    const value = earlier.reduceRight((later, other) => {
      const orders = of.op === "mul" ? [other.args, other.args.toReversed()] : [other.args];
      return terms.ite(anyOf(terms, orders.map(matches)), other.variable, later);
    }, variable);
    earlier.push({ of, args, variable, value });
    this.guesses.set(key, earlier);
    return value;
  }

  /** A guess, corrected where the operands are 0 or 1 or where it is out of range. */
  arithmetic(term: Term, [a, b]: readonly Term[]): Term {
    const { terms } = this;
    const { op, sort } = term;
    const [zero, one, most] = [0n, 1n, -1n].map((value) => terms.constant(sort, value));
    const guess = this.guess(term, [a, b], sort);
    const firstOf = (...cases: [Term, Term][]): Term =>
      cases.reduceRight((other, [when, result]) => terms.ite(when, result, other), guess);
    const [is, below] = [terms.eq.bind(terms), (x: Term, y: Term): Term => terms.binary("ult", x, y)];
    if (op === "mul")
      return firstOf([terms.or(is(a, zero), is(b, zero)), zero], [is(a, one), b], [is(b, one), a]);
    if (op === "udiv")
      return firstOf([is(b, zero), most], [below(a, b), zero], [terms.or(is(b, one), below(a, guess)), a]);
    return firstOf([terms.or(is(b, zero), below(a, b)), a], [terms.not(below(guess, b)), zero]);
  }
}
