/** The checker's view of a model: a sequential circuit, made from the unsimplified terms. */
import { bitCount } from "../core/sort.js";
import type { TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import { subterms } from "../core/traverse.js";
import { type Bits, bitsOf, operatorBits } from "./bits.js";
import { insist } from "./certificate.js";
import { Graph, image } from "./graph.js";

/** Nodes 1 to `inputs` are inputs, and the registers come next, one for each element of `next`. */
export interface Machine {
  readonly graph: Graph;
  readonly inputs: number;
  /** By register: 0, 1, or undefined for any. */
  readonly start: readonly (number | undefined)[];
  readonly next: Bits;
  readonly constraints: Bits;
  readonly targets: Bits;
}

export function leafCount(machine: Machine): number {
  return machine.inputs + machine.next.length;
}

export function machineOf({ inputs, states, constraints, properties }: TransitionSystem): Machine {
  insist(
    properties.every(({ recurring }) => recurring === undefined),
    "an infinite property has not been reduced to a finite one",
  );
  const graph = new Graph();
  const known: Bits[] = [];
  const declare = (variable: Term): Bits => {
    known[variable.id] = bitsOf(bitCount(variable.sort), () => graph.leaf());
    return known[variable.id];
  };
  const inputBits = inputs.flatMap(declare);
  const registers = states.flatMap(({ variable }) => declare(variable));
  const firstStep = graph.leaf();
  const roots = [
    ...states.flatMap(({ next, init }) => [next, init ?? next]),
    ...constraints.map(({ holds }) => holds),
    ...properties.map(({ target }) => target),
  ];
  for (const term of subterms(roots)) {
    known[term.id] ??= operatorBits(
      graph,
      term,
      term.args.map((arg) => known[arg.id]),
    );
  }
  // An initial value that is no constant becomes a constraint on the first step.
  const initial = states.flatMap(({ variable, init }) => known[(init ?? variable).id]);
  const ties = registers.flatMap((register, place) =>
    initial[place] > 1 ? [graph.and(firstStep, graph.xor(register, initial[place])) ^ 1] : [],
  );
  return {
    graph,
    inputs: inputBits.length,
    start: [...initial.map((bit) => (bit > 1 ? undefined : bit)), 1],
    next: [...states.flatMap(({ next }) => known[next.id]), 0],
    constraints: [...constraints.map(({ holds }) => known[holds.id][0]), ...ties].filter(
      (holds) => holds !== 1,
    ),
    targets: properties.map(({ target }) => known[target.id][0]),
  };
}

/** May put another literal in place of the one just made for `node`. `images` has the earlier nodes. */
export type Override = (node: number, made: number, images: readonly number[]) => number;

/** Copies a machine's logic into `graph`, given its leaves in order, and returns where each node goes. */
export function copyLogic(machine: Machine, graph: Graph, leaves: Bits, override?: Override): number[] {
  const { left, right, size } = machine.graph;
  const images = [0];
  for (let node = 1; node < size; node++) {
    const made =
      node <= leaves.length
        ? leaves[node - 1]
        : graph.and(image(images, left[node]), image(images, right[node]));
    images.push(override === undefined ? made : override(node, made, images));
  }
  return images;
}

/** The same machine in `graph`, which has the same leaves. */
export function moveMachine(machine: Machine, graph: Graph, override?: Override): Machine {
  const leaves = Array.from({ length: leafCount(machine) }, (_, place) => 2 * (place + 1));
  const images = copyLogic(machine, graph, leaves, override);
  const moved = (literals: Bits): Bits => literals.map((literal) => image(images, literal));
  return {
    ...machine,
    graph,
    next: moved(machine.next),
    constraints: moved(machine.constraints),
    targets: moved(machine.targets),
  };
}
