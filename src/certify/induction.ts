/** The two kinds of claim in a certificate, each shown by induction over the steps of a run. */
import type { Bits } from "./bits.js";
import { type InvariantStep, insist, type MergeStep } from "./certificate.js";
import { addGates, Graph, image } from "./graph.js";
import { copyLogic, leafCount, type Machine, moveMachine, type Override } from "./machine.js";
import { Prover } from "./prover.js";

/** Consecutive steps of a machine in a prover of their own, from the initial states or from any. */
class Run {
  readonly prover: Prover;
  /** Where each node of the machine is, in the current step. */
  private images: readonly number[] = [];
  private registers: Bits;

  constructor(
    private readonly machine: Machine,
    from: "initial" | "any",
    manyGoals: boolean,
  ) {
    this.prover = new Prover(manyGoals);
    this.registers = machine.start.map(
      (bit) => (from === "any" ? undefined : bit) ?? this.prover.graph.leaf(),
    );
  }

  step(override?: Override): void {
    const { graph } = this.prover;
    const inputs = Array.from({ length: this.machine.inputs }, () => graph.leaf());
    this.images = copyLogic(this.machine, graph, [...inputs, ...this.registers], override);
    this.registers = this.machine.next.map((literal) => image(this.images, literal));
  }

  assumeConstraints(): void {
    for (const holds of this.machine.constraints) this.prover.assume([image(this.images, holds)]);
  }

  /** What `claim` says about the current step: its clauses, then one for each target that it proves. */
  clausesOf(claim: InvariantStep): Bits[] {
    const leaves = this.images.slice(0, 1 + leafCount(this.machine));
    const nodes = addGates(this.prover.graph, leaves, claim.gates);
    return [
      ...claim.clauses.map((clause) => clause.map((literal) => image(nodes, literal))),
      ...claim.proves.map((target) => [image(this.images, this.machine.targets[target]) ^ 1]),
    ];
  }
}

/**
 * Shows that the pairs are equal in each step whose predecessors meet the constraints, and returns the
 * machine with one node for each pair. Every step is built with the replacements already made, and each node
 * compared with its replacement. That is sound: the first node to differ in a run reads only nodes that do not.
 */
export function checkMerge(parent: Machine, { depth, gates, pairs }: MergeStep): Machine {
  const graph = new Graph(leafCount(parent));
  const leaves = Array.from({ length: graph.size }, (_, node) => 2 * node);
  const nodes = addGates(graph, leaves, gates);
  const machine = moveMachine(parent, graph);
  const replacements = new Int32Array(graph.size).fill(-1);
  for (let place = 0; place < pairs.length; place += 2) {
    const [replaced, replacement] = [image(nodes, pairs[place]), image(nodes, pairs[place + 1])];
    insist(replacement >> 1 < replaced >> 1, "a node is replaced by a later one");
    replacements[replaced >> 1] = replacement ^ (replaced & 1);
  }
  const equalities: Bits[] = [];
  const replace: Override = (node, made, images) => {
    const replacement = replacements[node] < 0 ? made : image(images, replacements[node]);
    if (replacement !== made) equalities.push([made, replacement ^ 1], [made ^ 1, replacement]);
    return replacement;
  };
  const proveStep = (run: Run, complaint: string): void => {
    run.step(replace);
    for (const clause of equalities.splice(0)) insist(run.prover.proves(clause), complaint);
  };
  const base = new Run(machine, "initial", true);
  const inductive = new Run(machine, "any", true);
  for (let step = 0; step < depth; step++) {
    proveStep(base, `two merged nodes differ in step ${step}`);
    if (step + 1 < depth) base.assumeConstraints();
    inductive.step(replace);
    for (const clause of equalities.splice(0)) inductive.prover.assume(clause);
    inductive.assumeConstraints();
  }
  proveStep(inductive, "the equality of two merged nodes is not inductive");
  return moveMachine(machine, new Graph(leafCount(machine)), replace);
}

/** Shows that `claim` holds in each step of a run that meets the constraints so far. `facts` are known to. */
export function checkInvariant(
  machine: Machine,
  claim: InvariantStep,
  facts: readonly InvariantStep[],
): void {
  insist(
    claim.proves.every((target) => machine.targets[target] !== undefined),
    "it proves a property that does not exist",
  );
  const enterStep = (run: Run): Bits[] => {
    run.step();
    run.assumeConstraints();
    for (const fact of facts) for (const clause of run.clausesOf(fact)) run.prover.assume(clause);
    return run.clausesOf(claim);
  };
  const proveStep = (run: Run, complaint: string): void => {
    const goals = enterStep(run);
    for (const group of [goals.slice(0, claim.clauses.length), goals.slice(claim.clauses.length)]) {
      for (const clause of group) insist(run.prover.proves(clause), complaint);
      for (const clause of group) run.prover.assume(clause);
    }
  };
  const manyGoals = claim.clauses.length > 0;
  const base = new Run(machine, "initial", manyGoals);
  for (let step = 0; step < claim.depth; step++) proveStep(base, `the invariant is false in step ${step}`);
  if (claim.deadEnd) {
    enterStep(base);
    insist(base.prover.proves([]), `a run goes on after step ${claim.depth - 1}`);
    return;
  }
  const inductive = new Run(machine, "any", manyGoals);
  for (let step = 0; step < claim.depth; step++) {
    for (const clause of enterStep(inductive)) inductive.prover.assume(clause);
  }
  proveStep(inductive, "the invariant is not inductive");
}
