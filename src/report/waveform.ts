/** Turns a witness into plain rows of values, which the terminal table and the HTML viewer both show. */
import type { Witness } from "../core/result.js";
import { bitCount } from "../core/sort.js";
import type { Signal, TransitionSystem } from "../core/system.js";
import type { Term } from "../core/term.js";
import { type ArrayValue, elementAt, type Value } from "../core/value.js";
import { stepName } from "./outcome.js";
import { rankSignals } from "./relevance.js";
import { sample } from "./sample.js";
import { printable } from "./text.js";
import type { Wave, Waveform } from "./viewer/model.js";

export interface WaveformLimits {
  readonly signals: number;
  /** Whether signals outside the property's cone may fill the rows that are left. */
  readonly beyondCone: boolean;
  readonly wordsPerMemory: number;
  /** How many operators may be evaluated, over all steps. */
  readonly work: number;
}

/** Read ports that are followed for each memory. */
const MAX_PORTS = 8;

function wave(name: string, width: number, history: readonly Value[]): Omit<Wave, "near"> {
  const times: number[] = [];
  const values: string[] = [];
  for (const [step, value] of history.entries()) {
    if (step > 0 && value === history[step - 1]) continue;
    times.push(step);
    values.push((value as bigint).toString(16));
  }
  return { name, width, times, values };
}

/** The address terms with which the design reads each of `memories`. */
function readPorts(system: TransitionSystem, memories: readonly Term[]): Map<Term, Term[]> {
  const ports = new Map(memories.map((memory) => [memory, [] as Term[]]));
  for (const { op, args } of memories.length > 0 ? system.terms.all : []) {
    const addresses = op === "read" ? ports.get(args[0]) : undefined;
    if (addresses !== undefined && addresses.length < MAX_PORTS) addresses.push(args[1]);
  }
  return ports;
}

/** The words of a memory that are worth a row: those read last, then those that hold something of their own. */
function wordsToShow(history: readonly ArrayValue[], reads: readonly Value[][], limit: number): bigint[] {
  const words = new Set<bigint>();
  for (let step = history.length - 1; step >= 0 && words.size < limit; step--) {
    for (const port of reads) words.add(port[step] as bigint);
  }
  for (const address of history[history.length - 1].entries.keys()) words.add(address);
  return [...words].slice(0, limit).sort((a, b) => Number(a - b));
}

function nameOf({ path }: Signal, system: TransitionSystem): string {
  return printable((path.length > 1 && path[0] === system.name ? path.slice(1) : path).join("."));
}

function enumerationOf({ enumeration }: Signal): Pick<Wave, "names"> {
  if (enumeration === undefined) return {};
  const names = [...enumeration].map(([value, name]) => [value.toString(16), printable(name)]);
  return { names: Object.fromEntries(names) };
}

/** `statement` is the property's source text, if there is any. */
export function waveformOf(witness: Witness, statement: string, limits: WaveformLimits): Waveform {
  const { property, trace } = witness;
  const { system } = witness.design;
  const { near, rest } = rankSignals(system, property, statement);
  const candidates = limits.beyondCone || near.length === 0 ? [...near, ...rest] : near;
  // A memory takes many rows, so it follows the other signals of its group.
  const rank = (signal: Signal, place: number): number =>
    (place < near.length ? 0 : 2) + Number(signal.term.sort.kind === "array");
  const signals = candidates
    .slice(0, limits.signals)
    .map((signal, place) => ({ signal, rank: rank(signal, place) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ signal }) => signal);
  const terms = signals.map(({ term }) => term);
  const memories = terms.filter(({ sort }) => sort.kind === "array");
  const ports = readPorts(system, memories);
  const start = property.attemptStart;
  const wanted = [...(start ? [start] : []), ...terms, ...[...ports.values()].flat()];
  const samples = sample(system, trace, wanted, limits.work);

  let omitted = candidates.length - signals.length;
  const waves = signals.flatMap((signal, place): Wave[] => {
    const { sort } = signal.term;
    const history = samples.get(signal.term);
    if (history === undefined || (sort.kind === "array" && sort.element.kind === "array")) {
      omitted++;
      return [];
    }
    const name = nameOf(signal, system);
    const shared = { near: place < near.length, ...enumerationOf(signal) };
    if (sort.kind !== "array") return [{ ...wave(name, bitCount(sort), history), ...shared }];
    const contents = history as ArrayValue[];
    const reads = (ports.get(signal.term) ?? []).map((port) => samples.get(port)).filter((port) => !!port);
    return wordsToShow(contents, reads, limits.wordsPerMemory).map((address) => {
      const word = contents.map((memory) => elementAt(memory, address));
      const declared = address + BigInt(signal.firstAddress ?? 0);
      return { ...wave(`${name}[${declared}]`, bitCount(sort.element), word), ...shared };
    });
  });
  const attemptStart = (start && samples.get(start)?.lastIndexOf(1n)) ?? -1;
  return {
    steps: trace.inputs.length,
    stepName: stepName(system),
    loop: trace.loop,
    attemptStart: attemptStart < 0 ? undefined : attemptStart,
    waves,
    omitted,
  };
}
