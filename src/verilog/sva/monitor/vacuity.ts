import { type Clock, exactly, type Formula, TRUE, ticksAhead } from "../site.js";

function either(left: Formula, right: Formula): Formula {
  return left === TRUE || right === TRUE ? TRUE : { kind: "either", left, right };
}

function not(body: Formula): Formula {
  return { kind: "not", body };
}

function reaches(clock: Clock, left: Formula, right: Formula): Formula {
  return right === TRUE ? TRUE : { kind: "until", clock, strong: true, inclusive: false, left, right };
}

/** Always true, but lasts until `formula` has held or failed. */
function settles(formula: Formula): Formula {
  return { kind: "either", left: formula, right: not(formula) };
}

/** Holds when an attempt of `formula` is not vacuous (IEEE 1800, 16.14.8). */
export function nonvacuous(formula: Formula): Formula {
  switch (formula.kind) {
    case "sequence":
      return TRUE;
    case "not":
      return nonvacuous(formula.body);
    case "both":
    case "either":
    case "iff":
      return either(nonvacuous(formula.left), nonvacuous(formula.right));
    case "implies":
      return {
        kind: "both",
        left: formula.left,
        right: { kind: "both", left: nonvacuous(formula.left), right: nonvacuous(formula.right) },
      };
    case "if":
      return {
        ...formula,
        yes: nonvacuous(formula.yes),
        no: formula.no ? nonvacuous(formula.no) : not(TRUE),
      };
    case "accept":
      return not({
        ...formula,
        body: not({ kind: "both", left: nonvacuous(formula.body), right: settles(formula.body) }),
      });
    case "implication":
    case "followed":
      return { ...formula, kind: "followed", body: nonvacuous(formula.body) };
    case "always":
    case "eventually": {
      // Some cycle of the range is not vacuous, and no earlier one has settled the attempt.
      const body = nonvacuous(formula.body);
      const unsettled = formula.kind === "always" ? formula.body : not(formula.body);
      const first: Formula = {
        kind: "followed",
        sequence: ticksAhead(formula.clock, exactly(formula.range.low)),
        body: reaches(formula.clock, unsettled, body),
      };
      return body === TRUE
        ? first
        : { kind: "both", left: first, right: { ...formula, kind: "eventually", strong: true, body } };
    }
    case "until": {
      const left = nonvacuous(formula.left);
      const goal = formula.inclusive ? left : either(left, nonvacuous(formula.right));
      return reaches(formula.clock, { kind: "both", left: formula.left, right: not(formula.right) }, goal);
    }
  }
}

/**
 * Holds when the antecedents of `formula` match, and then `ending` holds of what they ask for.
 * Undefined when it has no antecedent.
 */
export function exercised(formula: Formula, ending: (consequent: Formula) => Formula): Formula | undefined {
  const inner = (body: Formula): Formula => exercised(body, ending) ?? ending(body);
  switch (formula.kind) {
    case "implication":
      return { ...formula, kind: "followed", body: inner(formula.body) };
    case "implies":
      return { kind: "both", left: formula.left, right: inner(formula.right) };
    case "if":
      return formula.no ? undefined : { ...formula, yes: inner(formula.yes), no: not(TRUE) };
    case "always": {
      const body = exercised(formula.body, ending);
      return body && { ...formula, kind: "eventually", strong: true, body };
    }
    case "both": {
      const [left, right] = [exercised(formula.left, ending), exercised(formula.right, ending)];
      return left && right && { kind: "either", left, right };
    }
    default:
      return undefined;
  }
}
