/**
 * IC3 (Bradley, 2011) in the form of PDR (Eén, Mishchenko and Brayton, 2011). Frame k over-approximates the
 * states within k steps. Each round blocks the targets in the top frame, then pushes lemmas up; a frame that
 * ends up equal to the next is an invariant.
 *
 * No target is assumed false, so every lemma is a fact about the circuit alone, and one set of frames serves
 * all targets whichever of them fail.
 */
import { type Answer, FOREVER, type Literal } from "../../solvers/sat/solver.js";
import { type Fact, type Problem, SLICE, type Work } from "../engine.js";
import { Frames, type Lemma } from "./frames.js";
import { type Effort, Generaliser, PLAIN } from "./generalise.js";
import { type Obligation, Obligations } from "./obligations.js";
import { type Cube, Transition, type TransitionOptions } from "./transition.js";

export interface Ic3Options extends TransitionOptions {
  /** Picks the targets to work on from the open ones. It is asked again as they are settled. */
  readonly choose?: (open: number[]) => number[];
  /** See `Generaliser`. */
  readonly joins?: boolean;
}

const FULL_PUSH_SPACING = 6;
const HEAT_DECAY = 0.6;
const WARM = 10;
const HOT = 40;

/** Generalises harder where obligations keep coming back. */
function adaptiveEffort({ successor }: Obligation): Effort {
  const heat = Math.max(
    successor?.heat ?? 0,
    successor?.successor?.heat ?? 0,
    successor?.successor?.successor?.heat ?? 0,
  );
  if (heat < WARM) return PLAIN;
  if (heat < HOT) return { blockings: 2 + Math.floor((heat - WARM) / WARM), cubes: 1 };
  return { blockings: 5, cubes: Math.round(5 + 2 * (heat - HOT) ** 0.45) };
}

class Ic3 {
  private readonly transition: Transition;
  private readonly frames: Frames;
  private readonly generaliser: Generaliser;
  private readonly obligations = new Obligations();
  private readonly scope: ReadonlySet<number>;
  private targets: number[] = [];
  /** The facts whose clauses are among the lemmas, and those lemmas, which need no proof again. */
  private readonly assumes: Fact[] = [];
  private readonly imported = new Set<Lemma>();
  private factsSeen = 0;
  private pause = 0;
  private nextFullPush = 0;

  constructor(
    private readonly problem: Problem,
    private readonly options: Ic3Options,
    scope: readonly number[],
  ) {
    const roots = scope.map((target) => problem.circuit.targets[target]);
    this.transition = new Transition(problem.circuit, roots, options);
    this.frames = new Frames(this.transition);
    this.generaliser = new Generaliser(this.transition, this.frames, options.joins ?? false);
    this.scope = new Set(scope);
  }

  private get ticks(): number {
    return this.transition.ticks + this.frames.ticks;
  }

  *run(): Work {
    const { frames, problem } = this;
    while (this.refreshTargets() && frames.top < Math.min(FOREVER - 2, problem.maxSteps)) {
      if (!(yield* this.blockTargets())) continue;
      const blocked = this.targets;
      problem.reportClear(blocked, frames.top + 1);
      problem.reportDepth(frames.top);
      frames.extend();
      this.importFacts();
      yield* this.pushWhereDue();
      if (frames.closeFixpoint() || blocked.length > 1) yield* this.proveWhatFollows();
    }
  }

  /** Returns whether there is anything left to do. */
  private refreshTargets(): boolean {
    const open = this.problem.openTargets().filter((target) => this.scope.has(target));
    const targets = open.length === 0 ? open : (this.options.choose?.(open) ?? open);
    if (String(targets) !== String(this.targets)) this.obligations.keepOnly(targets);
    this.targets = targets;
    return targets.length > 0;
  }

  private importFacts(): void {
    for (const fact of this.problem.facts.slice(this.factsSeen)) {
      const cubes = fact.clauses.map((clause) => clause.map((literal) => literal ^ 1));
      const usable = cubes.filter((cube) => this.transition.covers(cube));
      if (usable.length > 0) this.assumes.push(fact);
      for (const cube of usable) {
        this.frames.add(cube, FOREVER);
        this.imported.add(this.frames.forever[this.frames.forever.length - 1]);
      }
    }
    this.factsSeen = this.problem.facts.length;
  }

  /** Proves the targets that the lemmas of the infinite frame rule out. */
  private *proveWhatFollows(): Work {
    const { transition, problem } = this;
    if (!this.refreshTargets()) return;
    let proves = this.targets;
    const literalOf = (target: number): Literal => problem.circuit.targets[target];
    while ((yield* this.finish(transition.reaches(FOREVER, proves.map(literalOf), SLICE))) === "sat") {
      proves = proves.filter((target) => !transition.isTrue(literalOf(target)));
    }
    if (proves.length === 0) return;
    const own = this.frames.forever.filter((lemma) => !this.imported.has(lemma));
    const clauses = own.map(({ cube }) => cube.map((literal) => literal ^ 1));
    problem.reportProof({ depth: 1, clauses, proves, assumes: [...this.assumes] });
  }

  /** Goes on with the transition's query until it is decided, and pauses if that is due. */
  private *finish(first: Answer): Work<Answer> {
    let answer = first;
    while (answer === "unknown" || this.ticks >= this.pause) {
      yield this.ticks;
      this.pause = this.ticks + SLICE;
      if (answer === "unknown") answer = this.transition.solver.resume(SLICE);
    }
    return answer;
  }

  /** Returns whether the top frame is rid of the targets. If not, they have changed. */
  private *blockTargets(): Work<boolean> {
    const { transition, frames, obligations, targets } = this;
    const literals = targets.map((target) => this.problem.circuit.targets[target]);
    for (let checked = this.pause; ; ) {
      const obligation = obligations.pop(frames.top);
      if (obligation !== undefined) {
        if (yield* this.discharge(obligation)) return false;
      } else {
        if ((yield* this.finish(transition.reaches(frames.top, literals, SLICE))) === "unsat") return true;
        const place = literals.findIndex((literal) => transition.isTrue(literal));
        const states = transition.liftTarget(literals[place]);
        obligations.push({ ...states, target: targets[place], distance: 0, frame: frames.top, heat: 0 });
      }
      if (checked === this.pause) continue;
      checked = this.pause;
      if (!this.refreshTargets() || this.targets.length < targets.length || this.targets[0] !== targets[0])
        return false;
    }
  }

  /** Blocks an obligation or finds it a predecessor. Returns whether it turned out to begin a trace. */
  private *discharge(obligation: Obligation): Work<boolean> {
    const { transition, frames, obligations } = this;
    const { cube, frame } = obligation;
    if (transition.meetsStart(cube)) return this.followTrace(obligation);
    let reach = frames.excludedUpTo(cube);
    if (reach < frame) {
      obligation.heat++;
      transition.solver.narrowCone();
      if ((yield* this.finish(transition.enters(frame, cube, true, SLICE))) === "sat") {
        const { target, distance } = obligation;
        const states = transition.liftPredecessor(cube);
        obligations.push({
          ...states,
          target,
          successor: obligation,
          distance: distance + 1,
          frame: frame - 1,
          heat: 0,
        });
        obligations.push(obligation);
        return false;
      }
      reach = this.generaliser.learn(frame, cube, adaptiveEffort(obligation));
    }
    // Trying the same states one frame up finds traces longer than the frames are many.
    if (reach !== FOREVER && reach + 1 + obligation.distance < this.problem.maxSteps) {
      obligation.heat *= HEAT_DECAY ** (reach + 1 - frame);
      obligation.frame = reach + 1;
      obligations.push(obligation);
    }
    return false;
  }

  /** Reports the trace that begins at `first`, unless hidden latches rule it out. Returns whether it did. */
  private followTrace(first: Obligation): boolean {
    const { transition, obligations } = this;
    const guesses: Cube[] = [];
    const inputs: Uint8Array[] = [];
    for (let step: Obligation | undefined = first; step !== undefined; step = step.successor) {
      const values = new Uint8Array(this.problem.circuit.inputs);
      for (const input of step.inputs) values[input] = 1;
      inputs.push(values);
      guesses.push(step.guesses);
    }
    const trace = { initial: transition.startIn([...first.cube, ...first.guesses]), inputs };
    const isReal = !transition.localisation?.refine(trace, guesses);
    if (isReal) this.problem.reportTrace(first.target, trace);
    else obligations.keepOnly([]);
    return isReal;
  }

  /** Pushes from the lowest frame that was worked on, and from the bottom while that is a small part of the work. */
  private *pushWhereDue(): Work {
    const { frames, ticks } = this;
    const isFull = ticks >= this.nextFullPush;
    yield* this.pushLemmas(isFull ? 1 : Math.max(1, Math.min(frames.lowestChanged, frames.top - 1)));
    frames.lowestChanged = frames.top;
    if (isFull) this.nextFullPush = this.ticks + FULL_PUSH_SPACING * (this.ticks - ticks);
  }

  /** Stops at a frame that has become equal to the next. */
  private *pushLemmas(lowest: number): Work {
    const { transition, frames } = this;
    for (let frame = lowest; frame < frames.top; frame++) {
      for (const lemma of frames.at(frame).toSorted((a, b) => a.cube.length - b.cube.length)) {
        if (lemma.frame !== frame) continue;
        transition.solver.narrowCone();
        if ((yield* this.finish(transition.enters(frame + 1, lemma.cube, false, SLICE))) === "sat") continue;
        const reach = transition.blockedUpTo(frames.top);
        const part = transition.blockedPart(lemma.cube);
        if (part.length < lemma.cube.length) frames.add(part, reach);
        else frames.raise(lemma, reach);
      }
      if (frames.at(frame).length === 0) return;
    }
  }
}

/** Works on the targets in `scope`, by default all that are open. */
export function ic3(problem: Problem, options: Ic3Options, scope = problem.openTargets()): Work {
  return new Ic3(problem, options, scope).run();
}
