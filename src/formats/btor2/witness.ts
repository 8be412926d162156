/** The witness format of BTOR2. Values that it leaves out are zero. */
import { initialValues } from "../../core/initial.js";
import type { Witness } from "../../core/result.js";
import { bitCount, type Sort } from "../../core/sort.js";
import type { Design } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { elementAt, type Value, zeroValue } from "../../core/value.js";
import { quoted, Scanner } from "../scanner.js";
import { type Claim, propertyKey, readProperties } from "../witness.js";

/** Arrays with at most this many index bits are listed word by word; in larger ones `[*]` gives the rest. */
const LISTED_INDEX_BITS = 12;

function binary(sort: Sort, value: bigint): string {
  return value.toString(2).padStart(bitCount(sort), "0");
}

/** Each is the text between a variable's number and its name. */
function assignments(sort: Sort, value: Value, inner = false): string[] {
  if (sort.kind !== "array" || typeof value === "bigint") return [binary(sort, value as bigint)];
  const at = (index: string, word: Value): string[] =>
    assignments(sort.element, word, true).map((rest) => `[${index}] ${rest}`);
  const words = (indices: bigint[]): string[] =>
    indices.flatMap((index) => at(binary(sort.index, index), elementAt(value, index)));
  const bits = bitCount(sort.index);
  if (typeof value.fallback === "bigint" && bits <= LISTED_INDEX_BITS && value.fallback !== 0n) {
    return words(Array.from({ length: 2 ** bits }, (_, index) => BigInt(index)));
  }
  // An inner array gets a line even when it is all zero, or it would pass for one that `[*]` covers.
  const rest = value.fallback === 0n && !inner ? [] : at("*", value.fallback);
  return [...rest, ...words([...value.entries.keys()])];
}

function frame(
  mark: string,
  entries: readonly (readonly [place: number, variable: Term, value: Value])[],
): string {
  const lines = entries.flatMap(([place, { sort, name }, value]) =>
    assignments(sort, value).map((text) => `${place} ${text} ${name}${mark}\n`),
  );
  return `${mark}\n${lines.join("")}`;
}

/** The inputs of the file, and for each state without `next` its place and that of the input that feeds it. */
function layout({ system, declaredInputs = system.inputs.length }: Design) {
  const feeders = new Map(
    system.inputs.slice(declaredInputs).map((input, place) => [input, declaredInputs + place]),
  );
  const fed = system.states.flatMap(({ next }, state) => {
    const input = feeders.get(next);
    return input === undefined ? [] : [{ state, input }];
  });
  return { declared: system.inputs.slice(0, declaredInputs), fed };
}

export function* writeBtor2Witness({ design, property, trace }: Witness): Generator<string> {
  const { states } = design.system;
  const { declared, fed } = layout(design);
  yield `sat\n${propertyKey(design.system, property)}\n`;
  yield frame(
    "#0",
    states.flatMap(({ variable, init }, place) =>
      init ? [] : [[place, variable, trace.initial[place]] as const],
    ),
  );
  for (const [step, inputs] of trace.inputs.entries()) {
    if (step > 0 && fed.length > 0) {
      yield frame(
        `#${step}`,
        fed.map(({ state, input }) => [state, states[state].variable, trace.inputs[step - 1][input]]),
      );
    }
    yield frame(
      `@${step}`,
      declared.map((variable, place) => [place, variable, inputs[place]]),
    );
  }
  yield ".\n";
}

function parseBits(scanner: Scanner, text: string, sort: Sort): bigint {
  if (!/^[01]+$/.test(text) || text.length !== bitCount(sort)) {
    scanner.fail(`expected ${bitCount(sort)} binary digits, found ${quoted(text)}`);
  }
  return BigInt(`0b${text}`);
}

/** Reads the indices and the value of one line into `old`, whose maps belong to the reader and are changed. */
function readAssignment(scanner: Scanner, sort: Sort, old: Value): Value {
  const word = scanner.word();
  if (sort.kind !== "array" || typeof old === "bigint") return parseBits(scanner, word, sort);
  if (!/^\[.+\]$/.test(word)) scanner.fail(`expected an index in brackets, found ${quoted(word)}`);
  if (word === "[*]") return { ...old, fallback: readAssignment(scanner, sort.element, old.fallback) };
  const index = parseBits(scanner, word.slice(1, -1), sort.index);
  const element = readAssignment(scanner, sort.element, old.entries.get(index) ?? zeroValue(sort.element));
  (old.entries as Map<bigint, Value>).set(index, element);
  return old;
}

/** Reads the frame that begins with `mark`, if that comes next. */
function readFrame(scanner: Scanner, mark: string, variables: readonly Term[]): Map<Term, Value> {
  const values = new Map<Term, Value>();
  if (scanner.peek() !== mark[0]) return values;
  const found = scanner.word();
  if (found !== mark) scanner.fail(`expected the frame ${mark}, found ${quoted(found)}`);
  while (scanner.skipBlankLines(";") && /\d/.test(scanner.peek())) {
    const place = scanner.unsigned("a variable's number");
    const variable =
      variables[place] ?? scanner.fail(`the design has no ${mark[0] === "@" ? "input" : "state"} ${place}`);
    values.set(
      variable,
      readAssignment(scanner, variable.sort, values.get(variable) ?? zeroValue(variable.sort)),
    );
    scanner.restOfLine();
  }
  return values;
}

function readRun(scanner: Scanner, design: Design): Claim["run"] {
  const { system } = design;
  const { declared, fed } = layout(design);
  const variables = system.states.map(({ variable }) => variable);
  const inputs: Value[][] = [];
  let initial: Value[] = [];
  for (let step = 0; scanner.peek() !== "."; step++) {
    const states = readFrame(scanner, `#${step}`, variables);
    if (scanner.peek() !== "@") scanner.unexpected(`the frame @${step} or the "." that ends the witness`);
    const given = readFrame(scanner, `@${step}`, declared);
    inputs.push(system.inputs.map((input) => given.get(input) ?? zeroValue(input.sort)));
    if (step === 0) initial = initialValues(system, new Map([...states, ...given]));
    for (const { state, input } of step > 0 ? fed : []) {
      inputs[step - 1][input] = states.get(variables[state]) ?? inputs[step - 1][input];
    }
  }
  scanner.word();
  return { initial, inputs };
}

export function readBtor2Witness(bytes: Uint8Array, file: string, design: Design): Claim[] {
  const scanner = new Scanner(bytes, file);
  const claims: Claim[] = [];
  while (scanner.skipBlankLines(";") || claims.length === 0) {
    if (scanner.word() !== "sat") scanner.fail('a BTOR2 witness begins with "sat"');
    scanner.skipBlankLines(";");
    const properties = readProperties(scanner, design.system);
    scanner.skipBlankLines(";");
    claims.push({ properties, run: readRun(scanner, design) });
  }
  return claims;
}
