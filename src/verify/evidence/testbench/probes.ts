/** Which of the model's values the testbench must drive, and which it can take from the simulation. */
import type { Signal, State, TransitionSystem } from "../../../core/system.js";
import { type Term, widthOf } from "../../../core/term.js";
import { subterms } from "../../../core/traverse.js";
import type { Value } from "../../../core/value.js";

const PART_SELECT = /:-?\d+\]$/;

/** A signal that the simulator has, and its hierarchical name there. */
export interface Probe {
  readonly signal: Signal;
  readonly reference: string;
}

export interface Probes {
  /** Signals that nothing drives, such as `anyseq`. */
  readonly free: readonly Probe[];
  /** Undriven parts of other signals. Icarus Verilog can force these only to constants. */
  readonly freeParts: readonly Probe[];
  /** Registers and memories whose first value is the trace's choice. */
  readonly uninitialised: readonly Probe[];
  /** The registers that, at the end of the given step, may take in a value that is `x` in simulation. */
  readonly uncertainAfter: (valueAt: (term: Term) => Value) => Probe[];
  /** Where to read a term in the simulation. */
  readonly observed: ReadonlyMap<Term, Probe>;
}

function withoutConversion(term: Term): Term {
  return term.op === "toBit" || term.op === "toBool" ? term.args[0] : term;
}

/** The variables whose bits `root` passes on unchanged, also through choices if `choices` is set. */
function carriedVariables(root: Term, choices: boolean): Term[] {
  const reached = new Set([root]);
  for (const { op, args } of reached) {
    const isWiring = op === "toBit" || op === "toBool" || op === "concat" || op === "extract";
    for (const arg of isWiring ? args : op === "ite" && choices ? args.slice(1) : []) reached.add(arg);
  }
  return [...reached].filter(({ op }) => op === "var");
}

/** The parts of a concatenation, each with its lowest bit. */
function* partsOf(root: Term): Generator<readonly [part: Term, low: number]> {
  const pending: [Term, number][] = [[root, 0]];
  for (const [term, low] of pending) {
    if (term.op === "concat") pending.push([term.args[0], low + widthOf(term.args[1])], [term.args[1], low]);
    else yield [term, low];
  }
}

/** The signals that are declared free, and the bits of other signals that are undriven or plain `x`. */
function freeProbes(system: TransitionSystem, probes: readonly Probe[]): Probe[] {
  const unnamed = new Set(system.inputs);
  for (const { signal } of probes) {
    if (signal.role !== "input" && signal.role !== "free") continue;
    for (const variable of carriedVariables(signal.term, false)) unnamed.delete(variable);
  }
  return probes.flatMap(({ signal, reference }) => {
    if (signal.term.sort.kind === "array") return [];
    if (signal.role === "free") return [{ signal, reference }];
    const [left, right] = signal.range ?? [1, 0];
    const declared = (bit: number): number => (left >= right ? right + bit : right - bit);
    return [...partsOf(signal.term)]
      .filter(([part]) => unnamed.has(part.op === "extract" ? part.args[0] : withoutConversion(part)))
      .map(([term, low]): Probe => {
        const bits = term === signal.term ? "" : `[${declared(low + widthOf(term) - 1)}:${declared(low)}]`;
        return { signal: { ...signal, term, role: "free" }, reference: reference + bits };
      });
  });
}

function isDetermined(init: Term | undefined): boolean {
  return init !== undefined && (init.op === "const" || subterms([init]).every(({ op }) => op !== "var"));
}

/** Whether `root` reads a variable outside `trusted` at this step, through the branches that are taken. */
function takesUntrusted(root: Term, trusted: ReadonlySet<Term>, valueAt: (term: Term) => Value): boolean {
  const reached = new Set([root]);
  for (const term of reached) {
    if (trusted.has(term)) continue;
    const { op, args } = term;
    if (op === "var") return true;
    for (const arg of op === "ite" ? [args[0], args[valueAt(args[0]) === 1n ? 1 : 2]] : args)
      reached.add(arg);
  }
  return false;
}

export function chooseProbes(
  system: TransitionSystem,
  referenceOf: (signal: Signal) => string | undefined,
): Probes {
  const states = new Map(system.states.map((state) => [state.variable, state]));
  const probes = system.signals.flatMap((signal) => {
    const reference = referenceOf(signal);
    return reference === undefined ? [] : [{ signal, reference }];
  });
  const free = freeProbes(system, probes);
  const holders = new Map(
    probes.flatMap((probe) => {
      const { role, term } = probe.signal;
      const mayHold = role === "register" || role === "memory" || role === "output";
      const held = mayHold
        ? carriedVariables(term, true).flatMap((variable) => states.get(variable) ?? [])
        : [];
      return held.length > 0 ? [[probe, held] as const] : [];
    }),
  );

  // The simulator agrees with the model on these, and so on everything that is computed from them alone.
  const trusted = new Set<Term>();
  for (const { signal } of [...probes, ...free]) {
    if (signal.role === "wire" || signal.role === "output") continue;
    for (const term of [withoutConversion(signal.term), ...carriedVariables(signal.term, false)])
      trusted.add(term);
  }
  for (const held of holders.values()) for (const { variable } of held) trusted.add(variable);
  for (const term of subterms([
    ...probes.map(({ signal }) => signal.term),
    ...system.states.map(({ next }) => next),
  ])) {
    if (term.op !== "var" && term.args.every((arg) => trusted.has(arg))) trusted.add(term);
  }

  const observed = new Map<Term, Probe>();
  for (const probe of probes) {
    const term = withoutConversion(probe.signal.term);
    if (trusted.has(term) && term.op !== "const" && (!observed.has(term) || holders.has(probe)))
      observed.set(term, probe);
  }
  // With several clocks, a clock's first value can look like an edge, so every register is held at first.
  const needsStart = system.clock === undefined;
  const having = (test: (held: State) => boolean): Probe[] =>
    [...holders].filter(([, held]) => held.some(test)).map(([probe]) => probe);
  return {
    free: free.filter(({ reference }) => !PART_SELECT.test(reference)),
    freeParts: free.filter(({ reference }) => PART_SELECT.test(reference)),
    uninitialised: having(({ init }) => needsStart || !isDetermined(init)),
    uncertainAfter: (valueAt) =>
      having(({ next }) => next.sort.kind !== "array" && takesUntrusted(next, trusted, valueAt)),
    observed,
  };
}
