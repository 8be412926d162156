/** What the host calls. Lists of literals travel through one buffer. */
import { extendModel, model, restoreAll } from "../simplify/archive";
import { touched } from "../simplify/occurrences";
import { VECTOR_BYTES, Vector } from "../vector";
import { derivation } from "./analyze";
import {
  Clause,
  clauses,
  FOREVER,
  GARBAGE,
  LEMMA,
  lemmas,
  remove,
  storeDraft,
  TEMPORARY,
  watchLists,
} from "./clauses";
import { faninStarts, fanins, include, memberships, narrowCone, pinCone } from "./cone";
import { backtrack, bumpTimes, enqueue, heapPlaces, offer, queue, queuePlaces, scores } from "./order";
import { bests, forgetTrailLengths, targets } from "./phases";
import { explainedIn, log, unitIds } from "./proof";
import { attach } from "./root";
import { resetRestarts } from "./schedule";
import { SATISFIABLE, search } from "./search";
import {
  ABSENT,
  assumptions,
  draft,
  FALSE,
  levels,
  marks,
  phases,
  reasons,
  setBothValues,
  solver,
  TRUE,
  trail,
  values,
} from "./state";

const buffer = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
let givenClauses: i32 = 0;
/** A temporary clause is in place. It and its consequences are near the end of `clauses`. */
let temporaryIsLive = false;
let conflictsBeforeQuery: i64 = 0;

export function initialise(coneMode: bool, proving: bool): void {
  solver.coneMode = coneMode;
  solver.proving = proving;
  queue.push(0);
  fanins.push(0);
  lemmas.push(0);
  solver.variables = 1;
  growVariables(1);
  values[0] = FALSE;
  values[1] = TRUE;
}

export function reserveBuffer(words: u32): usize {
  buffer.reserve(words);
  return buffer.data;
}

/** Makes sure that variables below `count` exist. */
export function growVariables(count: u32): void {
  values.resize(2 * count);
  watchLists.resize(6 * count);
  trail.reserve(count + 1);
  levels.resize(count);
  reasons.resize(count);
  phases.resize(count);
  marks.resize(count);
  queuePlaces.resize(count);
  bumpTimes.resize(count);
  if (solver.proving) {
    unitIds.resize(count);
    explainedIn.resize(count);
  }
  if (solver.coneMode) {
    memberships.resize(count);
    faninStarts.resize(count);
  } else {
    scores.resize(count);
    heapPlaces.resize(count);
    targets.resize(count);
    bests.resize(count);
    touched.resize(count);
  }
  for (; solver.variables < count; solver.variables++) {
    if (solver.coneMode) {
      setBothValues(solver.variables, ABSENT);
    } else {
      enqueue(solver.variables);
      offer(solver.variables);
    }
  }
}

function endQuery(): void {
  backtrack(0);
  if (!temporaryIsLive) return;
  temporaryIsLive = false;
  // The query stored its temporary clause, and at most one more for each conflict.
  const stored = <u32>min<i64>(solver.conflicts - conflictsBeforeQuery + 1, clauses.length);
  let kept = clauses.length - stored;
  for (let place = kept; place < clauses.length; place++) {
    const clause = clauses[place];
    if (!clause.is(TEMPORARY)) clauses[kept++] = clause;
    else if (!clause.is(GARBAGE)) remove(clause);
  }
  clauses.length = kept;
}

/** Copies literals from the buffer to the draft, each once. Returns false for a tautology. */
function readDraft(first: u32, end: u32): bool {
  draft.length = 0;
  let tautology = false;
  for (let place = first; place < end; place++) {
    const literal = buffer[place];
    const bit = <u8>(1 + (literal & 1));
    if (marks[literal >> 1] === 0) draft.push(literal);
    else if (marks[literal >> 1] !== bit) tautology = true;
    marks[literal >> 1] = bit;
  }
  for (let place: u32 = 0; place < draft.length; place++) marks[draft[place] >> 1] = 0;
  return !tautology;
}

/**
 * Reads records from the buffer: `size, literals...` is a clause, and `~size, gate, fan-in...` names the
 * variables that a gate reads.
 */
export function addRecords(words: u32): void {
  endQuery();
  let next: u32 = 0;
  while (next < words) {
    const head = <i32>buffer[next++];
    if (head < 0) {
      faninStarts[buffer[next++]] = fanins.length;
      for (const end = next + ~head; next < end; next++) if (buffer[next] !== 0) fanins.push(buffer[next]);
      fanins.push(0);
      continue;
    }
    givenClauses++;
    if (!solver.coneMode) {
      restoreAll(buffer, next, next + head);
      for (let place = next; place < next + head; place++) touched[buffer[place] >> 1] = 1;
    }
    if (readDraft(next, next + head)) attach(storeDraft(givenClauses, FOREVER, 0));
    next += head;
  }
  solver.ticks += words;
}

/** Adds the buffer as a clause of `frame` and all lower ones, and returns a handle for it. */
export function addLemma(size: u32, frame: u32): u32 {
  endQuery();
  const handle = lemmas.length;
  lemmas.push(0);
  if (readDraft(0, size)) {
    const clause = storeDraft(handle, frame, LEMMA);
    lemmas[handle] = changetype<usize>(clause);
    attach(clause);
  }
  return handle;
}

export function raiseLemma(handle: u32, frame: u32): void {
  if (lemmas[handle] !== 0) changetype<Clause>(lemmas[handle]).frame = <u16>frame;
}

export function removeLemma(handle: u32): void {
  endQuery();
  if (lemmas[handle] !== 0) remove(changetype<Clause>(lemmas[handle]));
  lemmas[handle] = 0;
}

export function pin(literal: u32): void {
  endQuery();
  pinCone(literal >> 1);
}

export function narrow(): void {
  endQuery();
  narrowCone();
}

export function setPhase(literal: u32): void {
  endQuery();
  phases[literal >> 1] = <u8>(~literal & 1);
}

/** The buffer holds `assumed` assumptions and then, unless `size` is negative, a clause for this query. */
export function beginQuery(assumed: u32, size: i32, frame: u32): void {
  endQuery();
  solver.frame = min(frame, FOREVER - 1);
  assumptions.length = 0;
  for (let place: u32 = 0; place < assumed; place++) assumptions.push(buffer[place]);
  if (!solver.coneMode) {
    restoreAll(buffer, 0, assumed);
    forgetTrailLengths();
    return;
  }
  resetRestarts();
  for (let place: u32 = 0; place < assumed + max(size, 0); place++) include(buffer[place] >> 1);
  if (size >= 0 && readDraft(assumed, assumed + size)) {
    temporaryIsLive = true;
    conflictsBeforeQuery = solver.conflicts;
    // One frame short of forever, so that it never fixes a variable.
    attach(storeDraft(0, FOREVER - 1, TEMPORARY));
  }
}

export function runQuery(ticks: f64): i32 {
  const answer = search(<i64>ticks);
  if (answer === SATISFIABLE && !solver.coneMode) extendModel();
  return answer;
}

/** One byte for each literal. */
export function modelAddress(): usize {
  return solver.coneMode ? values.data : model.data;
}

/** The negations of the assumptions in the core. */
export function coreAddress(): usize {
  return draft.data;
}

export function coreSize(): u32 {
  return draft.length;
}

export function coreFrame(): u32 {
  return derivation.frame;
}

export function logAddress(): usize {
  return log.data;
}

/** Returns the length of the proof log, which starts afresh with the next call. */
export function takeLog(): u32 {
  const length = log.length;
  log.length = 0;
  return length;
}

export function ticks(): f64 {
  return <f64>solver.ticks;
}

export function conflicts(): f64 {
  return <f64>solver.conflicts;
}
