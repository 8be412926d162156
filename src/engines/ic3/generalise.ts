/**
 * From a blocked cube to a lemma: Bradley's `mic` and `down`, with the counterexamples to generalisation
 * (CTG) of Hassan, Bradley and Somenzi, and their predecessors (Su and others, 2025).
 */
import type { Literal } from "../../solvers/sat/solver.js";
import type { Frames } from "./frames.js";
import type { Cube, Transition } from "./transition.js";

export interface Effort {
  /** How many counterexamples to generalisation to block in a row. 0 turns that off. */
  readonly blockings: number;
  /** How many cubes each of them may take, its predecessors included. */
  readonly cubes: number;
}

export const PLAIN: Effort = { blockings: 0, cubes: 0 };

/** A literal whose removal takes longer to decide stays. */
const DROP_TICKS = 1 << 21;

export class Generaliser {
  private cubesLeft = 0;

  /** With `joins`, a failed drop is tried again with only the literals that its counterexample shares. */
  constructor(
    private readonly transition: Transition,
    private readonly frames: Frames,
    private readonly joins: boolean,
  ) {}

  /** Follows a query that found `cube` blocked in `frame`. Adds a lemma and returns how high it holds. */
  learn(frame: number, cube: Cube, effort: Effort): number {
    const { transition, frames } = this;
    let [lemma, reach] = this.minimise(frame, transition.blockedPart(cube), effort);
    transition.solver.narrowCone();
    while (reach < frames.top && transition.enters(reach + 1, lemma, true, DROP_TICKS) === "unsat") {
      reach = transition.blockedUpTo(frames.top);
      lemma = transition.blockedPart(lemma);
    }
    frames.add(lemma, reach);
    transition.activity.reward(lemma);
    frames.lowestChanged = Math.min(frames.lowestChanged, frame);
    return reach;
  }

  /** Tries a lemma of the frame below; then to drop each literal, the least active first and that lemma's last. */
  private minimise(frame: number, blocked: Cube, effort: Effort): [lemma: Cube, reach: number] {
    const { transition, frames } = this;
    let reach = transition.blockedUpTo(frames.top);
    let cube = blocked;
    const parent = frames.subsumers(cube).find((lemma) => lemma.frame === frame - 1)?.cube ?? [];
    const order = transition.activity.sorted(cube).reverse();
    const needed = new Set<Literal>();
    transition.solver.narrowCone();
    const tryParent = parent.length > 0 && parent.length < cube.length;
    if (tryParent && transition.enters(frame, parent, true, DROP_TICKS) === "unsat") {
      return [transition.blockedPart(parent), transition.blockedUpTo(frames.top)];
    }
    for (const literal of [
      ...order.filter((one) => !parent.includes(one)),
      ...order.filter((one) => parent.includes(one)),
    ]) {
      if (!cube.includes(literal)) continue;
      const smaller = this.down(
        frame,
        cube.filter((other) => other !== literal),
        needed,
        effort,
      );
      if (smaller === undefined) {
        needed.add(literal);
        continue;
      }
      cube = smaller;
      reach = transition.blockedUpTo(frames.top);
      transition.solver.narrowCone();
    }
    return [cube, reach];
  }

  /** A part of `candidate` that is blocked in `frame` and keeps what is `needed`, if one is found. */
  private down(
    frame: number,
    candidate: Cube,
    needed: ReadonlySet<Literal>,
    effort: Effort,
  ): Cube | undefined {
    const { transition } = this;
    let cube = candidate;
    let blockings = 0;
    while (!transition.meetsStart(cube)) {
      const answer = transition.enters(frame, cube, true, DROP_TICKS);
      if (answer === "unsat") return transition.blockedPart(cube);
      if (answer === "unknown") break;
      const shared = cube.filter((literal) => transition.stateHas(literal));
      if (cube.some((literal) => needed.has(literal) && !transition.stateHas(literal))) break;
      if (blockings < effort.blockings && frame > 1) {
        this.cubesLeft = effort.cubes;
        const blocked = this.block(frame - 1, transition.liftPredecessor(cube).cube);
        transition.solver.narrowCone();
        blockings++;
        if (blocked) continue;
      }
      if (!this.joins) break;
      blockings = 0;
      cube = shared;
    }
    return undefined;
  }

  private block(frame: number, cube: Cube): boolean {
    const { transition } = this;
    if (frame === 0 || transition.meetsStart(cube)) return false;
    this.cubesLeft--;
    while (true) {
      transition.solver.narrowCone();
      const answer = transition.enters(frame, cube, true, DROP_TICKS);
      if (answer === "unsat") break;
      if (answer === "unknown" || this.cubesLeft <= 0) return false;
      if (!this.block(frame - 1, transition.liftPredecessor(cube).cube)) return false;
    }
    this.learn(frame, cube, PLAIN);
    return true;
  }
}
