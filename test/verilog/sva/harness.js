/** Compiles assertions over one-bit signals without Yosys, and runs their monitors under every guess. */
import { evaluator } from "../../../src/core/evaluate.js";
import { BOOL } from "../../../src/core/sort.js";
import { Terms } from "../../../src/core/term.js";
import { lex } from "../../../src/verilog/source/lexer.js";
import { lowerAssertions } from "../../../src/verilog/sva/lower.js";
import { addMonitors } from "../../../src/verilog/sva/monitors.js";

export const SIGNALS = ["a", "b", "c", "reset", "tick"];

export function lower(text) {
  return lowerAssertions(lex(text, "m.sv"));
}

/** `items` are module items whose expressions are single signals, with or without a `!`. */
export function compile(items) {
  const { tokens, sites } = lower(`module m;\n${items}\nendmodule`);
  const text = tokens.map((token) => token.text).join(" ");
  const terms = new Terms();
  const values = new Map(SIGNALS.map((name) => [name, terms.variable(name, BOOL)]));
  for (const [name] of text.matchAll(/wireproof_sva_\d+_[hc]\d+/g)) {
    if (!values.has(name)) values.set(name, terms.variable(name, BOOL));
  }
  for (const [, name, expression] of text.matchAll(/(wireproof_sva_\d+_w\d+) = ([^;]*);/g)) {
    const [, nots, signal] = /^(!*)(\w+)$/.exec(expression.replace(/[ |()]/g, ""));
    const value = /^[01]$/.test(signal) ? terms.bool(signal === "1") : values.get(signal);
    values.set(name, nots.length % 2 === 1 ? terms.not(value) : value);
  }
  const design = {
    name: "m",
    terms,
    inputs: SIGNALS.map((name) => values.get(name)),
    states: [],
    constraints: [],
    fairness: [],
    properties: [],
    signals: [...values].map(([name, term]) => ({ path: ["m", name], term, role: "wire" })),
    clock: { path: ["m", "clk"], edge: "rising" },
  };
  return addMonitors(design, sites, { tickOf: () => terms.true, samples: "current" }).system;
}

/** Gives, for a state and a letter, each step that meets the constraints: its next state and `observed` there. */
export function stepper(system, observed) {
  const guesses = system.inputs.slice(SIGNALS.length);
  const known = new Map();
  const explore = (state, letter) => {
    const steps = new Map();
    for (let guess = 0; guess < 2 ** guesses.length; guess++) {
      const values = new Map([
        ...SIGNALS.map((name, place) => [system.inputs[place], letter[name]]),
        ...guesses.map((input, place) => [input, (guess >> place) & 1]),
        ...system.states.map(({ variable }, place) => [variable, state[place]]),
      ]);
      const evaluate = evaluator((variable) => BigInt(values.get(variable)));
      if (system.constraints.some(({ holds }) => evaluate(holds) === 0n)) continue;
      const next = system.states.map((entry) => evaluate(entry.next)).join("");
      const seen = observed.map((term) => evaluate(term) === 1n);
      steps.set(next + seen, { next, seen });
    }
    return [...steps.values()];
  };
  return (state, letter) => {
    const key = state + SIGNALS.map((name) => letter[name]);
    if (!known.has(key)) known.set(key, explore(state, letter));
    return known.get(key);
  };
}

/** The steps that the monitor can take on a lasso, as a map from each node to its edges. */
export function unfold(system, step, { letters, loop }) {
  const graph = new Map([[`0 ${"0".repeat(system.states.length)}`, []]]);
  for (const [node, edges] of graph) {
    const [index, state] = node.split(" ");
    const following = Number(index) + 1 < letters.length ? Number(index) + 1 : loop;
    for (const { next, seen } of step(state, letters[index])) {
      const to = `${following} ${next}`;
      edges.push({ to, seen });
      if (!graph.has(to)) graph.set(to, []);
    }
  }
  return graph;
}

/** Whether some infinite path sees each of the observations at `places` infinitely often. */
export function hasFairPath(graph, places) {
  let alive = new Set(graph.keys());
  for (let size = -1; size !== alive.size; ) {
    size = alive.size;
    for (const place of [undefined, ...places]) {
      const inside = alive;
      const good = ({ to, seen }) => inside.has(to) && (place === undefined || seen[place]);
      const reaching = new Set();
      for (let count = -1; count !== reaching.size; ) {
        count = reaching.size;
        for (const node of inside)
          if (graph.get(node).some((edge) => good(edge) || reaching.has(edge.to))) reaching.add(node);
      }
      alive = reaching;
    }
  }
  return alive.size > 0;
}
