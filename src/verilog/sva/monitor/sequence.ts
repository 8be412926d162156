/** Translates sequences to automata, by the definitions in Annex F of IEEE 1800. */
import type { Term } from "../../../core/term.js";
import type { Clock, Sequence } from "../site.js";
import { boundsOf, type Instance } from "./instance.js";
import { type Nfa, NfaBuilder, nodesOf } from "./nfa.js";

const UNBOUNDED = Number.POSITIVE_INFINITY;

/** An automaton in which every node can reach a match. */
export function compileSequence(instance: Instance, sequence: Sequence): Nfa {
  const { logic, budget } = instance;
  const nfas = new NfaBuilder(logic, budget);
  const { nothing } = nfas;

  /** The next tick of `clock`, at which `guard` holds, and then `tail`. */
  function tick(clock: Clock, guard = logic.terms.true, tail = nothing): Nfa {
    const ticks = instance.ticks(clock);
    return nfas.wait(logic.not(ticks), logic.and(ticks, guard), tail);
  }

  function delay(left: Sequence, low: number, high: number, right: Sequence, anyCycle: Nfa, tail: Nfa): Nfa {
    if (low > 0) return build(left, nfas.repeat(anyCycle, low - 1, high - 1, build(right, tail)));
    const first = build(left, nothing);
    const second = build(right, nothing);
    const rest = nfas.concat(second, tail);
    if (!first.empty && !second.empty) return nfas.fuse(first, nfas.repeat(anyCycle, 0, high, rest));
    const fused = nfas.concat(nfas.fuse(first, second), tail);
    return high === 0
      ? fused
      : nfas.union(fused, nfas.concat(first, nfas.repeat(anyCycle, 0, high - 1, rest)));
  }

  function localsOf(nfa: Nfa): { assigned: Set<Term>; mentioned: Set<Term> } {
    const edges = [...nodesOf(nfa.start)].flatMap((node) => node.edges);
    const assigned = edges.flatMap(({ updates }) => [...updates.keys()]);
    const read = edges.flatMap(({ guard, updates }) => [guard, ...updates.values()].flatMap(logic.reads));
    return { assigned: new Set(assigned), mentioned: new Set([...assigned, ...read]) };
  }

  function product(kind: string, left: Nfa, right: Nfa): Nfa {
    const sides = [localsOf(left), localsOf(right)];
    for (const [place, { assigned }] of sides.entries()) {
      const shared = [...assigned].find((local) => sides[1 - place].mentioned.has(local));
      if (shared === undefined) continue;
      budget.refuse(
        `the local variable ${logic.locals.get(shared)} is assigned in one operand of a parallel sequence and used in the other; give each operand its own`,
      );
    }
    return nfas.trim(nfas.product(left, right, kind !== "and"));
  }

  /** `node ##1 tail` */
  function build(node: Sequence, tail: Nfa): Nfa {
    switch (node.kind) {
      case "boolean":
        return tick(node.clock, node.wire === undefined ? undefined : instance.condition(node.wire), tail);
      case "delay": {
        const [low, high] = boundsOf(instance, node.range);
        if (node.solid && build(node.right, nothing).empty) {
          budget.refuse("a sequence that can match in no cycles cannot give a local variable a first value");
        }
        if (node.left !== undefined) return delay(node.left, low, high, node.right, tick(node.clock), tail);
        return nfas.repeat(tick(node.clock), low, high, build(node.right, tail));
      }
      case "repeat":
        return nfas.repeat(build(node.body, nothing), ...boundsOf(instance, node.range), tail);
      case "goto":
      case "nonconsecutive": {
        const guard = instance.condition(node.wire);
        const quiet = tick(node.clock, logic.not(guard));
        const rest = node.kind === "goto" ? tail : nfas.repeat(quiet, 0, UNBOUNDED, tail);
        const next = nfas.repeat(quiet, 0, UNBOUNDED, tick(node.clock, guard));
        return nfas.repeat(next, ...boundsOf(instance, node.range), rest);
      }
      case "or":
        return nfas.union(build(node.left, tail), build(node.right, tail));
      case "and":
      case "intersect":
        return nfas.concat(product(node.kind, build(node.left, nothing), build(node.right, nothing)), tail);
      case "within": {
        const padded = (inner: Nfa): Nfa => nfas.repeat(tick(undefined), 0, UNBOUNDED, inner);
        const somewhere = padded(build(node.left, padded(nothing)));
        return nfas.concat(product(node.kind, somewhere, build(node.right, nothing)), tail);
      }
      case "first_match": {
        const body = build(node.body, nothing);
        if (localsOf(body).assigned.size > 0) {
          budget.refuse(
            "an assignment inside first_match is not supported; write first_match(sequence, v = e)",
          );
        }
        return nfas.concat(nfas.firstMatch(body), tail);
      }
      case "assign": {
        const body = build(node.body, nothing);
        if (body.empty)
          budget.refuse("a sequence that can match in no cycles cannot assign a local variable");
        return nfas.fuse(
          body,
          nfas.cycle(logic.terms.true, tail, new Map([instance.assignment(node.hole, node.wire)])),
        );
      }
    }
  }

  return nfas.trim(build(sequence, nothing));
}
