/**
 * A monitor with one clock advances at that clock's ticks. One with several advances in every step, and each
 * of its operands waits for a tick of its own, which is the clock rewriting of IEEE 1800, F.5.1.
 */
import type { Clock, Formula, Sequence } from "../site.js";

function ofSequence(sequence: Sequence): Clock[] {
  switch (sequence.kind) {
    case "boolean":
    case "goto":
    case "nonconsecutive":
      return [sequence.clock];
    case "delay":
      return sequence.left === undefined
        ? [sequence.clock]
        : ofSequence(sequence.solid ? sequence.right : sequence.left);
    case "repeat":
    case "first_match":
    case "assign":
      return ofSequence(sequence.body);
    default:
      return [...ofSequence(sequence.left), ...ofSequence(sequence.right)];
  }
}

/** The clocks at whose ticks an attempt would start (16.16.1). They must all be one clock. */
export function leadingClocks(formula: Formula): Clock[] {
  switch (formula.kind) {
    case "sequence":
      return ofSequence(formula.sequence);
    case "implication":
    case "followed": {
      // Only the assignment of first values to local variables has no clock.
      const clocks = ofSequence(formula.sequence);
      return clocks[0] === undefined ? leadingClocks(formula.body) : clocks;
    }
    case "not":
      return leadingClocks(formula.body);
    case "accept":
      return formula.clock === undefined ? leadingClocks(formula.body) : [formula.clock];
    case "if":
    case "always":
    case "eventually":
    case "until":
      return [formula.clock];
    default:
      return [...leadingClocks(formula.left), ...leadingClocks(formula.right)];
  }
}
