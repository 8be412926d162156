/** The bit-level form of a transition system, which every engine works on. */
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { Aig, mapLiteral } from "../../solvers/aig/aig.js";
import { blast, blastedWidth } from "../../solvers/aig/blast.js";
import type { Word } from "../../solvers/aig/words.js";
import { FALSE, type Literal, TRUE } from "../../solvers/sat/solver.js";

/** The initial value of a latch that has none. */
export const FREE = 2;

/** Plain data. Node 0 is false; then come the inputs, the latches and the gates. */
export interface Circuit {
  /** Two literals for each node; zeros for all but gates. */
  readonly fanins: Int32Array;
  readonly inputs: number;
  /** By latch. */
  readonly next: Int32Array;
  /** By latch: `FALSE`, `TRUE` or `FREE`. */
  readonly initial: Uint8Array;
  readonly constraints: readonly Literal[];
  /** By property of the system. */
  readonly targets: readonly Literal[];
  /** By node up to the last latch: the node that it was when the system was first expanded. */
  readonly origins: Int32Array;
}

export function nodeCount(circuit: Circuit): number {
  return circuit.fanins.length / 2;
}

export function firstLatch(circuit: Circuit): number {
  return 1 + circuit.inputs;
}

export function firstGate(circuit: Circuit): number {
  return circuit.origins.length;
}

/** The bits of a system's variables and terms, before they are made a circuit. */
export interface Expansion {
  readonly aig: Aig;
  /** By term id. */
  readonly words: Word[];
}

/** Gives each bit of the inputs and states a leaf, in order, and adds one for a latch that marks step 0. */
export function declareVariables(system: TransitionSystem): Expansion {
  const aig = new Aig();
  const words = new Array<Word>(system.terms.all.length);
  for (const variable of [...system.inputs, ...system.states.map((state) => state.variable)]) {
    words[variable.id] = Array.from({ length: blastedWidth(variable.sort) }, () => aig.leaf());
  }
  aig.leaf();
  return { aig, words };
}

export function circuitOf(system: TransitionSystem, { aig, words } = declareVariables(system)): Circuit {
  const { states } = system;
  const holds = system.constraints.map((constraint) => constraint.holds);
  const targets = system.properties.map(({ target }) => target);
  blast(aig, [...states.flatMap(({ next, init }) => [next, init ?? next]), ...holds, ...targets], words);
  const bitOf = (term: Term): Literal => words[term.id][0];
  const inputs = system.inputs.reduce((count, input) => count + words[input.id].length, 0);
  const next = Int32Array.from([...states.flatMap((state) => words[state.next.id]), FALSE]);
  const atStart = 2 * (inputs + next.length);
  const constraints = holds.map(bitOf);
  const initial = new Uint8Array(next.length).fill(TRUE);
  for (const [latch, bit] of states.flatMap(({ variable, init }) => words[(init ?? variable).id]).entries()) {
    initial[latch] = Math.min(bit, FREE);
    if (bit > TRUE) constraints.push(aig.and(atStart, aig.xor(2 * (1 + inputs + latch), bit)) ^ 1);
  }
  return {
    fanins: aig.fanins.slice(0, 2 * aig.size),
    inputs,
    next,
    initial,
    constraints: constraints.filter((literal) => literal !== TRUE),
    targets: targets.map(bitOf),
    origins: Int32Array.from({ length: 1 + inputs + next.length }, (_, node) => node),
  };
}

/** Flags the nodes that `roots` read within one step or, with `throughLatches`, at any earlier one. */
export function coneOf(circuit: Circuit, roots: Iterable<Literal>, throughLatches: boolean): Uint8Array {
  const { fanins, next } = circuit;
  const [latches, gates] = [firstLatch(circuit), firstGate(circuit)];
  const inside = new Uint8Array(nodeCount(circuit));
  const pending = [...roots];
  while (pending.length > 0) {
    const node = (pending.pop() as Literal) >> 1;
    if (inside[node]) continue;
    inside[node] = 1;
    if (node >= gates) pending.push(fanins[2 * node], fanins[2 * node + 1]);
    else if (node >= latches && throughLatches) pending.push(next[node - latches]);
  }
  return inside;
}

/** The circuit's graph, to be extended or encoded. */
export function aigOf(circuit: Circuit): Aig {
  return Aig.from(circuit.fanins);
}

/** Drops everything that the targets and constraints do not depend on. */
export function prune(circuit: Circuit): Circuit {
  const inside = coneOf(circuit, [...circuit.targets, ...circuit.constraints], true);
  const [latches, gates] = [firstLatch(circuit), firstGate(circuit)];
  const map = new Int32Array(nodeCount(circuit));
  const kept = [0];
  for (let node = 1; node < map.length; node++) if (inside[node]) map[node] = 2 * (kept.push(node) - 1);
  const fanins = new Int32Array(2 * kept.length);
  for (let place = 0; place < fanins.length; place++) {
    fanins[place] = mapLiteral(map, circuit.fanins[2 * kept[place >> 1] + (place & 1)]);
  }
  const leaves = kept.filter((node) => node < gates);
  const keptLatches = leaves.filter((node) => node >= latches).map((node) => node - latches);
  return {
    fanins,
    inputs: leaves.length - 1 - keptLatches.length,
    next: Int32Array.from(keptLatches, (latch) => mapLiteral(map, circuit.next[latch])),
    initial: Uint8Array.from(keptLatches, (latch) => circuit.initial[latch]),
    constraints: circuit.constraints.map((literal) => mapLiteral(map, literal)),
    targets: circuit.targets.map((literal) => mapLiteral(map, literal)),
    origins: Int32Array.from(leaves, (node) => circuit.origins[node]),
  };
}

/** `replacements` gives each node's own literal or an earlier one, which then takes its place. */
export function mergeNodes(circuit: Circuit, replacements: Int32Array): Circuit {
  const aig = new Aig();
  const map = new Int32Array(nodeCount(circuit));
  const moved = (literal: Literal): Literal => mapLiteral(map, literal);
  for (let node = 1; node < map.length; node++) {
    if (node < firstGate(circuit)) map[node] = aig.leaf();
    if (replacements[node] !== 2 * node) map[node] = moved(replacements[node]);
    else if (node >= firstGate(circuit)) {
      map[node] = aig.and(moved(circuit.fanins[2 * node]), moved(circuit.fanins[2 * node + 1]));
    }
  }
  return prune({
    ...circuit,
    fanins: aig.fanins.subarray(0, 2 * aig.size),
    next: circuit.next.map(moved),
    constraints: [...new Set(circuit.constraints.map(moved))].filter((literal) => literal !== TRUE),
    targets: circuit.targets.map(moved),
  });
}
