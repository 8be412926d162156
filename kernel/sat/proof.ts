/**
 * LRAT output. Hints are not collected during analysis: once a clause is known, a walk back through the
 * reasons finds them, in the same way for learning, vivification, elimination and failed assumptions.
 *
 * The log holds steps as `size, literals..., hints..., 0` and deletions as `-1, id`. The n-th step has id -n.
 */
import { VECTOR_BYTES, Vector } from "../vector";
import { Clause } from "./clauses";
import { draft, FALSE, levels, reasons, solver, values } from "./state";

export const log = changetype<Vector<i32>>(memory.data(VECTOR_BYTES));
/** By variable: the id of the unit clause that fixes it. */
export const unitIds = changetype<Vector<i32>>(memory.data(VECTOR_BYTES));
/** By variable: the last step that has it as a literal or has explained its value. */
export const explainedIn = changetype<Vector<i32>>(memory.data(VECTOR_BYTES));
/** Pairs of a clause and the place to go on from. */
const path = changetype<Vector<usize>>(memory.data(VECTOR_BYTES));
let step: i32 = 0;

/** Starts a step that derives the draft. */
export function beginStep(): void {
  step--;
  explainedIn[0] = step;
  log.push(draft.length);
  for (let place: u32 = 0; place < draft.length; place++) {
    log.push(draft[place]);
    explainedIn[draft[place] >> 1] = step;
  }
}

/** Adds `root` to the hints, after whatever makes its literals false. */
export function cite(root: Clause): void {
  let clause = root;
  let place: u32 = 0;
  while (true) {
    if (place === clause.size) {
      log.push(clause.id);
      if (path.length === 0) return;
      place = <u32>path.pop();
      clause = changetype<Clause>(path.pop());
      continue;
    }
    const literal = clause[place++];
    const variable = literal >> 1;
    if (explainedIn[variable] === step || values[literal] !== FALSE) continue;
    explainedIn[variable] = step;
    if (levels[variable] === 0) {
      log.push(unitIds[variable]);
    } else {
      path.push(changetype<usize>(clause));
      path.push(place);
      clause = changetype<Clause>(reasons[variable]);
      place = 0;
    }
  }
}

export function endStep(): i32 {
  log.push(0);
  return step;
}

/** Logs the draft, whose negation propagates to a conflict in `conflict`, and returns its id. */
export function derive(conflict: Clause): i32 {
  if (!solver.proving) return 0;
  beginStep();
  cite(conflict);
  return endStep();
}

/** Logs the draft as the resolvent of two clauses. */
export function deriveResolvent(first: Clause, second: Clause): i32 {
  if (!solver.proving) return 0;
  beginStep();
  cite(first);
  cite(second);
  return endStep();
}

export function logDeletion(id: i32): void {
  if (!solver.proving || id === 0) return;
  log.push(-1);
  log.push(id);
}
