/** The trace file: the free choices of a run, by name. docs/evidence.md gives the format. */
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError } from "../../core/diagnostic.js";
import { initialValues } from "../../core/initial.js";
import type { Witness } from "../../core/result.js";
import { showSort } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import type { Trace } from "../../core/trace.js";
import { fitsSort, type Value, zeroValue } from "../../core/value.js";
import { MAX_FILE_BYTES, plainBytes } from "../../formats/scanner.js";
import type { Origin } from "./origin.js";

const FORMAT = "wireproof-trace";
const VERSION = 1;

type SavedValue = number | string | { readonly rest: SavedValue; readonly at: readonly SavedValue[][] };
type SavedVariable = readonly [name: string, sort: string];

export interface TraceFile {
  readonly origin: unknown;
  readonly property: string;
  /** The trace shows an attempt that passes, and not the property's witness. */
  readonly example: boolean;
  readonly loop?: number;
  /** Only the states that have no initial value. */
  readonly states: readonly SavedVariable[];
  readonly initial: readonly SavedValue[];
  readonly inputs: readonly SavedVariable[];
  readonly steps: readonly (readonly SavedValue[])[];
}

function saveValue(value: Value): SavedValue {
  if (typeof value !== "bigint") {
    return { rest: saveValue(value.fallback), at: [...value.entries].map((entry) => entry.map(saveValue)) };
  }
  return value <= 0xffffffffn ? Number(value) : `0x${value.toString(16)}`;
}

/** Follows the nesting of `saved` no deeper than that of `sort`. Undefined when the two do not agree. */
function loadValue(sort: Term["sort"], saved: SavedValue): Value | undefined {
  if (sort.kind !== "array") {
    if (saved === 0 || saved === 1) return saved === 0 ? 0n : 1n;
    const valid = typeof saved === "string" ? /^0x[\da-f]+$/.test(saved) : Number.isSafeInteger(saved);
    return valid ? BigInt(saved as string | number) : undefined;
  }
  if (typeof saved !== "object" || !isTable(saved?.at)) return undefined;
  const fallback = loadValue(sort.element, saved.rest);
  const entries = new Map<bigint, Value>();
  for (const [savedIndex, savedWord] of saved.at) {
    const [index, word] = [loadValue(sort.index, savedIndex), loadValue(sort.element, savedWord)];
    if (typeof index !== "bigint" || word === undefined) return undefined;
    entries.set(index, word);
  }
  return fallback === undefined ? undefined : { fallback, entries };
}

function isTable(value: unknown): boolean {
  return Array.isArray(value) && value.every(Array.isArray);
}

function describe({ name, sort }: Term): SavedVariable {
  return [name, showSort(sort)];
}

function freeStates(system: TransitionSystem): Term[] {
  return system.states.filter(({ init }) => init === undefined).map(({ variable }) => variable);
}

export function traceText(
  { design: { system }, property, trace }: Witness,
  origin: Origin,
  example: boolean,
): string {
  const head = {
    format: FORMAT,
    version: VERSION,
    origin,
    property: property.name,
    example,
    loop: trace.loop,
    states: freeStates(system).map(describe),
    initial: trace.initial.filter((_, place) => system.states[place].init === undefined).map(saveValue),
    inputs: system.inputs.map(describe),
  };
  const fields = Object.entries(head).flatMap(([key, value]) =>
    value === undefined ? [] : [`"${key}": ${JSON.stringify(value)}`],
  );
  const steps = trace.inputs.map((values) => JSON.stringify(values.map(saveValue)));
  return `{\n${fields.join(",\n")},\n"steps": [\n${steps.join(",\n")}\n]\n}\n`;
}

export function parseTraceFile(bytes: Uint8Array, file: string): TraceFile {
  let saved: (TraceFile & { readonly format?: unknown; readonly version?: unknown }) | null;
  try {
    saved = JSON.parse(plainBytes(bytes).toString());
  } catch {
    throw new InputError("the trace is damaged or cut short: it is not valid JSON", { file });
  }
  if (saved?.format !== FORMAT) throw new InputError("this is not a Wireproof trace", { file });
  if (saved.version !== VERSION) {
    const message = `the trace has format version ${JSON.stringify(saved.version)}; this release reads version ${VERSION}, so use a newer one`;
    throw new InputError(message, { file });
  }
  const { property, states, initial, inputs, steps } = saved;
  if (typeof property !== "string" || ![states, [initial], inputs, steps].every(isTable)) {
    throw new InputError("the trace is damaged: a field is missing or has the wrong type", { file });
  }
  return saved;
}

/** The trace file as a comment for a waveform, which then needs no other file. */
export function traceComment(text: string): string {
  const encoded = gzipSync(text, { level: 1 }).toString("base64");
  return `${FORMAT}\n${encoded.replace(/.{100}(?=.)/g, "$&\n")}`;
}

export function parseTraceComment(comments: readonly string[], file: string): TraceFile {
  const comment = comments.find((text) => text.startsWith(`${FORMAT} `));
  if (comment === undefined) {
    throw new InputError("this waveform does not carry a Wireproof trace, so it cannot be checked", { file });
  }
  let bytes: Buffer;
  try {
    bytes = gunzipSync(Buffer.from(comment.slice(FORMAT.length), "base64"), {
      maxOutputLength: MAX_FILE_BYTES,
    });
  } catch {
    throw new InputError("the waveform is damaged: the trace in its comment cannot be unpacked", { file });
  }
  return parseTraceFile(bytes, file);
}

/**
 * For each of `variables`, its column in the file: by name or, as generated names may change between releases,
 * by position. Failing both, a variable that the user has not `named` may be absent (-1), as a later front end
 * may add some. Any matching is sound, since the trace is replayed afterwards.
 */
function columnsFor(
  variables: readonly Term[],
  saved: readonly SavedVariable[],
  named: ReadonlySet<Term>,
): number[] | undefined {
  const unused = new Map<string, number[]>();
  for (let column = saved.length - 1; column >= 0; column--) {
    const key = JSON.stringify(saved[column]);
    if (!unused.get(key)?.push(column)) unused.set(key, [column]);
  }
  const byName = variables.map((variable) => unused.get(JSON.stringify(describe(variable)))?.pop() ?? -1);
  if (!byName.includes(-1)) return byName;
  const sameSorts =
    variables.length === saved.length &&
    variables.every(({ sort }, column) => showSort(sort) === saved[column][1]);
  if (sameSorts) return variables.map((_, column) => column);
  return variables.some((variable, place) => byName[place] < 0 && named.has(variable)) ? undefined : byName;
}

/** The saved run as a trace of `system`. Whether it shows anything is still to be checked. */
export function traceOn(system: TransitionSystem, saved: TraceFile, file: string): Trace {
  const named = new Set(system.signals.map(({ term }) => term));
  const loader = (variables: readonly Term[], declared: readonly SavedVariable[], what: string) => {
    const columns = columnsFor(variables, declared, named);
    if (columns === undefined) {
      throw new InputError(`the trace is for another design: its ${what} are not those of ${system.name}`, {
        file,
      });
    }
    return (row: readonly SavedValue[]): Value[] =>
      variables.map(({ name, sort }, place) => {
        const value = columns[place] < 0 ? zeroValue(sort) : loadValue(sort, row[columns[place]]);
        if (value !== undefined && fitsSort(sort, value)) return value;
        throw new InputError(`the trace is damaged: a value of ${name} is missing or does not fit`, { file });
      });
  };
  const inputs = saved.steps.map(loader(system.inputs, saved.inputs, "inputs"));
  const free = freeStates(system);
  const start = loader(free, saved.states, "uninitialised states")(saved.initial);
  const given = new Map<Term, Value>(free.map((variable, place) => [variable, start[place]]));
  for (const [place, value] of inputs[0]?.entries() ?? []) given.set(system.inputs[place], value);
  return { initial: initialValues(system, given), inputs, loop: saved.loop };
}
