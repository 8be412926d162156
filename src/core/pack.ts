/** A transition system as plain data, to cross to another thread. Only what decides verdicts is kept. */
import { type Sort, showSort } from "./sort.js";
import type { Assumption, Property, TransitionSystem } from "./system.js";
import { OPERATORS, type Term, Terms } from "./term.js";
import { subterms } from "./traverse.js";

/** Terms are named by their place in `code`. */
export interface PackedSystem {
  /** For each term: operator, sort, number of arguments, the arguments. */
  readonly code: Int32Array;
  readonly sorts: readonly Sort[];
  /** The values of constants and extracts, and the names of applied functions, in order. */
  readonly details: readonly (bigint | string)[];
  readonly inputs: readonly number[];
  /** Variable, next, and the initial value or -1. */
  readonly states: readonly number[];
  readonly constraints: readonly number[];
  readonly fairness: readonly number[];
  readonly properties: readonly {
    kind: Property["kind"];
    name: string;
    target: number;
    recurring?: number[];
  }[];
}

function rootsOf(system: TransitionSystem): Term[] {
  return [
    ...system.inputs,
    ...system.states.flatMap(({ variable, next, init }) => [variable, next, init ?? next]),
    ...[...system.constraints, ...system.fairness].map(({ holds }) => holds),
    ...system.properties.flatMap(({ target, recurring = [] }) => [target, ...recurring]),
  ];
}

export function packSystem(system: TransitionSystem): PackedSystem {
  const places = new Int32Array(system.terms.all.length);
  const placeOf = (term: Term): number => places[term.id];
  const sortPlaces = new Map<string | number, number>();
  const sorts: Sort[] = [];
  const details: (bigint | string)[] = [];
  const terms = subterms(rootsOf(system));
  const code = new Int32Array(terms.reduce((words, { args }) => words + 3 + args.length, 0));
  let count = 0;
  let end = 0;
  for (const term of terms) {
    places[term.id] = count++;
    const sortKey = term.sort.kind === "bv" ? term.sort.width : showSort(term.sort);
    if (!sortPlaces.has(sortKey)) sortPlaces.set(sortKey, sorts.push(term.sort) - 1);
    code[end++] = OPERATORS.indexOf(term.op);
    code[end++] = sortPlaces.get(sortKey) as number;
    code[end++] = term.args.length;
    for (const arg of term.args) code[end++] = places[arg.id];
    if (term.op === "const" || term.op === "extract") details.push(term.value);
    if (term.op === "apply") details.push(term.name);
  }
  return {
    code,
    sorts,
    details,
    inputs: system.inputs.map(placeOf),
    states: system.states.flatMap(({ variable, next, init }) => [
      placeOf(variable),
      placeOf(next),
      init === undefined ? -1 : placeOf(init),
    ]),
    constraints: system.constraints.map(({ holds }) => placeOf(holds)),
    fairness: system.fairness.map(({ holds }) => placeOf(holds)),
    properties: system.properties.map(({ kind, name, target, recurring }) => ({
      kind,
      name,
      target: placeOf(target),
      recurring: recurring?.map(placeOf),
    })),
  };
}

function unpackTerms(terms: Terms, { code, sorts, details }: PackedSystem): Term[] {
  const all: Term[] = [];
  let detail = 0;
  for (let next = 0; next < code.length; ) {
    const op = OPERATORS[code[next++]];
    const sort = sorts[code[next++]];
    const args = new Array<Term>(code[next++]);
    for (let place = 0; place < args.length; place++) args[place] = all[code[next++]];
    const value = op === "const" || op === "extract" ? (details[detail++] as bigint) : 0n;
    const name = op === "apply" ? (details[detail++] as string) : "";
    all.push(
      op === "var" ? terms.variable(name, sort) : terms.rebuild({ id: 0, op, sort, args, value, name }, args),
    );
  }
  return all;
}

export function unpackSystem(packed: PackedSystem): TransitionSystem {
  const terms = new Terms();
  const all = unpackTerms(terms, packed);
  const assumption = (place: number): Assumption => ({ name: "", holds: all[place] });
  return {
    name: "",
    terms,
    inputs: packed.inputs.map((place) => all[place]),
    states: Array.from({ length: packed.states.length / 3 }, (_, state) => {
      const [variable, next, init] = packed.states.slice(3 * state, 3 * state + 3);
      return { variable: all[variable], next: all[next], init: init < 0 ? undefined : all[init] };
    }),
    constraints: packed.constraints.map(assumption),
    fairness: packed.fairness.map(assumption),
    properties: packed.properties.map(({ kind, name, target, recurring }) => ({
      kind,
      name,
      target: all[target],
      recurring: recurring?.map((place) => all[place]),
    })),
    signals: [],
  };
}
