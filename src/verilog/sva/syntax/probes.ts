/** Writes the wires, holes and clock registers of one assertion as plain module items. */
import { InputError } from "../../../core/diagnostic.js";
import { closerOf, findOutside, splitAt } from "../../source/brackets.js";
import { type Token, textOf } from "../../source/token.js";
import { type Count, type Hole, probeName } from "../site.js";
import { Cursor, codeAt, words } from "./cursor.js";
import type { Scope } from "./scope.js";
import { MAX_NESTING, readEvent } from "./statement.js";

const CHANGES = words("$rose $fell $stable $changed");
const CALLS = words("$past $sampled $onehot $onehot0 $isunknown");

export class Probes {
  readonly code: Token[][] = [];
  readonly holes: Hole[] = [];
  /** Its first call of `$isunknown`. */
  unknownTest: Token | undefined;
  /** The clocking events in use, by number. Undefined stands for the assertion's only clock. */
  readonly events: (readonly Token[] | undefined)[] = [];
  /** The event in force, which flows from left to right but not out of parentheses. */
  event: readonly Token[] | undefined;
  private readonly wires = new Map<string, number>();
  private readonly calls = new Map<string, Token[]>();
  private readonly conditions = new Map<number, Token[]>();
  private depth = 0;

  /** Errors in generated text are blamed on `at`. */
  constructor(
    readonly site: number,
    private readonly at: Token,
    private readonly scope: Scope,
  ) {}

  /** The number of a clock. */
  clock(event = this.event): number {
    const known = this.events.indexOf(event);
    return known < 0 ? this.events.push(event) - 1 : known;
  }

  /** A wire that is 1 where the expression is not zero. */
  condition(expression: readonly Token[]): number {
    const value = this.rewrite(expression);
    const wire = this.wire([], codeAt(expression[0])`|(${value})`);
    this.conditions.set(wire, value);
    return wire;
  }

  /** The expression of a condition, if nothing else has been declared that it could need. */
  plain(wire: number): readonly Token[] | undefined {
    return this.code.length === 1 ? this.conditions.get(wire) : undefined;
  }

  /** A delay, a repetition or a number of cycles. */
  count(expression: readonly Token[]): Count {
    const text = textOf(expression).replaceAll("_", "");
    if (expression[0].kind === "number" && /^\d{1,15}$/.test(text)) return Number(text);
    return {
      wire: this.wire(codeAt(this.at)`[63:0]`, codeAt(this.at)`${this.bitsOf(expression)}'(${expression})`),
    };
  }

  /** A wire with the value that assigning the expression to a local variable gives it. */
  assigned(hole: number, expression: readonly Token[]): number {
    return this.wire(this.widthOf(this.name("h", hole)), this.rewrite(expression));
  }

  /** A wire that is 1 where a case statement takes the item at `taken`. */
  selected(head: readonly Token[], items: readonly (readonly Token[])[], taken: number): number {
    const code = codeAt(head[0]);
    const index = this.reserve();
    const name = this.name("w", index);
    const arms = items.flatMap(
      (item, place) => code`${this.rewrite(item)}: ${name} = ${place === taken ? "1'b1" : "1'b0"};`,
    );
    this.code.push(
      code`(* keep *) reg ${name}; always @* begin ${name} = 1'b0; ${this.rewrite(head)} ${arms} endcase end`,
    );
    return index;
  }

  /** A signal of the given type that carries the expression. */
  typed(type: readonly Token[], expression: readonly Token[]): Token[] {
    const name = this.name("w", this.reserve());
    this.code.push(codeAt(expression[0])`${type} ${name}; assign ${name} = ${this.rewrite(expression)};`);
    return name;
  }

  /** Declares a hole, and returns its number. */
  hole(hole: Hole, type: readonly Token[] = codeAt(this.at)`logic`): number {
    const index = this.holes.push(hole) - 1;
    this.code.push(codeAt(this.at)`(* keep, anyseq *) ${type} ${this.name("h", index)};`);
    return index;
  }

  /** A register on one edge of the clock. The design's clocks are found from its registers, this one among them. */
  register(index: number, edge: readonly Token[]): void {
    const name = this.name("c", index);
    this.code.push(codeAt(edge[0])`(* keep *) reg ${name}; always @(${edge}) ${name} <= !${name};`);
  }

  name(role: "w" | "h" | "c", index: number): Token[] {
    return codeAt(this.at)`${probeName(this.site, role, index)}`;
  }

  /** Replaces the system functions that the front ends lack, or that need the assertion's clock. */
  rewrite(tokens: readonly Token[]): Token[] {
    if (++this.depth > MAX_NESTING) throw new InputError(`calls nest more than ${MAX_NESTING} deep`, this.at);
    const pieces: Token[][] = [];
    for (let place = 0; place < tokens.length; place++) {
      const token = tokens[place];
      if (!(CHANGES.has(token.text) || CALLS.has(token.text))) {
        pieces.push([token]);
        continue;
      }
      if (tokens[place + 1]?.text !== "(") throw new InputError(`expected '(' after ${token.text}`, token);
      const close = closerOf(tokens, place + 1);
      const operands = splitAt(tokens.slice(place + 2, close), ",");
      // A member or a fixed slice of an old value is the old value of that member or slice.
      const selectors =
        token.text === "$past" && isPath(operands[0]) ? fixedSelectors(tokens, close + 1) : [];
      operands[0].push(...selectors);
      const selector = /^[[.]$/.exec(tokens[close + selectors.length + 1]?.text)?.[0];
      const key = [token.text, selector, ...[this.event ?? [], ...operands].map(textOf)].join("\n");
      const value = this.calls.get(key) ?? this.call(token, operands, selector);
      this.calls.set(key, value);
      pieces.push(value);
      place = close + selectors.length;
    }
    this.depth--;
    return pieces.flat();
  }

  /** `selector` is the `[` or `.` that follows the call, if one does. */
  private call(callee: Token, operands: Token[][], selector: string | undefined): Token[] {
    const code = codeAt(callee);
    const kind = callee.text;
    const most = kind === "$past" ? 4 : CHANGES.has(kind) ? 2 : 1;
    if (operands[0].length === 0 || operands.length > most) {
      throw new InputError(`${kind} takes ${most === 1 ? "1 argument" : `1 to ${most} arguments`}`, callee);
    }
    const value = this.rewrite(operands[0]);
    if (value.length > 100_000) throw new InputError(`the argument of ${kind} is too large`, callee);
    const clock = (): number => {
      const cursor = new Cursor(operands[most - 1] ?? [], callee);
      if (cursor.done) return this.clock();
      cursor.expect("@");
      return this.clock(readEvent(cursor));
    };
    const isArray = value.length === 1 && this.scope.signal(value[0].text)?.isArray === true;
    const width = isArray ? code`[$bits(${value})-1:0]` : this.widthOf(value);
    const bits = (): number => this.wire(width, isArray ? code`{>>{${value}}}` : value);
    switch (kind) {
      case "$rose":
      case "$fell":
      case "$stable":
      case "$changed":
        return this.name("h", this.hole({ kind, clock: clock(), wire: bits() }));
      case "$past": {
        const [, count, gating] = operands;
        const cycles = count?.length ? this.count(count) : 1;
        const gate = gating?.length ? this.condition(gating) : undefined;
        const hole = this.hole(
          { kind, clock: clock(), wire: bits(), cycles, gate },
          code`logic signed ${width}`,
        );
        const past = this.name("h", hole);
        if (selector === "[" && !isPath(value)) return past;
        if (isArray || selector !== undefined)
          return this.typed(code`var type(${value})`, isArray ? code`{>>{${past}}}` : past);
        return signedLike(past, value);
      }
      case "$onehot":
        return code`($countones(${value}) == 1)`;
      case "$onehot0":
        return code`($countones(${value}) <= 1)`;
      case "$isunknown":
        this.unknownTest ??= callee;
        return code`(${this.bitsOf(value)} < 0)`;
      default:
        // The argument of `$sampled` is sized by itself, which matters only if it has an operator.
        return isPath(value) ? value : signedLike(code`$signed(${value})`, value);
    }
  }

  /** Without `$unsigned`, read_verilog would take a bit selection for an array dimension. */
  private bitsOf(value: readonly Token[]): Token[] {
    return codeAt(this.at)`$bits($unsigned(${value}))`;
  }

  private widthOf(value: readonly Token[]): Token[] {
    return codeAt(this.at)`[${this.bitsOf(value)}-1:0]`;
  }

  private reserve(key = String(this.wires.size)): number {
    return this.wires.set(key, this.wires.size).size - 1;
  }

  private wire(width: readonly Token[], value: readonly Token[]): number {
    const key = `${textOf(width)} = ${value.map(({ text }) => text).join(" ")}`;
    const known = this.wires.get(key);
    if (known !== undefined) return known;
    const index = this.reserve(key);
    this.code.push(codeAt(value[0])`(* keep *) wire ${width} ${this.name("w", index)} = ${value};`);
    return index;
  }
}

/** A name with its scopes, members and indices, and no operator. */
function isPath(tokens: readonly Token[]): boolean {
  return (
    findOutside(tokens, 0, ({ kind, text }) => kind !== "name" && !/^([.[]|::)$/.test(text)) === tokens.length
  );
}

/** A signed value, made unsigned by the branch that is never taken unless `like` is signed. */
export function signedLike(value: readonly Token[], like: readonly Token[]): Token[] {
  return codeAt(like[0])`(1'b1 ? ${value} : (${like}))`;
}

/** The members and literal slices that stand from `start` on. */
function fixedSelectors(tokens: readonly Token[], start: number): Token[] {
  const end = findOutside(tokens, start, ({ text }, place) => {
    if (text !== "[") return text !== "." && tokens[place - 1].text !== ".";
    return tokens
      .slice(place, closerOf(tokens, place))
      .some(({ kind }) => kind === "name" || kind === "system");
  });
  return tokens.slice(start, end);
}
