/**
 * A certificate is a list of steps, each plain JSON; `docs/certificates.md` gives their meaning.
 *
 * A literal is twice a node, plus one if negated. Node 0 is false. Then come the leaves: the bits of the
 * model's inputs, those of its states, and a flag that is true in the first step. A step's `gates` follow,
 * each as the two literals that it conjoins.
 */

/** A change to the word-level system, under which every witness of a kept property survives. */
export type Reduction =
  /** Keeps the named properties and what decides them. */
  | { readonly kind: "cone"; readonly properties: readonly string[] }
  /** Turns each infinite property into reaching a state for the second time. */
  | { readonly kind: "loop" }
  /** Turns each infinite property into one for each number of rounds from 1 to `limit`. */
  | { readonly kind: "rounds"; readonly limit: number }
  /** Makes one step of it, in which every target says that induction over `depth` steps fails. */
  | { readonly kind: "unroll"; readonly depth: number }
  | AbstractReduction;

/** Does without memories and wide arithmetic. A term is named by its place in `termsOf` the system. */
export interface AbstractReduction {
  readonly kind: "abstract";
  /** An array of more bits than this is a memory. */
  readonly memoryBits: number;
  /** Products, quotients and remainders of more bits than this are unknown functions, unless in `exact`. */
  readonly operatorBits: number;
  readonly exact: readonly number[];
  /** Addresses to track: terms that never change, each cut or widened to a width. */
  readonly fixed: readonly (readonly [term: number, width: number])[];
  /** By property, more addresses to track: what a term was `delay` steps before the target is reached. */
  readonly prophecies: readonly (readonly (readonly [term: number, delay: number])[])[];
}

/** A circuit: the bits of the design after some reductions. Its targets are that system's properties. */
export interface ModelStep {
  readonly kind: "model";
  readonly id: string;
  readonly reductions: readonly Reduction[];
}

/** A circuit: its parent with some nodes replaced by earlier ones that are always equal to them. */
export interface MergeStep {
  readonly kind: "merge";
  readonly id: string;
  readonly parent: string;
  /** The equalities are inductive over this many steps. 0 means that they hold in any state. */
  readonly depth: number;
  readonly gates: readonly number[];
  /** Each replaced literal, followed by its replacement. */
  readonly pairs: readonly number[];
}

/** In the parent circuit, `clauses` always hold and the targets in `proves` never do. */
export interface InvariantStep {
  readonly kind: "invariant";
  readonly id: string;
  readonly parent: string;
  /** The claims are together inductive over this many steps. */
  readonly depth: number;
  /** In place of the inductive step: no run that meets the constraints is longer than `depth` steps. */
  readonly deadEnd?: boolean;
  readonly gates: readonly number[];
  readonly clauses: readonly (readonly number[])[];
  readonly proves: readonly number[];
  /** Earlier invariant steps about the same model, whose claims may be used. */
  readonly assumes: readonly string[];
}

export type Step = ModelStep | MergeStep | InvariantStep;

/** A certificate does not prove what it claims. */
export class CertificateError extends Error {}

export function insist(condition: boolean, complaint: string): asserts condition {
  if (!condition) throw new CertificateError(complaint);
}
