/** A trace as a waveform, and the check that a waveform shows what the design does. */
import { InputError } from "../../core/diagnostic.js";
import { bitCount } from "../../core/sort.js";
import type { Signal, TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { replay, type Trace } from "../../core/trace.js";
import { subterms } from "../../core/traverse.js";
import { type ArrayValue, elementAt, type Value } from "../../core/value.js";
import type { VcdReader } from "../../formats/vcd/read.js";
import { type VcdVariable, VcdWriter, vcdName } from "../../formats/vcd/write.js";

/** Step k lasts from time k * PERIOD, the active edge of the clock, to the next. */
export const PERIOD = 10;
/** Of each memory, the words that were accessed last are shown, and at most this many. */
const SHOWN_WORDS = 1024;

/** Where a value comes from: a term, a word of an array term, or the clock when there is no term. */
interface Channel {
  readonly term?: Term;
  readonly index?: bigint;
}

/** For each of `memories`, the index terms of the reads and writes that may touch it. */
function addressTerms(system: TransitionSystem, memories: readonly Term[]): Map<Term, Set<Term>> {
  const { states, signals, properties, constraints } = system;
  const roots = [
    ...states.map(({ next }) => next),
    ...signals.map(({ term }) => term),
    ...properties.flatMap(({ target, recurring = [] }) => [target, ...recurring]),
    ...constraints.map(({ holds }) => holds),
  ];
  const addresses = new Map(memories.map((memory) => [memory, new Set<Term>()]));
  const sources = new Map<Term, readonly Term[]>();
  for (const term of subterms(roots)) {
    if (term.op === "read" || term.op === "write") {
      for (const memory of sources.get(term.args[0]) ?? []) addresses.get(memory)?.add(term.args[1]);
    }
    if (term.sort.kind !== "array" || term.op === "read") continue;
    const inherited = term.args.flatMap((arg) => (arg.sort.kind === "array" ? (sources.get(arg) ?? []) : []));
    sources.set(term, [...new Set(addresses.has(term) ? [term, ...inherited] : inherited)]);
  }
  return addresses;
}

/** For each memory among the signals, the addresses that the trace presents to it, in ascending order. */
export function accessedWords(
  system: TransitionSystem,
  trace: Trace,
  limit = SHOWN_WORDS,
): Map<Term, bigint[]> {
  const memories = system.signals
    .map(({ term }) => term)
    .filter(({ sort }) => sort.kind === "array" && sort.element.kind !== "array");
  if (memories.length === 0) return new Map();
  const ports = [...addressTerms(system, memories)].map(([memory, terms]) => ({
    memory,
    terms,
    seen: new Set<bigint>(),
  }));
  for (const valueAt of replay(system, trace)) {
    for (const { terms, seen } of ports) {
      for (const term of terms) {
        const address = valueAt(term) as bigint;
        seen.delete(address);
        seen.add(address);
      }
    }
  }
  return new Map(
    ports.map(({ memory, seen }) => [memory, [...seen].slice(-limit).sort((a, b) => (a < b ? -1 : 1))]),
  );
}

/** The variables of a trace's waveform. Signals that are the same term share a channel. */
class Layout {
  readonly variables: VcdVariable[] = [];
  readonly channels: Channel[] = [];
  /** By path, joined with spaces. */
  readonly byPath = new Map<string, VcdVariable>();
  private readonly repeats = new Map<string, number>();

  constructor(
    private readonly system: TransitionSystem,
    trace: Trace,
  ) {
    if (system.clock) this.add({ path: system.clock.path, role: "input" }, 1, this.channels.push({}) - 1);
    const words = accessedWords(system, trace);
    const shared = new Map<Term, number>();
    for (const signal of system.signals) {
      const { term, path } = signal;
      if (term.sort.kind !== "array") {
        const channel = shared.get(term) ?? this.channels.push({ term }) - 1;
        shared.set(term, channel);
        this.add(signal, bitCount(term.sort), channel);
        continue;
      }
      for (const index of words.get(term) ?? []) {
        const word = {
          ...signal,
          path: [...path.slice(0, -1), `${path.at(-1)}[${index + BigInt(signal.firstAddress ?? 0)}]`],
        };
        this.add(word, bitCount(term.sort.element), this.channels.push({ term, index }) - 1);
      }
    }
  }

  valueOf(channel: number, valueAt: (term: Term) => Value, time: number): bigint {
    const { term, index } = this.channels[channel];
    if (term === undefined)
      return time % PERIOD < PERIOD / 2 === (this.system.clock?.edge === "rising") ? 1n : 0n;
    return (index === undefined ? valueAt(term) : elementAt(valueAt(term) as ArrayValue, index)) as bigint;
  }

  private add({ path: given, role, range }: Omit<Signal, "term">, width: number, channel: number): void {
    const path = (given.length > 1 ? given : [this.system.name, ...given]).map(vcdName);
    // Signals of the same name are numbered from the second on.
    for (let key = path.join(" "); this.byPath.has(key); key = path.join(" ")) {
      const count = (this.repeats.get(key) ?? 1) + 1;
      this.repeats.set(key, count);
      path[path.length - 1] += `_${count}`;
    }
    const variable: VcdVariable = {
      path,
      type: role === "register" || role === "memory" ? "reg" : "wire",
      range: range && Math.abs(range[0] - range[1]) + 1 === width ? range : [width - 1, 0],
      channel,
    };
    this.variables.push(variable);
    this.byPath.set(path.join(" "), variable);
  }
}

/** The text of a VCD file, a step at a time. */
export function* waveform(system: TransitionSystem, trace: Trace, comment: string): Generator<string> {
  const layout = new Layout(system, trace);
  const writer = new VcdWriter(layout.variables);
  yield writer.header(comment);
  let time = 0;
  for (const valueAt of replay(system, trace)) {
    for (let channel = 0; channel < layout.channels.length; channel++) {
      writer.set(channel, layout.valueOf(channel, valueAt, time));
    }
    yield writer.flush(time);
    if (system.clock) {
      writer.set(0, layout.valueOf(0, valueAt, time + PERIOD / 2));
      yield writer.flush(time + PERIOD / 2);
    }
    time += PERIOD;
  }
  yield writer.flush(time);
}

/**
 * Throws unless the dump shows, at all times, the values that the design has on `trace`. Returns the names of
 * the dump's variables that the design does not have, and that therefore were not compared.
 */
export function compareWaveform(
  dump: VcdReader,
  file: string,
  system: TransitionSystem,
  trace: Trace,
): string[] {
  const layout = new Layout(system, trace);
  const unknown: string[] = [];
  const compared = dump.variables.flatMap(({ path, code }) => {
    const variable = layout.byPath.get(path.join(" "));
    if (variable === undefined) unknown.push(path.join("."));
    return variable === undefined ? [] : [{ path, code, channel: variable.channel }];
  });
  const end = trace.inputs.length * PERIOD;
  const moments = dump.moments();
  let moment = moments.next().value;
  let start = 0;
  for (const valueAt of replay(system, trace)) {
    if (moment?.time !== start) {
      throw new InputError(`the waveform is damaged or cut short: time ${start} is missing`, {
        file,
        line: moment?.line,
      });
    }
    for (; moment !== undefined && moment.time < start + PERIOD; moment = moments.next().value) {
      for (const { path, code, channel } of compared) {
        const [shown, actual] = [moment.values.get(code), layout.valueOf(channel, valueAt, moment.time)];
        if (shown === actual) continue;
        const difference = `in cycle ${start / PERIOD} it shows ${path.join(".")} as ${shown ?? "x"}, not ${actual}`;
        throw new InputError(`the waveform is damaged, or is for another design: ${difference}`, {
          file,
          line: moment.line,
        });
      }
    }
    start += PERIOD;
  }
  if (moment?.time !== end || !moments.next().done) {
    throw new InputError(`the waveform is damaged or cut short: it does not end at time ${end}`, { file });
  }
  return unknown;
}
