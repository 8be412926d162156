/**
 * Translates a property to a weak alternating automaton (Bustan, Fisman and Havlicek, "Automata construction
 * for PSL", 2005). A state is an obligation left to the next cycle. Negation swaps `all` with `any` and
 * strong with weak, so a property and its negation have automata of one size, linear in the sequences'.
 */
import type { Term } from "../../../core/term.js";
import { type Formula, type Sequence, ticksAhead } from "../site.js";
import type { Instance } from "./instance.js";
import { MAX_STATES, NO_UPDATES, type Updates } from "./logic.js";
import type { Nfa, Node } from "./nfa.js";
import { compileSequence } from "./sequence.js";

/** What an obligation asks of one cycle: all, or any, of the guard and the parts; or a later obligation. */
export type Step =
  | { readonly kind: "all" | "any"; readonly guard: Term; readonly parts: readonly Step[] }
  | { readonly kind: "next"; readonly to: Obligation; readonly updates: Updates };

export interface Obligation {
  /** It may not stay open for ever. */
  readonly strong: boolean;
  step: Step;
}

export interface Automaton {
  /** What an attempt owes in its first cycle. Nothing leads back to it. */
  readonly root: Obligation;
  /** The others. */
  readonly states: readonly Obligation[];
}

export function successors(step: Step): Obligation[] {
  return step.kind === "next" ? [step.to] : step.parts.flatMap(successors);
}

class Translator {
  private readonly steps = [new Map<Formula, Step>(), new Map<Formula, Step>()];
  /** Obligations get their steps only once they prove reachable. */
  private readonly definitions = new Map<Obligation, () => Step>();
  private readonly sizes = new Map<Step, number>();

  constructor(
    private readonly instance: Instance,
    private readonly strongByDefault: boolean,
  ) {}

  automaton(formula: Formula, holds: boolean): Automaton {
    const root = this.obligation(false, () => this.translate(formula, holds));
    const reached = new Set([root]);
    for (const state of reached) {
      state.step = (this.definitions.get(state) as () => Step)();
      this.instance.budget.spend(this.sizes.get(state.step));
      for (const next of successors(state.step)) reached.add(next);
      if (reached.size > MAX_STATES + 1) this.instance.budget.tooLarge(`${MAX_STATES} states`);
    }
    return { root, states: [...reached].slice(1) };
  }

  private obligation(strong: boolean, define: () => Step): Obligation {
    const state = { strong, step: this.test(this.instance.logic.terms.true) };
    this.definitions.set(state, define);
    return state;
  }

  private test(guard: Term): Step {
    return { kind: "all", guard, parts: [] };
  }

  private join(every: boolean, operands: readonly Step[]): Step {
    const { logic, budget } = this.instance;
    const kind = every ? "all" : "any";
    const guards: Term[] = [];
    const parts = new Set<Step>();
    for (const step of operands) {
      if (step.kind === "next" || (step.kind !== kind && step.parts.length > 0)) {
        parts.add(step);
        continue;
      }
      guards.push(step.guard);
      for (const part of step.parts) parts.add(part);
    }
    const guard = every ? logic.all(guards) : logic.any(guards);
    if (parts.size === 0 || guard === logic.terms.bool(!every)) return this.test(guard);
    if (parts.size === 1 && guard.op === "const") return [...parts][0];
    const step: Step = { kind, guard, parts: [...parts] };
    // Steps share parts, but later passes walk them as trees.
    const size = step.parts.reduce((sum, part) => sum + (this.sizes.get(part) ?? 1), 1);
    budget.spend(size);
    this.sizes.set(step, size);
    return step;
  }

  /** `step` after assignments made earlier in the same cycle. */
  private after(updates: Updates, step: Step): Step {
    const { logic } = this.instance;
    if (updates.size === 0) return step;
    if (step.kind === "next") return { ...step, updates: logic.compose(updates, step.updates) };
    const parts = step.parts.map((part) => this.after(updates, part));
    return this.join(step.kind === "all", [this.test(logic.bind(step.guard, updates)), ...parts]);
  }

  /** `then` holds at the end of every match, or of some match. With `strong`, the search must come to an end. */
  private along(nfa: Nfa, every: boolean, strong: boolean, then: Step): Step {
    const { logic } = this.instance;
    const states = new Map<Node, Obligation>();
    const stateOf = (node: Node): Obligation => {
      const state = states.get(node) ?? this.obligation(strong, () => stepOf(node));
      states.set(node, state);
      return state;
    };
    const stepOf = (node: Node): Step =>
      this.join(
        every,
        node.edges.map(({ guard, updates, to }) =>
          this.join(!every, [
            this.test(every ? logic.not(guard) : guard),
            to === undefined ? this.after(updates, then) : { kind: "next", to: stateOf(to), updates },
          ]),
        ),
      );
    return stepOf(nfa.start);
  }

  /** `first` and every obligation that comes of it, each joined with `guard`. */
  private escaping(every: boolean, guard: Term, first: Step): Step {
    const copies = new Map<Obligation, Obligation>();
    const guarded = (step: Step): Step => this.join(every, [this.test(guard), redirected(step)]);
    const redirected = (step: Step): Step => {
      if (step.kind !== "next")
        return this.join(step.kind === "all", [this.test(step.guard), ...step.parts.map(redirected)]);
      const define = this.definitions.get(step.to) as () => Step;
      const to = copies.get(step.to) ?? this.obligation(step.to.strong, () => guarded(define()));
      copies.set(step.to, to);
      return { ...step, to };
    };
    return guarded(first);
  }

  private matcher(sequence: Sequence): Nfa {
    const nfa = compileSequence(this.instance, sequence);
    if (nfa.start.edges.length === 0) {
      this.instance.budget.refuse(
        "a sequence here has no match of one cycle or more, whatever the signals do (IEEE 1800, 16.12.22)",
      );
    }
    return nfa;
  }

  /** The first step of `formula` if `holds`, else of its negation. */
  private translate(formula: Formula, holds: boolean): Step {
    const known = this.steps[Number(holds)];
    const step = known.get(formula) ?? this.translateAnew(formula, holds);
    known.set(formula, step);
    return step;
  }

  private translateAnew(formula: Formula, holds: boolean): Step {
    const { logic, budget } = this.instance;
    const same = (operand: Formula): Step => this.translate(operand, holds);
    const opposite = (operand: Formula): Step => this.translate(operand, !holds);
    const choose = (yes: readonly Step[], no: readonly Step[]): Step =>
      this.join(false, [this.join(true, yes), this.join(true, no)]);
    switch (formula.kind) {
      case "sequence": {
        const nfa = this.matcher(formula.sequence);
        if (nfa.empty)
          budget.refuse("a sequence that can match in no cycles is not a property (IEEE 1800, 16.12.22)");
        const strong = formula.strong ?? this.strongByDefault;
        return this.along(nfa, !holds, strong === holds, this.test(logic.terms.bool(holds)));
      }
      case "not":
        return opposite(formula.body);
      case "both":
      case "either":
        return this.join((formula.kind === "both") === holds, [same(formula.left), same(formula.right)]);
      case "implies":
        return this.join(!holds, [opposite(formula.left), same(formula.right)]);
      case "iff":
        return choose(
          [this.translate(formula.left, true), same(formula.right)],
          [this.translate(formula.left, false), opposite(formula.right)],
        );
      case "if": {
        const condition = this.instance.condition(formula.wire);
        const otherwise = formula.no ? same(formula.no) : this.test(logic.terms.bool(holds));
        const step = choose(
          [this.test(condition), same(formula.yes)],
          [this.test(logic.not(condition)), otherwise],
        );
        return this.along(this.matcher({ kind: "boolean", clock: formula.clock }), holds, !holds, step);
      }
      case "accept": {
        const condition = logic.and(
          this.instance.ticks(formula.clock),
          this.instance.condition(formula.wire),
        );
        if (logic.reads(condition).length > 0)
          budget.refuse("the condition of an abort cannot use a local variable");
        return this.escaping(!holds, holds ? condition : logic.not(condition), same(formula.body));
      }
      case "implication":
      case "followed": {
        const every = (formula.kind === "implication") === holds;
        return this.along(this.matcher(formula.sequence), every, !every, same(formula.body));
      }
      case "always":
      case "eventually": {
        const cycles = this.matcher(ticksAhead(formula.clock, formula.range));
        return this.along(
          cycles,
          (formula.kind === "always") === holds,
          formula.strong === holds,
          same(formula.body),
        );
      }
      case "until": {
        const state = this.obligation(formula.strong === holds, () => step);
        const again: Step = { kind: "next", to: state, updates: NO_UPDATES };
        // Between ticks, the left operand counts as true and the right one as false.
        const ticks = this.instance.ticks(formula.clock);
        const operand = (inner: Formula, between: boolean): Step =>
          this.join(between !== holds, [
            this.test(between === holds ? logic.not(ticks) : ticks),
            same(inner),
          ]);
        const [left, right] = [operand(formula.left, true), operand(formula.right, false)];
        const step: Step = formula.inclusive
          ? this.join(holds, [left, this.join(!holds, [right, again])])
          : this.join(!holds, [right, this.join(holds, [left, again])]);
        return step;
      }
    }
  }
}

/** The automaton of `formula` if `holds`, else of its negation. */
export function compileFormula(
  instance: Instance,
  formula: Formula,
  holds: boolean,
  strongByDefault: boolean,
): Automaton {
  return new Translator(instance, strongByDefault).automaton(formula, holds);
}

/** Whether an obligation never leaves more than one to the next cycle. */
export function isLinear({ root, states }: Automaton): boolean {
  const linear = (step: Step): boolean =>
    step.kind === "next" || ((step.kind === "any" || step.parts.length <= 1) && step.parts.every(linear));
  return [root, ...states].every(({ step }) => linear(step));
}

/** The strongly connected components that have a cycle, by Kosaraju's method. Each is all strong or all weak. */
export function loopsOf({ root, states }: Automaton): Set<Obligation>[] {
  const sources = new Map(states.map((state) => [state, [] as Obligation[]]));
  for (const state of states) for (const next of successors(state.step)) sources.get(next)?.push(state);
  const finished: Obligation[] = [];
  const unplaced = new Set<Obligation>();
  const path = [{ state: root, pending: successors(root.step) }];
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const state = top.pending.pop();
    if (state === undefined) {
      finished.push(top.state);
      path.pop();
    } else if (!unplaced.has(state)) {
      unplaced.add(state);
      path.push({ state, pending: successors(state.step) });
    }
  }
  const loops: Set<Obligation>[] = [];
  for (const first of finished.reverse()) {
    if (!unplaced.delete(first)) continue;
    const component = new Set([first]);
    for (const state of component) {
      for (const source of sources.get(state) ?? []) if (unplaced.delete(source)) component.add(source);
    }
    if (component.size > 1 || sources.get(first)?.includes(first)) loops.push(component);
  }
  return loops;
}
