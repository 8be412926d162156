/** What a system holds that is costly as bits, and whether it can be expanded all the same. */
import { isHardArithmetic } from "../../certify/words/abstraction.js";
import { termsOf } from "../../certify/words/tracking.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";

/** What is wider than these is done without. */
export interface Widths {
  readonly memoryBits: number;
  readonly operatorBits: number;
}

export interface Thresholds extends Widths {
  /** Arrays and arithmetic that come to more gates than this are never expanded together. */
  readonly gates: number;
}

export const THRESHOLDS: Thresholds = { memoryBits: 1024, operatorBits: 12, gates: 500_000 };

/** A width that nothing which can be expanded exceeds. */
export const UNLIMITED = 2 ** 31 - 1;

export class Survey {
  readonly arrays: Term[] = [];
  readonly operators: Term[] = [];
  /** Reads and comparisons of arrays. */
  private readonly uses: Term[] = [];

  constructor(system: TransitionSystem) {
    if (!system.terms.all.some((term) => term.sort.kind === "array" || isHardArithmetic(term))) return;
    for (const term of termsOf(system)) {
      if (term.sort.kind === "array") this.arrays.push(term);
      else if (term.args[0]?.sort.kind === "array") this.uses.push(term.args[0]);
      else if (isHardArithmetic(term)) this.operators.push(term);
    }
  }

  hasMemories({ memoryBits }: Widths): boolean {
    return this.arrays.some(({ sort }) => bitCount(sort) > memoryBits);
  }

  wideOperators({ operatorBits }: Widths): Term[] {
    return this.operators.filter(({ sort }) => bitCount(sort) > operatorBits);
  }

  /** About how many gates the arrays and operators take that are no wider than `widths`, or are in `exact`. */
  gates({ memoryBits, operatorBits }: Widths, exact: ReadonlySet<Term> = new Set()): number {
    let gates = 0;
    for (const { sort } of [...this.arrays, ...this.uses]) {
      if (bitCount(sort) <= memoryBits) gates += 3 * bitCount(sort);
    }
    for (const term of this.operators) {
      const width = bitCount(term.sort);
      if (width <= operatorBits || exact.has(term)) gates += (term.op === "mul" ? 2 : 6) * width ** 2;
    }
    return gates;
  }
}
