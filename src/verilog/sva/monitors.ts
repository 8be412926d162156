/** Adds to an elaborated design a monitor for each instance of each concurrent assertion. */
import { InputError } from "../../core/diagnostic.js";
import type { Assumption, Property, Signal, TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { compileFormula } from "./monitor/automaton.js";
import { Circuit } from "./monitor/circuit.js";
import { leadingClocks } from "./monitor/clocks.js";
import { countOf, type Instance } from "./monitor/instance.js";
import { Budget, Logic } from "./monitor/logic.js";
import { asBool, inSortOf, lowestBit, Sampler, variableOf } from "./monitor/sampling.js";
import { everyAttempt, type Setting, someAttempt } from "./monitor/tester.js";
import { exercised, nonvacuous } from "./monitor/vacuity.js";
import { type Formula, type Hole, PREFIX, type Site, TRUE } from "./site.js";

export interface Timing {
  /** True in the steps in which the clock of `register` has its active edge. `terms.true` if that is every step. */
  tickOf(register: Signal): Term;
  /** The step whose values a flip-flop takes at an edge. It is the current one when each step is a cycle. */
  readonly samples: "current" | "previous";
  /** Assertions and covers start attempts only where this is true, which leaves out a forced reset. */
  readonly running?: Term;
}

/** An assertion's `target` watches one attempt of its own choosing, so its negation is no assumption. */
export interface Assumable extends Property {
  /** What assuming the assertion asks of each step. */
  readonly assumed?: Term;
}

/** The generated signals of one instance of a site, by role and number, as in `w3`. */
interface Probes {
  readonly site: number;
  readonly scope: string;
  readonly signals: Map<string, Signal>;
}

const PROBE = new RegExp(`^(.*)${PREFIX}(\\d+)_([whc]\\d+)$`, "s");
/** What is left of the name of a generated loop is its variable, as in `i[2]`. */
const LOOP = new RegExp(`${PREFIX}\\d+_loop_`, "g");

function findProbes(signals: readonly Signal[]): Probes[] {
  const found = new Map<string, Probes>();
  for (const signal of signals) {
    const [, scope, site, role] = PROBE.exec(signal.path.join(".")) ?? [];
    if (role === undefined) continue;
    const probes = found.get(scope + site) ?? { site: Number(site), scope, signals: new Map() };
    probes.signals.set(role, signal);
    found.set(scope + site, probes);
  }
  const byScope = new Intl.Collator("en", { numeric: true }).compare;
  return [...found.values()].sort((a, b) => a.site - b.site || byScope(a.scope, b.scope));
}

class Monitors {
  readonly circuit: Circuit;
  readonly properties: Assumable[] = [];
  readonly constraints: Assumption[] = [];
  readonly fairness: Assumption[] = [];
  /** The value of each hole, by its variable. */
  readonly fillings = new Map<Term, Term>();
  private readonly samplers: readonly [current: Sampler, delayed: Sampler];
  private readonly names: Set<string>;

  constructor(
    private readonly system: TransitionSystem,
    private readonly timing: Timing,
    private readonly isAssumable: (name: string) => boolean,
  ) {
    this.circuit = new Circuit(new Logic(system.terms));
    this.samplers = [
      new Sampler(this.circuit, this.fillings, false),
      new Sampler(this.circuit, this.fillings, true),
    ];
    this.names = new Set([...system.properties, ...system.constraints].map(({ name }) => name));
  }

  add(site: Site, probes: Probes): void {
    const setting = this.settingOf(site, probes);
    const { name, instance } = setting;
    const { formula, source, kind } = site;
    if (kind === "assume") {
      const { holds, fairness } = everyAttempt(
        setting,
        compileFormula(instance, formula, true, false),
        site.once,
      );
      if (holds !== this.system.terms.true || fairness.length === 0)
        this.constraints.push({ name, source, holds });
      for (const condition of fairness) this.fairness.push({ name, source, holds: condition });
      return;
    }
    const goal: Formula =
      kind === "cover" ? { kind: "both", left: formula, right: nonvacuous(formula) } : formula;
    const search = someAttempt(
      setting,
      compileFormula(instance, goal, kind === "cover", kind === "cover"),
      false,
    );
    const implied = kind === "assert" ? this.hint(setting, site, "trigger", () => TRUE) : undefined;
    const trigger = implied ?? (kind === "assert" ? attempted(setting, site) : undefined);
    const example = implied && this.hint(setting, site, "example", (consequent) => consequent);
    const assumed =
      kind === "assert" && search.recurring === undefined && this.isAssumable(name)
        ? everyAttempt(setting, compileFormula(instance, formula, true, false), site.once).holds
        : undefined;
    this.properties.push({
      kind,
      name,
      source,
      ...search,
      ...(trigger && { trigger }),
      ...(kind === "cover" && setting.enable === this.system.terms.false && { trigger: setting.enable }),
      ...(example && { example }),
      ...(assumed && { assumed }),
    });
  }

  /** A trigger or an example. No verdict rests on them, so one that cannot be built is left out. */
  private hint(
    setting: Setting,
    site: Site,
    role: string,
    ending: (consequent: Formula) => Formula,
  ): Term | undefined {
    const formula = exercised(site.formula, ending);
    if (formula === undefined) return undefined;
    const instance = { ...setting.instance, budget: new Budget(site.source) };
    try {
      const automaton = compileFormula(instance, formula, true, false);
      const { target } = someAttempt(
        { ...setting, instance, name: `${setting.name}$${role}` },
        automaton,
        true,
      );
      return role === "example" && target === this.system.terms.false ? undefined : target;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return undefined;
    }
  }

  private nameOf(site: Site, scope: string): string {
    const path = scope.replace(LOOP, "");
    const last = site.label ?? `${site.kind}@${site.source.line}`;
    let name = path + last;
    for (let copy = 2; this.names.has(name); copy++) name = `${path}${copy}.${last}`;
    this.names.add(name);
    return name;
  }

  private settingOf(site: Site, { scope, signals }: Probes): Setting {
    const { circuit, timing } = this;
    const { logic } = circuit;
    const { terms } = logic;
    const name = this.nameOf(site, scope);
    const probe = (role: string): Signal => {
      const signal = signals.get(role);
      if (signal === undefined) throw new Error(`elaboration lost a signal of the assertion ${name}`);
      return signal;
    };
    const budget = new Budget(site.source);
    if (site.clocks.some((edges) => edges.length === 0) && timing.samples === "previous") {
      budget.refuse("this property has no clock; add @(posedge clk) or a default clocking block");
    }
    const edgeOf = (register: number): Term => timing.tickOf(probe(`c${register}`));
    const delayed =
      timing.samples === "previous" &&
      site.clocks.flat().some(({ register }) => edgeOf(register) !== terms.true);
    const sampler = this.samplers[Number(delayed)];
    const value = (wire: number): Term => sampler.value(probe(`w${wire}`).term);
    const condition = (wire: number): Term => sampler.value(asBool(terms, probe(`w${wire}`).term));
    const ticks = site.clocks.map((edges) => {
      const gated = edges.map(({ register, gate }) => {
        // There is nothing to sample before the first step.
        const edge =
          delayed && edgeOf(register) === terms.true ? circuit.after(terms.true, name) : edgeOf(register);
        return gate === undefined ? edge : logic.and(edge, condition(gate));
      });
      return edges.length === 0 ? terms.true : logic.any(gated);
    });
    const leading = new Set(
      [...leadingClocks(site.formula), site.inferred].flatMap((clock) =>
        clock === undefined ? [] : [ticks[clock]],
      ),
    );
    if (leading.size > 1)
      budget.refuse("an assertion must start on one clock, which in an always block is the block's");
    const [first] = leading;
    const everyStep = site.abortsBetweenTicks || ticks.some((tick) => tick !== first);
    const instance: Instance = {
      logic,
      budget,
      condition,
      ticks: (clock) => (everyStep && clock !== undefined ? ticks[clock] : terms.true),
      assignment: (hole, wire) => {
        const local = variableOf(probe(`h${hole}`).term);
        return [local, inSortOf(terms, local, value(wire))];
      },
      constant: (wire) => {
        const term = value(wire);
        return term.op === "const" ? Number(BigInt.asIntN(64, term.value)) : undefined;
      },
    };
    const tick = everyStep ? terms.true : first;
    const free: Setting = { instance, circuit, name, tick, disable: terms.false, enable: terms.true };
    for (const [place, hole] of site.holes.entries()) {
      const variable = variableOf(probe(`h${place}`).term);
      if (hole.kind === "local") logic.locals.set(variable, hole.name);
      const filling =
        hole.kind === "local" ? variable : fill({ ...free, name: `${name}$${place}` }, hole, value, ticks);
      this.fillings.set(variable, inSortOf(terms, variable, filling));
    }
    const enables = [everyStep ? first : terms.true, ...site.enables.map(condition)];
    if (site.once) {
      enables.push(logic.not(circuit.after(first, name)));
    } else if (site.kind !== "assume" && timing.running !== undefined) {
      enables.push(sampler.value(timing.running));
    }
    const disable =
      site.disable === undefined ? terms.false : withoutLocals(instance, instance.condition(site.disable));
    return { ...free, disable, enable: logic.all(enables) };
  }
}

/** Where an attempt starts, if a stopped clock, a condition or `disable iff` could keep all from starting. */
function attempted({ instance: { logic }, tick, disable, enable }: Setting, site: Site): Term | undefined {
  const guarded = tick === logic.terms.false || site.disable !== undefined || site.enables.length > 0;
  return guarded ? logic.and(tick, enable, logic.not(disable)) : undefined;
}

function withoutLocals({ logic, budget }: Instance, term: Term): Term {
  for (const local of logic.reads(term)) {
    budget.refuse(
      `the local variable ${logic.locals.get(local)} cannot be used in a sampled-value function or in disable iff`,
    );
  }
  return term;
}

/** The value of a sampled-value function, or of `triggered`. */
function fill(
  setting: Setting,
  hole: Exclude<Hole, { kind: "local" }>,
  sampled: (wire: number) => Term,
  ticks: readonly Term[],
): Term {
  const { instance, circuit } = setting;
  const { logic } = instance;
  const { terms } = logic;
  if (hole.kind === "triggered") {
    const automaton = compileFormula(
      instance,
      { kind: "followed", sequence: hole.sequence, body: TRUE },
      true,
      true,
    );
    const choices = circuit.inputs.length;
    const { target } = someAttempt(setting, automaton, true);
    if (circuit.inputs.length > choices)
      instance.budget.refuse("triggered is not supported on a sequence with local variables");
    return target;
  }
  const tick = ticks[hole.clock];
  const now = withoutLocals(instance, sampled(hole.wire));
  if (hole.kind === "$past") {
    const cycles = countOf(instance, hole.cycles);
    if (cycles < 1) instance.budget.refuse("$past looks back 1 cycle or more");
    const enable =
      hole.gate === undefined
        ? tick
        : logic.and(tick, withoutLocals(instance, instance.condition(hole.gate)));
    let past = now;
    for (let cycle = 0; cycle < cycles; cycle++) past = circuit.previous(past, enable);
    return past;
  }
  const before = circuit.previous(now, tick);
  if (hole.kind === "$stable") return terms.eq(now, before);
  if (hole.kind === "$changed") return logic.not(terms.eq(now, before));
  const [high, low] = hole.kind === "$rose" ? [now, before] : [before, now];
  return logic.and(lowestBit(terms, high), logic.not(lowestBit(terms, low)));
}

/**
 * `system` is the design that was elaborated from the output of `lowerAssertions`, with the generated wires
 * among its signals. `instances` counts, for each site, the monitors that were made of it.
 */
export function addMonitors(
  system: TransitionSystem,
  sites: readonly Site[],
  timing: Timing,
  isAssumable: (name: string) => boolean = () => false,
): { system: TransitionSystem; instances: number[] } {
  const instances = sites.map(() => 0);
  if (sites.length === 0) return { system, instances };
  const monitors = new Monitors(system, timing, isAssumable);
  for (const probes of findProbes(system.signals)) {
    monitors.add(sites[probes.site], probes);
    instances[probes.site]++;
  }
  const { circuit, properties, constraints, fairness } = monitors;
  return {
    instances,
    system: {
      ...system,
      inputs: [...system.inputs, ...circuit.inputs],
      states: [...system.states, ...circuit.states],
      constraints: [...system.constraints, ...constraints],
      fairness: [...system.fairness, ...fairness],
      properties: [...system.properties, ...properties],
      signals: system.signals.filter(({ path }) => !path.some((name) => name.includes(PREFIX))),
    },
  };
}
