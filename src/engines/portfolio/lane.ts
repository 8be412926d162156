import { CertificateError } from "../../certify/certificate.js";
import { Checker } from "../../certify/checker.js";
import { LimitError } from "../../core/diagnostic.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Trace } from "../../core/trace.js";
import type { Work } from "../engine.js";
import type { EngineName, LaneMessage, LaneSettings, News, ProofMessage } from "./messages.js";
import { Model, type ModelPlan } from "./model.js";
import { planLane } from "./plan.js";

interface Task {
  readonly work: Work;
  /** Its share of the lane, given the ticks that it has used. */
  readonly weight: (used: number) => number;
  /** The goals that it can settle. */
  readonly goals: readonly number[];
  used: number;
  /** Ticks used, each divided by the weight at the time. The task with the least goes next. */
  charged: number;
}

/** What a turn costs at least, so that a task that yields at once cannot keep the lane. */
const TURN_TICKS = 2000;

/** One thread's share of a race: engines that take turns, and a checker for what they prove. */
export class Lane {
  /** By goal: how many steps are known to be free of a witness. */
  readonly clearSteps: number[];
  ticks = 0;
  private readonly open: boolean[];
  private readonly goalsByName: ReadonlyMap<string, number>;
  private readonly checker: Checker;
  private readonly models = new Map<string, Model>();
  private tasks: Task[] = [];
  private steps = 0;
  /** What the task of the last turn had been charged before it. */
  private clock = 0;

  constructor(
    readonly system: TransitionSystem,
    readonly settings: LaneSettings,
    readonly send: (message: LaneMessage) => void,
  ) {
    this.open = system.properties.map(() => true);
    this.clearSteps = system.properties.map(() => 0);
    this.goalsByName = new Map(system.properties.map(({ name }, goal) => [name, goal]));
    this.checker = new Checker(system);
    planLane(this);
  }

  addModel(plan: ModelPlan): Model {
    const model = new Model(this, plan);
    this.models.set(model.id, model);
    return model;
  }

  addTask(work: Work, weight: Task["weight"], goals: readonly number[], delay = 0): void {
    this.tasks.push({ work, weight, goals, used: 0, charged: this.clock + delay });
  }

  /** Gives one task a turn. Returns false when there is none left. */
  takeTurn(): boolean {
    this.tasks = this.tasks.filter(({ goals }) => goals.some((goal) => this.open[goal]));
    if (this.tasks.length === 0) return false;
    const task = this.tasks.reduce((next, other) => (other.charged < next.charged ? other : next));
    this.clock = task.charged;
    try {
      const turn = task.work.next();
      if (!turn.done) {
        const spent = Math.max(turn.value - task.used, 0) + TURN_TICKS;
        task.charged += spent / task.weight(task.used);
        task.used = turn.value;
        this.ticks += spent;
        return true;
      }
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.send({ type: "limit", reason: error.message });
    }
    this.tasks = this.tasks.filter((other) => other !== task);
    return true;
  }

  receive(news: News): void {
    switch (news.type) {
      case "settled":
        this.open[news.goal] = false;
        break;
      case "clear":
        for (const goal of news.goals) this.clearSteps[goal] = Math.max(this.clearSteps[goal], news.steps);
        break;
      case "view":
        this.models.get(news.model)?.adoptView(news.view);
        break;
      case "proof":
        for (const goal of news.goals) this.open[goal] = false;
        this.checker.adopt(news.model, news.invariant);
        this.models.get(news.model)?.adoptFact(news.invariant.parent, news.fact);
    }
  }

  isOpen(goal: number): boolean {
    return this.open[goal];
  }

  goalNamed(name: string): number {
    return this.goalsByName.get(name) as number;
  }

  newStepId(): string {
    return `${this.settings.name}.${++this.steps}`;
  }

  reportClear(goals: readonly number[], steps: number): void {
    const news: News = { type: "clear", goals: goals.filter((goal) => this.clearSteps[goal] < steps), steps };
    if (news.goals.length === 0) return;
    this.receive(news);
    this.send(news);
  }

  reportTrace(goal: number, engine: EngineName, trace: Trace): void {
    this.open[goal] = false;
    this.send({ type: "trace", goal, engine, trace });
  }

  /** Which goals a proof settles is for the checker to say, not the engine. */
  reportProof(proof: Omit<ProofMessage, "type" | "goals" | "checkSeconds">): void {
    const started = performance.now();
    const steps = proof.steps.filter(({ id }) => !this.checker.has(id));
    try {
      const names = [...steps, proof.invariant].flatMap((step) => this.checker.check(step));
      const goals = names.map((name) => this.goalNamed(name));
      for (const goal of goals) this.open[goal] = false;
      this.send({
        ...proof,
        type: "proof",
        steps,
        goals,
        checkSeconds: (performance.now() - started) / 1000,
      });
    } catch (error) {
      if (!(error instanceof CertificateError)) throw error;
      throw new Error(`the checker rejected a certificate from ${proof.engine}: ${error.message}`);
    }
  }
}
