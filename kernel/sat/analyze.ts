/** Conflict analysis: the first unique implication point, and the decisions behind a conflict. */
import { VECTOR_BYTES, Vector } from "../vector";
import { Clause, FOREVER, LEARNT, TEMPORARY, USED } from "./clauses";
import { bump } from "./order";
import { draft, levelStarts, levels, marks, reasons, solver, trail } from "./state";

const SEEN: u8 = 1;
const REMOVABLE: u8 = 2;
const NEEDED: u8 = 4;
const MINIMISE_DEPTH = 200;

/** What a derived clause inherits from the clauses that it was resolved from. */
@unmanaged
class Derivation {
  frame: u32;
  glue: u32;
  /** `TEMPORARY` or 0. */
  flags: u8;
}

export const derivation = changetype<Derivation>(memory.data(offsetof<Derivation>()));
const seen = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const minimised = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** By decision level: the last count that met it. */
const levelStamps = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
let stamp: u32 = 0;

function countLevels(literals: usize, size: u32): u32 {
  stamp++;
  let count: u32 = 0;
  for (let place: u32 = 0; place < size; place++) {
    const level = levels[load<u32>(literals + (place << 2)) >> 1];
    if (levelStamps[level] !== stamp) count++;
    levelStamps[level] = stamp;
  }
  return count;
}

function inherit(clause: Clause): void {
  derivation.frame = min<u32>(derivation.frame, clause.frame);
  derivation.flags |= clause.flags & TEMPORARY;
  solver.ticks += 2;
}

function unmark(variables: Vector<u32>): void {
  for (let place: u32 = 0; place < variables.length; place++) marks[variables[place]] = 0;
}

/** Whether the draft's other literals imply `variable`, by clauses that hold wherever the draft does. */
function isImplied(variable: u32, depth: i32): bool {
  if (reasons[variable] === 0 || depth > MINIMISE_DEPTH) return false;
  const reason = changetype<Clause>(reasons[variable]);
  if (reason.frame < derivation.frame || reason.flags & TEMPORARY & ~derivation.flags) return false;
  solver.ticks++;
  for (let place: u32 = 0; place < reason.size; place++) {
    const other = reason[place] >> 1;
    const mark = marks[other];
    if (other === variable || mark & (SEEN | REMOVABLE) || levels[other] === 0) continue;
    if (mark === NEEDED || levelStamps[levels[other]] !== stamp) return false;
    const implied = isImplied(other, depth + 1);
    marks[other] = implied ? REMOVABLE : NEEDED;
    minimised.push(other);
    if (!implied) return false;
  }
  return true;
}

/** Also moves a literal of the highest remaining level to the second place. */
function minimise(): void {
  countLevels(draft.data, draft.length);
  let kept: u32 = 1;
  for (let place: u32 = 1; place < draft.length; place++) {
    const literal = draft[place];
    if (isImplied(literal >> 1, 0)) continue;
    draft[kept] = literal;
    if (levels[literal >> 1] > levels[draft[1] >> 1]) {
      draft[kept] = draft[1];
      draft[1] = literal;
    }
    kept++;
  }
  draft.length = kept;
  unmark(minimised);
  minimised.length = 0;
}

/** In stable mode, the variables one step behind a short learnt clause are worth bumping too. */
function seeReasonSides(): void {
  const limit = seen.length * 10;
  for (let place: u32 = 1; place < draft.length && seen.length < limit; place++) {
    if (reasons[draft[place] >> 1] === 0) continue;
    const reason = changetype<Clause>(reasons[draft[place] >> 1]);
    for (let index: u32 = 0; index < reason.size; index++) {
      const variable = reason[index] >> 1;
      if (marks[variable] !== 0 || levels[variable] === 0) continue;
      marks[variable] = SEEN;
      seen.push(variable);
    }
  }
}

/** Leaves the learnt clause in the draft, asserting literal first, and bumps the variables it met. */
export function analyze(conflict: Clause): void {
  const level = levelStarts.length;
  if (levelStamps.length <= level) levelStamps.resize(2 * level + 1);
  derivation.frame = FOREVER;
  derivation.flags = 0;
  draft.length = 0;
  draft.push(0);
  let clause = conflict;
  let position = trail.length;
  let open = 0;
  while (true) {
    inherit(clause);
    if (clause.is(LEARNT) && clause.glue > 2) {
      const glue = countLevels(changetype<usize>(clause) + offsetof<Clause>(), clause.size) - 1;
      clause.glue = <u8>min<u32>(glue, clause.glue);
    }
    clause.flags |= USED;
    for (let place: u32 = 0; place < clause.size; place++) {
      const literal = clause[place];
      const variable = literal >> 1;
      if (marks[variable] !== 0 || levels[variable] === 0) continue;
      marks[variable] = SEEN;
      seen.push(variable);
      if (levels[variable] === level) open++;
      else draft.push(literal);
    }
    do position--;
    while (marks[trail[position] >> 1] === 0);
    if (--open === 0) break;
    clause = changetype<Clause>(reasons[trail[position] >> 1]);
  }
  draft[0] = trail[position] ^ 1;
  minimise();
  derivation.glue = countLevels(draft.data, draft.length) - 1;
  if (solver.stable) seeReasonSides();
  unmark(seen);
  solver.ticks += 2 * seen.length;
  bump(seen);
  seen.length = 0;
}

/**
 * Leaves in the draft the negated decisions that falsify `clause`. If the clause has a true literal, pass
 * that as `implied`, and it heads the draft; pass 0 otherwise.
 */
export function analyzeDecisions(clause: Clause, implied: u32): void {
  derivation.frame = FOREVER;
  derivation.flags = 0;
  draft.length = 0;
  if (implied !== 0) {
    draft.push(implied);
    marks[implied >> 1] = SEEN;
  }
  seeFalseLiterals(clause);
  for (let place: u32 = 0; place < seen.length; place++) {
    const reason = reasons[seen[place]];
    if (reason !== 0) seeFalseLiterals(changetype<Clause>(reason));
  }
  marks[implied >> 1] = 0;
  unmark(seen);
  seen.length = 0;
}

function seeFalseLiterals(clause: Clause): void {
  inherit(clause);
  for (let place: u32 = 0; place < clause.size; place++) {
    const variable = clause[place] >> 1;
    if (marks[variable] !== 0 || levels[variable] === 0) continue;
    marks[variable] = SEEN;
    seen.push(variable);
    if (reasons[variable] === 0) draft.push(clause[place]);
  }
}
