/** Finds the extent of procedural statements, and the concurrent assertions in them with what enables each. */
import { InputError } from "../../../core/diagnostic.js";
import { nesting } from "../../source/brackets.js";
import type { Token } from "../../source/token.js";
import { type Cursor, words } from "./cursor.js";

/** Something that a statement is nested in. */
export type Context =
  | { readonly kind: "if"; readonly condition: readonly Token[]; readonly taken: boolean }
  /** `head` runs from the keyword to the first item. `items` holds the labels of all items. */
  | {
      readonly kind: "case";
      readonly head: readonly Token[];
      readonly items: readonly (readonly Token[])[];
      readonly taken: number;
    }
  | { readonly kind: "loop"; readonly keyword: Token; readonly head: readonly Token[] };

export interface Assertion {
  /** The tokens that it takes up, with its label and action block. */
  readonly start: number;
  readonly end: number;
  readonly keyword: Token;
  readonly label?: Token;
  /** What stands in the parentheses. */
  readonly specification: readonly Token[];
  readonly action: readonly Token[];
  readonly contexts: readonly Context[];
}

/** How deep statements, sequences and properties may nest. */
export const MAX_NESTING = 400;

export const DIRECTIVES = words("assert assume restrict cover");
const BLOCK_ENDS = words("end join join_any join_none");
const CASES = words("case casez casex");
const LOOPS = words("for foreach while repeat");
export const ASSIGNMENTS = words("= += -= *= /= %= &= |= ^= <<= >>= <<<= >>>= ++ --");
const ACTION_WORDS = words("; else begin if void -> ++ --");
const AFTER_NAME = words("( ; . :: <= [");
const JUMPS = words("break continue return disable");
/** A simple statement that holds one of these has lost its semicolon. */
const STATEMENT_WORDS = words("begin end endcase endmodule always assert assume cover restrict");

export function startsAssertion(cursor: Cursor, ahead = 0): boolean {
  const second = cursor.peek(ahead + 1);
  return DIRECTIVES.has(cursor.peek(ahead)) && (second === "property" || second === "sequence");
}

/** Tells an action block from the next module item, which must not vanish for want of a semicolon. */
function startsAction(cursor: Cursor): boolean {
  const [first, second] = [cursor.peek(), cursor.peek(1)];
  if (ACTION_WORDS.has(first) || cursor.token.kind === "system") return true;
  return (
    cursor.token.kind === "name" &&
    first !== "for" &&
    (ASSIGNMENTS.has(second) || AFTER_NAME.has(second)) &&
    !/^(wire|logic|reg|bit)$/.test(first)
  );
}

/** Moves past what follows an `@`, and returns the event without its parentheses. */
export function readEvent(cursor: Cursor): Token[] {
  return cursor.peek() === "(" ? cursor.group() : cursor.path();
}

export function skipAttributes(cursor: Cursor): void {
  while (cursor.peek() === "(" && cursor.peek(1) === "*") cursor.group();
}

export class StatementReader {
  readonly assertions: Assertion[] = [];
  /** Variables that a blocking assignment writes, other than in the head of a loop. */
  readonly written = new Set<string>();
  /** The first token that makes control leave the nesting of the text: a jump, a delay, a wait. */
  irregular: Token | undefined;
  private readonly contexts: Context[] = [];
  private depth = 0;

  constructor(private readonly cursor: Cursor) {}

  statement(): void {
    const { cursor } = this;
    if (++this.depth > MAX_NESTING) cursor.fail(`statements nest more than ${MAX_NESTING} deep`);
    const start = cursor.place;
    skipAttributes(cursor);
    const first = cursor.token;
    const labelled =
      cursor.peek(1) === ":" && first.kind === "name" && first.text !== "begin" && first.text !== "fork";
    if (labelled) cursor.place += 2;
    if (startsAssertion(cursor)) this.assertions.push(this.assertion(start, labelled ? first : undefined));
    else this.unlabelled();
    this.depth--;
  }

  /** Reads a concurrent assertion from its keyword on. */
  assertion(start: number, label: Token | undefined): Assertion {
    const { cursor } = this;
    const keyword = cursor.take();
    cursor.take();
    const specification = cursor.group();
    const from = cursor.place;
    if (!startsAction(cursor))
      throw new InputError("expected ';' after this assertion", cursor.tokens[from - 1]);
    const inner = new StatementReader(cursor);
    inner.depth = this.depth;
    inner.action(keyword.text !== "cover");
    const action = cursor.tokens.slice(from, cursor.place);
    const nested = action.find(({ text }) => DIRECTIVES.has(text));
    if (nested !== undefined)
      throw new InputError("an assertion in an action block is not supported", nested);
    return { start, end: cursor.place, keyword, label, specification, action, contexts: [...this.contexts] };
  }

  /** Moves past the action block of any kind of assertion. */
  action(hasElse: boolean): void {
    const { cursor } = this;
    if (cursor.accept(";")) return;
    if (cursor.peek() !== "else") this.statement();
    if (hasElse && cursor.accept("else")) this.statement();
  }

  private unlabelled(): void {
    const { cursor } = this;
    if (/^(unique0?|priority)$/.test(cursor.peek())) cursor.take();
    const word = cursor.peek();
    if (word === "begin" || word === "fork") this.block();
    else if (word === "if") this.conditional();
    else if (CASES.has(word)) this.selection();
    else if (LOOPS.has(word) || word === "forever" || word === "do") {
      const keyword = cursor.take();
      this.inside({ kind: "loop", keyword, head: LOOPS.has(word) ? cursor.group() : [] });
      if (word === "do") cursor.through(";");
    } else if (word === "@" || word === "#" || word === "wait") {
      const token = cursor.take();
      this.irregular ??= token;
      readEvent(cursor);
      this.statement();
    } else if (DIRECTIVES.has(word)) {
      cursor.until(({ text }) => text === "(");
      cursor.group();
      this.action(word !== "cover");
    } else this.simple();
  }

  private inside(context: Context): void {
    this.contexts.push(context);
    this.statement();
    this.contexts.pop();
  }

  private block(): void {
    const { cursor } = this;
    const opener = cursor.take();
    cursor.blockName();
    while (!BLOCK_ENDS.has(cursor.peek())) {
      if (cursor.done || cursor.peek() === "endmodule")
        throw new InputError(`this '${opener.text}' has no end`, opener);
      this.statement();
    }
    cursor.take();
    cursor.blockName();
  }

  /** A chain of `else if` is a loop here, however long it is. */
  private conditional(): void {
    const { cursor, contexts } = this;
    const height = contexts.length;
    for (cursor.take(); ; ) {
      const condition = cursor.group();
      this.inside({ kind: "if", condition, taken: true });
      if (!cursor.accept("else")) break;
      contexts.push({ kind: "if", condition, taken: false });
      if (cursor.accept("if")) continue;
      this.statement();
      break;
    }
    contexts.length = height;
  }

  private selection(): void {
    const { cursor } = this;
    const start = cursor.place++;
    cursor.group();
    cursor.accept("inside");
    const head = cursor.tokens.slice(start, cursor.place);
    const items: Token[][] = [];
    while (!cursor.accept("endcase")) {
      this.inside({ kind: "case", head, items, taken: items.push(cursor.caseLabel()) - 1 });
    }
  }

  private simple(): void {
    const { cursor } = this;
    if (JUMPS.has(cursor.peek())) this.irregular ??= cursor.token;
    const tokens = cursor.until(({ text }) => text === ";" || STATEMENT_WORDS.has(text));
    cursor.expect(";");
    const operator = tokens.findIndex(({ text }) => ASSIGNMENTS.has(text));
    if (operator < 0) return;
    let indexing = 0;
    for (const token of operator === 0 ? tokens : tokens.slice(0, operator)) {
      if (token.text === "[" || token.text === "]") indexing += nesting(token);
      else if (indexing === 0 && token.kind === "name") this.written.add(token.text);
    }
  }
}
