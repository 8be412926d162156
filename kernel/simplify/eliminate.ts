/** Bounded variable elimination: a variable goes if its resolvents are hardly more than its clauses. */
import { Clause, clauses, discard, GARBAGE, LEARNT, WatchList, watchesOf } from "../sat/clauses";
import { collect } from "../sat/collect";
import { ABSENT, assumptions, draft, marks, solver, TRUE, trail, values } from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";
import { archiveVariable } from "./archive";
import { listOccurrences, liveOccurrences, touched } from "./occurrences";
import { addResolvent, markLiterals, subsumeUnchecked, touch, unchecked, unmarkLiterals } from "./subsume";

const OCCURRENCE_LIMIT: u32 = 200;
const RESOLVENT_SIZE_LIMIT: u32 = 100;
const MAX_GROWTH: u32 = 16;
const ROUNDS = 3;

const candidates = changetype<Vector<u64>>(memory.data(VECTOR_BYTES));
/** How many clauses an elimination may add. It doubles whenever nothing more can go. */
let growth: u32 = 0;

/** Fills the draft with the resolvent of `marked` and `other`. Returns false if that is satisfied. */
function resolve(marked: Clause, other: Clause, pivot: u32): bool {
  draft.length = 0;
  solver.ticks++;
  for (let place: u32 = 0; place < other.size; place++) {
    const literal = other[place];
    if (literal >> 1 === pivot) continue;
    const mark = marks[literal >> 1];
    if (values[literal] === TRUE || mark === 2 - (literal & 1)) return false;
    if (mark === 0) draft.push(literal);
  }
  for (let place: u32 = 0; place < marked.size; place++) {
    if (values[marked[place]] === TRUE) return false;
    if (marked[place] >> 1 !== pivot) draft.push(marked[place]);
  }
  return true;
}

/** Counts the resolvents, and adds them if `adding`. Returns false when they are too many or too long. */
function resolveAll(pivot: u32, positive: WatchList, negative: WatchList, adding: bool): bool {
  let room = <i32>(positive.length + negative.length + growth);
  for (let first: u32 = 0; first < positive.length && room >= 0; first++) {
    const marked = positive.clauseAt(first);
    markLiterals(marked);
    for (let second: u32 = 0; second < negative.length && room >= 0; second++) {
      if (!resolve(marked, negative.clauseAt(second), pivot)) continue;
      if (adding) addResolvent(marked, negative.clauseAt(second));
      else room = draft.length > RESOLVENT_SIZE_LIMIT ? -1 : room - 1;
    }
    unmarkLiterals(marked);
  }
  return room >= 0;
}

function tryEliminate(variable: u32): void {
  const positive = liveOccurrences(2 * variable);
  const negative = liveOccurrences(2 * variable + 1);
  if (max(positive.length, negative.length) > OCCURRENCE_LIMIT) return;
  if (!resolveAll(variable, positive, negative, false)) return;
  resolveAll(variable, positive, negative, true);
  for (let index: u32 = 0; index < positive.length; index++) touch(positive.clauseAt(index));
  for (let index: u32 = 0; index < negative.length; index++) touch(negative.clauseAt(index));
  archiveVariable(variable, positive, negative);
}

/** Lists the touched variables that are not assumed, cheapest first. */
function findCandidates(): void {
  for (let place: u32 = 0; place < assumptions.length; place++) touched[assumptions[place] >> 1] = 0;
  candidates.length = 0;
  for (let variable: u32 = 1; variable < solver.variables; variable++) {
    if (touched[variable] === 0 || values[2 * variable] !== 0) continue;
    const cost = <u64>watchesOf(2 * variable).length * watchesOf(2 * variable + 1).length;
    candidates.push((min<u64>(cost, u32.MAX_VALUE) << 32) | variable);
  }
  candidates.sort();
  solver.ticks += 8 * candidates.length;
}

function discardOrphanedLearnts(): void {
  for (let index: u32 = 0; index < clauses.length; index++) {
    const clause = clauses[index];
    for (let place: u32 = 0; clause.is(LEARNT) && !clause.is(GARBAGE) && place < clause.size; place++) {
      if (values[clause[place]] === ABSENT) discard(clause);
    }
  }
}

export function eliminate(budget: i64): void {
  if (solver.inconsistent) return;
  const deadline = solver.ticks + budget;
  const fixed = trail.length;
  listOccurrences();
  for (let index: u32 = 0; index < clauses.length; index++) {
    const clause = clauses[index];
    if (!clause.is(LEARNT | GARBAGE) && touched[clause[0] >> 1] & touched[clause[1] >> 1])
      unchecked.push(clause);
  }
  subsumeUnchecked(solver.ticks + (budget >> 2));
  for (let round = 0; round < ROUNDS && solver.ticks < deadline; round++) {
    findCandidates();
    for (let index: u32 = 0; index < candidates.length && solver.ticks < deadline; index++) {
      const variable = <u32>candidates[index];
      if (values[2 * variable] === 0 && !solver.inconsistent) tryEliminate(variable);
      touched[variable] = 0;
      subsumeUnchecked(deadline);
    }
  }
  if (solver.ticks < deadline && growth < MAX_GROWTH) {
    growth = max<u32>(1, 2 * growth);
    memory.fill(touched.data, 1, solver.variables);
  }
  discardOrphanedLearnts();
  collect();
  // New units leave satisfied clauses behind, which would make the next search slower.
  if (trail.length > fixed) collect();
}
