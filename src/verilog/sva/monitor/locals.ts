/**
 * Decides where local variables are stored. A monitor has one flag for each obligation, so two threads that
 * reach the same obligation in the same cycle become one. That is exact only if they agree on the variables
 * still to be read. This pass follows every pair of threads that can be alive together, and refuses the
 * assertion unless it can show that they do agree.
 */
import type { Term } from "../../../core/term.js";
import type { Automaton, Obligation, Step } from "./automaton.js";
import type { Instance } from "./instance.js";
import { NO_UPDATES, type Updates } from "./logic.js";

export interface Storage {
  /** The local variables whose values an obligation needs. */
  readonly needed: ReadonlyMap<Obligation, ReadonlySet<Term>>;
  /** Variables on which threads can differ. They need a register in each obligation, the others one in all. */
  readonly separate: ReadonlySet<Term>;
}

interface Move {
  readonly to: Obligation;
  readonly updates: Updates;
  /** Necessary for the move. */
  readonly guard: Term;
}

interface Summary {
  readonly moves: Move[];
  /** Moves that one thread can make at once. */
  readonly forks: (readonly [Move, Move])[];
  readonly needed: Set<Term>;
}

function summarize({ logic, budget }: Instance, first: Step): Summary {
  const forks: (readonly [Move, Move])[] = [];
  const needed = new Set<Term>();
  const movesOf = (step: Step, guard: Term): Move[] => {
    if (step.kind === "next") return [{ to: step.to, updates: step.updates, guard }];
    for (const local of logic.reads(step.guard)) needed.add(local);
    const inner = logic.and(guard, step.kind === "all" ? step.guard : logic.not(step.guard));
    const moves: Move[] = [];
    for (const part of step.parts) {
      const added = movesOf(part, inner);
      if (step.kind === "all" && logic.locals.size > 0) {
        budget.spend(moves.length * added.length);
        for (const a of moves) for (const b of added) forks.push([a, b]);
      }
      for (const move of added) moves.push(move);
    }
    return moves;
  };
  return { moves: movesOf(first, logic.terms.true), forks, needed };
}

/** Adds to each obligation the variables that later ones need and that it does not assign. */
function spreadNeeds({ logic, budget }: Instance, summaries: ReadonlyMap<Obligation, Summary>): void {
  const backwards = [...summaries.values()].reverse();
  for (let changed = true; changed; ) {
    changed = false;
    for (const { moves, needed } of backwards) {
      const before = needed.size;
      budget.spend(moves.length);
      for (const { to, updates } of moves) {
        for (const local of summaries.get(to)?.needed ?? []) {
          for (const read of logic.reads(updates.get(local) ?? local)) needed.add(read);
        }
      }
      changed ||= needed.size > before;
    }
  }
}

/** With `overlapping`, an attempt may start while others are open. */
export function planStorage(instance: Instance, { root, states }: Automaton, overlapping: boolean): Storage {
  const { logic, budget } = instance;
  const summaries = new Map([root, ...states].map((state) => [state, summarize(instance, state.step)]));
  const summary = (state: Obligation): Summary => summaries.get(state) as Summary;
  spreadNeeds(instance, summaries);
  for (const local of summary(root).needed) {
    budget.refuse(`the local variable ${logic.locals.get(local)} can be read before it is assigned`);
  }
  const needed = new Map([...summaries].map(([state, entry]) => [state, entry.needed]));
  const separate = new Set<Term>();
  if (states.every((state) => summary(state).needed.size === 0)) return { needed, separate };

  /** For two obligations that can be open together: the variables that are not known to be equal in them. */
  const pairs = new Map([...summaries.keys()].map((state) => [state, new Map<Obligation, Set<Term>>()]));
  const pending: (readonly [Obligation, Obligation, ReadonlySet<Term>])[] = [];
  const advance = (a: Move, b: Move, unequal: ReadonlySet<Term>): void => {
    budget.spend();
    const agreed = (term: Term): boolean => !logic.reads(term).some((local) => unequal.has(local));
    if (logic.exclusive(a.guard, b.guard, agreed)) return;
    const known = pairs.get(a.to)?.get(b.to);
    const differing = new Set(known);
    for (const local of [...summary(a.to).needed, ...summary(b.to).needed]) {
      const value = a.updates.get(local) ?? local;
      const inBoth = summary(a.to).needed.has(local) && summary(b.to).needed.has(local);
      if (inBoth && value === (b.updates.get(local) ?? local) && agreed(value)) continue;
      differing.add(local);
      if (inBoth) separate.add(local);
      if (a.to !== b.to) continue;
      budget.refuse(
        `any number of values of the local variable ${logic.locals.get(local)} may have to be kept at once; bound the wait with a single range such as ##[1:8], or use an anyconst signal`,
      );
    }
    if (a.to === b.to || known?.size === differing.size) return;
    pairs.get(a.to)?.set(b.to, differing);
    pairs.get(b.to)?.set(a.to, differing);
    pending.push([a.to, b.to, differing]);
  };
  if (overlapping) {
    const restart: Move = { to: root, updates: NO_UPDATES, guard: logic.terms.true };
    for (const move of summary(root).moves) summary(root).forks.push([move, restart]);
    summary(root).moves.push(restart);
  }
  for (const { forks } of summaries.values()) for (const [a, b] of forks) advance(a, b, new Set());
  for (const [left, right, unequal] of pending) {
    for (const a of summary(left).moves) for (const b of summary(right).moves) advance(a, b, unequal);
  }
  return { needed, separate };
}
