/** One pass over the module items of a design, which finds what belongs to concurrent assertions. */
import { InputError } from "../../../core/diagnostic.js";
import { nesting, splitAt } from "../../source/brackets.js";
import type { Token } from "../../source/token.js";
import { CLOCKED_CALLS } from "./continuous.js";
import { Cursor, codeAt, words } from "./cursor.js";
import { Scope } from "./scope.js";
import {
  type Assertion,
  DIRECTIVES,
  MAX_NESTING,
  readEvent,
  StatementReader,
  skipAttributes,
  startsAssertion,
} from "./statement.js";

export interface Procedure {
  readonly keyword: Token;
  /** What follows the `@` at its head. */
  readonly event: readonly Token[];
  /** Its statement, without the concurrent assertions. */
  readonly rest: readonly Token[];
  readonly written: ReadonlySet<string>;
  readonly irregular: Token | undefined;
}

/** A module item to rewrite: a declaration (no assertions), an assertion, or a procedure that holds some. */
export interface Item {
  readonly start: number;
  readonly end: number;
  readonly scope: Scope;
  /** It is the whole body of a generate construct, so what replaces it needs `begin` and `end`. */
  readonly alone: boolean;
  readonly assertions: readonly Assertion[];
  readonly procedure?: Procedure;
  /** The name of the sequence or property that it declares. */
  readonly declares?: Token;
  /** It is a continuous assignment with sampled-value functions. */
  readonly continuous?: true;
  /** What takes its place, if it is neither that nor holds an assertion. */
  readonly rewritten?: readonly Token[];
}

const OPENERS = words("module macromodule interface package program checker begin case");
const CLOSERS = words("endmodule endinterface endpackage endprogram endchecker end endcase");
const PROCEDURES = words("always always_ff always_comb always_latch initial final");
const BEFORE_BODY = words(") else : default");

class Scanner {
  readonly items: Item[] = [];
  private readonly cursor: Cursor;
  private scope = new Scope("", "");
  /** Where the item being read starts, with its attributes. */
  private start = 0;

  constructor(tokens: readonly Token[]) {
    this.cursor = new Cursor(tokens, tokens[0]);
  }

  run(): void {
    const { cursor } = this;
    while (!cursor.done) {
      this.start = cursor.place;
      skipAttributes(cursor);
      if (!cursor.done && !this.assertionItem() && !this.structure() && !this.continuous()) this.other();
    }
  }

  private record(
    assertions: readonly Assertion[],
    rest: Pick<Item, "procedure" | "declares" | "continuous" | "rewritten"> = {},
  ): void {
    const { cursor, start, scope } = this;
    const alone = BEFORE_BODY.has(cursor.tokens[start - 1]?.text);
    this.items.push({ start, end: cursor.place, scope, alone, assertions, ...rest });
  }

  private assertionItem(): boolean {
    const { cursor, scope } = this;
    // Directly in a generate case, the first `name :` is the case item's.
    const isCaseLabel = scope.keyword === "case" && !BEFORE_BODY.has(cursor.tokens[this.start - 1].text);
    const labelled = cursor.token.kind === "name" && cursor.peek(1) === ":" && !isCaseLabel;
    if (startsAssertion(cursor, labelled ? 2 : 0)) {
      const label = labelled ? cursor.token : undefined;
      cursor.place += labelled ? 2 : 0;
      this.record([new StatementReader(cursor).assertion(this.start, label)]);
      return true;
    }
    const word = cursor.peek();
    if (word === "global" && cursor.peek(1) === "clocking") {
      cursor.fail(
        "global clocking is not supported; name the clock, or use $global_clock alone for every step",
      );
    }
    if (word === "modport" && scope.chain.some(({ keyword }) => keyword === "interface"))
      return this.modport();
    const named = cursor.tokens[cursor.place + 1]?.kind === "name";
    if ((word === "property" || word === "sequence") && named && /^[(;]$/.test(cursor.peek(2))) {
      this.record([], { declares: this.declaration() });
      return true;
    }
    if (word === "let" && named && /^[(=]$/.test(cursor.peek(2))) {
      this.abbreviation();
      return true;
    }
    if (cursor.accept("default", "disable")) {
      if (scope.defaultDisable !== undefined) cursor.fail("this scope already has a default disable iff");
      cursor.expect("iff");
      scope.defaultDisable = cursor.through(";");
    } else if (cursor.accept("default", "clocking")) {
      if (scope.defaultClock !== undefined) cursor.fail("this scope already has a default clocking");
      scope.defaultClock = cursor.peek(1) === ";" ? cursor.through(";") : this.clocking();
    } else if (word === "clocking" && named && cursor.peek(2) === "@") {
      cursor.take();
      this.clocking();
    } else return false;
    this.record([]);
    return true;
  }

  /** Clocking blocks leave the text, so a wire stands in for each that a modport lists. */
  private modport(): boolean {
    const { cursor } = this;
    const code = codeAt(cursor.token);
    const tokens = cursor.through(";");
    const wire = (place: number): string => `wireproof_clocking_${this.start + place}`;
    const wires = tokens.flatMap(({ text }, place) =>
      text === "clocking" ? code`wire ${wire(place)} = 1'b0;` : [],
    );
    const ports = tokens.flatMap((token, place) => {
      if (token.text === "clocking") return code`input ${wire(place)}`;
      return tokens[place - 1]?.text === "clocking" ? [] : [token];
    });
    this.record([], { rewritten: code`${wires} ${ports};` });
    return true;
  }

  private declaration(): Token {
    const { cursor, scope } = this;
    const keyword = cursor.take().text;
    const name = cursor.name();
    const formals = cursor.peek() === "(" ? cursor.group() : [];
    cursor.expect(";");
    const body = cursor.until(({ text }) => /^(end)?(property|sequence|module)$/.test(text));
    if (!cursor.accept(`end${keyword}`))
      throw new InputError(`the ${keyword} ${name.text} has no 'end${keyword}'`, name);
    cursor.blockName();
    if (scope.declarations.has(name.text)) throw new InputError(`${name.text} is declared twice`, name);
    scope.declarations.set(name.text, { name, scope, formals, body });
    return name;
  }

  /** A `let` stays in the text, where other code may use it. Assertions expand it themselves. */
  private abbreviation(): void {
    const { cursor, scope } = this;
    cursor.take();
    const name = cursor.name();
    const formals = cursor.peek() === "(" ? cursor.group() : [];
    cursor.expect("=");
    scope.declarations.set(name.text, {
      name,
      scope,
      formals,
      body: cursor.through(";"),
      isExpression: true,
    });
  }

  /** Reads a clocking block from its name on, and returns its event. */
  private clocking(): Token[] {
    const { cursor } = this;
    const name = cursor.peek() === "@" ? undefined : cursor.name();
    cursor.expect("@");
    const event = readEvent(cursor);
    cursor.through("endclocking");
    cursor.blockName();
    if (name !== undefined) this.scope.clockings.set(name.text, event);
    return event;
  }

  private structure(): boolean {
    const { cursor, scope } = this;
    const word = cursor.peek();
    // In `assert final`, the word starts no procedure.
    if (PROCEDURES.has(word) && !DIRECTIVES.has(cursor.tokens[cursor.place - 1]?.text)) this.procedure();
    else if (OPENERS.has(word) && cursor.tokens[cursor.place - 1]?.text !== "virtual") {
      if (scope.chain.length > MAX_NESTING) cursor.fail(`blocks nest more than ${MAX_NESTING} deep`);
      cursor.take();
      if (!cursor.accept("automatic")) cursor.accept("static");
      this.scope = new Scope(word, cursor.peek(), scope);
      if (word === "case") cursor.group();
      else if (word === "begin") cursor.blockName();
      else cursor.take();
      if (word === "case") this.caseLabel();
    } else if (CLOSERS.has(word)) {
      cursor.take();
      cursor.blockName();
      this.scope = scope.parent ?? scope;
    } else return false;
    return true;
  }

  /** Moves past the first label of a generate case, which would look like a body after the parenthesis. */
  private caseLabel(): void {
    if (this.cursor.peek(1) === ":") this.cursor.place += 2;
  }

  private procedure(): void {
    const { cursor } = this;
    const keyword = cursor.take();
    const event = cursor.accept("@") ? readEvent(cursor) : [];
    const reader = new StatementReader(cursor);
    let from = cursor.place;
    reader.statement();
    const { assertions, written, irregular } = reader;
    if (assertions.length === 0) return;
    const rest = [...assertions, { start: cursor.place, end: cursor.place }].flatMap(({ start, end }) => {
      const piece = cursor.tokens.slice(from, start);
      from = end;
      return piece;
    });
    this.record(assertions, { procedure: { keyword, event, rest, written, irregular } });
  }

  private continuous(): boolean {
    const { cursor } = this;
    const start = cursor.place;
    if (cursor.peek() !== "assign" && cursor.peek() !== "wire") return false;
    const tokens = cursor.until(({ text }) => text === ";");
    if (!tokens.some(({ text }) => CLOCKED_CALLS.has(text)) || !cursor.accept(";")) {
      cursor.place = start;
      return false;
    }
    for (const token of cursor.tokens.slice(start, cursor.place)) this.scope.text.push(token);
    this.record([], { continuous: true });
    return true;
  }

  private other(): void {
    const { cursor, scope } = this;
    const start = cursor.place;
    const word = cursor.peek();
    if (word === "import" || word === "export" || word === "extern" || word === "pure") {
      cursor.take();
      for (const [from, , name] of splitAt(cursor.through(";"), ",")) {
        if (word === "import" && name !== undefined) scope.imports.push({ from: from.text, name: name.text });
      }
      return;
    }
    if (nesting(cursor.token) > 0) cursor.group(word);
    else cursor.take();
    // The function in the head of a covergroup has no body.
    const isRoutine = (word === "function" || word === "task") && cursor.tokens[start - 1]?.text !== "with";
    if (isRoutine) cursor.until(({ text }) => text === "(" || text === ";");
    for (let place = start; place < cursor.place; place++) scope.text.push(cursor.tokens[place]);
    if (!isRoutine) return;
    // Of a function or task, only the name belongs to this scope.
    scope.text.push({ ...cursor.token, text: ";" });
    const name = cursor.tokens[cursor.place - 1].text;
    scope.routines.set(
      name,
      cursor.until(({ text }) => text === `end${word}` || text === "endmodule"),
    );
  }
}

/** The items in the order of the text. Their scopes are complete, so a use may come before its declaration. */
export function scan(tokens: readonly Token[]): Item[] {
  const scanner = new Scanner(tokens);
  scanner.run();
  return scanner.items;
}
