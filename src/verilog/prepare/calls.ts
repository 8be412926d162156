/** Spells the system functions that `read_slang` lacks with those that it has. */
import { InputError, type Warning } from "../../core/diagnostic.js";
import { nesting, splitAt } from "../source/brackets.js";
import { sourceOf, type Token } from "../source/token.js";
import { type Piece, tokensOf } from "./edits.js";

/** Each module that reads these wires declares them, and the model drives them. */
export const INITIAL_STATE = "wireproof_initstate";
export const GLOBAL_CLOCK = "wireproof_global_clock";

type Spelling = (argument: readonly Token[]) => Piece[];

function isOperator({ kind, text }: Token): boolean {
  return kind === "symbol" && /^[-+*~<>]/.test(text);
}

const SPELLINGS = new Map<string, Spelling>([
  ["$stable", (value) => ["($past(", value, ") == (", value, "))"]],
  ["$changed", (value) => ["($past(", value, ") != (", value, "))"]],
  ["$rose", (value) => ["(!$past(1'(", value, ")) && 1'(", value, "))"]],
  ["$fell", (value) => ["($past(1'(", value, ")) && !1'(", value, "))"]],
  // The argument keeps its own width, and its sign, whatever is around the call.
  [
    "$sampled",
    (value) =>
      value.some(isOperator) ? ["(1'b1 ? $signed(", value, ") : (", value, "))"] : ["(", value, ")"],
  ],
  ["$onehot", (value) => ["($countones(", value, ") == 1)"]],
  ["$onehot0", (value) => ["($countones(", value, ") <= 1)"]],
  ["$isunknown", (value) => ["($bits(", value, ") == 0)"]],
]);

/** Nested calls double their argument. */
const MAX_ARGUMENT_TOKENS = 100_000;

function replacement(tokens: readonly Token[], place: number): string | undefined {
  const [{ text }, next] = [tokens[place], tokens[place + 1]?.text];
  if (text === "$initstate") return INITIAL_STATE;
  if (text === "$global_clock") return `posedge ${GLOBAL_CLOCK}`;
  if (text === "rand" && (next === "const" || tokens[place - 1]?.text === "const")) return "(* anyconst *)";
  if (text === "rand" && /^(?:reg|wire|logic|bit|integer|int)$/.test(next)) return "(* anyseq *)";
  if (text === "const" && (next === "rand" || tokens[place - 1]?.text === "rand")) return "";
  return undefined;
}

export function spellCalls(tokens: readonly Token[]): Token[] {
  const output: Token[] = [];
  /** For each open bracket, where it is in the output. */
  const opened: number[] = [];
  for (let place = 0; place < tokens.length; place++) {
    const token = tokens[place];
    const text = replacement(tokens, place);
    if (text !== undefined) {
      output.push(...tokensOf([text], token));
      if (token.kind === "system" && tokens[place + 1]?.text === "(" && tokens[place + 2]?.text === ")")
        place += 2;
      continue;
    }
    if (nesting(token) > 0) opened.push(output.length);
    output.push(token);
    const open = nesting(token) < 0 ? (opened.pop() ?? 0) : 0;
    const call: Token | undefined = output[open - 1];
    const spelling = SPELLINGS.get(call?.text ?? "");
    if (call === undefined || spelling === undefined) continue;
    const [argument, clock] = splitAt(output.splice(open - 1).slice(2, -1), ",");
    if (clock !== undefined) {
      throw new InputError(
        `${call.text} takes its clock from its block here; leave out the second argument`,
        call,
      );
    }
    if (argument.length > MAX_ARGUMENT_TOKENS)
      throw new InputError(`${call.text} is nested too deeply`, call);
    for (const piece of tokensOf(spelling(argument), call)) output.push(piece);
  }
  return output;
}

export function unknownTestWarnings(tokens: readonly Token[]): Warning[] {
  const test = tokens.find(
    ({ text }, place) =>
      text === "$isunknown" || (/^[=!]==$/.test(text) && /'.*[xz]/i.test(tokens[place + 1]?.text ?? "")),
  );
  if (test === undefined) return [];
  const message = "every bit is 0 or 1 in the model, so a test for x or z never finds one";
  return [{ code: "two-valued", message, source: sourceOf(test) }];
}
