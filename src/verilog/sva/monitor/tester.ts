/**
 * Runs an alternating automaton in hardware, with one flag for each obligation and no subset construction.
 * Where `any` leaves a real choice, a free input guesses. A run of the design satisfies the property exactly
 * if some sequence of guesses breaks no obligation and leaves no strong one open for ever.
 */
import type { Term } from "../../../core/term.js";
import { type Automaton, isLinear, loopsOf, type Obligation, type Step } from "./automaton.js";
import type { Circuit } from "./circuit.js";
import type { Instance } from "./instance.js";
import { planStorage, type Storage } from "./locals.js";
import type { Logic, Updates } from "./logic.js";

/** Where and when an automaton runs. */
export interface Setting {
  readonly instance: Instance;
  readonly circuit: Circuit;
  /** Starts the names of its registers. */
  readonly name: string;
  /** The steps that are cycles of its clock. */
  readonly tick: Term;
  /** Ends every attempt, also between ticks. */
  readonly disable: Term;
  /** An attempt begins at each tick where this holds. */
  readonly enable: Term;
}

interface Entry {
  readonly from: Obligation;
  readonly when: Term;
  /** The new values of the variables that the obligation needs. */
  readonly values: Updates;
}

class Tester {
  readonly flags = new Map<Obligation, Term>();
  readonly entries = new Map<Obligation, Entry[]>();
  /** Conditions under which an obligation is broken in this cycle. */
  readonly violations: Term[] = [];
  /** Conditions under which a thread ends well in this cycle. */
  readonly completions: Term[] = [];
  /** This step is a cycle in which attempts run. */
  readonly running: Term;
  private readonly logic: Logic;
  private readonly stores = new Map<Obligation, Updates>();

  /** With `exhaustive`, it follows every branch of an `any` and guesses nothing. */
  constructor(
    private readonly setting: Setting,
    private readonly automaton: Automaton,
    private readonly storage: Storage,
    private readonly exhaustive: boolean,
  ) {
    const { circuit, name } = setting;
    this.logic = circuit.logic;
    this.running = this.logic.and(setting.tick, this.logic.not(setting.disable));
    const shared = new Map<Term, Term>();
    for (const [place, state] of automaton.states.entries()) {
      this.flags.set(state, circuit.register(`${name}$open${place}`));
      this.entries.set(state, []);
      const store = new Map<Term, Term>();
      for (const local of storage.needed.get(state) ?? []) {
        const register =
          shared.get(local) ??
          circuit.register(`${name}$${this.logic.locals.get(local)}${place}`, local.sort);
        if (!storage.separate.has(local)) shared.set(local, register);
        store.set(local, register);
      }
      this.stores.set(state, store);
    }
  }

  flag(state: Obligation): Term {
    return this.flags.get(state) as Term;
  }

  /** Builds one cycle, in which an attempt begins if `start`. */
  run(start: Term): void {
    const { root } = this.automaton;
    this.meet(root, root.step, start);
    for (const [state, flag] of this.flags) this.meet(state, state.step, this.logic.and(flag, this.running));
  }

  entered(state: Obligation, counts: (from: Obligation) => Term = () => this.logic.terms.true): Term {
    const entries = this.entries.get(state) ?? [];
    return this.logic.any(entries.map(({ from, when }) => this.logic.and(counts(from), when)));
  }

  /** A flag that is set holds its value between ticks. */
  waits(flag: Term): Term {
    const { logic, setting } = this;
    return logic.and(flag, logic.not(setting.tick), logic.not(setting.disable));
  }

  /** Completes the registers. All obligations are dropped unless `keep`. */
  close(keep: Term): void {
    const { logic } = this;
    const nextValues = new Map<Term, Term>();
    for (const [state, flag] of this.flags) {
      this.setting.circuit.drive(flag, logic.or(this.waits(flag), logic.and(keep, this.entered(state))));
      for (const [local, register] of this.stores.get(state) ?? []) {
        let next = nextValues.get(register) ?? register;
        for (const { when, values } of this.entries.get(state) ?? []) {
          if (values.get(local) !== register) next = logic.ite(when, values.get(local) as Term, next);
        }
        nextValues.set(register, next);
      }
    }
    for (const [register, next] of nextValues) this.setting.circuit.drive(register, next);
  }

  /** Conditions that all recur exactly if no strong obligation stays open for ever. */
  progress(): Term[] {
    const { logic } = this;
    const loops = loopsOf(this.automaton).filter(([state]) => state.strong);
    const looping = new Set(loops.flatMap((loop) => [...loop]));
    const others = this.automaton.states.filter((state) => state.strong && !looping.has(state));
    const stalled = this.waits(logic.any(others.map((state) => this.flag(state))));
    return [logic.not(stalled), ...loops.map((loop) => this.leaves(loop))].filter(
      (term) => term !== logic.terms.true,
    );
  }

  /** Recurs exactly if every thread leaves `loop`. This is the breakpoint of Miyano and Hayashi. */
  private leaves(loop: ReadonlySet<Obligation>): Term {
    const { logic } = this;
    const { circuit } = this.setting;
    if (loop.size === 1) {
      const [state] = loop;
      const again = this.entered(state, (from) => logic.terms.bool(from === state));
      return logic.not(logic.or(this.waits(this.flag(state)), again));
    }
    const watched = new Map(
      [...loop].map((state) => [state, circuit.register(`${this.flag(state).name}$watched`)]),
    );
    const cleared = logic.not(logic.any([...watched.values()]));
    const counts = (state: Obligation): Term => {
      const mark = watched.get(state);
      return mark === undefined ? logic.terms.false : logic.or(mark, cleared);
    };
    for (const [state, mark] of watched) {
      circuit.drive(
        mark,
        logic.or(this.waits(logic.and(this.flag(state), counts(state))), this.entered(state, counts)),
      );
    }
    return cleared;
  }

  private read(from: Obligation, term: Term): Term {
    const store = this.stores.get(from);
    return store === undefined ? term : this.logic.bind(term, store);
  }

  /** Whether `step` can be met in this cycle, given that later obligations count as `later`. */
  private outlook(from: Obligation, step: Step, later: Term): Term {
    if (step.kind === "next") return later;
    const operands = [
      this.read(from, step.guard),
      ...step.parts.map((part) => this.outlook(from, part, later)),
    ];
    return step.kind === "all" ? this.logic.all(operands) : this.logic.any(operands);
  }

  private meet(from: Obligation, step: Step, active: Term): void {
    const { logic } = this;
    if (step.kind === "next") {
      const needed = [...(this.storage.needed.get(step.to) ?? [])];
      const values = new Map(
        needed.map((local) => [local, this.read(from, step.updates.get(local) ?? local)]),
      );
      this.entries.get(step.to)?.push({ from, when: active, values });
      return;
    }
    const guard = this.read(from, step.guard);
    const met = logic.and(active, guard);
    const unmet = logic.and(active, logic.not(guard));
    if (step.kind === "any" || step.parts.length === 0) this.completions.push(met);
    if (step.kind === "all") this.violations.push(unmet);
    if (step.kind === "any" && !this.exhaustive) this.choose(from, step.parts, unmet);
    else for (const part of step.parts) this.meet(from, part, step.kind === "all" ? met : unmet);
  }

  /** Takes a part that leaves nothing open if there is one, and otherwise guesses among those that are possible. */
  private choose(from: Obligation, parts: readonly Step[], active: Term): void {
    const { logic } = this;
    const { circuit, instance, name } = this.setting;
    instance.budget.spend(parts.length ** 2);
    const possible = parts.map((part) => this.outlook(from, part, logic.terms.true));
    const complete = parts.map((part) => this.outlook(from, part, logic.terms.false));
    let left = active;
    for (const [place, part] of parts.entries()) {
      const rivals = possible.slice(place + 1);
      let take = rivals.length === 0 ? logic.terms.true : possible[place];
      if (!rivals.every((rival) => logic.exclusive(possible[place], rival))) {
        const guess = logic.and(
          circuit.choice(`${name}$guess`),
          logic.not(logic.any(complete.slice(place + 1))),
        );
        take = logic.and(take, logic.or(complete[place], logic.not(logic.any(rivals)), guess));
      }
      this.meet(from, part, logic.and(left, take));
      left = logic.and(left, logic.not(take));
    }
  }
}

/** What it takes for every attempt to hold: a condition on each step, and some that must recur. */
export function everyAttempt(
  setting: Setting,
  automaton: Automaton,
  once: boolean,
): { holds: Term; fairness: Term[] } {
  const { logic } = setting.instance;
  const tester = new Tester(setting, automaton, planStorage(setting.instance, automaton, !once), false);
  tester.run(logic.and(tester.running, setting.enable));
  tester.close(logic.terms.true);
  return { holds: logic.not(logic.any(tester.violations)), fairness: tester.progress() };
}

export interface Search {
  /** The attempt has met all its obligations, in this cycle. */
  readonly target: Term;
  /** They all recur if the attempt holds but never ends. Absent if that cannot be. */
  readonly recurring?: readonly Term[];
  readonly attemptStart: Term;
}

/**
 * Looks for one attempt that holds. A free input picks it, so that attempts cannot mix and the trace shows
 * where it began. With `endsOnly`, nothing but `target` is wanted, and often nothing needs to be picked.
 */
export function someAttempt(setting: Setting, automaton: Automaton, endsOnly: boolean): Search {
  const { instance, circuit, name } = setting;
  const { logic } = instance;
  const storage = planStorage(instance, automaton, false);
  // An attempt can stay open for ever in a weak loop, or in any weak state if its clock can stop.
  const candidates =
    setting.tick === logic.terms.true ? loopsOf(automaton).flatMap((loop) => [...loop]) : automaton.states;
  const lasting = endsOnly ? [] : candidates.filter((state) => !state.strong);
  const linear = isLinear(automaton);
  const plain = [...storage.needed.values()].every((locals) => locals.size === 0);
  const exhaustive = linear && plain && lasting.length === 0;
  const tester = new Tester(setting, automaton, storage, exhaustive);
  const busy = logic.any([...tester.flags.values()]);
  // An endless attempt must not be confused with endlessly many, so then only one gets past its first cycle.
  const used = lasting.length > 0 ? circuit.register(`${name}$used`) : busy;
  let start = logic.and(tester.running, setting.enable);
  if (automaton.states.length > 0 && !(exhaustive && endsOnly)) {
    start = logic.and(start, logic.not(used), circuit.choice(`${name}$pick`));
  }
  tester.run(start);
  const intact = linear ? logic.terms.true : logic.not(logic.any(tester.violations));
  const continues = logic.any(automaton.states.map((state) => tester.entered(state)));
  tester.close(intact);
  const target = linear
    ? logic.any(tester.completions)
    : logic.and(logic.or(start, logic.and(busy, tester.running)), intact, logic.not(continues));
  if (lasting.length === 0) return { target, attemptStart: start };
  circuit.drive(used, logic.or(used, logic.and(start, intact, continues)));
  const open = logic.any(lasting.map((state) => tester.flag(state)));
  return { target, recurring: linear ? [open] : [open, ...tester.progress()], attemptStart: start };
}
