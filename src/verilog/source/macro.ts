/** The definition and substitution of text macros (IEEE 1800, 22.5). */
import { InputError } from "../../core/diagnostic.js";
import { closerOf, splitAt } from "./brackets.js";
import { synthesize } from "./lexer.js";
import { type Token, textOf, wouldJoin } from "./token.js";

export interface Macro {
  /** Absent when the macro is used without parentheses. */
  readonly parameters?: readonly { readonly name: string; readonly fallback?: readonly Token[] }[];
  readonly body: readonly Token[];
}

/** Reads what follows the name in a `define. */
export function parseMacro(tokens: readonly Token[]): Macro {
  if (tokens[0]?.text !== "(" || tokens[0].spaced) return { body: tokens };
  const close = closerOf(tokens, 0);
  const list = close === 1 ? [] : splitAt(tokens.slice(1, close), ",");
  const parameters = list.map(([name, equals, ...fallback]) => {
    if (name?.kind !== "name" || (equals !== undefined && equals.text !== "=")) {
      throw new InputError(
        "expected the name of a macro argument, with an optional '= default'",
        name ?? tokens[0],
      );
    }
    return equals === undefined ? { name: name.text } : { name: name.text, fallback };
  });
  return { parameters, body: tokens.slice(close + 1) };
}

/** Appends `token`, and makes one token of it and the last when they touch and form a word. */
export function append(tokens: Token[], token: Token): void {
  const last = tokens.at(-1);
  if (last === undefined || token.spaced || !wouldJoin(last, token) || last.kind === "directive") {
    tokens.push(token);
    return;
  }
  const [first, ...rest] = synthesize(last.text + token.text, last);
  tokens.splice(-1, 1, { ...first, spaced: last.spaced }, ...rest);
}

function bindArguments(
  macro: Macro,
  use: Token,
  actuals: readonly (readonly Token[])[],
): Map<string, readonly Token[]> {
  const parameters = macro.parameters ?? [];
  if (actuals.length > Math.max(parameters.length, actuals[0]?.length === 0 ? 1 : 0)) {
    throw new InputError(`${use.text} takes ${parameters.length} arguments, not ${actuals.length}`, use);
  }
  return new Map(
    parameters.map(({ name, fallback }, place) => {
      const actual: readonly Token[] | undefined = actuals[place];
      const value = actual?.length ? actual : (fallback?.map((token) => movedTo(token, use)) ?? actual);
      if (value === undefined) throw new InputError(`${use.text} needs a value for '${name}'`, use);
      return [name, value];
    }),
  );
}

function movedTo({ kind, text, spaced }: Token, { file, line, column }: Token): Token {
  return { kind, text, file, line, column, spaced };
}

/** Turns a string in backtick quotes into a plain one, with arguments and simple macros filled in. */
function quoted(
  text: string,
  values: ReadonlyMap<string, readonly Token[]>,
  macros: ReadonlyMap<string, Macro>,
): string {
  const filled = text.slice(2, -2).replace(/`\\`"|``|\\.|[\w$]+/g, (word) => {
    if (word === '`\\`"') return '\\"';
    const value = values.get(word);
    return value === undefined ? (word === "``" ? "" : word) : textOf(value).replace(/["\\]/g, "\\$&");
  });
  const expanded = filled.replace(/`(\w+)/g, (word, name: string) => {
    const macro = macros.get(name);
    return macro === undefined || macro.parameters ? word : textOf(macro.body).replaceAll('"', "");
  });
  return `"${expanded}"`;
}

/** The body of `macro` with its arguments filled in and its pieces pasted. Macros in it are not yet expanded. */
export function substitute(
  macro: Macro,
  use: Token,
  actuals: readonly (readonly Token[])[],
  macros: ReadonlyMap<string, Macro>,
): Token[] {
  const values = bindArguments(macro, use, actuals);
  const result: Token[] = [];
  let spaced = use.spaced;
  for (const [place, original] of macro.body.entries()) {
    spaced ||= place > 0 && original.spaced;
    if (original.text === "``") continue;
    let pieces = values.get(original.text) ?? [movedTo(original, use)];
    if (original.text.startsWith('`"'))
      pieces = [{ ...pieces[0], text: quoted(original.text, values, macros) }];
    for (const [index, piece] of pieces.entries()) {
      const last = result.at(-1);
      const pasted = index === 0 && !spaced && macro.body[place - 1]?.text === "``";
      if (pasted && last?.kind === "directive" && wouldJoin(last, piece) && !macros.has(last.text.slice(1))) {
        result[result.length - 1] = { ...last, text: last.text + piece.text };
      } else if (index === 0 && !spaced && last?.text === "`" && piece.kind === "name") {
        result[result.length - 1] = { ...last, kind: "directive", text: `\`${piece.text}` };
      } else {
        append(result, index === 0 && piece.spaced !== spaced ? { ...piece, spaced } : piece);
      }
      spaced = false;
    }
  }
  return result;
}
