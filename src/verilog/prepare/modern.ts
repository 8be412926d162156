/** Rewrites that give `read_slang` the meaning that formal tools give to a text. */
import { findOutside, splitAt } from "../source/brackets.js";
import type { Token } from "../source/token.js";
import type { Edits } from "./edits.js";
import type { Region } from "./items.js";
import { afterBrackets, words } from "./statement.js";

const FOUR_STATE = new Map([
  ["bit", ["logic", ""]],
  ["int", ["integer", ""]],
  ["byte", ["logic", "[7:0]"]],
  ["shortint", ["logic", "[15:0]"]],
  ["longint", ["logic", "[63:0]"]],
]);
const CONSTANTS = words("parameter localparam function");

/**
 * A simulator starts a two-state variable at zero, but the register that it becomes starts anywhere. So outside
 * procedural code each two-state type is replaced by the four-state one of its size.
 */
export function makeFourState(edits: Edits, place: number): void {
  const { tokens } = edits;
  const [before, { text }, next] = tokens.slice(place - 1, place + 2);
  if (text === "enum" && next.text === "{") edits.insert(place + 1, "integer");
  const spelling = FOUR_STATE.get(text);
  if (spelling === undefined || CONSTANTS.has(before.text) || next.text === "'") return;
  const [type, range] = spelling;
  const signing = next.text === "signed" || next.text === "unsigned";
  if (range === "") edits.replace(place, place + 1, type);
  else edits.replace(place, place + (signing ? 2 : 1), `${type} ${signing ? next.text : "signed"} ${range}`);
}

/** Whether the item at `start` is the whole body of a generate construct, so that nothing can stand beside it. */
function standsAlone(tokens: readonly Token[], start: number): boolean {
  const [second, first] = [tokens[start - 2].text, tokens[start - 1].text];
  return first === "else" || first === ":" || (first === ")" && second !== "*");
}

/** `x = $anyseq;` and, outside procedural code, `x = $anyconst;`. Other uses are left to `read_verilog`. */
export function freeValueCall(edits: Edits, place: number, procedural: boolean): void {
  const { tokens } = edits;
  const { text } = tokens[place];
  if (text !== "$anyseq" && text !== "$anyconst") return;
  const [before, target, assign] = tokens.slice(place - 3, place);
  const end = tokens[place + 2]?.text === ")" ? afterBrackets(tokens, place + 1) : place + 1;
  if (!/^<?=$/.test(assign.text) || tokens[end].text !== ";" || target.kind !== "name" || before.text === ".")
    return;
  let start = place;
  while (!/^(?:;|begin|end|assign|wire)$/.test(tokens[start].text)) start--;
  const continuous = !procedural && /^(?:assign|wire)$/.test(tokens[start].text);
  if (text === "$anyseq" && (continuous || assign.text === "<=")) edits.replace(place, end, "'x");
  if (text === "$anyseq" || !continuous || standsAlone(tokens, start)) return;
  const name = `wireproof_constant_${place}`;
  edits.replace(place, end + 1, `${name}; (* anyconst *) wire [$bits(`, [target], `) - 1 : 0] ${name};`);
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
    event.some(({ kind, text }) => kind === "name" && !/edge$/.test(text) && !tested.has(text)),
  );
}

/** Gives a `$past` a register of its own if it has a gate, or is in a block with an asynchronous reset. */
export function hoistPast(edits: Edits, { start, end }: Region): void {
  const { tokens } = edits;
  if (tokens[start + 1].text !== "@" || tokens[start + 2].text !== "(") return;
  const body = afterBrackets(tokens, start + 2);
  const events = splitAt(tokens.slice(start + 3, body - 1), "or").flatMap((part) => splitAt(part, ","));
  if (!events.every((event) => /^(?:pos|neg)edge$/.test(event[0]?.text))) return;
  const alone = standsAlone(tokens, start);
  let hoisted = false;
  for (let place = body; place < end; place++) {
    if (tokens[place].text !== "$past") continue;
    const after = afterBrackets(tokens, place + 1);
    const [value, cycles = [], gate = [], ...rest] = splitAt(tokens.slice(place + 2, after - 1), ",");
    const clock = events.length > 1 || gate.length > 0 ? clockOf(events, tokens.slice(body, end)) : undefined;
    if (clock === undefined || rest.length > 0 || findOutside(tokens, place, (_, at) => at >= after) > end)
      continue;
    const name = `wireproof_past_${place}`;
    const size = ["$bits(", value, ") * (", cycles.length > 0 ? cycles : "1", ")"];
    edits.replace(place, after, "type(", value, `)'(${name}[$left(${name}) -: $bits(`, value, ")])");
    edits.insert(
      end,
      "logic [",
      ...size,
      `- 1 : 0] ${name}; always @(`,
      clock,
      ") if (",
      gate.length > 0 ? gate : "1",
    );
    edits.insert(end, `) ${name} <= {${name},`, value, "};");
    hoisted = true;
    place = after - 1;
  }
  if (hoisted && alone) {
    edits.insert(start, "begin");
    edits.insert(end, "end");
  }
}
