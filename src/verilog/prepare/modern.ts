/** Rewrites that give `read_slang` the meaning that formal tools give to a text. */
import { findOutside } from "../source/brackets.js";
import type { Token } from "../source/token.js";
import type { Edits } from "./edits.js";
import type { Region } from "./items.js";
import { afterBrackets, statementEnd, words } from "./statement.js";

const FOUR_STATE = new Map([
  ["bit", ["logic", ""]],
  ["int", ["integer", ""]],
  ["byte", ["logic", "[7:0]"]],
  ["shortint", ["logic", "[15:0]"]],
  ["longint", ["logic", "[63:0]"]],
]);
/** What follows these is no register. */
const NO_REGISTER = words("parameter localparam function automatic");

/**
 * A simulator starts a two-state variable at zero, but the register that it becomes starts anywhere. So outside
 * subroutines each two-state type is replaced by the four-state one of its size.
 */
export function makeFourState(edits: Edits, place: number): void {
  const { tokens } = edits;
  const [before, { text }, next] = [tokens[place - 1], tokens[place], tokens[place + 1] ?? tokens[place]];
  if (text === "enum" && next.text === "{") edits.insert(place + 1, "integer");
  const spelling = FOUR_STATE.get(text);
  if (spelling === undefined || NO_REGISTER.has(before?.text) || next.text === "'") return;
  const [type, range] = spelling;
  const signing = next.text === "signed" || next.text === "unsigned";
  if (range === "") edits.replace(place, place + 1, type);
  else edits.replace(place, place + (signing ? 2 : 1), `${type} ${signing ? next.text : "signed"} ${range}`);
}

const CLEARING =
  /^for \( (?:int |integer |int unsigned )?(\S+) = 0 ; \1 (<=?) (.+?) ; (?:\1 \+\+|\+\+ \1|\1 \+= 1|\1 = \1 \+ 1) \) (?:begin )?(\w+) \[ \1 \] <?= (?:0|\d*'[bodh]?[0_]+) ;(?: end)?$/;

/** A loop that clears a whole memory at the start takes minutes to unroll, and one assignment only moments. */
export function clearAtOnce(edits: Edits, start: number): void {
  const { tokens } = edits;
  const loop = tokens.slice(start, statementEnd(tokens, start));
  const [, , relation, , memory] = CLEARING.exec(loop.map(({ text }) => text).join(" ")) ?? [];
  if (memory === undefined) return;
  const first = loop.findIndex(({ text }) => text === ";");
  const limit = loop.slice(
    first + 3,
    findOutside(loop, first + 1, ({ text }) => text === ";"),
  );
  if (findOutside(limit, 0, ({ text }) => /^(?:[&|^?]|&&|\|\||[<>!=]=?=?)$/.test(text)) < limit.length)
    return;
  const past = relation === "<" ? 1 : 0;
  edits.insert(
    start,
    `if ($low(${memory}) == 0 && $high(${memory}) + ${past} == (`,
    limit,
    `)) ${memory} = '{default: 0}; else`,
  );
}

/** `read_slang` takes no `<=` in an initial block, where it means the same as `=` unless the two are mixed. */
export function blockAssignments(edits: Edits, { start, end }: Region): void {
  const { tokens } = edits;
  const next = (from: number, pattern: RegExp): number =>
    findOutside(tokens, from, ({ text }, place) => place >= end || pattern.test(text));
  const assignments: number[] = [];
  for (let place = next(start, /^<?=$/); place < end; place = next(next(place, /^;$/), /^<?=$/))
    assignments.push(place);
  if (assignments.every((place) => tokens[place].text === "<=")) {
    for (const place of assignments) edits.replace(place, place + 1, "=");
  }
}

/** Whether the item at `start` is the whole body of a generate construct, so that nothing can stand beside it. */
export function standsAlone(tokens: readonly Token[], start: number): boolean {
  const [second, first] = [tokens[start - 2].text, tokens[start - 1].text];
  return first === "else" || first === ":" || (first === ")" && second !== "*");
}

/** `x <= $anyseq;`, and `$anyseq` or `$anyconst` as the whole value of a wire. Other uses are left to `read_verilog`. */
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
  if (text === "$anyseq" && assign.text === "<=") edits.replace(place, end, "'x");
  if (!continuous || standsAlone(tokens, start)) return;
  const name = `wireproof_free_${place}`;
  edits.replace(
    place,
    end + 1,
    `${name}; (* ${text.slice(1)} *) wire [$bits(`,
    [target],
    `) - 1 : 0] ${name};`,
  );
}
