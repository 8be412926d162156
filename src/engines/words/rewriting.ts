/**
 * Word-level rewriting as a merge of gates. The rewritten terms are expanded first and the original ones after
 * them, so each bit of an original term has an earlier node that should equal it. The rules are not trusted: the
 * solver confirms each pair within a budget, in the order in which the checker will.
 */
import { rewriter } from "../../core/rewrite/rewriter.js";
import type { TransitionSystem } from "../../core/system.js";
import { subterms } from "../../core/traverse.js";
import { mapLiteral } from "../../solvers/aig/aig.js";
import { blast } from "../../solvers/aig/blast.js";
import { type Literal, Solver } from "../../solvers/sat/solver.js";
import {
  type Circuit,
  circuitOf,
  declareVariables,
  firstGate,
  mergeNodes,
  nodeCount,
} from "../circuit/circuit.js";
import { Unrolling } from "../circuit/unrolling.js";
import type { Work } from "../engine.js";
import type { Model } from "../portfolio/model.js";

/** Larger designs would keep the other passes waiting. */
const MAX_TERMS = 50_000;
const MAX_NODES = 500_000;
/** The merge is made only if at most this share of the circuit is left. */
const WORTHWHILE = 0.9;
const PAIR_TICKS = 1_000_000;
const TOTAL_TICKS = 30_000_000;
const TERM_TICKS = 300;

/** The model's circuit with the rewritten gates in it, and by node its own literal or a proposed replacement. */
function propose(system: TransitionSystem): [Circuit, Int32Array] {
  const originals = subterms([
    ...system.states.map(({ next }) => next),
    ...system.constraints.map(({ holds }) => holds),
    ...system.properties.map(({ target }) => target),
  ]);
  const rewritten = originals.map(rewriter(system.terms));
  const expansion = declareVariables(system);
  const { aig, words } = expansion;
  blast(aig, rewritten, words);
  const circuit = circuitOf(system, expansion);
  const proposals = Int32Array.from({ length: nodeCount(circuit) }, (_, node) => 2 * node);
  for (const [place, term] of originals.entries()) {
    for (const [bit, old] of words[term.id].entries()) {
      const replacement = words[rewritten[place].id][bit] ^ (old & 1);
      if (old >> 1 >= firstGate(circuit) && replacement < proposals[old >> 1])
        proposals[old >> 1] = replacement;
    }
  }
  return [circuit, proposals];
}

/** Withdraws the proposals that the solver does not confirm in time. Returns the ticks used, with `before`. */
function* confirm(circuit: Circuit, proposals: Int32Array, before: number): Work<number> {
  const unrolling = new Unrolling(circuit, "any", new Solver({ cones: true }));
  const { encoder, solver, map } = unrolling;
  const differ = (a: Literal, b: Literal): boolean =>
    solver.solve([a, b ^ 1], { budget: PAIR_TICKS }) !== "unsat";
  unrolling.extend((node, made) => {
    const other = proposals[node] === 2 * node ? made : mapLiteral(map, proposals[node]);
    if (other === made) return made;
    if (unrolling.ticks < TOTAL_TICKS) {
      const [a, b] = encoder.encode([made, other]);
      solver.narrowCone();
      if (!differ(a, b) && !differ(b, a)) return other;
    }
    proposals[node] = 2 * node;
    return made;
  });
  yield before + unrolling.ticks;
  return before + unrolling.ticks;
}

/** Gives the model a smaller first view, if rewriting finds one. Returns the ticks used. */
export function* rewriteModel(model: Model): Work<number> {
  const { system, view } = model;
  const { all } = system.terms;
  const isOff = model.lane.settings.simplifications?.includes("rewriting") === false;
  if (isOff || view.passes > 0 || view.steps.length > 1) return 0;
  if (
    all.length > MAX_TERMS ||
    model.expandedNodes > MAX_NODES ||
    !all.some(({ sort }) => sort.kind === "bv")
  )
    return 0;
  const [circuit, proposals] = propose(system);
  const pays = (): boolean =>
    nodeCount(mergeNodes(circuit, proposals)) <= WORTHWHILE * nodeCount(view.circuit);
  let ticks = TERM_TICKS * all.length;
  if (pays()) {
    ticks = yield* confirm(circuit, proposals, ticks);
    if (pays()) model.merge({ ...view, circuit }, proposals, 0, view.passes);
  }
  return ticks;
}
