/** Restates what engines find as steps of a certificate, in the model's own leaves. */
import type { InvariantStep, MergeStep } from "../../certify/certificate.js";
import { mapLiteral } from "../../solvers/aig/aig.js";
import type { Literal } from "../../solvers/sat/solver.js";
import { type Circuit, coneOf, firstGate } from "../circuit/circuit.js";
import type { Claim } from "../engine.js";

/** Where a step is to stand. `nodes` counts the constant and the model's leaves. */
export interface Placement {
  readonly id: string;
  readonly parent: string;
  readonly nodes: number;
}

function exportGates(
  circuit: Circuit,
  roots: readonly Literal[],
  nodes: number,
): { gates: number[]; exported: (literal: Literal) => number } {
  const inside = coneOf(circuit, roots, false);
  const map = new Int32Array(inside.length);
  const exported = (literal: Literal): number => mapLiteral(map, literal);
  const gates: number[] = [];
  for (let node = 1; node < inside.length; node++) {
    if (node < firstGate(circuit)) map[node] = 2 * circuit.origins[node];
    else if (inside[node]) {
      map[node] = 2 * nodes + gates.length;
      gates.push(exported(circuit.fanins[2 * node]), exported(circuit.fanins[2 * node + 1]));
    }
  }
  return { gates, exported };
}

export function exportMerge(
  circuit: Circuit,
  replacements: Int32Array,
  depth: number,
  { id, parent, nodes }: Placement,
): MergeStep {
  const pairs: Literal[] = [];
  for (const [node, literal] of replacements.entries())
    if (literal !== 2 * node) pairs.push(2 * node, literal);
  const { gates, exported } = exportGates(circuit, pairs, nodes);
  return { kind: "merge", id, parent, depth, gates, pairs: pairs.map(exported) };
}

export function exportClaim(circuit: Circuit, claim: Claim, { id, parent, nodes }: Placement): InvariantStep {
  const { gates, exported } = exportGates(circuit, claim.clauses.flat(), nodes);
  return {
    kind: "invariant",
    id,
    parent,
    depth: claim.depth,
    ...(claim.deadEnd ? { deadEnd: true } : {}),
    gates,
    clauses: claim.clauses.map((clause) => clause.map(exported)),
    proves: claim.proves,
    assumes: claim.assumes.map((fact) => fact.id),
  };
}
