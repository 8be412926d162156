import { InputError } from "../../../core/diagnostic.js";
import { closerOf, findOutside } from "../../source/brackets.js";
import { synthesize } from "../../source/lexer.js";
import type { Token } from "../../source/token.js";

/** A reading position in a list of tokens. */
export class Cursor {
  /** `fallback` is blamed for errors when there are no tokens. */
  constructor(
    readonly tokens: readonly Token[],
    private readonly fallback: Token,
    public place = 0,
  ) {}

  get done(): boolean {
    return this.place >= this.tokens.length;
  }

  /** The current token, or the last one at the end. */
  get token(): Token {
    return this.tokens[this.place] ?? this.tokens.at(-1) ?? this.fallback;
  }

  /** The text of a token from here on; empty past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.place + ahead]?.text ?? "";
  }

  fail(message: string): never {
    throw new InputError(message, this.token);
  }

  expected(what: string): never {
    this.fail(`expected ${what} ${this.done ? "after" : "before"} '${this.token.text}'`);
  }

  take(): Token {
    if (this.done) this.expected("more");
    return this.tokens[this.place++];
  }

  /** Moves past `words`, if they come next. */
  accept(...words: string[]): boolean {
    const found = words.every((word, ahead) => this.peek(ahead) === word);
    if (found) this.place += words.length;
    return found;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.expected(`'${word}'`);
  }

  name(): Token {
    if (this.done || this.token.kind !== "name") this.expected("a name");
    return this.take();
  }

  /** Moves past a pair of brackets, and returns what is between them. */
  group(opener = "("): Token[] {
    this.expect(opener);
    const start = this.place;
    this.place = closerOf(this.tokens, start - 1) + 1;
    return this.tokens.slice(start, this.place - 1);
  }

  /** Moves up to the next token outside brackets that passes `test`, or to the end. */
  until(test: (token: Token, place: number) => boolean): Token[] {
    const start = this.place;
    this.place = findOutside(this.tokens, start, test);
    return this.tokens.slice(start, this.place);
  }

  /** Moves past the next `word` outside brackets, and returns what came before it. */
  through(word: string): Token[] {
    const from = this.token;
    const tokens = this.until(({ text }) => text === word);
    if (!this.accept(word)) throw new InputError(`expected '${word}' after '${from.text}'`, from);
    return tokens;
  }

  /** Moves up to the next colon that is not part of a `?:`, or to a semicolon or the end. */
  untilColon(): Token[] {
    let questions = 0;
    return this.until(({ text }) => {
      if (text === "?") questions++;
      return text === ";" || (text === ":" && questions-- === 0);
    });
  }

  /** Moves past the label of a case item, and returns it without the colon. */
  caseLabel(): Token[] {
    const label = this.peek() === "default" ? [this.take()] : this.untilColon();
    if (label.length === 0 || (!this.accept(":") && label[0].text !== "default"))
      this.expected("a case item or 'endcase'");
    return label;
  }

  /** Moves past a name with its package and scopes, as in `a::b.c`. */
  path(): Token[] {
    const start = this.place;
    this.take();
    while (this.accept(".") || this.accept("::")) this.name();
    return this.tokens.slice(start, this.place);
  }

  /** Moves past the `: name` that may follow `begin` or a closing keyword. */
  blockName(): void {
    if (this.accept(":")) this.name();
  }
}

export function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** A template of generated code. Strings get the position of `at`, and the user's tokens keep theirs. */
export function codeAt(
  at: Token,
): (texts: TemplateStringsArray, ...parts: (string | readonly Token[])[]) => Token[] {
  return (texts, ...parts) =>
    texts
      .flatMap((text, place) => [text, parts[place] ?? ""])
      .flatMap((part) =>
        typeof part === "string"
          ? synthesize(part, at)
          : part.map((token, place) => (place > 0 ? token : { ...token, spaced: true })),
      );
}

/** Whether the token at `place` is a name that is looked up in the enclosing scopes. */
export function isFreeName(tokens: readonly Token[], place: number): boolean {
  const before = tokens[place - 1]?.text;
  return (
    tokens[place].kind === "name" && before !== "." && before !== "::" && tokens[place + 1]?.text !== "::"
  );
}

export function freeNames(tokens: readonly Token[]): Token[] {
  return tokens.filter((_, place) => isFreeName(tokens, place));
}
