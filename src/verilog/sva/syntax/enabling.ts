/**
 * Moves an assertion out of its procedure. The conditions around it become wires that let an attempt start,
 * and the loops around it become generate loops. That is exact when the conditions see sampled values.
 */
import { InputError } from "../../../core/diagnostic.js";
import { splitAt } from "../../source/brackets.js";
import type { Token } from "../../source/token.js";
import { PREFIX } from "../site.js";
import { codeAt, freeNames } from "./cursor.js";
import type { Probes } from "./probes.js";
import type { Procedure } from "./scan.js";
import { declaredNames } from "./scope.js";
import type { Assertion } from "./statement.js";

export interface Enabling {
  readonly enables: readonly number[];
  /** The heads of the generate loops, each up to its `begin`. */
  readonly loops: readonly (readonly Token[])[];
}

/** The variable of a loop, and the head of the generate loop that takes its place. */
function generateLoop(keyword: Token, head: readonly Token[]): readonly [Token, Token[]] {
  const code = codeAt(keyword);
  if (keyword.text === "foreach" && head.length === 4 && head[2].kind === "name") {
    const [array, index] = [[head[0]], [head[2]]];
    return [head[2], code`for (genvar ${index} = $low(${array}); ${index} <= $high(${array}); ${index}++)`];
  }
  const [start, test, step] = splitAt(head, ";");
  const equals = start.findIndex(({ text }) => text === "=");
  if (keyword.text !== "for" || equals < 1 || !step?.length || splitAt(head, ",").length > 1) {
    throw new InputError(
      "a concurrent assertion can be in a loop only if that is a for or foreach over one variable",
      keyword,
    );
  }
  return [start[equals - 1], code`for (genvar ${start.slice(equals - 1)}; ${test}; ${step})`];
}

function refuseNames(tokens: readonly Token[], names: ReadonlySet<string>, why: string): void {
  const token = freeNames(tokens).find(({ text }) => names.has(text));
  if (token !== undefined)
    throw new InputError(`a concurrent assertion cannot depend on ${token.text}, which ${why}`, token);
}

export function enablingOf(assertion: Assertion, procedure: Procedure, probes: Probes): Enabling {
  const { irregular, written, keyword } = procedure;
  if (keyword.text === "final")
    throw new InputError("a concurrent assertion cannot be in a final block", assertion.keyword);
  if (irregular !== undefined) {
    throw new InputError(
      `'${irregular.text}' is not supported in a block that holds a concurrent assertion`,
      irregular,
    );
  }
  const declared = declaredNames(procedure.rest);
  const enables: number[] = [];
  const loops: Token[][] = [];
  const read: (readonly Token[])[] = [];
  for (const context of assertion.contexts) {
    if (context.kind === "loop") {
      const [variable, head] = generateLoop(context.keyword, context.head);
      declared.delete(variable.text);
      loops.push(
        codeAt(
          variable,
        )`${head} begin : ${`${PREFIX}${probes.site}_loop_${variable.text.replace(/\W/g, "_")}`}`,
      );
      read.push(head.slice(3));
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
  return { enables, loops };
}
