/** Vivification (Li and others, 2020): falsify a clause literal by literal, and keep only what was needed. */
import { analyzeDecisions } from "../sat/analyze";
import { Clause, clauses, discard, FOREVER, GARBAGE, LEARNT, storeDraft, VIVIFIED } from "../sat/clauses";
import { MIDDLE_GLUE } from "../sat/collect";
import { backtrack } from "../sat/order";
import { derive } from "../sat/proof";
import { propagate } from "../sat/propagate";
import { attach, propagateAtRoot } from "../sat/root";
import {
  decide,
  draft,
  FALSE,
  levelStarts,
  levels,
  phases,
  reasons,
  solver,
  TRUE,
  trail,
  values,
} from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";

/** By literal: how many candidates have it. Frequent literals go first, so that decisions can be shared. */
const counts = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const candidates = changetype<Vector<u64>>(memory.data(VECTOR_BYTES));
const ordered = changetype<Vector<u64>>(memory.data(VECTOR_BYTES));
const savedPhases = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));

function isCandidate(clause: Clause): bool {
  return clause.is(LEARNT) && !clause.is(GARBAGE | VIVIFIED) && clause.size > 2 && clause.glue <= MIDDLE_GLUE;
}

function orderLiterals(clause: Clause): void {
  ordered.length = 0;
  for (let place: u32 = 0; place < clause.size; place++) {
    ordered.push(((<u64>~counts[clause[place]]) << 32) | clause[place]);
  }
  ordered.sort();
}

function findCandidates(): void {
  counts.length = 0;
  counts.resize(values.length);
  candidates.length = 0;
  for (let index: u32 = 0; index < clauses.length; index++) {
    const clause = clauses[index];
    if (!isCandidate(clause)) continue;
    candidates.push(index);
    for (let place: u32 = 0; place < clause.size; place++) counts[clause[place]] += 1;
  }
  for (let place: u32 = 0; place < candidates.length; place++) {
    const clause = clauses[<u32>candidates[place]];
    orderLiterals(clause);
    // Low glue first; within it, clauses that start with the same literals are neighbours.
    const key =
      ((<u32>(clause.glue > 3)) << 31) | (((<u32>ordered[0]) << 10) >> 1) | (<u32>ordered[1] & 0x1ff);
    candidates[place] |= (<u64>key) << 32;
  }
  candidates.sort();
}

function replaceByDraft(clause: Clause, conflict: Clause): void {
  const shorter = storeDraft(derive(conflict), FOREVER, clause.flags);
  shorter.glue = <u8>min<u32>(clause.glue, draft.length - 1);
  discard(clause);
  backtrack(0);
  attach(shorter);
  propagateAtRoot();
}

function vivifyClause(clause: Clause): void {
  clause.flags |= VIVIFIED;
  orderLiterals(clause);
  let level: u32 = 0;
  for (let place: u32 = 0; place < ordered.length; place++) {
    const literal = <u32>ordered[place];
    if (level < levelStarts.length && trail[levelStarts[level]] === (literal ^ 1)) {
      level++;
      continue;
    }
    if (values[literal] === FALSE && levels[literal >> 1] <= level) continue;
    backtrack(level);
    let conflict: Clause;
    if (values[literal] === TRUE) {
      if (levels[literal >> 1] === 0) return;
      conflict = changetype<Clause>(reasons[literal >> 1]);
      analyzeDecisions(conflict, literal);
    } else {
      decide(literal ^ 1);
      level++;
      conflict = changetype<Clause>(propagate());
      if (changetype<usize>(conflict) === 0) continue;
      analyzeDecisions(conflict, 0);
    }
    if (draft.length < clause.size) replaceByDraft(clause, conflict);
    else if (values[literal] !== TRUE) backtrack(level - 1);
    else if (changetype<usize>(conflict) !== changetype<usize>(clause) && clause.glue > 2) discard(clause);
    return;
  }
}

export function vivify(budget: i64): void {
  const deadline = solver.ticks + budget;
  savedPhases.resize(phases.length);
  memory.copy(savedPhases.data, phases.data, phases.length);
  findCandidates();
  for (let place: u32 = 0; place < candidates.length && solver.ticks < deadline; place++) {
    if (!solver.inconsistent) vivifyClause(clauses[<u32>candidates[place]]);
  }
  backtrack(0);
  memory.copy(phases.data, savedPhases.data, phases.length);
}
