import { findOutside } from "../source/brackets.js";
import type { Edits } from "./edits.js";
import type { Unit } from "./outline.js";

/**
 * A module that holds nothing but binds is meant to be a second top beside the design. There is only one top here,
 * so its binds are moved out of it, where they apply in any case.
 */
export function hoistBinds(edits: Edits, unit: Unit): void {
  const { tokens } = edits;
  for (
    let place = unit.body;
    place < unit.end;
    place = findOutside(tokens, place, ({ text }) => text === ";") + 1
  ) {
    if (tokens[place].text !== "bind") return;
  }
  edits.replace(unit.body, unit.end);
  edits.insert(unit.end + (tokens[unit.end + 1]?.text === ":" ? 3 : 1), tokens.slice(unit.body, unit.end));
}
