/**
 * A property as plain Verilog that watches the simulated design. It is the property's logic back to the nearest
 * signals that the simulator has, with its own copy of the registers that only the model has.
 */
import { bitCount, type Sort } from "../../../core/sort.js";
import type { State, TransitionSystem } from "../../../core/system.js";
import type { Term } from "../../../core/term.js";
import { type ArrayValue, elementAt, type Value } from "../../../core/value.js";
import type { Probe } from "./probes.js";
import { expression, literal, rangeOf, wordExpression } from "./syntax.js";

/** A memory that only the model has is copied word by word in every cycle, so it may have this many index bits. */
const MAX_INDEX_BITS = 12;

export interface Monitor {
  readonly declarations: string[];
  /** Statements that compute the current value of every term. */
  readonly evaluate: string[];
  /** Statements that move its registers to the next cycle. */
  readonly advance: string[];
  /** The inputs of the model that it reads and that are no signal of the design. */
  readonly inputs: Term[];
  readonly states: State[];
}

export function nameOf(term: Term): string {
  return `t${term.id}`;
}

function wordAt(memory: string, index: string, first = 0): string {
  return first === 0 ? `${memory}[${index}]` : `${memory}[$signed({1'b0, ${index}}) + ${first}]`;
}

/** Statements that fill the memory `name`, whose addresses start at `first`. A large one gets only `indices`. */
export function assignArray(
  name: string,
  sort: Sort,
  value: Value,
  indices: readonly bigint[] = [],
  first = 0,
): string[] {
  if (sort.kind !== "array") return [];
  const array = value as ArrayValue;
  const word = (content: Value): string => literal(sort.element, content as bigint);
  const small = bitCount(sort.index) <= MAX_INDEX_BITS;
  const fill = `for (word = 0; word < ${2 ** bitCount(sort.index)}; word = word + 1) ${wordAt(name, "word", first)} = ${word(array.fallback)};`;
  const listed = small ? [...array.entries.keys()] : indices;
  return [
    ...(small ? [fill] : []),
    ...listed.map((index) => `${name}[${index + BigInt(first)}] = ${word(elementAt(array, index))};`),
  ];
}

function isExpressible(term: Term, observed: boolean, isState: boolean): boolean {
  const { op, sort, args } = term;
  if (sort.kind !== "array") return observed || op !== "eq" || args[0].sort.kind !== "array";
  if (sort.element.kind === "array") return false;
  return observed || op !== "var" || (isState && bitCount(sort.index) <= MAX_INDEX_BITS);
}

function addArray(monitor: Monitor, term: Term, probe: Probe | undefined, state: State | undefined): void {
  if (term.sort.kind !== "array") return;
  const { index, element } = term.sort;
  const name = nameOf(term);
  const storage = probe?.reference ?? (state && `${name}_words`);
  const word = storage
    ? wordAt(storage, "index", probe?.signal.firstAddress)
    : wordExpression(term, term.args.map(nameOf));
  if (state !== undefined) {
    const size = 2 ** bitCount(index);
    monitor.declarations.push(`reg ${rangeOf(element)}${storage} [0:${size - 1}];`);
    monitor.advance.push(
      `for (word = 0; word < ${size}; word = word + 1) ${storage}[word] <= ${nameOf(state.next)}(word);`,
    );
  }
  monitor.declarations.push(
    `function ${rangeOf(element)}${name}(input ${rangeOf(index)}index); ${name} = ${word}; endfunction`,
  );
}

/** Undefined if the logic compares whole arrays, or needs a large array that the simulator does not have. */
export function buildMonitor(
  system: TransitionSystem,
  roots: readonly Term[],
  observed: ReadonlyMap<Term, Probe>,
): Monitor | undefined {
  const states = new Map(system.states.map((state) => [state.variable, state]));
  const cone = new Set(roots);
  for (const term of cone) {
    if (observed.has(term)) continue;
    for (const arg of term.args) cone.add(arg);
    cone.add(states.get(term)?.next ?? term);
  }
  const monitor: Monitor = { declarations: [], evaluate: [], advance: [], inputs: [], states: [] };
  for (const term of [...cone].sort((a, b) => a.id - b.id)) {
    const probe = observed.get(term);
    const state = probe === undefined ? states.get(term) : undefined;
    if (!isExpressible(term, probe !== undefined, state !== undefined)) return undefined;
    if (state !== undefined) monitor.states.push(state);
    if (term.sort.kind === "array") {
      addArray(monitor, term, probe, state);
      continue;
    }
    const name = nameOf(term);
    monitor.declarations.push(`reg ${rangeOf(term.sort)}${name};`);
    if (probe !== undefined) monitor.evaluate.push(`${name} = ${probe.reference};`);
    else if (state !== undefined) monitor.advance.push(`${name} <= ${nameOf(state.next)};`);
    else if (term.op === "var") monitor.inputs.push(term);
    else monitor.evaluate.push(`${name} = ${expression(term, term.args.map(nameOf))};`);
  }
  return monitor;
}
