/**
 * IC3 over predicates (after Cimatti, Griggio, Mover and Tonetta, 2014). "This word lies between two pointers"
 * takes exponentially many clauses over bits, and one literal here. Each predicate becomes a latch, and the wide
 * registers become inputs that must agree with those latches. An invariant of that circuit, with each such latch
 * replaced by its predicate, is one of the model, so the checker needs to know nothing of this.
 */
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { Aig, mapLiteral } from "../../solvers/aig/aig.js";
import { blast } from "../../solvers/aig/blast.js";
import { type Literal, TRUE } from "../../solvers/sat/solver.js";
import { bmc } from "../bmc.js";
import {
  type Circuit,
  circuitOf,
  coneOf,
  declareVariables,
  FREE,
  firstGate,
  firstLatch,
  nodeCount,
  prune,
} from "../circuit/circuit.js";
import type { Claim, Problem, Work } from "../engine.js";
import { ic3 } from "../ic3/ic3.js";
import type { Model } from "../portfolio/model.js";
import { choosePredicates, type Predicates } from "./predicates.js";

const MAX_PREDICATES = 400;
/** The second try also allows for pointers that run one ahead or behind. */
const OFFSETS = [[0], [0, 1, -1]];
/** How far BMC looks first for a trace that the model itself has, in which case no predicate can help. */
const FIRST_STEPS = 6;
const FIRST_TICKS = 5_000_000;
const GATE_TICKS = 40;

interface Abstracted {
  readonly circuit: Circuit;
  /** A claim about `circuit` as one about the model's circuit with more gates. */
  restate(claim: Claim): [Circuit, Claim];
}

/** Copies the gates flagged in `inside`. `map` has the leaves, and gets the gates. */
function copyGates(circuit: Circuit, aig: Aig, map: Int32Array, inside?: Uint8Array): void {
  const { fanins } = circuit;
  for (let node = firstGate(circuit); node < nodeCount(circuit); node++) {
    if (inside?.[node] !== 0)
      map[node] = aig.and(mapLiteral(map, fanins[2 * node]), mapLiteral(map, fanins[2 * node + 1]));
  }
}

function overPredicates(system: TransitionSystem, { hidden, predicates }: Predicates): Abstracted {
  const expansion = declareVariables(system);
  const { words } = expansion;
  blast(expansion.aig, predicates, words);
  const whole = circuitOf(system, expansion);
  const meanings = [...new Set(predicates.map(({ id }) => words[id][0] & ~1))].filter(
    (literal) => literal > TRUE,
  );
  const latchOf = (node: number): number => node - firstLatch(whole);
  const hiddenNodes = new Set([...hidden].flatMap(({ id }) => words[id].map((bit) => bit >> 1)));
  const leaves = Array.from({ length: firstGate(whole) - 1 }, (_, place) => place + 1);
  const inputs = leaves.filter((node) => latchOf(node) < 0 || hiddenNodes.has(node));
  const kept = leaves.filter((node) => latchOf(node) >= 0 && !hiddenNodes.has(node));

  const aig = new Aig();
  const [now, next] = [new Int32Array(nodeCount(whole)), new Int32Array(nodeCount(whole))];
  for (const node of [...inputs, ...kept]) now[node] = aig.leaf();
  const latches = meanings.map(() => aig.leaf());
  const origins = Int32Array.from({ length: aig.size }, (_, node) => node);
  copyGates(whole, aig, now);
  const moved = (literal: Literal): Literal => mapLiteral(now, literal);
  for (const [latch, literal] of whole.next.entries()) next[firstLatch(whole) + latch] = moved(literal);
  copyGates(whole, aig, next, coneOf(whole, meanings, false));
  // The initial values of hidden registers become constraints, and so have to be part of the invariant.
  const notAtStart = 2 * (firstGate(whole) - 1) + 1;
  const startClauses = [...hiddenNodes].flatMap((node) => {
    const value = whole.initial[latchOf(node)];
    return value === FREE ? [] : [[notAtStart, (2 * node + 1) ^ value]];
  });
  const starts = startClauses.map(([a, b]) => aig.or(moved(a), moved(b)));
  const ties = latches.map((latch, place) => aig.xor(latch, moved(meanings[place])) ^ 1);
  const circuit = prune({
    fanins: aig.fanins.slice(0, 2 * aig.size),
    inputs: inputs.length,
    next: Int32Array.from([
      ...kept.map((node) => next[node]),
      ...meanings.map((literal) => mapLiteral(next, literal)),
    ]),
    initial: Uint8Array.from([
      ...kept.map((node) => whole.initial[latchOf(node)]),
      ...meanings.map(() => FREE),
    ]),
    constraints: [...whole.constraints.map(moved), ...starts, ...ties],
    targets: whole.targets.map(moved),
    origins,
  });
  const sources = [0, ...[...inputs, ...kept].map((node) => 2 * node), ...meanings];
  return {
    circuit,
    restate(claim) {
      const { aig: gates } = expansion;
      const back = new Int32Array(nodeCount(circuit));
      for (const [node, origin] of circuit.origins.entries()) back[node] = sources[origin];
      copyGates(circuit, gates, back, coneOf(circuit, claim.clauses.flat(), false));
      const started = startClauses.reduce((all, [a, b]) => gates.and(all, gates.or(a, b)), TRUE);
      const clauses = claim.clauses.map((clause) => clause.map((literal) => mapLiteral(back, literal)));
      return [
        { ...whole, fanins: gates.fanins.slice(0, 2 * gates.size) },
        { ...claim, clauses: [[started], ...clauses] },
      ];
    },
  };
}

/** `addresses` are those that the model tracks. */
export function* predicateIc3(model: Model, addresses: readonly Term[], seed: number): Work {
  let ticks = 0;
  function* charged(work: Work, budget = Number.POSITIVE_INFINITY): Work {
    const before = ticks;
    for (const used of work) {
      ticks = before + used;
      yield ticks;
      if (used > budget) return;
    }
  }
  const search = (steps: number, budget: number): Work => {
    const problem = model.problem(model.view, "ic3", seed);
    return charged(bmc({ ...problem, maxSteps: Math.min(steps, problem.maxSteps) }), budget);
  };
  for (const offsets of OFFSETS) {
    const chosen = choosePredicates(model.system, addresses, offsets);
    if (chosen.hidden.size === 0 || chosen.predicates.length > MAX_PREDICATES) return;
    if (offsets === OFFSETS[0]) yield* search(FIRST_STEPS, FIRST_TICKS);
    if (model.openTargets().length === 0) return;
    const { circuit, restate } = overPredicates(model.system, chosen);
    ticks += GATE_TICKS * nodeCount(circuit);
    const reached = new Map<number, number>();
    const problem: Problem = {
      ...model.problem(model.view, "ic3", seed),
      circuit,
      facts: [],
      openTargets: () => model.openTargets().filter((target) => !reached.has(target)),
      clearSteps: () => 0,
      reportClear: () => {},
      reportTrace: (target, { inputs }) => reached.set(target, inputs.length),
      reportProof: (claim) => model.reportProofOn("ic3", ...restate(claim)),
    };
    yield* charged(ic3(problem, {}));
    if (reached.size > 0) yield* search(2 * Math.max(FIRST_STEPS, ...reached.values()), FIRST_TICKS + ticks);
  }
}
