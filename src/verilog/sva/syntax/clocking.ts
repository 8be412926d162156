/** Finds the clock of an assertion (IEEE 1800, 16.14.6 and 16.16). */
import { InputError } from "../../../core/diagnostic.js";
import { closerOf, splitAt } from "../../source/brackets.js";
import { type Token, textOf } from "../../source/token.js";
import { PREFIX, type Site } from "../site.js";
import { codeAt, freeNames } from "./cursor.js";
import type { Probes } from "./probes.js";
import type { Procedure } from "./scan.js";
import type { Scope } from "./scope.js";

export interface ClockEdge {
  /** As in an `always` block: `posedge clk`, `negedge clk` or `$global_clock`. */
  readonly event: readonly Token[];
  /** What follows `iff`. */
  readonly gate?: readonly Token[];
}

function bare(tokens: readonly Token[]): readonly Token[] {
  let inner = tokens;
  while (inner[0]?.text === "(" && closerOf(inner, 0) === inner.length - 1) inner = inner.slice(1, -1);
  return inner;
}

function alternatives(event: readonly Token[]): (readonly Token[])[] {
  return splitAt(bare(event), ",").flatMap((part) => splitAt(part, "or").map(bare));
}

function isEdge([first]: readonly Token[]): boolean {
  return /^(posedge|negedge|edge|\$global_clock)$/.test(first?.text ?? "");
}

/** The edges of an event, or of the clocking block that it names. */
export function edgesOf(written: readonly Token[], scope: Scope, at: Token): ClockEdge[] {
  const name = textOf(bare(written));
  const home = scope.chain.find(({ clockings }) => clockings.has(name));
  const event = home ? scope.adopt(home.clockings.get(name) ?? [], home) : written;
  return alternatives(event).flatMap((alternative) => {
    const [[edge, ...signal], gate] = splitAt(alternative, "iff");
    if (!isEdge(alternative) || gate?.length === 0 || (signal.length === 0) !== (edge.kind === "system")) {
      throw new InputError(
        "expected a clock such as @(posedge clk), or the name of a clocking block",
        edge ?? at,
      );
    }
    const kinds = edge.text === "edge" ? ["posedge", "negedge"] : [edge.text];
    return kinds.map((kind) => ({ event: codeAt(edge)`${kind} ${bare(signal)}`, gate }));
  });
}

/** The same for clocks that are written alike. */
function clockKey(edges: readonly ClockEdge[]): string {
  const spell = (tokens: readonly Token[]): string =>
    bare(tokens)
      .map(({ text }) => text)
      .join(" ");
  return edges
    .map(({ event, gate }) => spell(event) + (gate ? ` iff ${spell(gate)}` : ""))
    .sort()
    .join(" or ");
}

/** Declares the registers of the clocks that an assertion has used, and returns the edges of each. */
export function declareClocks(probes: Probes, scope: Scope, at: Token): Site["clocks"] {
  const declared = new Map<string, Site["clocks"][number]>();
  let registers = 0;
  const declare = ({ event, gate }: ClockEdge): Site["clocks"][number][number] => {
    if (
      gate?.some(({ kind, text }) => kind === "system" || text === "triggered" || text.startsWith(PREFIX))
    ) {
      throw new InputError("the iff of a clock must be a plain expression over signals", at);
    }
    probes.register(registers, event);
    return { register: registers++, gate: gate && probes.condition(gate) };
  };
  const clocks = probes.events.map((event) => {
    if (event === undefined) return undefined;
    const edges = edgesOf(event, scope, at);
    const key = clockKey(edges);
    if (!declared.has(key)) declared.set(key, edges.map(declare));
    return declared.get(key);
  });
  if (declared.size > 1 && clocks.includes(undefined)) {
    throw new InputError(
      "this property has several clocks, and a part or a sampled-value function of it has none",
      at,
    );
  }
  return clocks.map((edges) => edges ?? [...declared.values()][0] ?? []);
}

/** The one edge at the head of a procedure that is not also read in it, as an asynchronous reset is. */
export function inferredClock(
  { keyword, event, rest }: Procedure,
  scope: Scope,
): readonly Token[] | undefined {
  if (scope.chain.some(({ clockings }) => clockings.has(textOf(event)))) return event;
  const edges = alternatives(event).filter(isEdge);
  if (edges.length <= 1) return edges[0];
  const read = new Set(freeNames(rest).map(({ text }) => text));
  const clocks = edges.filter((edge) => !read.has(freeNames(edge)[1]?.text));
  if (clocks.length === 1) return clocks[0];
  throw new InputError(
    "cannot tell which event of this block is its clock; move the assertion out of it",
    keyword,
  );
}
