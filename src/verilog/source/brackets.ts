import { InputError } from "../../core/diagnostic.js";
import type { Token } from "./token.js";

const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** 1 for an opening bracket, -1 for a closing one, otherwise 0. */
export function nesting({ text }: Token): number {
  return CLOSERS.has(text) ? 1 : text === ")" || text === "]" || text === "}" ? -1 : 0;
}

/** The index of the bracket that closes the one at `open`. */
export function closerOf(tokens: readonly Token[], open: number): number {
  const opened: Token[] = [];
  for (let place = open; place < tokens.length; place++) {
    const token = tokens[place];
    const change = nesting(token);
    if (change > 0) opened.push(token);
    if (change < 0) {
      const opener = opened.pop();
      if (opener === undefined) throw new InputError(`unexpected '${token.text}'`, token);
      if (CLOSERS.get(opener.text) !== token.text) {
        throw new InputError(
          `this '${opener.text}' is closed by a '${token.text}' on line ${token.line}`,
          opener,
        );
      }
    }
    if (opened.length === 0) return place;
  }
  throw new InputError(
    `this '${opened.at(-1)?.text ?? "("}' is never closed`,
    opened.at(-1) ?? tokens.at(-1),
  );
}

/** The index of the first token from `start` on that is outside brackets and passes `test`, or the length. */
export function findOutside(
  tokens: readonly Token[],
  start: number,
  test: (token: Token, place: number) => boolean,
): number {
  for (let place = start; place < tokens.length; place++) {
    if (test(tokens[place], place)) return place;
    if (nesting(tokens[place]) > 0) place = closerOf(tokens, place);
  }
  return tokens.length;
}

/** Splits at each `separator` outside brackets. No tokens give one empty part. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [];
  for (let start = 0; start <= tokens.length; ) {
    const end = findOutside(tokens, start, ({ text }) => text === separator);
    parts.push(tokens.slice(start, end));
    start = end + 1;
  }
  return parts;
}
