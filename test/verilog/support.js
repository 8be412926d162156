import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { initialValues } from "../../src/core/initial.js";
import { bitCount } from "../../src/core/sort.js";
import { replay } from "../../src/core/trace.js";
import { subterms } from "../../src/core/traverse.js";
import { elementAt, zeroValue } from "../../src/core/value.js";
import { readVerilog } from "../../src/verilog/read.js";
import { YosysSession } from "../../src/verilog/yosys/session.js";
import { scratch } from "../support/scratch.js";

/** One Yosys for all the designs of a test file. */
export const session = new YosysSession({});
afterAll(() => session.close());

/** The scripts that Yosys was given, so that a test can tell which reader took its design. */
export const runs = vi.spyOn(session, "run");

export function lastReader() {
  return runs.mock.lastCall[0].script.split(" ")[0];
}

/** Reads one text, or files given by name, of which those ending in .v or .sv are the sources. */
export function designOf(source, options = {}) {
  const files = typeof source === "string" ? { "design.sv": source } : source;
  const folder = scratch(files);
  const paths = Object.keys(files).filter((name) => /\.s?v$/.test(name));
  return readVerilog(
    paths.map((name) => join(folder, name)),
    { session, ...options },
  );
}

/** A line that only `read_verilog` accepts, so that a module with it goes through that reader. */
export const CLASSIC = "wire classic_only = $anyseq + 1'b0;";

/** The error that reading gives. */
export function errorOf(source, options) {
  return designOf(source, options).then(
    () => Promise.reject(new Error("the design was accepted")),
    (error) => (error.name === "InputError" ? error : Promise.reject(error)),
  );
}

export function signalOf(system, name) {
  return system.signals.find(({ path }) => path.slice(1).join(".") === name);
}

/** Runs the system on inputs given by name for each step, with `other(variable)` for all that is left free. */
export function simulate(system, steps, other = ({ sort }) => zeroValue(sort)) {
  const inputs = steps.map((step) => {
    const given = new Map(
      Object.entries(step).map(([name, value]) => [signalOf(system, name).term, BigInt(value)]),
    );
    return system.inputs.map((input) => given.get(input) ?? other(input));
  });
  const start = new Map(system.inputs.map((input, place) => [input, inputs[0][place]]));
  for (const { variable, init } of system.states)
    if (init === undefined) start.set(variable, other(variable));
  const rows = [];
  for (const valueAt of replay(system, { initial: initialValues(system, start), inputs })) {
    rows.push(
      Object.fromEntries(system.signals.map(({ path, term }) => [path.slice(1).join("."), valueAt(term)])),
    );
  }
  return rows;
}

function decode(sort, code) {
  if (sort.kind !== "array") return code;
  const width = bitCount(sort.element);
  const word = (_, index) => [BigInt(index), BigInt.asUintN(width, code >> BigInt(index * width))];
  return { fallback: 0n, entries: new Map(Array.from({ length: 2 ** bitCount(sort.index) }, word)) };
}

function* assignments(variables) {
  const total = variables.reduce((sum, { sort }) => sum + bitCount(sort), 0);
  if (total > 16) throw new Error(`${total} free bits are too many to enumerate`);
  for (let code = 0n; code < 1n << BigInt(total); code++) {
    let rest = code;
    yield variables.map((variable) => {
      const value = decode(variable.sort, BigInt.asUintN(bitCount(variable.sort), rest));
      rest >>= BigInt(bitCount(variable.sort));
      return [variable, value];
    });
  }
}

function keyOf([{ sort }, value]) {
  if (sort.kind !== "array") return value;
  return Array.from({ length: 2 ** bitCount(sort.index) }, (_, index) => elementAt(value, BigInt(index)));
}

/** The first step at which `target` can be true, or null if it never can, by a search of all states. */
export function firstStep(system, target) {
  const byVariable = new Map(system.states.map((state) => [state.variable, state]));
  const roots = new Set([target, ...system.constraints.map(({ holds }) => holds)]);
  const variables = new Set();
  for (const root of roots) {
    for (const variable of subterms([root]).filter(({ op }) => op === "var")) {
      variables.add(variable);
      const { init, next } = byVariable.get(variable) ?? {};
      for (const term of [init, next]) if (term !== undefined) roots.add(term);
    }
  }
  const states = system.states.filter(({ variable }) => variables.has(variable));
  const inputs = [...assignments(system.inputs.filter((input) => variables.has(input)))];
  const seen = new Set();
  let frontier = [
    ...assignments(states.filter(({ init }) => init === undefined).map(({ variable }) => variable)),
  ];
  for (let step = 0; frontier.length > 0; step++) {
    const following = [];
    for (const state of frontier) {
      for (const input of inputs) {
        const values = new Map([...state, ...input]);
        const valueAt = evaluator((term) => values.get(term) ?? valueAt(byVariable.get(term).init));
        if (!system.constraints.every(({ holds }) => valueAt(holds) === 1n)) continue;
        if (valueAt(target) === 1n) return step;
        const next = states.map(({ variable, next }) => [variable, valueAt(next)]);
        const key = next.map(keyOf).join();
        if (!seen.has(key)) following.push(next);
        seen.add(key);
      }
    }
    frontier = following;
  }
  return null;
}

/** For each property, by its name below the top module, the first step of a witness or null. */
export function outcomes({ system }) {
  return Object.fromEntries(
    system.properties.map(({ name, target }) => [
      name.slice(system.name.length + 1),
      firstStep(system, target),
    ]),
  );
}
