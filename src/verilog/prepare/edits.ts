import { synthesize } from "../source/lexer.js";
import type { Token } from "../source/token.js";

/** Text is lexed at the position of the token where it goes. */
export type Piece = string | readonly Token[];

export function tokensOf(pieces: readonly Piece[], at: Token): Token[] {
  return pieces.flatMap((piece) => (typeof piece === "string" ? synthesize(` ${piece}`, at) : piece));
}

/** Changes to a list of tokens, all addressed by the original indices. */
export class Edits {
  private readonly inserted = new Map<number, Token[][]>();
  private readonly removed: Uint8Array;

  constructor(readonly tokens: readonly Token[]) {
    this.removed = new Uint8Array(tokens.length);
  }

  /** Goes before the token at `place`, and after what was inserted there earlier. */
  insert(place: number, ...pieces: Piece[]): void {
    const at = this.tokens[Math.min(place, this.tokens.length - 1)];
    this.inserted.set(place, [...(this.inserted.get(place) ?? []), tokensOf(pieces, at)]);
  }

  replace(start: number, end: number, ...pieces: Piece[]): void {
    this.removed.fill(1, start, end);
    this.insert(start, ...pieces);
  }

  isRemoved(place: number): boolean {
    return this.removed[place] === 1;
  }

  apply(): Token[] {
    const result: Token[] = [];
    let changed = false;
    for (let place = 0; place <= this.tokens.length; place++) {
      for (const token of this.inserted.get(place)?.flat() ?? []) result.push(token);
      changed ||= this.inserted.has(place);
      if (this.removed[place] !== 0) continue;
      result.push(changed ? { ...this.tokens[place], spaced: true } : this.tokens[place]);
      changed = false;
    }
    return result;
  }
}
