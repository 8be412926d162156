/** Local search in the manner of probSAT (Balint and Schöning, 2012). Its best assignment becomes the phases. */
import { randomBelow } from "../random";
import { arena, Clause, clauses, GARBAGE, LEARNT, watchesOf } from "../sat/clauses";
import { collect } from "../sat/collect";
import { assumptions, marks, phases, solver, values } from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";
import { listOccurrences } from "./occurrences";

/** Holds every falsified clause, and some that have since been satisfied. */
const broken = changetype<Vector<Clause>>(memory.data(VECTOR_BYTES));
const flipsSinceBest = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const weights = changetype<Vector<f64>>(memory.data(VECTOR_BYTES));
/** A clause's cursor counts its true literals, with this bit set while it is in `broken`. */
const LISTED: u32 = 1 << 31;
let brokenCount: u32 = 0;
let walks: u32 = 0;

function markBroken(clause: Clause): void {
  brokenCount++;
  if (clause.cursor === 0) broken.push(clause);
  clause.cursor = LISTED;
}

/** Returns the mean clause size. */
function countTrueLiterals(): f64 {
  broken.length = 0;
  brokenCount = 0;
  let literals: f64 = 0;
  let count: f64 = 0;
  for (let index: u32 = 0; index < clauses.length; index++) {
    const clause = clauses[index];
    if (clause.is(LEARNT | GARBAGE)) continue;
    clause.cursor = 0;
    for (let place: u32 = 0; place < clause.size; place++) {
      clause.cursor += phases[clause[place] >> 1] ^ (clause[place] & 1);
    }
    if (clause.cursor === 0) markBroken(clause);
    literals += clause.size;
    count++;
  }
  return literals / count;
}

function pickBroken(): Clause {
  while (true) {
    const index = randomBelow(broken.length);
    const clause = broken[index];
    if (clause.cursor === LISTED) return clause;
    clause.cursor &= ~LISTED;
    broken[index] = broken.pop();
  }
}

/** Each clause that a flip would break divides its chance by `base`. Returns 0 if none may flip. */
function pickFlip(clause: Clause, base: f64): u32 {
  weights.length = 0;
  let total: f64 = 0;
  for (let place: u32 = 0; place < clause.size; place++) {
    const literal = clause[place];
    const list = watchesOf(literal ^ 1);
    let weight: f64 = marks[literal >> 1] !== 0 || values[literal] !== 0 ? 0 : 1;
    for (let index: u32 = 0; index < list.length; index++) {
      if ((list.clauseAt(index).cursor & ~LISTED) === 1 && weight > 1e-200) weight /= base;
    }
    solver.ticks += 1 + (list.length >> 1);
    total += weight;
    weights.push(total);
  }
  const drawn = (total * <f64>randomBelow(1e9 as u32)) / 1e9;
  for (let place: u32 = 0; place < clause.size; place++) if (drawn < weights[place]) return clause[place];
  return 0;
}

function flip(literal: u32): void {
  phases[literal >> 1] ^= 1;
  const made = watchesOf(literal);
  for (let index: u32 = 0; index < made.length; index++)
    if (made.clauseAt(index).cursor++ === LISTED) brokenCount--;
  const lost = watchesOf(literal ^ 1);
  for (let index: u32 = 0; index < lost.length; index++) {
    if ((--lost.clauseAt(index).cursor & ~LISTED) === 0) markBroken(lost.clauseAt(index));
  }
  solver.ticks += (made.length + lost.length) >> 1;
}

export function walk(budget: i64): void {
  if (budget < <i64>arena.bytes >> 1) return;
  collect();
  if (solver.inconsistent) return;
  for (let place: u32 = 0; place < assumptions.length; place++) {
    marks[assumptions[place] >> 1] = 1;
    phases[assumptions[place] >> 1] = <u8>(~assumptions[place] & 1);
  }
  listOccurrences();
  const meanSize = countTrueLiterals();
  const base = walks++ & 1 ? 2 : min(7.4, max(2.5, meanSize - 1));
  let best = brokenCount;
  flipsSinceBest.length = 0;
  for (const deadline = solver.ticks + budget; brokenCount > 0 && solver.ticks < deadline; ) {
    const literal = pickFlip(pickBroken(), base);
    if (literal === 0) continue;
    flip(literal);
    flipsSinceBest.push(literal >> 1);
    if (brokenCount < best) flipsSinceBest.length = 0;
    best = min(best, brokenCount);
  }
  while (flipsSinceBest.length > 0) {
    const variable = flipsSinceBest.pop();
    phases[variable] ^= 1;
  }
  for (let place: u32 = 0; place < assumptions.length; place++) marks[assumptions[place] >> 1] = 0;
  collect();
}
