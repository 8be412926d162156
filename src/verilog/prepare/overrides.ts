/** Puts the user's parameters and reset into the text, where they are only ever expressions. */
import { InputError } from "../../core/diagnostic.js";
import { findOutside, nesting } from "../source/brackets.js";
import { synthesize } from "../source/lexer.js";
import type { Token } from "../source/token.js";
import type { Edits } from "./edits.js";
import { nameOf, type Unit } from "./outline.js";
import { afterBrackets, statementEnd, words } from "./statement.js";

export const RESET_WIRE = "wireproof_reset";

const SCOPES = words("function task begin generate");

function expression(text: string, what: string, at: Token): Token[] {
  const malformed = new InputError(`${what} must be one Verilog expression, not ${JSON.stringify(text)}`);
  let tokens: Token[];
  try {
    tokens = synthesize(text, { file: what, line: at.line });
    const comma = findOutside(tokens, 0, (token) => token.text === "," || nesting(token) < 0);
    if (comma < tokens.length) throw malformed;
  } catch {
    throw malformed;
  }
  if (tokens.length === 0 || tokens.some((token) => token.text === ";" || token.text.startsWith("`")))
    throw malformed;
  return tokens;
}

/** For each parameter that can be set, the range of its `= value`, which is empty if it has no default. */
function parametersOf(tokens: readonly Token[], unit: Unit): Map<string, readonly [number, number]> {
  const found = new Map<string, readonly [number, number]>();
  const readList = (start: number): void => {
    for (let [place, local] = [start, false]; place < unit.end; place++) {
      if (/^(?:parameter|localparam)$/.test(tokens[place].text)) local = tokens[place].text === "localparam";
      const value = findOutside(tokens, place, ({ text }) => /^[=,;)]$/.test(text));
      place = findOutside(tokens, value, ({ text }) => /^[,;)]$/.test(text));
      if (!local && tokens[value - 1].kind === "name") found.set(nameOf(tokens[value - 1]), [value, place]);
      if (tokens[place]?.text !== ",") return;
    }
  };
  for (let place = unit.start; place < unit.end; place++) {
    const { text } = tokens[place];
    if (place < unit.body && text === "#") {
      readList(place + 2);
      place = afterBrackets(tokens, place + 1) - 1;
    } else if (text === "parameter") readList(place);
    else if (SCOPES.has(text)) place = statementEnd(tokens, place) - 1;
  }
  return found;
}

export function setParameters(edits: Edits, unit: Unit, values: Readonly<Record<string, string>>): void {
  const { tokens } = edits;
  const known = parametersOf(tokens, unit);
  for (const [name, text] of Object.entries(values)) {
    const range = known.get(name);
    if (range === undefined) {
      const others = known.size === 0 ? "it has none" : `it has ${[...known.keys()].join(", ")}`;
      throw new InputError(`module '${unit.name}' has no parameter '${name}'; ${others}`, tokens[unit.start]);
    }
    edits.replace(...range, "=", expression(text, `the value of ${name}`, tokens[range[0]]));
  }
}

export function addReset(edits: Edits, top: Unit, text: string): void {
  edits.insert(top.end, `wire ${RESET_WIRE} = |(`, expression(text, "--reset", edits.tokens[top.end]), ");");
}
