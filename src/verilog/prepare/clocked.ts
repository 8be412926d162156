/** Rewrites of clocked blocks in which `read_slang` would lose a register's value, or refuse a `$past`. */
import { findOutside, nesting, splitAt } from "../source/brackets.js";
import { type Token, textOf } from "../source/token.js";
import type { Edits, Piece } from "./edits.js";
import type { Region } from "./items.js";
import { standsAlone } from "./modern.js";
import { afterBrackets, conditionStart, statementEnd } from "./statement.js";

interface Clocked extends Region {
  /** The index after the sensitivity list. */
  readonly body: number;
  readonly events: readonly Token[][];
}

/** Indices of a statement's target, operator and semicolon. */
interface Assignment {
  readonly start: number;
  readonly operator: number;
  readonly end: number;
}

function targetStart(tokens: readonly Token[], operator: number): number {
  let place = operator - 1;
  for (let depth = 0; place > 0; place--) {
    depth += nesting(tokens[place]);
    const { text } = tokens[place];
    if (depth === 0 && text !== "[" && text !== "." && tokens[place - 1].text !== ".") break;
  }
  return place;
}

/** For each simple statement in a range, the assignment that it is, or undefined. */
function assignmentsOf(tokens: readonly Token[], start: number, end: number): (Assignment | undefined)[] {
  const found: (Assignment | undefined)[] = [];
  const next = (from: number, pattern: RegExp): number =>
    findOutside(tokens, from, ({ text }, place) => place >= end || pattern.test(text));
  for (let operator = next(start, /^(?:<?=|;)$/); operator < end; ) {
    const semicolon = next(operator, /^;$/);
    found.push(
      semicolon === operator ? undefined : { start: targetStart(tokens, operator), operator, end: semicolon },
    );
    operator = next(semicolon + 1, /^(?:<?=|;)$/);
  }
  return found;
}

/**
 * A bit that only the asynchronous reset assigns would get no flip-flop. So the clocked branch starts with a copy
 * of the reset branch in which each target is assigned to itself.
 */
function holdResetValues(edits: Edits, { body, end }: Clocked): void {
  const { tokens } = edits;
  const test = findOutside(tokens, body, ({ text }, place) => place >= end || text === "if");
  if (test >= end) return;
  const start = afterBrackets(tokens, test + 1);
  const otherwise = statementEnd(tokens, start);
  if (tokens[otherwise]?.text !== "else") return;
  const last = statementEnd(tokens, otherwise + 1);
  const target = ({ start, operator }: Assignment): Token[] => tokens.slice(start, operator);
  const resets = assignmentsOf(tokens, start, otherwise);
  const clocked = new Set(assignmentsOf(tokens, otherwise, last).map((each) => each && textOf(target(each))));
  // The same text under a loop may mean other bits.
  const isHeld = (each: Assignment | undefined): boolean =>
    each === undefined ||
    (clocked.has(textOf(target(each))) && !target(each).some(({ text }) => text === "["));
  if (resets.every(isHeld)) return;
  const copy: Piece[] = [];
  const byStart = new Map(
    resets.flatMap((each) => (each === undefined ? [] : [[each.start, each] as const])),
  );
  for (let place = start; place < otherwise; place++) {
    const assignment = byStart.get(place);
    const { text, kind } = tokens[place];
    const call =
      kind === "system" || conditionStart(tokens, place) !== undefined || tokens[place + 1].text === ";";
    if (assignment !== undefined) {
      copy.push(tokens.slice(place, assignment.operator + 1), target(assignment), ";");
      place = assignment.end;
    } else if (/^(?:begin|end)$/.test(text)) {
      copy.push(text);
      if (tokens[place + 1].text === ":") place += 2;
    } else if (/^(?:if|for|foreach|case[xz]?)$/.test(text)) {
      copy.push(tokens.slice(place, afterBrackets(tokens, place + 1)));
      place = afterBrackets(tokens, place + 1) - 1;
    } else if (/^(?:int|integer)$/.test(text)) {
      copy.push(tokens.slice(place, statementEnd(tokens, place)));
      place = statementEnd(tokens, place) - 1;
    } else if (call || (kind === "name" && tokens[place + 1].text === "(")) {
      copy.push(";");
      place = statementEnd(tokens, place) - 1;
    } else if (tokens[place + 1].text === ":" && conditionStart(tokens, place + 2) !== undefined) place++;
    else copy.push([tokens[place]]);
  }
  edits.insert(otherwise + 1, "begin", ...copy);
  edits.insert(last, "end");
}

/** The edge in a sensitivity list that is no asynchronous reset: the one whose signal the block does not test. */
function clockOf(events: readonly Token[][], body: readonly Token[]): readonly Token[] | undefined {
  if (events.length === 1) return events[0];
  const tested = new Set<string>();
  for (const [place, { text }] of body.entries()) {
    if (text !== "if") continue;
    for (const token of body.slice(place, afterBrackets(body, place + 1))) tested.add(token.text);
  }
  return events.find((event) =>
    event.slice(1).some(({ kind, text }) => kind === "name" && !tested.has(text)),
  );
}

/** Gives a `$past` a register of its own if it has a gate, or is in a block with an asynchronous reset. */
function hoistPast(edits: Edits, { start, body, end, events }: Clocked): void {
  const { tokens } = edits;
  // Outside the block, a variable that is set with `=` would not have the value that it has at the call.
  const sets = ({ text }: Token): boolean => /^(?:[-+*/%&|^]?=|<<<?=|>>>?=|\+\+|--)$/.test(text);
  const changing = new Set<string>();
  for (let place = body; place < end; place++) {
    if (tokens[place].text === "foreach")
      for (const { text } of tokens.slice(place + 3, afterBrackets(tokens, place + 1))) changing.add(text);
    if (sets(tokens[place]))
      for (const { text } of tokens.slice(targetStart(tokens, place), place)) changing.add(text);
  }
  let hoisted = false;
  for (let place = body; place < end; place++) {
    if (tokens[place].text !== "$past") continue;
    const after = afterBrackets(tokens, place + 1);
    const [value, cycles = [], gate = [], ...rest] = splitAt(tokens.slice(place + 2, after - 1), ",");
    const clock = events.length > 1 || gate.length > 0 ? clockOf(events, tokens.slice(body, end)) : undefined;
    const movable = ![...value, ...gate].some(({ kind, text }) => kind === "name" && changing.has(text));
    if (clock === undefined || rest.length > 0 || !movable) continue;
    const name = `wireproof_past_${place}`;
    const size = ["$bits(", value, ") * (", cycles.length > 0 ? cycles : "1", ")"];
    edits.replace(place, after, `${name}_oldest`);
    edits.insert(
      end,
      "var type(",
      value,
      `) ${name}_oldest; assign ${name}_oldest = type(`,
      value,
      `)'(${name}[$left(${name}) -: $bits(`,
      value,
      ")]);",
    );
    edits.insert(end, "logic [", ...size, `- 1 : 0] ${name}; always @(`, clock, ")");
    edits.insert(end, "if (", gate.length > 0 ? gate : "1", `) ${name} <= {${name},`, value, "};");
    hoisted = true;
    place = after - 1;
  }
  if (hoisted && standsAlone(tokens, start)) {
    edits.insert(start, "begin");
    edits.insert(end, "end");
  }
}

export function rewriteClocked(edits: Edits, { start, end }: Region): void {
  const { tokens } = edits;
  if (tokens[start + 1].text !== "@" || tokens[start + 2].text !== "(") return;
  const body = afterBrackets(tokens, start + 2);
  const events = splitAt(tokens.slice(start + 3, body - 1), "or").flatMap((part) => splitAt(part, ","));
  if (!events.every((event) => /^(?:pos|neg)edge$/.test(event[0]?.text))) return;
  if (events.length > 1) holdResetValues(edits, { start, body, end, events });
  hoistPast(edits, { start, body, end, events });
}
