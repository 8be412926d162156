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
const ACTIVITY_DECAY = 0.99;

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
  /** No frame below this one has changed since it was last reset. */
  lowestChanged = 1;
  ticks = 0;
  private bump = 1;

  constructor(private readonly transition: Transition) {}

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

  /** A lemma of exactly this frame that excludes all of `cube`. */
  subsumer(frame: number, cube: Cube, signature = signatureOf(cube)): Lemma | undefined {
    const lemmas = this.at(frame);
    this.ticks += 1 + (lemmas.length >> 1);
    for (const lemma of lemmas) {
      if ((lemma.signature & ~signature) === 0 && isSubset(lemma.cube, cube)) return lemma;
    }
    return undefined;
  }

  /** The highest frame, from `lowest` up, in which one lemma excludes all of `cube`. */
  excludedUpTo(cube: Cube, lowest: number): number | undefined {
    const signature = signatureOf(cube);
    if (this.subsumer(FOREVER, cube, signature)) return FOREVER;
    for (let frame = this.top; frame >= lowest; frame--)
      if (this.subsumer(frame, cube, signature)) return frame;
    return undefined;
  }

  add(cube: Cube, frame: number): void {
    const lemma = { cube, signature: signatureOf(cube), handle: this.transition.exclude(cube, frame), frame };
    this.removeSubsumed(lemma, 1);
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

  /** Makes the latches of a new lemma more likely to stay in later ones. */
  reward(cube: Cube): void {
    const { activity } = this.transition;
    for (const literal of cube) activity[literal >> 1] += this.bump;
    this.bump /= ACTIVITY_DECAY;
    if (this.bump < 1e100) return;
    for (let node = 0; node < activity.length; node++) activity[node] /= this.bump;
    this.bump = 1;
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
