/** Validates LRAT proofs (Cruz-Filipe and others, 2017) that use unit propagation only. */
import { insist } from "./certificate.js";

type Clause = readonly number[];

export class LratChecker {
  /** The n-th clause given has id n, and the n-th derived has id -n. */
  private readonly given: (Clause | undefined)[] = [undefined];
  private readonly derived: (Clause | undefined)[] = [undefined];
  /** By literal: the number of the last step in which it was false. */
  private falseIn = new Int32Array(1024);
  private refuted = false;
  private latest: Clause | undefined;

  /** Literal 0 is false and literal 1 is true. */
  give(clause: Clause): void {
    this.given.push(clause);
  }

  /** Validates a piece of the solver's log, about variables below `variables`. */
  follow(log: Int32Array, variables: number): void {
    if (this.falseIn.length < 2 * variables) this.falseIn = new Int32Array(4 * variables);
    let place = 0;
    while (place < log.length) {
      const size = log[place++];
      if (size < 0) {
        const id = log[place++];
        const list = id > 0 ? this.given : this.derived;
        if (Math.abs(id) < list.length) list[Math.abs(id)] = undefined;
        continue;
      }
      const clause: number[] = [];
      while (clause.length < size) {
        insist(log[place] >= 0 && log[place] < 2 * variables, "a proof step has an unknown variable");
        clause.push(log[place++]);
      }
      const end = log.indexOf(0, place);
      insist(end >= 0 && this.propagatesToConflict(clause, log, place, end), "a proof step does not follow");
      place = end + 1;
      this.derived.push(clause);
      this.latest = clause;
      this.refuted ||= size === 0;
    }
  }

  /** Whether the proof so far ends in `clause`, or in something stronger. */
  concludes(clause: Clause): boolean {
    const allowed = new Set(clause);
    return this.refuted || (this.latest?.every((literal) => allowed.has(literal)) ?? false);
  }

  /** With `clause` taken to be false, each hint must leave one literal, until one leaves none. */
  private propagatesToConflict(clause: Clause, log: Int32Array, first: number, end: number): boolean {
    const { falseIn } = this;
    const step = this.derived.length;
    falseIn[0] = step;
    for (const literal of clause) {
      if (falseIn[literal ^ 1] === step) return true;
      falseIn[literal] = step;
    }
    for (let place = first; place < end; place++) {
      const hint = log[place] > 0 ? this.given[log[place]] : this.derived[-log[place]];
      if (hint === undefined) return false;
      let unit = -1;
      for (const literal of hint) {
        if (falseIn[literal] === step) continue;
        if (unit >= 0 && unit !== literal) return false;
        unit = literal;
      }
      if (unit < 0) return true;
      falseIn[unit ^ 1] = step;
    }
    return false;
  }
}
