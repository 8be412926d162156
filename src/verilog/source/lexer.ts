/** Splits SystemVerilog text into tokens (IEEE 1800, clause 5). What is not valid is left to the parsers. */
import { InputError, type SourcePosition } from "../../core/diagnostic.js";
import type { Token, TokenKind } from "./token.js";

/** The text of the token that ends the body of a `define. */
export const END_OF_DEFINE = "\n";

/** Longest first. `(*` and `[*` stay two tokens each, so that brackets always balance. */
const SYMBOLS =
  "<<<= >>>= |-> |=> #-# #=# === !== ==? !=? <<< >>> <<= >>= <-> ## :: -> == != <= >= && || ** << >> ++ -- +: -: += -= *= /= %= &= |= ^= ~& ~| ~^ ^~";

const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ["name", /[A-Za-z_][\w$]*|\\\S+/y],
  ["system", /\$[\w$]+/y],
  ["number", /(?:\d[\d_]*[ \t]*)?'[sS]?[bBoOdDhH](?:[ \t]*[\da-fA-FxXzZ?_]+)?(?![\w$])/y],
  ["number", /'[01xXzZ](?![\w$])|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]\d)?\w*/y],
  ["directive", /`[A-Za-z_][\w$]*/y],
  ["symbol", new RegExp(`\`\`|${SYMBOLS.replace(/[|?*+^]/g, "\\$&").replaceAll(" ", "|")}|[^]`, "uy")],
];

/** Where the string that opens at `start` ends, or -1. Its quotes are `"` or, in macros, a backtick and `"`. */
function endOfString(text: string, start: number, quote: string): number {
  for (let place = start + quote.length; place < text.length && text[place] !== "\n"; place++) {
    if (text.startsWith('`\\`"', place)) place += 3;
    else if (text.startsWith(quote, place)) return place + quote.length;
    else if (text[place] === "\\") place++;
  }
  return -1;
}

function scan(text: string, start: number): readonly [TokenKind, end: number] {
  const quote = text[start] === '"' ? '"' : text.startsWith('`"', start) ? '`"' : undefined;
  const end = quote === undefined ? -1 : endOfString(text, start, quote);
  if (end >= 0) return ["string", end];
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return [kind, pattern.lastIndex];
  }
  return ["symbol", start + 1];
}

export function lex(source: string, file: string): Token[] {
  const text = source.replace(/\r\n?/g, "\n");
  const tokens: Token[] = [];
  const blank = /[^\S\n]+|\/\/[^\n]*/y;
  const continuation = /\\[ \t]*\n/y;
  let place = 0;
  let line = 1;
  let lineStart = 0;
  let spaced = true;
  let inDefine = false;
  const advance = (end: number): void => {
    for (; place < end; place++) {
      if (text.charCodeAt(place) !== 10) continue;
      line++;
      lineStart = place + 1;
    }
  };
  const push = (kind: TokenKind, word: string): void => {
    tokens.push({ kind, text: word, file, line, column: place - lineStart + 1, spaced });
  };
  while (place < text.length) {
    blank.lastIndex = continuation.lastIndex = place;
    if (text[place] === "\n") {
      // A comment may end in the backslash that continues a macro.
      if (inDefine && text[place - 1] !== "\\") {
        push("symbol", END_OF_DEFINE);
        inDefine = false;
      }
      advance(place + 1);
    } else if (blank.test(text)) {
      place = blank.lastIndex;
    } else if (continuation.test(text)) {
      advance(continuation.lastIndex);
    } else if (text.startsWith("/*", place)) {
      const end = text.indexOf("*/", place + 2);
      if (end < 0) throw new InputError("this comment is never closed", { file, line });
      advance(end + 2);
    } else {
      const [kind, end] = scan(text, place);
      const word = text.slice(place, end);
      push(kind, kind === "string" ? word.replaceAll("\\\n", "") : word);
      if (word === "`define") inDefine = true;
      advance(end);
      spaced = false;
      continue;
    }
    spaced = true;
  }
  if (inDefine) push("symbol", END_OF_DEFINE);
  return tokens;
}

/** Tokens for generated text, which errors will blame on `at`. */
export function synthesize(text: string, at: SourcePosition): Token[] {
  return lex(text, at.file).map((token) => ({ ...token, line: at.line, column: at.column ?? 1 }));
}
