/** Word-level simplification: named rules, applied bottom-up until none fits. */
import type { Operator, Term, Terms } from "../term.js";
import { ARITHMETIC_RULES, SHIFT_RULES } from "./arithmetic.js";
import { ARRAY_RULES } from "./arrays.js";
import { COMPARISON_RULES } from "./comparison.js";
import { BIT_RULES, CONSTANT_RULES, GATE_RULES, ITE_RULES } from "./logic.js";
import type { Rule } from "./rule.js";
import { WIRING_RULES } from "./wiring.js";

/** In the order in which they are tried. */
export const RULES: readonly Rule[] = [
  ...CONSTANT_RULES,
  ...BIT_RULES,
  ...GATE_RULES,
  ...ITE_RULES,
  ...ARITHMETIC_RULES,
  ...SHIFT_RULES,
  ...WIRING_RULES,
  ...COMPARISON_RULES,
  ...ARRAY_RULES,
];

/** Rule applications that each input term pays for. Once they are spent, terms stay as they are. */
const APPLICATIONS_PER_TERM = 16;
const SPARE_APPLICATIONS = 1024;

/**
 * Makes a function that gives a simpler term of the same value, and shares work between calls. The number of
 * rule applications is at most linear in the size of what it is given, whatever the rules do.
 */
export function rewriter(terms: Terms, rules: readonly Rule[] = RULES): (term: Term) => Term {
  const byOperator = new Map<Operator, Rule[]>();
  for (const rule of rules) {
    for (const op of rule.operators) byOperator.set(op, [...(byOperator.get(op) ?? []), rule]);
  }
  const simplified = new Map<Term, Term>();
  /** Terms that wait for the simplified form of an equivalent one. */
  const replaced = new Map<Term, Term>();
  let budget = SPARE_APPLICATIONS;

  /** One step on a term whose operands are done. */
  const stepFrom = (term: Term): Term => {
    if (term.args.some((arg) => simplified.get(arg) !== arg)) {
      return terms.rebuild(
        term,
        term.args.map((arg) => simplified.get(arg) as Term),
      );
    }
    for (const rule of budget > 0 ? (byOperator.get(term.op) ?? []) : []) {
      const result = rule.apply(term, terms);
      if (result === undefined) continue;
      budget--;
      return result;
    }
    return term;
  };

  return (root) => {
    const firstNew = terms.all.length;
    const pending = [root];
    while (pending.length > 0) {
      const term = pending[pending.length - 1];
      if (simplified.has(term)) {
        pending.pop();
        continue;
      }
      const replacement = replaced.get(term);
      if (replacement !== undefined) {
        // A replacement that is not done has led back here; the term then stays, which ends the cycle.
        simplified.set(term, simplified.get(replacement) ?? term);
        continue;
      }
      const height = pending.length;
      for (const arg of term.args) if (!simplified.has(arg)) pending.push(arg);
      if (pending.length > height) continue;
      if (term.id < firstNew) budget += APPLICATIONS_PER_TERM;
      const next = stepFrom(term);
      if (next === term) {
        simplified.set(term, term);
      } else {
        replaced.set(term, next);
        pending.push(next);
      }
    }
    replaced.clear();
    return simplified.get(root) as Term;
  };
}
