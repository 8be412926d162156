/** Groups the words of a system by kind: those that are copied to one another or compared are of one. */
import { termsOf } from "../../certify/words/tracking.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";

/** The term that has the same low bits, without the extensions and truncations around it. */
export function unpadded(term: Term): Term {
  let inner = term;
  for (;;) {
    const [first, second] = inner.args;
    if (inner.op === "signExtend" || (inner.op === "extract" && inner.value === 0n)) inner = first;
    else if (inner.op === "concat" && first.op === "const") inner = second;
    else return inner;
  }
}

/** A constant or one bit, as counters go up or down by. */
function isIncrement(term: Term): boolean {
  const { op, sort, args } = unpadded(term);
  return (
    op === "const" ||
    bitCount(sort) === 1 ||
    (op === "ite" && args[1].op === "const" && args[2].op === "const")
  );
}

/** The operands that `term` passes on, as they are or incremented. */
export function sourcesOf(term: Term): readonly Term[] {
  const { op, args } = term;
  if (op === "ite") return args.slice(1);
  if (op === "add" || op === "sub")
    return args.some(isIncrement) ? args.filter((arg) => !isIncrement(arg)) : [];
  if (op === "signExtend" || (op === "extract" && term.value === 0n)) return args;
  return op === "concat" && args[0].op === "const" ? [args[1]] : [];
}

export class Flows {
  /** By term id: a term of the same kind that is nearer to the one that stands for it. */
  private readonly leaders: Int32Array;

  constructor(system: TransitionSystem) {
    this.leaders = Int32Array.from(system.terms.all.keys());
    for (const term of termsOf(system)) {
      for (const source of sourcesOf(term)) this.join(term, source);
      if (term.op === "eq") this.join(term.args[0], term.args[1]);
    }
    for (const { variable, next, init = next } of system.states) {
      this.join(variable, next);
      this.join(variable, init);
    }
  }

  kindOf({ id }: Term): number {
    const { leaders } = this;
    let kind = id;
    for (; leaders[kind] !== kind; kind = leaders[kind]) leaders[kind] = leaders[leaders[kind]];
    return kind;
  }

  private join(a: Term, b: Term): void {
    const isWord = (term: Term): boolean => term.sort.kind === "bv" && unpadded(term).op !== "const";
    if (isWord(a) && isWord(b)) this.leaders[this.kindOf(a)] = this.kindOf(b);
  }
}
