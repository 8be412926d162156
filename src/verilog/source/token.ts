import type { SourcePosition } from "../../core/diagnostic.js";

/** Keywords are names. A `system` token starts with a dollar sign, a `directive` with a backtick. */
export type TokenKind = "name" | "system" | "number" | "string" | "symbol" | "directive";

/** A token that comes from the body of a macro has the position of the macro's use. */
export interface Token extends SourcePosition {
  readonly kind: TokenKind;
  readonly text: string;
  readonly column: number;
  /** White space or a comment comes before it. */
  readonly spaced: boolean;
}

/** The position alone, fit to be saved or shown. */
export function sourceOf({ file, line, column }: Token): SourcePosition {
  return { file, line, column };
}

/** Whether the two would be read as one word if nothing stood between them. */
export function wouldJoin(left: Token, right: Token): boolean {
  return /[\w$]/.test(left.text.at(-1) ?? "") && /^[\w$]/.test(right.text);
}

/** The tokens as one line of text. */
export function textOf(tokens: readonly Token[]): string {
  let text = "";
  for (const [place, token] of tokens.entries()) {
    if (place > 0 && needsSpace(tokens[place - 1], token)) text += " ";
    text += token.text;
  }
  return tokens.at(-1)?.text.startsWith("\\") ? `${text} ` : text;
}

export function needsSpace(left: Token, right: Token): boolean {
  return right.spaced || left.text.startsWith("\\") || wouldJoin(left, right);
}
