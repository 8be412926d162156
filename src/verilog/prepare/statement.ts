/** Finds where statements and module items end, without parsing them. Malformed text is left to Yosys. */
import { closerOf, findOutside } from "../source/brackets.js";
import type { Token } from "../source/token.js";

export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

export const ASSERTIONS = words("assert assume cover restrict");
export const PROCESSES = words("always always_ff always_comb always_latch initial final");
export const LOOPS = words("for foreach while repeat forever do");
export const CASES = words("case casex casez");

const BARE_PREFIXES = words("unique unique0 priority forever");
const BRACKETED_PREFIXES = words("for foreach while repeat wait if");
const OPENERS = words("begin case casex casez fork function task generate");
const CLOSERS = words("end endcase join join_any join_none endfunction endtask endgenerate");

/** The index after the bracket that opens at `place`, or `place` if none does. */
export function afterBrackets(tokens: readonly Token[], place: number, opener = "("): number {
  return tokens[place]?.text === opener ? closerOf(tokens, place) + 1 : place;
}

/** The index after the `@...` or `#...` that starts at `place`. */
export function afterTiming(tokens: readonly Token[], place: number): number {
  let end = Math.max(place + 2, afterBrackets(tokens, place + 1));
  while (tokens[end]?.text === ".") end += 2;
  return end;
}

/** The index of the `(` of an immediate assertion whose keyword is at `place`, or undefined if it is none. */
export function conditionStart(tokens: readonly Token[], place: number): number | undefined {
  if (!ASSERTIONS.has(tokens[place].text) || tokens[place - 1]?.text === ".") return undefined;
  const next = tokens[place + 1]?.text;
  const open = place + (next === "final" || next === "property" ? 2 : next === "#" ? 3 : 1);
  return tokens[open]?.text === "(" ? open : undefined;
}

function afterBlock(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let place = start; place < tokens.length; place++) {
    const { text } = tokens[place];
    if (OPENERS.has(text)) depth++;
    else if (CLOSERS.has(text) && --depth === 0) {
      return place + (tokens[place + 1]?.text === ":" ? 3 : 1);
    }
  }
  return tokens.length;
}

/** The index after the statement, or the module item, that starts at `start`. */
export function statementEnd(tokens: readonly Token[], start: number): number {
  /** What may go on after the current statement: an `if` with `else`, a `do` with `while`. */
  const open: string[] = [];
  let place = start;
  while (place < tokens.length) {
    const { text, kind } = tokens[place];
    const next = tokens[place + 1]?.text;
    const condition = conditionStart(tokens, place);
    if (text === "(" && next === "*") place = afterBrackets(tokens, place);
    else if (text === "@" || text === "#") place = afterTiming(tokens, place);
    else if (BARE_PREFIXES.has(text) || PROCESSES.has(text)) place++;
    else if (BRACKETED_PREFIXES.has(text) || text === "do") {
      if (text === "if" || text === "do") open.push(text);
      place = afterBrackets(tokens, place + 1);
    } else if (condition !== undefined) {
      place = afterBrackets(tokens, condition);
      if (tokens[place]?.text === "else") place++;
      else if (tokens[place]?.text !== ";") open.push("if");
    } else if (kind === "name" && next === ":" && !OPENERS.has(text)) place += 2;
    else {
      const semicolon = (): number => findOutside(tokens, place, (token) => token.text === ";") + 1;
      place = OPENERS.has(text) ? afterBlock(tokens, place) : semicolon();
      let outer = open.pop();
      for (; outer !== undefined; outer = open.pop()) {
        if (outer === "do") place = semicolon();
        else if (tokens[place]?.text === "else") break;
      }
      if (outer === undefined) break;
      place++;
    }
  }
  return Math.min(place, tokens.length);
}

/** Whether something is assigned from `start` up to `end`, not counting the heads of loops. */
export function assignsWithin(tokens: readonly Token[], start: number, end: number): boolean {
  const assigns = ({ text }: Token): boolean =>
    /^(?:[-+*/%&|^<]?=|<<<?=|>>>?=|\+\+|--|\$readmem[bh])$/.test(text);
  return findOutside(tokens, start, (token, place) => place >= end || assigns(token)) < end;
}
