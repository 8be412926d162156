/** Work at decision level 0: adding clauses and fixing variables for good. */
import { Clause, discard, FOREVER, LEMMA, lemmas, watch } from "./clauses";
import { derive, logDeletion, unitIds } from "./proof";
import { propagate } from "./propagate";
import { assign, draft, FALSE, reasons, solver, TRUE, trail, values } from "./state";

export function fix(literal: u32, id: i32): void {
  assign(literal, 0);
  if (solver.proving) unitIds[literal >> 1] = id;
}

export function refute(conflict: Clause): void {
  if (solver.inconsistent) return;
  draft.length = 0;
  derive(conflict);
  solver.inconsistent = true;
}

export function propagateAtRoot(): void {
  if (solver.inconsistent) return;
  const first = trail.length;
  const conflict = propagate();
  for (let place = first; solver.proving && place < trail.length; place++) {
    draft.length = 0;
    draft.push(trail[place]);
    unitIds[trail[place] >> 1] = derive(changetype<Clause>(reasons[trail[place] >> 1]));
  }
  if (conflict !== 0) refute(changetype<Clause>(conflict));
}

function drop(clause: Clause): bool {
  if (clause.is(LEMMA)) lemmas[clause.id] = 0;
  discard(clause);
  return false;
}

/**
 * Takes the false literals out of a clause that is not watched, and returns whether it is still needed. With
 * `mayFix`, a unit clause becomes an assignment, which is left to be propagated.
 */
export function simplify(clause: Clause, mayFix: bool): bool {
  draft.length = 0;
  let shortened = false;
  for (let place: u32 = 0; place < clause.size; place++) {
    const literal = clause[place];
    if (values[literal] === TRUE) return drop(clause);
    if (values[literal] !== FALSE) draft.push(literal);
    else if (literal !== 0) shortened = true;
  }
  const lasting = clause.frame === FOREVER;
  if (draft.length === 0 && lasting) {
    refute(clause);
    return drop(clause);
  }
  if (shortened && solver.proving) {
    const id = derive(clause);
    logDeletion(clause.id);
    clause.id = id;
  }
  if (draft.length === 1 && lasting && mayFix) {
    fix(draft[0], clause.id);
    drop(clause);
    // The proof keeps the unit.
    clause.id = 0;
    return false;
  }
  clause.size = draft.length;
  for (let place: u32 = 0; place < draft.length; place++) clause[place] = draft[place];
  return true;
}

/** Puts a stored clause to use. While variables are absent, a unit must wait for the next collection. */
export function attach(clause: Clause): void {
  if (simplify(clause, !solver.coneMode)) watch(clause);
}
