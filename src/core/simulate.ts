/**
 * Runs a transition system step by step. The terms are put in order once; Boolean gates then run from typed
 * arrays, and every other operator goes through the evaluator, but only when an operand has changed.
 */
import { applyOperator, evaluator } from "./evaluate.js";
import type { TransitionSystem } from "./system.js";
import type { Term } from "./term.js";
import type { Value } from "./value.js";

const AND = 0;
const OR = 1;
const XOR = 2;
const OTHER = 3;
const NOWHERE = -1;

/** The values at one step. Bit 0 is always 0. */
interface Frame {
  readonly bits: Uint8Array;
  readonly words: Value[];
}

/** Marks, by id, every term that the system mentions outside its initial values. */
function usedTerms({
  terms,
  states,
  constraints,
  fairness,
  properties,
  signals,
}: TransitionSystem): Uint8Array {
  const used = new Uint8Array(terms.all.length);
  for (const { next } of states) used[next.id] = 1;
  for (const { holds } of [...constraints, ...fairness]) used[holds.id] = 1;
  for (const { term } of signals) used[term.id] = 1;
  for (const { target, recurring = [], trigger, example, attemptStart } of properties) {
    for (const term of [target, ...recurring, trigger, example, attemptStart]) if (term) used[term.id] = 1;
  }
  for (let id = used.length - 1; id >= 0; id--) {
    if (used[id]) for (const arg of terms.all[id].args) used[arg.id] = 1;
  }
  return used;
}

export class Simulator {
  /** By term id. For a Bool, twice its place in `bits`, plus one if it is negated; else its place in `words`. */
  private readonly places: Int32Array;
  /** Four numbers an instruction: a gate, its bit and two operands; or OTHER and a term's id. */
  private readonly program: Int32Array;
  private bitCount = 1;
  private wordCount = 0;
  private previous: Frame | undefined;

  constructor(private readonly system: TransitionSystem) {
    const used = usedTerms(system);
    const places = new Int32Array(used.length).fill(NOWHERE);
    const program: number[] = [];
    const allocate = (term: Term): void => {
      places[term.id] = term.sort.kind === "bool" ? 2 * this.bitCount++ : this.wordCount++;
    };
    for (const input of system.inputs) allocate(input);
    for (const { variable } of system.states) allocate(variable);
    for (const term of system.terms.all) {
      const { id, op, args } = term;
      if (!used[id] || op === "var" || op === "apply" || args.some((arg) => places[arg.id] === NOWHERE))
        continue;
      const isBool = term.sort.kind === "bool";
      if (isBool && (op === "const" || op === "not")) {
        places[id] = op === "const" ? Number(term.value) : places[args[0].id] ^ 1;
        continue;
      }
      allocate(term);
      const gate = isBool ? ["and", "or", "xor"].indexOf(op) : -1;
      if (gate < 0) program.push(OTHER, id, 0, 0);
      else program.push(gate, places[id] >> 1, places[args[0].id], places[args[1].id]);
    }
    this.places = places;
    this.program = Int32Array.from(program);
  }

  /** Computes one step. The function that it returns gives any term's value there, also after later steps. */
  step(state: readonly Value[], inputs: readonly Value[]): (term: Term) => Value {
    const { program, system } = this;
    const bits = new Uint8Array(this.bitCount);
    const frame: Frame = { bits, words: new Array(this.wordCount) };
    for (let place = 0; place < system.states.length; place++) {
      this.store(frame, system.states[place].variable, state[place]);
    }
    for (let place = 0; place < system.inputs.length; place++)
      this.store(frame, system.inputs[place], inputs[place]);
    for (let at = 0; at < program.length; at += 4) {
      const left = program[at + 2];
      const right = program[at + 3];
      const a = bits[left >> 1] ^ (left & 1);
      const b = bits[right >> 1] ^ (right & 1);
      const code = program[at];
      if (code === AND) bits[program[at + 1]] = a & b;
      else if (code === OR) bits[program[at + 1]] = a | b;
      else if (code === XOR) bits[program[at + 1]] = a ^ b;
      else this.compute(frame, system.terms.all[program[at + 1]]);
    }
    this.previous = frame;
    let evaluate: ((term: Term) => Value) | undefined;
    return (term) => {
      if (this.has(term)) return this.load(frame, term);
      evaluate ??= evaluator((variable) => {
        if (!this.has(variable)) throw new Error(`${variable.name} is neither an input nor a state`);
        return this.load(frame, variable);
      });
      return evaluate(term);
    };
  }

  private compute(frame: Frame, term: Term): void {
    const { previous } = this;
    let changed = previous === undefined;
    const operands: Value[] = [];
    for (const arg of term.args) {
      const operand = this.load(frame, arg);
      changed ||= operand !== this.load(previous as Frame, arg);
      operands.push(operand);
    }
    this.store(frame, term, changed ? applyOperator(term, operands) : this.load(previous as Frame, term));
  }

  private has(term: Term): boolean {
    return term.id < this.places.length && this.places[term.id] !== NOWHERE;
  }

  private load({ bits, words }: Frame, term: Term): Value {
    const place = this.places[term.id];
    if (term.sort.kind !== "bool") return words[place];
    return bits[place >> 1] === (place & 1) ? 0n : 1n;
  }

  private store({ bits, words }: Frame, term: Term, value: Value): void {
    const place = this.places[term.id];
    if (term.sort.kind === "bool") bits[place >> 1] = value === 1n ? 1 : 0;
    else words[place] = value;
  }
}
