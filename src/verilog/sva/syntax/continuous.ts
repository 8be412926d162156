/** Sampled-value functions in continuous assignments (IEEE 1800, 16.9.3). They feed the design, so they become Verilog. */
import { InputError } from "../../../core/diagnostic.js";
import { nesting, splitAt } from "../../source/brackets.js";
import type { Token } from "../../source/token.js";
import { edgesOf } from "./clocking.js";
import { Cursor, codeAt, words } from "./cursor.js";
import { signedLike } from "./probes.js";
import type { Scope } from "./scope.js";
import { readEvent } from "./statement.js";

export const CLOCKED_CALLS = words("$past $rose $fell $stable $changed");

/** Nested calls repeat their argument. */
const MAX_ARGUMENT_TOKENS = 100_000;

/** The value of a call, and the shift register called `name` that it reads. */
function lowerCall(
  callee: Token,
  [value, ...rest]: readonly Token[][],
  name: string,
  scope: Scope,
  defaultClock: readonly Token[] | undefined,
): { result: Token[]; items: Token[] } {
  const code = codeAt(callee);
  const [count = [], gating = [], clock = [], extra] = callee.text === "$past" ? rest : [[], [], ...rest];
  if (value.length === 0 || extra !== undefined)
    throw new InputError(`${callee.text} has the wrong number of arguments`, callee);
  if (value.length > MAX_ARGUMENT_TOKENS)
    throw new InputError(`the argument of ${callee.text} is too large`, callee);
  const cursor = new Cursor(clock, callee);
  if (!cursor.done) cursor.expect("@");
  const written = clock.length > 0 ? readEvent(cursor) : defaultClock;
  const [edge, another] = written === undefined ? [] : edgesOf(written, scope, callee);
  if (edge === undefined || another !== undefined) {
    throw new InputError(
      `${callee.text} needs one clock edge here; add a default clocking block, or move it into an always block`,
      callee,
    );
  }
  const width = code`$bits($unsigned(${value}))`;
  const top = code`${width} * (${count.length > 0 ? count : "1"}) - 1`;
  const gate = code`(${edge.gate ?? "1'b1"}) && (${gating.length > 0 ? gating : "1'b1"})`;
  const items = code`reg [${top} : 0] ${name}; always @(${edge.event}) if (${gate}) ${name} <= {${name}, $unsigned(${value})};`;
  const now = code`(|((${value}) & 1'b1))`;
  const results: Readonly<Record<string, Token[]>> = {
    $past: signedLike(code`$signed(${name}[${top} -: ${width}])`, value),
    $rose: code`(!${name}[0] && ${now})`,
    $fell: code`(${name}[0] && !${now})`,
    $stable: code`(${name} == $unsigned(${value}))`,
    $changed: code`(${name} != $unsigned(${value}))`,
  };
  return { result: results[callee.text], items };
}

/** The assignment without its calls, followed by their registers. `number` keeps their names apart from others. */
export function lowerContinuous(
  assignment: readonly Token[],
  number: number,
  scope: Scope,
  defaultClock: readonly Token[] | undefined,
): Token[] {
  const output: Token[] = [];
  const registers: Token[][] = [];
  const opened: number[] = [];
  for (const token of assignment) {
    if (nesting(token) > 0) opened.push(output.length);
    output.push(token);
    const open = nesting(token) < 0 ? (opened.pop() ?? 0) : 0;
    if (!CLOCKED_CALLS.has(output[open - 1]?.text)) continue;
    const [callee, , ...operands] = output.splice(open - 1);
    const name = `wireproof_sampled_${number}_${registers.length}`;
    const { result, items } = lowerCall(
      callee,
      splitAt(operands.slice(0, -1), ","),
      name,
      scope,
      defaultClock,
    );
    registers.push(items);
    for (const piece of result) output.push(piece);
  }
  return [output, ...registers].flat();
}
