import { bitVector } from "../../core/sort.js";
import type { Assumption, Property, State, TransitionSystem } from "../../core/system.js";
import type { Term, Terms } from "../../core/term.js";
import type { Assumable } from "../sva/monitors.js";

/** What `chformal` does to all checks of some kinds: `assert`, `assume`, `cover`, `live` and `fair`. */
export interface Change {
  readonly action: "remove" | "assume" | "skip";
  /** For `skip`: in how many steps at the start they do not count. */
  readonly steps?: number;
  readonly kinds: ReadonlySet<string>;
  /** If there are any, only checks whose label matches one. */
  readonly labels: readonly RegExp[];
}

/** A counter, and the condition that it has seen `steps` steps go by. */
function waitFor(terms: Terms, steps: number): [State, over: Term] {
  const width = steps.toString(2).length;
  const variable = terms.variable("$skipped", bitVector(width));
  const over = terms.eq(variable, terms.bv(width, steps));
  const next = terms.ite(over, variable, terms.add(variable, terms.bv(width, 1)));
  return [{ variable, init: terms.bv(width, 0), next }, over];
}

export function isLabelled(name: string, labels: Change["labels"]): boolean {
  const label = name.slice(name.lastIndexOf(".") + 1);
  return labels.length === 0 || labels.some((shape) => shape.test(label));
}

export function changed(
  system: TransitionSystem,
  { action, kinds, labels, steps = 0 }: Change,
): TransitionSystem {
  const { terms, properties, constraints, fairness } = system;
  // What has no position was not written by the user: the reset, and that clocks keep running.
  const isChosen = (kind: string, { name, source }: Property | Assumption): boolean =>
    source !== undefined && kinds.has(kind) && isLabelled(name, labels);
  const kindOf = ({ kind, recurring }: Property): string => (kind === "assert" && recurring ? "live" : kind);
  if (action === "remove") {
    return {
      ...system,
      properties: properties.filter((each) => !isChosen(kindOf(each), each)),
      constraints: constraints.filter((each) => !isChosen("assume", each)),
      fairness: fairness.filter((each) => !isChosen("fair", each)),
    };
  }
  if (action === "assume") {
    const chosen = new Set(
      properties.filter((each) => kindOf(each) === "assert" && isChosen("assert", each)),
    );
    const assumed = [...chosen].map(({ name, source, target, assumed: holds }: Assumable) => ({
      name,
      source,
      holds: holds ?? terms.not(target),
    }));
    return {
      ...system,
      properties: properties.filter((each) => !chosen.has(each)),
      constraints: [...constraints, ...assumed],
    };
  }
  const [counter, over] = waitFor(terms, steps);
  return {
    ...system,
    states: [...system.states, counter],
    properties: properties.map((each: Assumable) =>
      isChosen(kindOf(each), each)
        ? {
            ...each,
            target: terms.and(over, each.target),
            ...(each.assumed && { assumed: terms.or(terms.not(over), each.assumed) }),
          }
        : each,
    ),
    constraints: constraints.map((each) =>
      isChosen("assume", each) ? { ...each, holds: terms.or(terms.not(over), each.holds) } : each,
    ),
  };
}
