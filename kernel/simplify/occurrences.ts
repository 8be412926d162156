/** Between two collections, simplifiers borrow the watch lists to list every clause under each literal. */
import { Clause, clauses, clearWatches, GARBAGE, LEARNT, WatchList, watchesOf } from "../sat/clauses";
import { solver } from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";

/** By variable: 1 if its clauses have changed since elimination last tried it. */
export const touched = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));

export function signatureOf(clause: Clause): u32 {
  let signature: u32 = 0;
  for (let place: u32 = 0; place < clause.size; place++) signature |= 1 << ((clause[place] >> 1) & 31);
  return signature;
}

/** In place of a blocking literal, each entry holds a signature of the clause's variables. */
export function listClause(clause: Clause): void {
  const signature = signatureOf(clause);
  for (let place: u32 = 0; place < clause.size; place++) {
    watchesOf(clause[place]).push(signature, changetype<usize>(clause));
  }
  solver.ticks += clause.size;
}

/** Lists the clauses that are not learnt. */
export function listOccurrences(): void {
  clearWatches();
  for (let place: u32 = 0; place < clauses.length; place++) {
    if (!clauses[place].is(LEARNT | GARBAGE)) listClause(clauses[place]);
  }
}

/** The list of a literal, cleared of garbage. */
export function liveOccurrences(literal: u32): WatchList {
  const list = watchesOf(literal);
  let write = list.begin;
  for (let read = list.begin; read < list.end; read += 8) {
    if (changetype<Clause>(load<usize>(read, 4)).is(GARBAGE)) continue;
    store<u64>(write, load<u64>(read));
    write += 8;
  }
  solver.ticks += list.length;
  list.end = write;
  return list;
}
