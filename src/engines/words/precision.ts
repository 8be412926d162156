/** How much an abstraction keeps: what it starts with, and what is added when a trace turns out false. */
import type { AbstractReduction } from "../../certify/certificate.js";
import { MAX_DELAY, termsOf } from "../../certify/words/tracking.js";
import { bitCount } from "../../core/sort.js";
import type { TransitionSystem } from "../../core/system.js";
import type { Term } from "../../core/term.js";
import type { Culprit } from "./blame.js";
import { Flows, unpadded } from "./flows.js";
import type { Widths } from "./survey.js";

const MAX_FIXED = 4;
const MAX_PROPHECIES = 6;

export interface Precision extends Widths {
  /** Wide operators that are kept. */
  readonly exact: ReadonlySet<Term>;
  /** By property name: the reads whose address is tracked. */
  readonly prophecies: ReadonlyMap<string, readonly Culprit[]>;
}

/** Terms that never change and are used as addresses or compared with them, each with the address's width. */
function fixedAddresses(
  system: TransitionSystem,
  all: readonly Term[],
  memoryBits: number,
): [Term, number][] {
  const isMemory = ({ sort }: Term): boolean => sort.kind === "array" && bitCount(sort) > memoryBits;
  const addresses = all.flatMap(({ op, args }) =>
    (op === "read" || op === "write") && isMemory(args[0]) ? args[1] : [],
  );
  const frozen = new Set(
    system.states.flatMap(({ variable, next }) => (next === variable && !isMemory(next) ? next : [])),
  );
  if (addresses.length === 0 || frozen.size === 0) return [];
  for (const term of all) {
    const isFixed = term.args.every((arg) => frozen.has(arg) || arg.op === "const");
    if (isFixed && term.args.some((arg) => frozen.has(arg)) && !isMemory(term)) frozen.add(term);
  }
  const flows = new Flows(system);
  const compared = all.flatMap(({ op, args }) => (op === "eq" ? args : []));
  const fixed = new Map<string, [Term, number]>();
  for (const term of [...addresses, ...compared].filter(
    (term) => frozen.has(term) && term.sort.kind === "bv",
  )) {
    const core = unpadded(term);
    for (const { sort } of addresses.filter((address) => flows.kindOf(address) === flows.kindOf(term))) {
      fixed.set(`${core.id} ${bitCount(sort)}`, [core, bitCount(sort)]);
    }
  }
  return [...fixed.values()].slice(0, MAX_FIXED);
}

export function reductionOf(system: TransitionSystem, precision: Precision): AbstractReduction {
  const { memoryBits, operatorBits, exact, prophecies } = precision;
  const all = termsOf(system);
  const places = new Map(all.map((term, place) => [term, place]));
  const placeOf = (term: Term): number => places.get(term) as number;
  return {
    kind: "abstract",
    memoryBits,
    operatorBits,
    exact: [...exact].filter((term) => places.has(term)).map(placeOf),
    fixed: fixedAddresses(system, all, memoryBits).map(([term, width]) => [placeOf(term), width]),
    prophecies: system.properties.map(({ name }) =>
      (prophecies.get(name) ?? []).map(({ term, delay }) => [placeOf(term.args[1]), delay]),
    ),
  };
}

/**
 * A precision that rules out a false trace of the property `name`, or undefined if there is none to try.
 * Operators are made exact first. Then the latest read gets a prophecy, or failing that its memory is expanded.
 */
export function refine(
  precision: Precision,
  name: string,
  culprits: readonly Culprit[],
): Precision | undefined {
  const operators = culprits.map(({ term }) => term).filter(({ op }) => op !== "read");
  if (operators.length > 0) return { ...precision, exact: new Set([...precision.exact, ...operators]) };
  const [read] = culprits;
  if (read === undefined) return undefined;
  const earlier = precision.prophecies.get(name) ?? [];
  if (earlier.length < MAX_PROPHECIES && read.delay <= MAX_DELAY && read.term.args[1].sort.kind === "bv") {
    return { ...precision, prophecies: new Map(precision.prophecies).set(name, [...earlier, read]) };
  }
  const memoryBits = bitCount(read.term.args[0].sort);
  const prophecies = new Map(precision.prophecies);
  prophecies.delete(name);
  return { ...precision, memoryBits, prophecies };
}
