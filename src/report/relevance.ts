/** Which signals explain a property, and in what order. */
import type { Property, Signal, TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";

/** The distance of what is not in the cone. */
const OUTSIDE = 2 ** 31 - 1;

/** A Bool and its one-bit vector are the same wire. */
function wireOf(term: Term): Term {
  return term.op === "toBit" || term.op === "toBool" ? term.args[0] : term;
}

/** The terms by which logic can read a signal: its own, or the parts that it was joined from. */
function partsOf(signal: Signal): Set<Term> {
  const parts = new Set([wireOf(signal.term)]);
  for (const part of parts) {
    if (part.op === "concat") for (const arg of part.args) parts.add(wireOf(arg));
  }
  return parts;
}

/**
 * By id, the place of each term of the property's cone in a search that goes back through gates and registers.
 * The search finishes all logic up to the nearest named signals before it passes through any of them, so the
 * unnamed registers of `$past` and of assertion monitors add no distance.
 */
function coneOrder(system: TransitionSystem, property: Property): Int32Array {
  const states = new Map(system.states.map((state) => [state.variable, state]));
  const order = new Int32Array(system.terms.all.length).fill(OUTSIDE);
  const named = new Uint8Array(order.length);
  for (const { term } of system.signals) named[wireOf(term).id] = 1;
  let found = 0;
  let layer = [property.target, ...(property.recurring ?? [])];
  if (property.recurring) layer = layer.concat(system.fairness.map(({ holds }) => holds));
  while (layer.length > 0) {
    const beyond: Term[] = [];
    for (const term of layer) {
      if (order[term.id] !== OUTSIDE) continue;
      order[term.id] = found++;
      const queue = named[term.id] ? beyond : layer;
      for (const arg of term.args) queue.push(arg);
      const state = term.op === "var" ? states.get(term) : undefined;
      if (state !== undefined) queue.push(state.next);
      if (state?.init !== undefined) queue.push(state.init);
    }
    layer = beyond;
  }
  return order;
}

/** The signals that `statement` names, in its order. Each word means the innermost one in the property's scope. */
function namedIn(statement: string, system: TransitionSystem, property: Property): Signal[] {
  const words = statement.replace(/\/\/.*/g, "").match(/[A-Za-z_][\w$]*/g) ?? [];
  const meanings = new Map<string, Signal | undefined>(words.map((word) => [word, undefined]));
  for (const signal of system.signals) {
    const { path } = signal;
    const word = path[path.length - 1];
    if (!meanings.has(word) || !property.name.startsWith(`${path.slice(0, -1).join(".")}.`)) continue;
    if (path.length > (meanings.get(word)?.path.length ?? 0)) meanings.set(word, signal);
  }
  return [...meanings.values()].filter((signal) => signal !== undefined);
}

export interface RankedSignals {
  /** In the property's cone, nearest first, with one name for each wire. */
  readonly near: readonly Signal[];
  /** All others, in the design's order. */
  readonly rest: readonly Signal[];
}

/** Ranks the design's signals. Those that `statement`, the property's source text, names come first. */
export function rankSignals(system: TransitionSystem, property: Property, statement: string): RankedSignals {
  const order = coneOrder(system, property);
  const named = namedIn(statement, system, property);
  const candidates = system.signals.flatMap((signal) => {
    let distance = OUTSIDE;
    for (const part of partsOf(signal)) {
      if (part.op !== "const") distance = Math.min(distance, order[part.id]);
    }
    if (distance === OUTSIDE) return [];
    return [{ signal, distance, mention: named.includes(signal) ? named.indexOf(signal) : named.length }];
  });
  candidates.sort(
    (a, b) =>
      a.mention - b.mention ||
      a.distance - b.distance ||
      Number(!a.signal.enumeration) - Number(!b.signal.enumeration) ||
      a.signal.path.length - b.signal.path.length,
  );
  const wires = new Set<Term>();
  const near = new Set<Signal>();
  for (const { signal, mention } of candidates) {
    if (mention < named.length || !wires.has(wireOf(signal.term))) near.add(signal);
    wires.add(wireOf(signal.term));
  }
  return { near: [...near], rest: system.signals.filter((signal) => !near.has(signal)) };
}
