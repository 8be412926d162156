/** The operators of sequences and properties: how tightly they bind (IEEE 1800, table 16-3), and what they build. */
import { InputError } from "../../../core/diagnostic.js";
import type { Token } from "../../source/token.js";
import { ANY_CYCLE, atLeast, type Clock, exactly, type Formula, type Range, type Sequence } from "../site.js";
import { words } from "./cursor.js";

export const UNTILS = words("until s_until until_with s_until_with");

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly [operators: ReadonlySet<string>, groupsToTheRight: boolean])[] = [
  [words("|-> |=> #-# #=#"), true],
  [new Set([...UNTILS, "implies"]), true],
  [words("iff"), true],
  [words("or"), false],
  [words("and"), false],
  [words("intersect"), false],
  [words("within"), false],
  [words("throughout"), true],
  [words("##"), false],
];

/** For each binary operator, its level and the lowest level that its right operand may have. */
export const BINARY: ReadonlyMap<string, { readonly level: number; readonly right: number }> = new Map(
  LEVELS.flatMap(([operators, toTheRight], level) =>
    [...operators].map((operator) => [operator, { level, right: toTheRight ? level : level + 1 }] as const),
  ),
);

/** A clock flows across these from left to right. The other operators give their own to both operands. */
export const LINEAR = words("## |-> |=> #-# #=#");

/** The operand of `not` and `nexttime` ends at an `and`. */
export const NOT_LEVEL = BINARY.get("intersect")?.level ?? 0;
/** An operand without any binary operator. */
export const TIGHTEST = LEVELS.length;

export const TEMPORAL = words("nexttime s_nexttime always s_always eventually s_eventually");
export const ABORTS = words("accept_on reject_on sync_accept_on sync_reject_on");
const OTHERS = words("not if else strong weak first_match disable case endcase dist @ ;");

/** Whether the token at `place` belongs to sequences and properties, and so to no expression. */
export function isTemporal(tokens: readonly Token[], place: number): boolean {
  const { text } = tokens[place];
  if (text === "[") return isRepetition(tokens, place);
  if (tokens[place - 1]?.text === ".") return false;
  return BINARY.has(text) || TEMPORAL.has(text) || ABORTS.has(text) || OTHERS.has(text);
}

export function isRepetition(tokens: readonly Token[], place: number): boolean {
  if (tokens[place]?.text !== "[") return false;
  const mark = tokens[place + 1]?.text;
  return mark === "*" || mark === "=" || mark === "->" || (mark === "+" && tokens[place + 2]?.text === "]");
}

export function asFormula(sequence: Sequence): Formula {
  return { kind: "sequence", sequence };
}

function plainSequence(formula: Formula): Sequence | undefined {
  return formula.kind === "sequence" && formula.strong === undefined ? formula.sequence : undefined;
}

export function asSequence(formula: Formula, operator: Token): Sequence {
  const sequence = plainSequence(formula);
  if (sequence !== undefined) return sequence;
  throw new InputError(
    `'${operator.text}' needs a sequence here, not a property; are parentheses missing?`,
    operator,
  );
}

export function asBoolean(formula: Formula, operator: Token): { wire: number; clock: Clock } {
  const sequence = plainSequence(formula);
  if (sequence?.kind === "boolean" && sequence.wire !== undefined)
    return { wire: sequence.wire, clock: sequence.clock };
  throw new InputError(`'${operator.text}' applies to a Boolean expression, not to a sequence`, operator);
}

/** Any binary operator but `##`. Only the `until` family has use for a clock. */
export function combine(operator: Token, clock: Clock, left: Formula, right: Formula): Formula {
  const { text } = operator;
  switch (text) {
    case "|->":
    case "|=>":
    case "#-#":
    case "#=#": {
      const first = asSequence(left, operator);
      const sequence: Sequence =
        text[1] === "-" ? first : { kind: "delay", left: first, range: exactly(1), right: ANY_CYCLE };
      return { kind: text[0] === "|" ? "implication" : "followed", sequence, body: right };
    }
    case "implies":
    case "iff":
      return { kind: text, left, right };
    case "and":
    case "or": {
      const [first, second] = [plainSequence(left), plainSequence(right)];
      if (first && second) return asFormula({ kind: text, left: first, right: second });
      return { kind: text === "and" ? "both" : "either", left, right };
    }
    case "intersect":
    case "within":
      return asFormula({ kind: text, left: asSequence(left, operator), right: asSequence(right, operator) });
    case "throughout": {
      const body: Sequence = { kind: "boolean", ...asBoolean(left, operator) };
      return asFormula({
        kind: "intersect",
        left: { kind: "repeat", body, range: atLeast(0) },
        right: asSequence(right, operator),
      });
    }
    default:
      return {
        kind: "until",
        clock,
        strong: text.startsWith("s_"),
        inclusive: text.endsWith("_with"),
        left,
        right,
      };
  }
}

/** `nexttime`, `always`, `eventually` and their strong forms. */
export function temporal(operator: Token, clock: Clock, given: Range | undefined, body: Formula): Formula {
  const { text } = operator;
  const strong = text.startsWith("s_");
  if (text.endsWith("nexttime")) {
    if (given && given.low !== given.high)
      throw new InputError(`${text} takes one number, not a range`, operator);
    return { kind: "always", clock, strong, range: given ?? exactly(1), body };
  }
  const range = given ?? atLeast(0);
  const kind = text.endsWith("always") ? "always" : "eventually";
  if (range.high === Number.POSITIVE_INFINITY && strong === (kind === "always")) {
    throw new InputError(
      `${text} needs a bounded range, such as [1:4]; without one, write ${strong ? kind : `s_${kind}`}`,
      operator,
    );
  }
  return { kind, clock, strong, range, body };
}
