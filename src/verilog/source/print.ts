import type { SourcePosition } from "../../core/diagnostic.js";
import { needsSpace, type Token } from "./token.js";

export interface Printed {
  readonly text: string;
  /** Where a line of `text`, counted from 1, came from. */
  positionOf(line: number): SourcePosition | undefined;
}

/** Writes tokens as text in which each line comes from one line of one of the user's files. */
export function print(tokens: readonly Token[]): Printed {
  const pieces: string[] = [];
  const origins: SourcePosition[] = [];
  for (const [place, token] of tokens.entries()) {
    const previous: Token | undefined = tokens[place - 1];
    const sameLine = previous?.line === token.line && previous.file === token.file;
    if (sameLine && previous.kind !== "directive" && token.kind !== "directive") {
      if (needsSpace(previous, token)) pieces.push(" ");
    } else {
      if (previous !== undefined) pieces.push(previous.text.startsWith("\\") ? " \n" : "\n");
      origins.push({ file: token.file, line: token.line });
    }
    pieces.push(token.text);
  }
  return { text: `${pieces.join("")}\n`, positionOf: (line) => origins[line - 1] };
}
