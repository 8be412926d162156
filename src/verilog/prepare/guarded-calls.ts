import { InputError } from "../../core/diagnostic.js";
import { nesting } from "../source/brackets.js";
import type { Token } from "../source/token.js";
import type { Region } from "./items.js";
import { conditionStart } from "./statement.js";

/** Whether an operator before the call at `place`, in its statement, decides if the call happens. */
function isGuarded(tokens: readonly Token[], call: number): boolean {
  for (let [place, depth] = [call - 1, 0]; place >= 0 && tokens[place].text !== ";"; place--) {
    depth = Math.min(0, depth + nesting(tokens[place]));
    if (depth === 0 && /^(?:\?|&&|\|\||->)$/.test(tokens[place].text)) return true;
  }
  return false;
}

/** Yosys evaluates every operand, so an assertion in a function would count even where the call is skipped. */
export function refuseGuardedCalls(
  tokens: readonly Token[],
  subroutines: readonly (Region & { name: string })[],
): void {
  const asserting = new Set<string>();
  const asserts = ({ start, end }: Region): boolean =>
    tokens
      .slice(start, end)
      .some(({ text }, offset) => asserting.has(text) || conditionStart(tokens, start + offset));
  for (let known = -1; known < asserting.size; ) {
    known = asserting.size;
    for (const subroutine of subroutines) if (asserts(subroutine)) asserting.add(subroutine.name);
  }
  const call = tokens.find(
    ({ text }, place) => asserting.has(text) && tokens[place + 1]?.text === "(" && isGuarded(tokens, place),
  );
  if (call !== undefined) {
    throw new InputError(
      `'${call.text}' holds an assertion, so it cannot be called under ?:, && or ||; use an if statement`,
      call,
    );
  }
}
