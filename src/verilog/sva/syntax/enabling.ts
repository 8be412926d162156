/**
 * Moves an assertion out of its procedure. The conditions around it become wires that let an attempt start,
 * and the loops around it become generate loops. That is exact when the conditions see sampled values.
 */
import { InputError } from "../../../core/diagnostic.js";
import { closerOf, findOutside, splitAt } from "../../source/brackets.js";
import { type Token, textOf } from "../../source/token.js";
import { PREFIX } from "../site.js";
import { codeAt, freeNames, isFreeName } from "./cursor.js";
import type { Probes } from "./probes.js";
import type { Procedure } from "./scan.js";
import { type Declared, declaredNames, type Scope } from "./scope.js";
import { ASSIGNMENTS, type Assertion } from "./statement.js";

export interface Enabling {
  readonly enables: readonly number[];
  /** The heads of the generate loops, each up to its `begin`. */
  readonly loops: readonly (readonly Token[])[];
}

interface Loop {
  readonly variable: Token;
  /** The type that the loop gives its variable. Empty if that is declared elsewhere. */
  readonly type: readonly Token[];
  /** What stands in the parentheses of the generate loop. */
  readonly head: readonly Token[];
}

function readLoop(keyword: Token, head: readonly Token[]): Loop {
  const code = codeAt(keyword);
  if (keyword.text === "foreach" && head.length === 4 && head[2].kind === "name") {
    const [array, index] = [[head[0]], [head[2]]];
    return {
      variable: head[2],
      type: code`int`,
      head: code`${index} = $low(${array}); ${index} <= $high(${array}); ${index}++`,
    };
  }
  const [start, test, step] = splitAt(head, ";");
  const equals = start.findIndex(({ text }) => text === "=");
  if (keyword.text !== "for" || equals < 1 || !step?.length || splitAt(head, ",").length > 1) {
    throw new InputError(
      "a concurrent assertion can be in a loop only if that is a for or foreach over one variable",
      keyword,
    );
  }
  const type = start.slice(0, equals - 1).filter(({ text }) => text !== "var");
  return { variable: start[equals - 1], type, head: code`${start.slice(equals - 1)}; ${test}; ${step}` };
}

/** A genvar is a signed integer. Any other variable becomes a parameter of its own type, inside the loop. */
function generateLoop({ variable, type, head }: Loop, outside: Declared | undefined, site: number): Token[] {
  const code = codeAt(variable);
  const plain = variable.text.replace(/\W/g, "_");
  const block = `${PREFIX}${site}_loop_${plain}`;
  if (/^(int|integer)$/.test(type.length > 0 ? textOf(type) : (outside?.type ?? "")))
    return code`for (genvar ${head}) begin : ${block}`;
  const [index, alias] = ["index", "type"].map((role) => `${PREFIX}${site}_${role}_${plain}`);
  const renamed = head.map((token, place) =>
    isFreeName(head, place) && token.text === variable.text ? { ...token, text: index } : token,
  );
  const declaration = type.length > 0 ? [] : code`localparam type ${alias} = type(${[variable]});`;
  return code`${declaration} for (genvar ${renamed}) begin : ${block} localparam ${type.length > 0 ? type : alias} ${[variable]} = ${index};`;
}

/** What the tasks and functions that a procedure calls may assign at once: their outputs, and outer variables. */
function writtenByCalls(body: readonly Token[], scope: Scope): string[] {
  const written: Token[][] = [];
  const texts = new Set([body]);
  for (const text of texts) {
    const own = text === body ? new Map() : declaredNames(text);
    for (const [place, token] of text.entries()) {
      if (token.kind !== "name") continue;
      const after = findOutside(
        text,
        place + 1,
        ({ text: word }, at) => !/^[[.]$/.test(word) && text[at - 1].text !== ".",
      );
      if (text !== body && ASSIGNMENTS.has(text[after]?.text) && !own.has(token.text)) written.push([token]);
      const home =
        text[place - 1]?.text === "::" ? scope.packages.get(text[place - 2].text) : scope.owner(token.text);
      const routine = home?.routines.get(token.text);
      if (routine === undefined) continue;
      texts.add(routine);
      if (text[place + 1]?.text === "(" && routine.some((word) => /^(output|inout|ref)$/.test(word.text))) {
        const actuals = freeNames(text.slice(place + 1, closerOf(text, place + 1)));
        written.push(actuals.filter((actual) => !own.has(actual.text)));
      }
    }
  }
  return written.flat().map(({ text }) => text);
}

/** `const'(x)` keeps the value from the start of the attempt, which is exact here only for a loop's variable. */
function refuseFrozen(specification: readonly Token[], variables: ReadonlySet<string>): void {
  for (const [place, token] of specification.entries()) {
    if (token.text !== "const" || specification[place + 2]?.text !== "(") continue;
    const operand = specification.slice(place + 2, closerOf(specification, place + 2));
    if (freeNames(operand).some(({ text }) => !variables.has(text)))
      throw new InputError(
        "const' is not supported on a signal; capture the value in a local variable",
        token,
      );
  }
}

function refuseNames(tokens: readonly Token[], names: ReadonlySet<string>, why: string): void {
  const token = freeNames(tokens).find(({ text }) => names.has(text));
  if (token !== undefined)
    throw new InputError(`a concurrent assertion cannot depend on ${token.text}, which ${why}`, token);
}

export function enablingOf(
  assertion: Assertion,
  procedure: Procedure,
  scope: Scope,
  probes: Probes,
): Enabling {
  const { irregular, written, keyword } = procedure;
  if (keyword.text === "final")
    throw new InputError("a concurrent assertion cannot be in a final block", assertion.keyword);
  if (irregular !== undefined) {
    throw new InputError(
      `'${irregular.text}' is not supported in a block that holds a concurrent assertion`,
      irregular,
    );
  }
  const locals = declaredNames(procedure.rest);
  const declared = new Set(locals.keys());
  const variables = new Set<string>();
  const enables: number[] = [];
  const loops: Token[][] = [];
  const read: (readonly Token[])[] = [];
  for (const context of assertion.contexts) {
    if (context.kind === "loop") {
      const loop = readLoop(context.keyword, context.head);
      const { text } = loop.variable;
      const local = locals.get(text);
      // The type of a variable of the block cannot be named outside it.
      if (loop.type.length > 0 || local === undefined || /^(int|integer)$/.test(local.type))
        declared.delete(text);
      variables.add(text);
      loops.push(generateLoop(loop, local ?? scope.signal(text), probes.site));
      read.push(loop.head);
    } else if (context.kind === "if") {
      const { condition, taken } = context;
      enables.push(probes.condition(codeAt(assertion.keyword)`${taken ? "" : "!"}(${condition})`));
      read.push(condition);
    } else {
      enables.push(probes.selected(context.head, context.items, context.taken));
      read.push(context.head.slice(1), ...context.items);
    }
  }
  const inside = "is declared in its block; declare it in the module";
  for (const tokens of [...read, assertion.specification]) refuseNames(tokens, declared, inside);
  for (const tokens of read)
    refuseNames(tokens, written, "its block assigns with '='; move the assertion to a block of its own");
  const called = new Set(writtenByCalls(procedure.rest, scope));
  for (const tokens of read)
    refuseNames(tokens, called, "a call in its block may assign; move the assertion to a block of its own");
  refuseFrozen(assertion.specification, variables);
  return { enables, loops };
}
