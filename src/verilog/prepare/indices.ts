/** Yosys forgets whether the address of a memory is signed, so narrow signed indices are widened beforehand. */
import { closerOf, findOutside, nesting } from "../source/brackets.js";
import type { Token } from "../source/token.js";
import type { Edits } from "./edits.js";
import type { Dialect } from "./items.js";
import { afterBrackets } from "./statement.js";

/** The names that are declared with a signed type of fewer than 32 bits, and the names of such types. */
function signedNames(tokens: readonly Token[]): Set<string> {
  const names = new Set(["$signed"]);
  const types = new Set(["signed", "byte", "shortint"]);
  let inTypedef = false;
  for (const [start, { text }] of tokens.entries()) {
    if (text === "typedef" || text === ";") inTypedef = text === "typedef";
    if (!types.has(text)) continue;
    for (let place = afterBrackets(tokens, start + 1, "["); tokens[place]?.kind === "name"; place++) {
      if (!/^[,;)=[]$/.test(tokens[place + 1]?.text)) break;
      (inTypedef ? types : names).add(tokens[place].text);
      place = findOutside(tokens, place, (token) => /^[,;]$/.test(token.text) || nesting(token) < 0);
      if (tokens[place]?.text !== ",") break;
    }
  }
  return names;
}

export function widenSignedIndices(edits: Edits, dialect: Dialect): void {
  const { tokens } = edits;
  const names = signedNames(tokens);
  for (const [open, { text }] of tokens.entries()) {
    if (text !== "[" || tokens[open - 1]?.kind !== "name" || edits.isRemoved(open)) continue;
    const close = closerOf(tokens, open);
    const index = tokens.slice(open + 1, close);
    const isRange = findOutside(index, 0, (token) => /^[+-]?:$/.test(token.text)) < index.length;
    if (isRange || !index.some((token, place) => names.has(token.text) && index[place + 1]?.text !== "["))
      continue;
    // A sum would also widen the operators inside the index, which a cast to its own type prevents.
    const operand =
      index.length === 1 || (index[0].text === "$signed" && afterBrackets(index, 1) === index.length);
    if (operand) edits.insert(close, "+ 0");
    else if (dialect === "modern") {
      edits.insert(open + 1, "type(", index, ")'(");
      edits.insert(close, ") + 0");
    }
  }
}
