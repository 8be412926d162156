/**
 * Takes the concurrent assertions out of a design's tokens, and leaves in their place plain wires for Yosys
 * to elaborate. `addMonitors` then builds each assertion's monitor over those wires.
 */
import { InputError, type Warning } from "../../core/diagnostic.js";
import { sourceOf, type Token } from "../source/token.js";
import { type Formula, PREFIX, type Site } from "./site.js";
import { declareClocks, inferredClock } from "./syntax/clocking.js";
import { lowerContinuous } from "./syntax/continuous.js";
import { Cursor, codeAt } from "./syntax/cursor.js";
import { type Enabling, enablingOf } from "./syntax/enabling.js";
import { Parser } from "./syntax/parser.js";
import { Probes } from "./syntax/probes.js";
import { type Item, scan } from "./syntax/scan.js";
import type { Scope } from "./syntax/scope.js";
import { type Assertion, DIRECTIVES, startsAssertion } from "./syntax/statement.js";

export interface Lowered {
  readonly tokens: readonly Token[];
  readonly sites: readonly Site[];
  readonly warnings: readonly Warning[];
}

/** The nearest default that applies in `scope`. */
function inherited(scope: Scope, field: "defaultClock" | "defaultDisable"): Token[] | undefined {
  const home = scope.chain.find((candidate) => candidate[field] !== undefined);
  return home && scope.adopt(home[field] ?? [], home);
}

function disableOf(parser: Parser, formula: Formula, scope: Scope): readonly Token[] | undefined {
  const nested = parser.disables.find(({ body }, place) => place > 0 || body !== formula);
  if (nested !== undefined)
    throw new InputError("disable iff must govern the whole assertion, and cannot be nested", nested.keyword);
  return parser.disables[0]?.condition ?? inherited(scope, "defaultDisable");
}

class Lowering {
  readonly sites: Site[] = [];
  readonly warnings: Warning[] = [];
  unknownTest: Token | undefined;

  /** The tokens that take the place of an item. */
  item(tokens: readonly Token[], item: Item): Token[] {
    const code = codeAt(tokens[item.start]);
    // The name may be imported. As a type, it cannot pass for a signal.
    if (item.declares && item.scope.keyword === "package") return code`typedef logic ${[item.declares]};`;
    if (item.rewritten) return [...item.rewritten];
    const kept: Token[][] = [];
    const hoisted: Token[][] = [];
    if (item.continuous) {
      const clock = inherited(item.scope, "defaultClock");
      kept.push(lowerContinuous(tokens.slice(item.start, item.end), item.start, item.scope, clock));
    }
    let from = item.start;
    for (const assertion of item.assertions) {
      const { immediate, items } = this.assertion(assertion, item);
      hoisted.push(items ?? []);
      if (item.procedure) kept.push(tokens.slice(from, assertion.start), immediate ?? code`begin end`);
      else if (immediate) kept.push(code`always @* ${immediate}`);
      from = assertion.end;
    }
    if (item.procedure) kept.push(tokens.slice(from, item.end));
    const replacement = [...kept, ...hoisted].flat();
    return item.alone ? code`begin ${replacement} end` : replacement;
  }

  /** An assertion becomes module items or, if it is Boolean and has no clock, an immediate assertion. */
  private assertion(
    assertion: Assertion,
    { scope, procedure, alone }: Item,
  ): { immediate?: Token[]; items?: Token[] } {
    const { keyword, label, specification, action } = assertion;
    const code = codeAt(keyword);
    const kind = keyword.text === "assert" || keyword.text === "cover" ? keyword.text : "assume";
    const unit = scope.chain.find((outer) => outer.keyword !== "begin" && outer.keyword !== "case") as Scope;
    if (!/module|interface/.test(unit.keyword)) {
      throw new InputError("a concurrent assertion is supported only in a module or an interface", keyword);
    }
    const probes = new Probes(this.sites.length, keyword, scope);
    const inferred = procedure && inferredClock(procedure, scope);
    probes.event = inferred ?? inherited(scope, "defaultClock");
    const parser = new Parser(scope, probes);
    const formula = parser.parse(specification, keyword);
    // A sampled-value function in disable iff takes the assertion's clock, if it has just one.
    probes.event = undefined;
    const disabling = disableOf(parser, formula, scope);
    const disable = disabling && parser.condition(disabling, keyword);
    if (action.some(({ text }) => /^(<?=|\+\+|--|[-+|]=)$/.test(text))) {
      const message = "the assignments in this action block have no effect on the proof";
      this.warnings.push({ code: "action-block", message, source: sourceOf(keyword) });
    }
    const wire =
      formula.kind === "sequence" && formula.sequence.kind === "boolean" ? formula.sequence.wire : undefined;
    const plain = wire === undefined || disable !== undefined ? undefined : probes.plain(wire);
    if (plain !== undefined && probes.events.every((event) => event === undefined)) {
      this.unknownTest ??= probes.unknownTest;
      return { immediate: code`${label ? code`${[label]}:` : ""} ${kind} (${plain});` };
    }
    probes.event = inferred;
    const procedureClock = inferred && probes.clock();
    const { enables, loops }: Enabling = procedure
      ? enablingOf(assertion, procedure, scope, probes)
      : { enables: [], loops: [] };
    const clocks = declareClocks(probes, scope, keyword);
    this.unknownTest ??= probes.unknownTest;
    this.sites.push({
      kind,
      label: label?.text.replace(/^\\/, ""),
      source: sourceOf(keyword),
      module: unit.name,
      conditional: alone || scope !== unit || loops.length > 0,
      formula,
      clocks,
      inferred: procedureClock,
      disable,
      enables,
      once: procedure?.keyword.text === "initial",
      abortsBetweenTicks: parser.abortsBetweenTicks,
      holes: probes.holes,
    });
    return { items: code`${loops.flat()} ${probes.code.flat()} ${"end ".repeat(loops.length)}` };
  }
}

/** Nothing that belongs to a concurrent assertion may reach Yosys, which could ignore it. */
function refuseLeftovers(tokens: readonly Token[]): void {
  for (const cursor = new Cursor(tokens, tokens[0]); !cursor.done; cursor.place++) {
    if (startsAssertion(cursor))
      cursor.fail("a concurrent assertion cannot be here; put it in a module or an always block");
  }
}

export function lowerAssertions(tokens: readonly Token[]): Lowered {
  const reserved = tokens.find(({ kind, text }) => kind === "name" && text.includes(PREFIX));
  if (reserved !== undefined) throw new InputError(`names with ${PREFIX} are reserved`, reserved);
  const waiting = tokens.find(
    ({ text }, place) =>
      text === "expect" && tokens[place + 1]?.text === "(" && tokens[place + 2]?.text === "@",
  );
  if (waiting !== undefined)
    throw new InputError("expect is not supported; write initial assert property", waiting);
  const relevant = tokens.some(({ text }, place) => {
    if (text === "endproperty" || text === "endsequence" || text === "endclocking") return true;
    const next = tokens[place + 1]?.text;
    if (text === "," && next === "@") return true;
    return DIRECTIVES.has(text)
      ? next === "property" || next === "sequence"
      : text === "default" && next === "disable";
  });
  if (!relevant) return { tokens, sites: [], warnings: [] };
  const lowering = new Lowering();
  const pieces: Token[][] = [];
  let from = 0;
  for (const item of scan(tokens)) {
    pieces.push(tokens.slice(from, item.start), lowering.item(tokens, item));
    from = item.end;
  }
  const lowered = [...pieces, tokens.slice(from)].flat();
  refuseLeftovers(lowered);
  const { sites, warnings, unknownTest } = lowering;
  if (unknownTest !== undefined) {
    const message = "every bit is 0 or 1 in the model, so $isunknown is always false";
    warnings.push({ code: "two-valued", message, source: sourceOf(unknownTest) });
  }
  return { tokens: lowered, sites, warnings };
}
