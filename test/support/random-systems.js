/** Small random transition systems, and their verdicts by listing every state. */
import { evaluator } from "../../src/core/evaluate.js";
import { BOOL, bitCount, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { substitution } from "../../src/core/traverse.js";
import { elementAt, sameValue } from "../../src/core/value.js";

export function systemOf(terms, parts) {
  const empty = { name: "top", terms, inputs: [], states: [], constraints: [], fairness: [], signals: [] };
  return { ...empty, ...parts };
}

/**
 * Has constraints, free and dependent initial values, and twin registers for the simplifiers to merge. The
 * witnesses of its properties are finite, or `infinite`, or with `infinite: "too"` of both kinds.
 */
export function randomSystem(random, { infinite = false } = {}) {
  const terms = new Terms();
  const pick = (choices) => choices[random(choices.length)];
  const word = bitVector(2 + random(2));
  const inputs = Array.from({ length: 1 + random(2) }, () => terms.variable("input", BOOL));
  const flags = Array.from({ length: 2 + random(3) }, () => terms.variable("flag", BOOL));
  const counter = terms.variable("counter", word);
  const constant = () => terms.constant(word, BigInt(random(8)));
  const condition = (depth, leaves = [...inputs, ...flags, ...flags, undefined]) => {
    if (depth === 0) {
      const leaf = pick(leaves) ?? terms.binary(pick(["eq", "ult"]), counter, constant());
      return random(2) ? leaf : terms.not(leaf);
    }
    return terms.binary(
      pick(["and", "and", "or", "xor"]),
      condition(depth - 1, leaves),
      condition(random(depth), leaves),
    );
  };
  const start = (place) =>
    pick([
      terms.false,
      terms.false,
      terms.true,
      undefined,
      condition(0, [...inputs, ...flags.slice(0, place)]),
    ]);
  const states = flags.map((variable, place) => ({
    variable,
    init: start(place),
    next: condition(random(3)),
  }));
  const step = terms.ite(
    condition(1),
    terms.add(counter, terms.constant(word, 1n)),
    pick([counter, counter, constant()]),
  );
  states.push({ variable: counter, init: random(6) ? terms.constant(word, 0n) : undefined, next: step });
  const twin = terms.variable("twin", BOOL);
  const twinNext = substitution(terms, new Map([[flags[0], twin]]))(states[0].next);
  states.push({ variable: twin, init: states[0].init, next: twinNext });
  flags.push(twin);
  const assumptions = (count, make) =>
    Array.from({ length: count }, (_, place) => ({ name: `a${place}`, holds: make() }));
  const rare = () =>
    terms.and(terms.and(condition(1), condition(0)), pick([terms.eq(counter, constant()), condition(1)]));
  const properties = Array.from({ length: 1 + random(4) }, (_, place) => ({
    kind: "assert",
    name: `p${place}`,
    ...(infinite
      ? {
          target: infinite === "too" ? rare() : terms.false,
          recurring: Array.from({ length: random(3) }, () => pick([rare(), condition(1)])),
        }
      : { target: rare() }),
  }));
  return systemOf(terms, {
    inputs,
    states,
    constraints: assumptions(random(3), () => terms.or(condition(1), condition(0))),
    fairness: assumptions(infinite ? random(3) : 0, () => condition(0)),
    properties,
  });
}

const numbersOf = (sort) => Array.from({ length: 2 ** bitCount(sort) }, (_, value) => BigInt(value));

function valuesOf(sort) {
  if (sort.kind !== "array") return numbersOf(sort);
  const lists = valuations(numbersOf(sort.index).map(() => ({ sort: sort.element })));
  return lists.map((words) => ({
    fallback: 0n,
    entries: new Map(words.map((word, at) => [BigInt(at), word])),
  }));
}

function valuations(variables) {
  return variables.reduce(
    (partial, { sort }) => partial.flatMap((values) => valuesOf(sort).map((value) => [...values, value])),
    [[]],
  );
}

/** Every step that some run takes, with the number of steps before it in the shortest such run. */
function reachableSteps({ inputs, states, constraints }) {
  const variables = states.map(({ variable }) => variable);
  const wordsOf = (value, place) =>
    typeof value === "bigint"
      ? value
      : numbersOf(variables[place].sort.index).map((at) => elementAt(value, at));
  const keyOf = (state) => String(state.map(wordsOf));
  const stepsFrom = (state, depth) =>
    valuations(inputs).flatMap((given) => {
      const values = new Map(
        [...variables, ...inputs].map((variable, place) => [variable, [...state, ...given][place]]),
      );
      const at = evaluator((variable) => values.get(variable));
      const starts = states.every(
        ({ variable, init }) => init === undefined || sameValue(init.sort, at(init), at(variable)),
      );
      if ((depth === 0 && !starts) || constraints.some(({ holds }) => at(holds) === 0n)) return [];
      const successor = states.map(({ next }) => at(next));
      return [{ at, depth, from: keyOf(state), to: keyOf(successor), successor }];
    });
  const steps = valuations(variables).flatMap((state) => stepsFrom(state, 0));
  const visited = new Set();
  for (const { successor, to, depth } of steps) {
    if (!visited.has(to)) steps.push(...stepsFrom(successor, depth + 1));
    visited.add(to);
  }
  return steps;
}

/** Emerson and Lei's fixpoint: keeps the steps from which every condition can be met again. */
function hasFairCycle(steps, conditions) {
  for (let kept = steps, before = -1; ; ) {
    if (kept.length === before) return before > 0;
    before = kept.length;
    for (const condition of conditions) {
      const leads = new Set(kept.filter(({ at }) => at(condition) === 1n).map(({ from }) => from));
      for (let size = -1; size < leads.size; ) {
        size = leads.size;
        for (const { from, to } of kept) if (leads.has(to)) leads.add(from);
      }
      kept = kept.filter(({ to }) => leads.has(to));
    }
  }
}

/** By property: the last step of its shortest witness (0 for any infinite one), or undefined if it has none. */
export function explicitDepths(system) {
  const steps = reachableSteps(system);
  const fair = [system.terms.true, ...system.fairness.map(({ holds }) => holds)];
  return system.properties.map(({ target, recurring }) => {
    const finite = steps.find(({ at }) => at(target) === 1n)?.depth;
    if (recurring === undefined || finite !== undefined) return finite;
    return hasFairCycle(steps, [...fair, ...recurring]) ? 0 : undefined;
  });
}
