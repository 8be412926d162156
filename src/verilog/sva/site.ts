/**
 * What the token pass hands to the monitor builder. Yosys elaborates each expression of an assertion as a
 * numbered wire. A value that only the monitor knows, such as `$past(x)`, stands in those expressions as a
 * numbered hole: a free signal that the monitor builder replaces.
 */
import type { SourcePosition } from "../../core/diagnostic.js";

/** Starts every generated name. */
export const PREFIX = "wireproof_sva_";

/** `w` is a wire, `h` a hole, and `c` a register that stands for an edge of the clock. */
export function probeName(site: number, role: "w" | "h" | "c", index: number): string {
  return `${PREFIX}${site}_${role}${index}`;
}

/** A number, or a wire that turns out to be constant. */
export type Count = number | { readonly wire: number };

/** `high` is Infinity for `$`. */
export interface Range {
  readonly low: Count;
  readonly high: Count;
}

/** A place in the `clocks` of the site. Undefined where any step will do, whether or not a clock ticks in it. */
export type Clock = number | undefined;

export type Sequence =
  /** Any one cycle, when there is no wire. */
  | { readonly kind: "boolean"; readonly wire?: number; readonly clock?: Clock }
  /** With `solid`, `left` gives local variables their first values, and `right` must take a cycle or more. */
  | {
      readonly kind: "delay";
      readonly left?: Sequence;
      readonly range: Range;
      readonly right: Sequence;
      readonly solid?: true;
      readonly clock?: Clock;
    }
  | { readonly kind: "repeat"; readonly body: Sequence; readonly range: Range }
  | {
      readonly kind: "goto" | "nonconsecutive";
      readonly wire: number;
      readonly clock: Clock;
      readonly range: Range;
    }
  | {
      readonly kind: "or" | "and" | "intersect" | "within";
      readonly left: Sequence;
      readonly right: Sequence;
    }
  | { readonly kind: "first_match"; readonly body: Sequence }
  /** At the end of `body`, the local variable `hole` takes the value of `wire`. */
  | { readonly kind: "assign"; readonly body: Sequence; readonly hole: number; readonly wire: number };

export type Formula =
  /** Without `strong`, it is weak in assertions and assumptions, and strong in covers. */
  | { readonly kind: "sequence"; readonly sequence: Sequence; readonly strong?: boolean }
  | { readonly kind: "not"; readonly body: Formula }
  | { readonly kind: "both" | "either" | "implies" | "iff"; readonly left: Formula; readonly right: Formula }
  | {
      readonly kind: "if";
      readonly wire: number;
      readonly clock: Clock;
      readonly yes: Formula;
      readonly no?: Formula;
    }
  /** `accept_on`. `reject_on (b) p` is `not accept_on (b) not p`. */
  | { readonly kind: "accept"; readonly wire: number; readonly clock: Clock; readonly body: Formula }
  /** `|->` and `#-#`. */
  | { readonly kind: "implication" | "followed"; readonly sequence: Sequence; readonly body: Formula }
  /** `nexttime [n]` is `always [n:n]`. */
  | {
      readonly kind: "always" | "eventually";
      readonly clock: Clock;
      readonly strong: boolean;
      readonly range: Range;
      readonly body: Formula;
    }
  | {
      readonly kind: "until";
      readonly clock: Clock;
      readonly strong: boolean;
      readonly inclusive: boolean;
      readonly left: Formula;
      readonly right: Formula;
    };

export type Hole =
  | { readonly kind: "local"; readonly name: string }
  | {
      readonly kind: "$past";
      readonly wire: number;
      readonly clock: number;
      readonly cycles: Count;
      readonly gate?: number;
    }
  | {
      readonly kind: "$rose" | "$fell" | "$stable" | "$changed";
      readonly wire: number;
      readonly clock: number;
    }
  | { readonly kind: "triggered"; readonly sequence: Sequence };

/** One concurrent assertion in the text. Elaboration makes any number of instances of it. */
export interface Site {
  readonly kind: "assert" | "assume" | "cover";
  readonly label?: string;
  readonly source: SourcePosition;
  /** The module or interface that holds it. */
  readonly module: string;
  /** It is in a generate construct or a loop, so an instance of the module may lack it. */
  readonly conditional: boolean;
  readonly formula: Formula;
  /** Each clock as its edges: a `c` register and the wire of its `iff`. No edges mean the design's only clock. */
  readonly clocks: readonly (readonly { readonly register: number; readonly gate?: number }[])[];
  /** The clock of the procedure that holds it. */
  readonly inferred?: number;
  readonly disable?: number;
  /** An attempt starts only where all these wires are true. */
  readonly enables: readonly number[];
  /** It is in an `initial` block, and makes one attempt. */
  readonly once: boolean;
  /** It has an `accept_on` or `reject_on`, whose condition counts between ticks too. */
  readonly abortsBetweenTicks: boolean;
  /** A hole depends only on earlier ones. */
  readonly holes: readonly Hole[];
}

export const ANY_CYCLE: Sequence = { kind: "boolean" };
export const TRUE: Formula = { kind: "sequence", sequence: ANY_CYCLE };

export function exactly(count: Count): Range {
  return { low: count, high: count };
}

/** Matches at each tick whose distance from the first is in `range`. */
export function ticksAhead(clock: Clock, range: Range): Sequence {
  return { kind: "delay", clock, range, right: { kind: "boolean", clock } };
}

export function atLeast(low: Count): Range {
  return { low, high: Number.POSITIVE_INFINITY };
}
