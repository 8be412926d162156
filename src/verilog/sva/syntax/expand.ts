/** Expands an instance of a named sequence or property, by the rewriting of IEEE 1800, F.4.1. */
import { InputError } from "../../../core/diagnostic.js";
import { findOutside, splitAt } from "../../source/brackets.js";
import { type Token, textOf } from "../../source/token.js";
import { codeAt, isFreeName, words } from "./cursor.js";
import type { Probes } from "./probes.js";
import type { Declaration, Scope } from "./scope.js";

interface Variable {
  readonly name: Token;
  /** Empty for an untyped argument. */
  readonly type: readonly Token[];
  readonly isLocal: boolean;
  /** The default of an argument, or the first value of a local variable. */
  readonly value: readonly Token[];
}

export interface Expansion {
  readonly body: readonly Token[];
  /** What its local variables are given when an attempt of it starts. */
  readonly initial: readonly { readonly hole: number; readonly wire: number }[];
}

const UNTYPED = words("untyped sequence property event");
const BITS = words("logic bit reg wire");
const WIDTHS: ReadonlyMap<string, number> = new Map(
  Object.entries({ byte: 8, shortint: 16, int: 32, integer: 32, longint: 64 }),
);
const EDGES = words("posedge negedge edge");

/** Reads a list of arguments or variables. One without a type takes that of the one before. */
function readVariables(tokens: readonly Token[], at: Token, local: boolean): Variable[] {
  let type: readonly Token[] = [];
  let isLocal = local;
  return splitAt(tokens, ",").map((part) => {
    const equals = findOutside(part, 0, ({ text }) => text === "=");
    const name: Token | undefined = part[equals - 1];
    if (name?.kind !== "name") {
      throw new InputError(
        name?.text === "]" ? "an unpacked array is not supported here" : "expected a name",
        name ?? at,
      );
    }
    const head = part.slice(0, equals - 1);
    const direction = head.find(({ text }) => text === "output" || text === "inout");
    if (direction !== undefined) {
      throw new InputError(
        `an ${direction.text} argument is not supported; pass the local variable to an untyped argument`,
        direction,
      );
    }
    if (head.length > 0) {
      isLocal = local || head[0].text === "local";
      type = head.filter(({ text }) => !/^(local|input|var)$/.test(text) && !UNTYPED.has(text));
      if (/^(\[|signed|unsigned)$/.test(type[0]?.text ?? "")) type = codeAt(name)`logic ${type}`;
    }
    if (isLocal && type.length === 0)
      throw new InputError(`the local variable ${name.text} needs a type`, name);
    return { name, type, isLocal, value: part.slice(equals + 1) };
  });
}

/** The value of each formal argument. */
function match(
  declaration: Declaration,
  formals: readonly Variable[],
  actuals: readonly Token[],
  use: Token,
): (readonly Token[] | undefined)[] {
  const values: (readonly Token[] | undefined)[] = [];
  const { text } = declaration.name;
  for (const [place, actual] of (actuals.length === 0 ? [] : splitAt(actuals, ",")).entries()) {
    const named = actual[0]?.text === ".";
    const index = named ? formals.findIndex(({ name }) => name.text === actual[1]?.text) : place;
    if (index < 0) throw new InputError(`${text} has no argument ${actual[1]?.text ?? ""}`, actual[0]);
    if (index >= formals.length)
      throw new InputError(`${text} takes ${formals.length} arguments, and is given more`, use);
    if (values[index] !== undefined)
      throw new InputError(`the argument ${formals[index].name.text} is given twice`, use);
    if (named && (actual[2]?.text !== "(" || actual.at(-1)?.text !== ")"))
      throw new InputError("expected .name(value)", actual[0]);
    const value = named ? actual.slice(3, -1) : actual;
    if (value.length > 0) values[index] = value;
  }
  return values;
}

/** The value, in parentheses unless it is a name with selections, a single token or an event. */
function enclosed(value: readonly Token[]): readonly Token[] {
  const operator = findOutside(value, 1, ({ text }, place) => {
    if (text === "[") return /^(\*|=|->|\+)$/.test(value[place + 1].text);
    return !/^(\.|::)$/.test(text) && !/^(\.|::)$/.test(value[place - 1].text);
  });
  const isPath = value[0].kind === "name" && operator === value.length;
  return value.length === 1 || isPath || EDGES.has(value[0].text) ? value : codeAt(value[0])`(${value})`;
}

/** The value converted to `type`. A cast keeps a constant constant, but only a signal can be selected from. */
function converted(
  probes: Probes,
  type: readonly Token[],
  value: readonly Token[],
  selected: boolean,
): readonly Token[] {
  const code = codeAt(value[0]);
  const base = type[0].text;
  const width = BITS.has(base) ? 1 : WIDTHS.get(base);
  if (width === undefined) {
    const cast = type.some(({ text }) => text === "[" || text === "{") ? value : code`${type}'(${value})`;
    return selected || cast === value ? probes.typed(type, cast) : cast;
  }
  if (selected || type.some(({ text }) => text === "[")) return probes.typed(type, value);
  const signed = type.length > 1 ? type[1].text === "signed" : width > 1;
  return code`${signed ? "$signed" : "$unsigned"}(${String(width)}'(${value}))`;
}

/** Splits at the semicolons, except those of a `case` property. */
function statementsOf(tokens: readonly Token[]): Token[][] {
  const selection = findOutside(tokens, 0, ({ text }) => text === "case");
  const parts = splitAt(tokens.slice(0, selection), ";");
  const rest = tokens.slice(selection, tokens.at(-1)?.text === ";" ? -1 : undefined);
  parts[parts.length - 1] = parts[parts.length - 1].concat(rest);
  return parts.filter((part) => part.length > 0);
}

/** Expands `declaration(actuals)`, which stands at `use` in `scope`. */
export function expand(
  declaration: Declaration,
  actuals: readonly Token[],
  use: Token,
  scope: Scope,
  probes: Probes,
): Expansion {
  const parts = statementsOf(declaration.body);
  const body = parts.pop();
  if (body === undefined) throw new InputError(`${declaration.name.text} is empty`, declaration.name);
  const formals =
    declaration.formals.length === 0 ? [] : readVariables(declaration.formals, declaration.name, false);
  const variables = [...formals, ...parts.flatMap((part) => readVariables(part, part[0], true))];
  const bound = new Set(variables.map(({ name }) => name.text));
  const meanings = new Map<string, (before: string, after: string) => readonly Token[]>();
  const fill = (original: readonly Token[]): Token[] => {
    const tokens = scope.adopt(original, declaration.scope, bound);
    return tokens.flatMap((token, place) => {
      const meaning = isFreeName(tokens, place) ? meanings.get(token.text) : undefined;
      return meaning
        ? codeAt(token)`${meaning(tokens[place - 1]?.text ?? "", textOf(tokens.slice(place + 1, place + 3)))}`
        : [token];
    });
  };
  const given = match(declaration, formals, actuals, use);
  const initial: { hole: number; wire: number }[] = [];
  for (const [place, variable] of variables.entries()) {
    const type = fill(variable.type);
    const value = given[place] ?? fill(variable.value);
    const name = variable.name.text;
    if (value.length === 0 && place < formals.length) {
      throw new InputError(`${declaration.name.text} needs a value for its argument ${name}`, use);
    }
    if (variable.isLocal) {
      const hole = probes.hole({ kind: "local", name }, type);
      if (value.length > 0) initial.push({ hole, wire: probes.assigned(hole, value) });
      meanings.set(name, () => probes.name("h", hole));
      continue;
    }
    meanings.set(name, (before, after) => {
      if (type.length === 0 || EDGES.has(before) || value[0].text === "$") return enclosed(value);
      const cast = converted(probes, type, value, /^(\.|\[(?! ?(\*|=|->|\+)))/.test(after));
      return before === "##" ? enclosed(cast) : cast;
    });
  }
  return { body: fill(body), initial };
}
