/** Backward subsumption and strengthening over the occurrence lists (Eén and Biere, 2005). */
import { Clause, discard, FOREVER, GARBAGE, storeDraft, watchesOf } from "../sat/clauses";
import { deriveResolvent } from "../sat/proof";
import { simplify } from "../sat/root";
import { draft, marks, solver, TRUE, values } from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";
import { listClause, signatureOf, touched } from "./occurrences";

const OCCURRENCE_LIMIT: u32 = 1000;

/** Clauses that may subsume or strengthen others. */
export const unchecked = changetype<Vector<Clause>>(memory.data(VECTOR_BYTES));

/** Marks each variable of a clause with its sign plus one. */
export function markLiterals(clause: Clause): void {
  for (let place: u32 = 0; place < clause.size; place++)
    marks[clause[place] >> 1] = <u8>(1 + (clause[place] & 1));
}

export function unmarkLiterals(clause: Clause): void {
  for (let place: u32 = 0; place < clause.size; place++) marks[clause[place] >> 1] = 0;
}

export function touch(clause: Clause): void {
  for (let place: u32 = 0; place < clause.size; place++) touched[clause[place] >> 1] = 1;
}

/** Adds the draft, which is the resolvent of two clauses, unless a fixed literal satisfies it. */
export function addResolvent(first: Clause, second: Clause): void {
  for (let place: u32 = 0; place < draft.length; place++) if (values[draft[place]] === TRUE) return;
  const clause = storeDraft(deriveResolvent(first, second), FOREVER, 0);
  if (!simplify(clause, true)) return;
  listClause(clause);
  unchecked.push(clause);
}

/** `subsumer` is marked. Removes `other`, or one literal of it, if that is implied. */
function trySubsume(subsumer: Clause, other: Clause): void {
  let shared: u32 = 0;
  let clash: u32 = 0;
  for (let place: u32 = 0; place < other.size; place++) {
    const mark = marks[other[place] >> 1];
    if (mark === 0) continue;
    shared++;
    if (mark === 1 + (other[place] & 1)) continue;
    if (clash !== 0) return;
    clash = other[place];
  }
  if (shared < subsumer.size || (clash !== 0 && values[clash] !== 0)) return;
  if (clash !== 0) {
    draft.length = 0;
    for (let place: u32 = 0; place < other.size; place++)
      if (other[place] !== clash) draft.push(other[place]);
    addResolvent(subsumer, other);
  }
  touch(other);
  discard(other);
}

function occurrencesOf(literal: u32): u32 {
  return watchesOf(literal).length + watchesOf(literal ^ 1).length;
}

function subsumeWith(clause: Clause): void {
  let rarest = clause[0];
  for (let place: u32 = 1; place < clause.size; place++) {
    if (occurrencesOf(clause[place]) < occurrencesOf(rarest)) rarest = clause[place];
  }
  solver.ticks += clause.size;
  if (occurrencesOf(rarest) > OCCURRENCE_LIMIT) return;
  const signature = signatureOf(clause);
  markLiterals(clause);
  for (let sign: u32 = 0; sign < 2; sign++) {
    const list = watchesOf(rarest ^ sign);
    solver.ticks += list.length >> 2;
    for (let index: u32 = 0; index < list.length; index++) {
      if (signature & ~load<u32>(list.begin + (index << 3))) continue;
      const other = list.clauseAt(index);
      solver.ticks++;
      if (changetype<usize>(other) !== changetype<usize>(clause) && !other.is(GARBAGE))
        trySubsume(clause, other);
    }
  }
  unmarkLiterals(clause);
}

export function subsumeUnchecked(deadline: i64): void {
  while (unchecked.length > 0) {
    const clause = unchecked.pop();
    if (!clause.is(GARBAGE) && solver.ticks < deadline && !solver.inconsistent) subsumeWith(clause);
  }
}
