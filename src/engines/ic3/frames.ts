import { FOREVER } from "../../solvers/sat/solver.js";
import type { Cube, Transition } from "./transition.js";

/** A cube that no run reaches within `frame` steps. */
export interface Lemma {
  readonly cube: Cube;
  readonly signature: number;
  readonly handle: number;
  frame: number;
}

const REMOVED = -1;

function signatureOf(cube: Cube): number {
  let signature = 0;
  for (const literal of cube) signature |= 1 << (Math.imul(literal, 0x9e3779b1) >>> 27);
  return signature;
}

function isSubset(small: Cube, large: Cube): boolean {
  let place = 0;
  for (const literal of small) {
    while (place < large.length && large[place] < literal) place++;
    if (place === large.length || large[place] !== literal) return false;
  }
  return true;
}

/** The lemmas, each listed under the highest frame that it is known for. Frame 0 is the initial states. */
export class Frames {
  /** Lemmas that are inductive outright. */
  readonly forever: Lemma[] = [];
  private readonly finite: Lemma[][] = [[]];
  /** The lowest frame in which a cube has been blocked since this was last reset. */
  lowestChanged = 1;
  ticks = 0;
  private readonly byLastLiteral: Lemma[][];
  /** By literal: the last call of `subsumers` that had it. */
  private readonly inCube: Int32Array;
  private cubesSeen = 0;

  constructor(private readonly transition: Transition) {
    this.byLastLiteral = Array.from({ length: transition.literals }, () => []);
    this.inCube = new Int32Array(transition.literals);
  }

  get top(): number {
    return this.finite.length - 1;
  }

  extend(): void {
    this.finite.push([]);
  }

  at(frame: number): Lemma[] {
    return frame === FOREVER ? this.forever : this.finite[frame];
  }

  /** If a frame equals the next, moves every lemma above it to the infinite frame, and returns true. */
  closeFixpoint(): boolean {
    const empty = this.finite.findIndex(
      (lemmas, frame) => frame > 0 && frame < this.top && lemmas.length === 0,
    );
    if (empty < 0) return false;
    for (const lemma of this.finite.slice(empty).flatMap((lemmas) => lemmas.splice(0))) {
      lemma.frame = FOREVER;
      this.transition.solver.raiseLemma(lemma.handle, FOREVER);
      this.forever.push(lemma);
    }
    return true;
  }

  /** The lemmas that exclude all of `cube`, in whatever frame. */
  subsumers(cube: Cube): Lemma[] {
    const { inCube } = this;
    const stamp = ++this.cubesSeen;
    const found: Lemma[] = [];
    for (const literal of cube) inCube[literal] = stamp;
    for (const literal of cube) {
      const listed = this.byLastLiteral[literal];
      let kept = 0;
      for (const lemma of listed) {
        if (lemma.frame === REMOVED) continue;
        listed[kept++] = lemma;
        let place = lemma.cube.length - 2;
        while (place >= 0 && inCube[lemma.cube[place]] === stamp) place--;
        if (place < 0) found.push(lemma);
      }
      this.ticks += 1 + kept;
      if (kept < listed.length) listed.length = kept;
    }
    return found;
  }

  /** The highest frame in which one lemma excludes all of `cube`, or 0. */
  excludedUpTo(cube: Cube): number {
    return this.subsumers(cube).reduce((highest, { frame }) => Math.max(highest, frame), 0);
  }

  add(cube: Cube, frame: number): void {
    const lemma = { cube, signature: signatureOf(cube), handle: this.transition.exclude(cube, frame), frame };
    this.removeSubsumed(lemma, 1);
    this.byLastLiteral[cube.at(-1) ?? 0].push(lemma);
    this.at(frame).push(lemma);
  }

  raise(lemma: Lemma, frame: number): void {
    const lemmas = this.at(lemma.frame);
    const from = lemma.frame + 1;
    lemmas.splice(lemmas.indexOf(lemma), 1);
    lemma.frame = frame;
    this.transition.solver.raiseLemma(lemma.handle, frame);
    this.removeSubsumed(lemma, from);
    this.at(frame).push(lemma);
  }

  private removeSubsumed(stronger: Lemma, from: number): void {
    for (let frame = from; frame <= Math.min(stronger.frame, this.top); frame++)
      this.sweep(this.finite[frame], stronger);
    if (stronger.frame === FOREVER) this.sweep(this.forever, stronger);
  }

  private sweep(lemmas: Lemma[], { cube, signature }: Lemma): void {
    let kept = 0;
    for (const lemma of lemmas) {
      if ((signature & ~lemma.signature) === 0 && isSubset(cube, lemma.cube)) {
        this.transition.solver.removeLemma(lemma.handle);
        lemma.frame = REMOVED;
      } else {
        lemmas[kept++] = lemma;
      }
    }
    this.ticks += 1 + (kept >> 1);
    if (kept < lemmas.length) lemmas.length = kept;
  }
}
