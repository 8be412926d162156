/** Parses sequences and properties. Expressions are only delimited, and go to Yosys as wires. */
import { InputError } from "../../../core/diagnostic.js";
import { closerOf, findOutside, splitAt } from "../../source/brackets.js";
import { type Token, textOf } from "../../source/token.js";
import { ANY_CYCLE, atLeast, exactly, type Formula, probeName, type Range, type Sequence } from "../site.js";
import { Cursor, codeAt } from "./cursor.js";
import { type Expansion, expand } from "./expand.js";
import {
  ABORTS,
  asBoolean,
  asFormula,
  asSequence,
  BINARY,
  combine,
  isRepetition,
  isTemporal,
  LINEAR,
  NOT_LEVEL,
  TEMPORAL,
  TIGHTEST,
  temporal,
  UNTILS,
} from "./operators.js";
import type { Probes } from "./probes.js";
import type { Declaration, Scope } from "./scope.js";
import { MAX_NESTING, readEvent } from "./statement.js";

/** How many tokens the named sequences and properties of one assertion may expand to. */
const MAX_EXPANSION = 100_000;

const MAX_SELF_NESTING = 16;

const ASSIGNMENT = /^(?:(\+\+|--)|([-+*/%&|^]|<<<?|>>>?)?=)$/;

/** A use of a named sequence, property or `let`. */
interface Instance {
  readonly declaration: Declaration;
  readonly actuals: readonly Token[];
  readonly use: Token;
}

/** The values of a `dist`, whose weights mean nothing to a proof (16.14.2). */
function withoutWeights(list: readonly Token[]): Token[] {
  return splitAt(list, ",").flatMap((item, place) => {
    const weight = findOutside(item, 0, ({ text }, at) => text === ":" && /^[=/]$/.test(item[at + 1]?.text));
    return [...(place > 0 ? codeAt(list[0])`,` : []), ...item.slice(0, weight)];
  });
}

export class Parser {
  /** Each `disable iff`, and the formula that it governs. */
  readonly disables: { keyword: Token; condition: readonly Token[]; body: Formula }[] = [];
  abortsBetweenTicks = false;
  private readonly expanding: Declaration[] = [];
  private size = 0;
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly probes: Probes,
  ) {}

  /** All of `tokens`, which stand in parentheses after `at`. */
  parse(tokens: readonly Token[], at: Token): Formula {
    const cursor = new Cursor(tokens, at);
    const { event } = this.probes;
    const formula = this.formula(cursor, 0);
    if (!cursor.done) this.unexpected(cursor);
    this.probes.event = event;
    return formula;
  }

  /** The wire of a Boolean expression. */
  condition(tokens: readonly Token[], at: Token): number {
    return this.probes.condition(this.expression(tokens, at));
  }

  /** An expression without the named forms in it. */
  private expression(tokens: readonly Token[], at: Token): Token[] {
    if (tokens.length === 0) throw new InputError(`expected an expression after '${at.text}'`, at);
    const pieces: Token[][] = [];
    for (const cursor = new Cursor(tokens, at); !cursor.done; ) {
      const { token, place } = cursor;
      if (tokens[place - 1]?.text === "," && cursor.accept("@")) {
        // The clock of a sampled-value function.
        readEvent(cursor);
        pieces.push(tokens.slice(place, cursor.place));
        continue;
      }
      if (isTemporal(tokens, place)) this.unexpected(cursor);
      const instance = this.instance(cursor);
      if (instance === undefined) {
        pieces.push([cursor.take()]);
      } else if (instance.declaration.isExpression) {
        pieces.push(this.expanded(instance, ({ body }) => codeAt(token)`(${this.expression(body, token)})`));
      } else if (cursor.accept(".", "triggered") || cursor.accept(".", "ended")) {
        const sequence = asSequence(this.named(instance), token);
        pieces.push(this.probes.name("h", this.probes.hole({ kind: "triggered", sequence })));
      } else {
        throw new InputError(
          `${token.text} is a sequence or property, and cannot be part of an expression`,
          token,
        );
      }
    }
    return pieces.flat();
  }

  private unexpected(cursor: Cursor): never {
    const word = cursor.peek();
    cursor.fail(
      word === "dist" ? "dist cannot be here; write inside" : `unexpected '${word}' in this property`,
    );
  }

  private deeper(cursor: Cursor): void {
    if (++this.depth > MAX_NESTING)
      cursor.fail(`this property nests more than ${MAX_NESTING} operators deep`);
  }

  /** A formula whose binary operators have at least the given level. */
  private formula(cursor: Cursor, lowest: number): Formula {
    const { depth, probes } = this;
    const { event } = probes;
    this.deeper(cursor);
    let left = this.operand(cursor, lowest);
    for (
      let binding = BINARY.get(cursor.peek());
      binding && binding.level >= lowest;
      binding = BINARY.get(cursor.peek())
    ) {
      this.deeper(cursor);
      const operator = cursor.take();
      if (!LINEAR.has(operator.text) && probes.event !== event) {
        if (cursor.peek() !== "@")
          cursor.fail(`put parentheses around the change of clock before '${operator.text}'`);
        probes.event = event;
      }
      const clock = UNTILS.has(operator.text) ? probes.clock() : undefined;
      left =
        operator.text === "##"
          ? this.delay(cursor, operator, asSequence(left, operator))
          : combine(operator, clock, left, this.formula(cursor, binding.right));
    }
    this.depth = depth;
    return left;
  }

  private delay(cursor: Cursor, operator: Token, left: Sequence | undefined): Formula {
    let range: Range;
    if (cursor.accept("[", "*", "]")) range = atLeast(0);
    else if (cursor.accept("[", "+", "]")) range = atLeast(1);
    else if (cursor.peek() === "[") range = this.range(cursor.group("["), operator);
    else if (cursor.peek() === "(") range = this.range(cursor.group(), operator);
    else if (!cursor.done && /^(name|number)$/.test(cursor.token.kind))
      range = this.range(cursor.path(), operator);
    else if (!cursor.done && cursor.token.kind === "system")
      range = this.range(codeAt(operator)`${[cursor.take()]}(${cursor.group()})`, operator);
    else cursor.expected("a number of cycles");
    const counts = left === undefined || (range.high !== 0 && range.high !== 1);
    return asFormula({
      kind: "delay",
      clock: counts ? this.probes.clock() : undefined,
      left,
      range,
      right: asSequence(this.formula(cursor, TIGHTEST), operator),
    });
  }

  private range(tokens: readonly Token[], at: Token): Range {
    const cursor = new Cursor(tokens, at);
    const low = cursor.untilColon();
    const high = tokens.slice(low.length + 1);
    if (
      low.length === 0 ||
      textOf(low) === "$" ||
      !(cursor.done || (cursor.accept(":") && high.length > 0))
    ) {
      throw new InputError("expected a number, or a range such as [1:4] or [1:$]", at);
    }
    const first = this.probes.count(low);
    if (high.length === 0) return exactly(first);
    return textOf(high) === "$" ? atLeast(first) : { low: first, high: this.probes.count(high) };
  }

  private operand(cursor: Cursor, lowest: number): Formula {
    const { token } = cursor;
    if (cursor.accept("@")) {
      this.probes.event = readEvent(cursor);
      return this.formula(cursor, lowest);
    }
    if (cursor.accept("disable", "iff")) {
      const condition = cursor.group();
      const body = this.formula(cursor, 0);
      this.disables.push({ keyword: token, condition, body });
      return body;
    }
    if (cursor.accept("##")) return this.delay(cursor, token, undefined);
    if (cursor.accept("not")) return { kind: "not", body: this.formula(cursor, NOT_LEVEL) };
    if (cursor.accept("strong") || cursor.accept("weak")) {
      return {
        kind: "sequence",
        sequence: asSequence(this.parse(cursor.group(), token), token),
        strong: token.text === "strong",
      };
    }
    if (cursor.accept("first_match")) {
      const [body, ...items] = splitAt(cursor.group(), ",");
      const sequence: Sequence = { kind: "first_match", body: asSequence(this.parse(body, token), token) };
      return this.repetitions(cursor, asFormula(this.matchItems(sequence, items, token)));
    }
    if (cursor.accept("if")) {
      const clock = this.probes.clock();
      const wire = this.condition(cursor.group(), token);
      const yes = this.branch(cursor);
      return { kind: "if", wire, clock, yes, no: cursor.accept("else") ? this.branch(cursor) : undefined };
    }
    if (cursor.peek() === "case") return this.selection(cursor);
    if (ABORTS.has(cursor.peek())) {
      cursor.take();
      const clock = token.text.startsWith("sync_") ? this.probes.clock() : undefined;
      this.abortsBetweenTicks ||= clock === undefined;
      const wire = this.condition(cursor.group(), token);
      const body = this.formula(cursor, 0);
      if (token.text.includes("accept")) return { kind: "accept", wire, clock, body };
      return { kind: "not", body: { kind: "accept", wire, clock, body: { kind: "not", body } } };
    }
    if (TEMPORAL.has(cursor.peek())) {
      const clock = this.probes.clock();
      cursor.take();
      const range = cursor.peek() === "[" ? this.range(cursor.group("["), token) : undefined;
      return temporal(
        token,
        clock,
        range,
        this.formula(cursor, token.text.endsWith("nexttime") ? NOT_LEVEL : 0),
      );
    }
    return this.repetitions(cursor, this.primary(cursor));
  }

  /** A branch of `if` or `case`, whose clock does not flow into the next. */
  private branch(cursor: Cursor): Formula {
    const { event } = this.probes;
    const formula = this.formula(cursor, 0);
    this.probes.event = event;
    return formula;
  }

  /** A `case` property is a chain of `if` and `else`. */
  private selection(cursor: Cursor): Formula {
    const clock = this.probes.clock();
    const head = [cursor.take(), ...codeAt(cursor.token)`(${cursor.group()})`];
    const labels: Token[][] = [];
    const bodies: Formula[] = [];
    while (!cursor.accept("endcase")) {
      this.deeper(cursor);
      labels.push(cursor.caseLabel());
      bodies.push(this.branch(cursor));
      cursor.expect(";");
    }
    const chain = bodies.reduceRight<Formula | undefined>(
      (no, yes, place) => ({ kind: "if", wire: this.probes.selected(head, labels, place), clock, yes, no }),
      undefined,
    );
    return chain ?? cursor.fail("this case has no items");
  }

  /** A formula in parentheses, an instance, or an expression; which one shows only in what comes after. */
  private primary(cursor: Cursor): Formula {
    const { token, tokens, place: start } = cursor;
    const end = findOutside(tokens, start, ({ text }, place) => text === "," || isTemporal(tokens, place));
    if (end === start) cursor.expected("an expression");
    if (tokens[end]?.text === "dist") {
      cursor.place = end + 1;
      const membership = codeAt(
        token,
      )`(${tokens.slice(start, end)}) inside {${withoutWeights(cursor.group("{"))}}`;
      return asFormula({
        kind: "boolean",
        clock: this.probes.clock(),
        wire: this.condition(membership, token),
      });
    }
    if (token.text === "(" && closerOf(tokens, start) === end - 1) {
      const [body, ...items] = splitAt(cursor.group(), ",");
      const formula = this.parse(body, token);
      return items.length === 0
        ? formula
        : asFormula(this.matchItems(asSequence(formula, token), items, token));
    }
    const instance = this.instance(cursor);
    if (instance && !instance.declaration.isExpression && cursor.place === end) return this.named(instance);
    cursor.place = end;
    return asFormula({
      kind: "boolean",
      clock: this.probes.clock(),
      wire: this.condition(tokens.slice(start, end), token),
    });
  }

  private repetitions(cursor: Cursor, operand: Formula): Formula {
    if (!isRepetition(cursor.tokens, cursor.place)) return operand;
    const [mark, ...bounds] = cursor.group("[");
    const open = bounds.length === 0 && (mark.text === "*" || mark.text === "+");
    const range = open ? atLeast(mark.text === "+" ? 1 : 0) : this.range(bounds, mark);
    const operator = { ...mark, text: `[${mark.text}]` };
    if (mark.text === "*" || mark.text === "+")
      return asFormula({ kind: "repeat", body: asSequence(operand, operator), range });
    return asFormula({
      kind: mark.text === "=" ? "nonconsecutive" : "goto",
      ...asBoolean(operand, operator),
      range,
    });
  }

  /** Assignments to local variables at the end of a match. Calls such as `$display` have no effect. */
  private matchItems(body: Sequence, items: readonly Token[][], at: Token): Sequence {
    const { probes } = this;
    if (items.length > MAX_NESTING)
      throw new InputError(`more than ${MAX_NESTING} assignments at one match`, at);
    let sequence = body;
    for (const item of items) {
      if (item[0]?.kind === "system") continue;
      const [target, operator, ...operand] = /^(\+\+|--)$/.test(item[0]?.text ?? "")
        ? item.toReversed()
        : item;
      const hole = probes.holes.findIndex(
        ({ kind }, index) => kind === "local" && probeName(probes.site, "h", index) === target?.text,
      );
      const [symbol, step, compound] = ASSIGNMENT.exec(operator?.text ?? "") ?? [];
      if (hole < 0 || symbol === undefined || (step === undefined) === (operand.length === 0)) {
        throw new InputError("expected an assignment to a whole local variable", item[0] ?? at);
      }
      const code = codeAt(operator);
      const value = step
        ? code`${[target]} ${step[0]} 1`
        : compound
          ? code`${[target]} ${compound} (${operand})`
          : operand;
      sequence = {
        kind: "assign",
        body: sequence,
        hole,
        wire: probes.assigned(hole, this.expression(value, operator)),
      };
    }
    return sequence;
  }

  /** Moves past an instance, if one comes next. */
  private instance(cursor: Cursor): Instance | undefined {
    const use = cursor.token;
    const [declaration, length] = this.scope.lookUp(cursor.tokens, cursor.place) ?? [];
    if (declaration === undefined || length === undefined) return undefined;
    cursor.place += length;
    return { declaration, use, actuals: cursor.peek() === "(" ? cursor.group() : [] };
  }

  private named(instance: Instance): Formula {
    return this.expanded(instance, (expansion) =>
      this.initialized(this.parse(expansion.body, instance.use), expansion),
    );
  }

  private expanded<T>({ declaration, actuals, use }: Instance, read: (expansion: Expansion) => T): T {
    const { probes, expanding } = this;
    // An instance may be an argument of another of the same name, so only depth tells recursion.
    if (
      expanding.filter((outer) => outer === declaration).length > MAX_SELF_NESTING ||
      expanding.length > MAX_NESTING
    ) {
      throw new InputError(
        `${declaration.name.text} refers to itself; recursive properties are not supported`,
        use,
      );
    }
    // The clock at an argument's use is not known yet, so the few that are converted early take the only one.
    const { event } = probes;
    probes.event = undefined;
    const expansion = expand(declaration, actuals, use, this.scope, probes);
    probes.event = event;
    this.size += expansion.body.length;
    if (this.size > MAX_EXPANSION)
      throw new InputError(`this property expands to more than ${MAX_EXPANSION} tokens`, use);
    expanding.push(declaration);
    const result = read(expansion);
    expanding.pop();
    return result;
  }

  private initialized(body: Formula, { initial }: Expansion): Formula {
    if (initial.length === 0) return body;
    const first = initial.reduce<Sequence>(
      (before, item) => ({ kind: "assign", body: before, ...item }),
      ANY_CYCLE,
    );
    const formula: Formula =
      body.kind === "sequence"
        ? {
            ...body,
            sequence: { kind: "delay", left: first, range: exactly(0), right: body.sequence, solid: true },
          }
        : { kind: "implication", sequence: first, body };
    for (const disable of this.disables) if (disable.body === body) disable.body = formula;
    return formula;
  }
}
