/** Immediate assertions, assumptions and covers. One in a clocked block is judged in the cycle that it samples. */
import type { SourcePosition } from "../../core/diagnostic.js";
import { BOOL } from "../../core/sort.js";
import type { Assumption, Property } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import { type Cell, numberOf } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";
import type { Clocks } from "./clocks.js";

export interface NamedCheck {
  readonly cell: Cell;
  readonly name: string;
  readonly source?: SourcePosition;
}

export interface Checks {
  readonly properties: Property[];
  readonly constraints: Assumption[];
  readonly fairness: Assumption[];
}

/** Marks a check that came from an `initial` block. */
export const INITIAL_ATTRIBUTE = "wireproof_initial";

/** Before `$check`, each flavour had a cell type of its own. */
const CHECK_TYPES = new Set(["$check", "$assert", "$assume", "$cover", "$live", "$fair"]);

export function isCheck({ type }: Cell): boolean {
  return CHECK_TYPES.has(type);
}

/** True while a request from this step or an earlier one has not been met. */
function waiting(builder: Builder, name: string, request: Term, met: Term): Term {
  const { terms } = builder;
  const now = (before: Term): Term => builder.and(terms.or(before, request), builder.not(met));
  return now(builder.state(`${name}$waiting`, BOOL, terms.false, now));
}

/** Recurs exactly on the runs where, from a step that an input picks, `condition` holds for ever. */
function persisting(builder: Builder, name: string, condition: Term): Term {
  const { terms } = builder;
  const begun = builder.after(`${name}$begun`, builder.input(`${name}$begin`, BOOL));
  return terms.and(
    begun,
    terms.not(builder.after(`${name}$ended`, terms.and(begun, builder.not(condition)))),
  );
}

/** Assertions and covers count only where `running` is true. */
export function translateChecks(
  builder: Builder,
  clocks: Clocks,
  checks: readonly NamedCheck[],
  running: Term,
): Checks {
  const { terms } = builder;
  const result: Checks = { properties: [], constraints: [], fairness: [] };
  for (const { cell, name, source } of checks) {
    const { inputs, parameters, type } = cell;
    const flavour = parameters.FLAVOR ?? type.slice(1);
    const untriggered = numberOf(parameters.TRG_ENABLE) === 1 && inputs.TRG.length === 0;
    const initial = untriggered || cell.attributes[INITIAL_ATTRIBUTE] !== undefined;
    const moment = initial ? builder.initialStep : clocks.tickOf(cell);
    const sampled = (term: Term): Term =>
      builder.and(moment, clocks.isSampled(cell) ? builder.delay(term) : term);
    const enabled = builder.isSet(inputs.EN[0]);
    const holds = builder.isSet(inputs.A[0]);
    const outcome = (value: Term): Term => sampled(builder.and(enabled, value));
    // What is stated of step 0 alone is not excused by the reset.
    const judged = (term: Term): Term => (initial ? term : builder.and(running, term));
    if (flavour === "assume")
      result.constraints.push({ name, source, holds: builder.not(outcome(builder.not(holds))) });
    else if (flavour === "cover") {
      const target = judged(outcome(holds));
      result.properties.push({
        kind: "cover",
        name,
        source,
        target,
        ...(enabled === terms.false && { trigger: enabled }),
      });
    } else if (flavour === "assert") {
      const trigger = enabled.op === "const" || initial ? undefined : judged(sampled(enabled));
      const target = judged(outcome(builder.not(holds)));
      result.properties.push({ kind: "assert", name, source, target, ...(trigger && { trigger }) });
    } else if (flavour === "fair") {
      result.fairness.push({
        name,
        source,
        holds: builder.not(waiting(builder, name, sampled(enabled), sampled(holds))),
      });
    } else {
      const stuck = persisting(
        builder,
        name,
        waiting(builder, name, judged(sampled(enabled)), sampled(holds)),
      );
      result.properties.push({ kind: "assert", name, source, target: terms.false, recurring: [stuck] });
    }
  }
  return result;
}
