/** Forgetting learnt clauses, and compacting the rest. All of it happens at decision level 0. */
import { release } from "../memory";
import { VECTOR_BYTES, Vector } from "../vector";
import {
  ARCHIVED,
  allocateClause,
  arena,
  bytesOf,
  chunks,
  clauses,
  clearWatches,
  discard,
  FOREVER,
  GARBAGE,
  LEARNT,
  LEMMA,
  lemmas,
  USED,
  WAS_USED,
  watch,
} from "./clauses";
import { logDeletion } from "./proof";
import { propagateAtRoot, simplify } from "./root";
import { solver, trail } from "./state";

/** Clauses up to this glue are kept for good. */
export const CORE_GLUE: u8 = 2;
/** Clauses up to this glue are kept while they were used in one of the last two periods. */
export const MIDDLE_GLUE: u8 = 6;

const ranked = changetype<Vector<u64>>(memory.data(VECTOR_BYTES));

/** Discards three quarters of the learnt clauses that no tier protects, highest glue and size first. */
export function reduce(): void {
  ranked.length = 0;
  for (let place: u32 = 0; place < clauses.length; place++) {
    const clause = clauses[place];
    if (!clause.is(LEARNT) || clause.is(GARBAGE)) continue;
    const used = clause.is(USED);
    const protectedByTier = used || (clause.is(WAS_USED) && clause.glue <= MIDDLE_GLUE);
    clause.flags = (clause.flags & ~(USED | WAS_USED)) | (used ? WAS_USED : 0);
    if (protectedByTier || clause.size <= 2 || (clause.glue <= CORE_GLUE && !solver.coneMode)) continue;
    ranked.push(((<u64>clause.glue) << 56) | ((<u64>min<u32>(clause.size, 0xffffff)) << 32) | ~place);
  }
  ranked.sort();
  for (let rank = ranked.length >> 2; rank < ranked.length; rank++) discard(clauses[~(<u32>ranked[rank])]);
}

function compact(): void {
  const oldChunks = chunks.length;
  arena.next = 0;
  arena.limit = 0;
  arena.bytes = 0;
  let kept: u32 = 0;
  for (let place: u32 = 0; place < clauses.length; place++) {
    const clause = clauses[place];
    if (clause.is(GARBAGE) || !simplify(clause, true)) {
      if (!clause.is(ARCHIVED)) logDeletion(clause.id);
      continue;
    }
    const moved = allocateClause(clause.size);
    const bytes = bytesOf(clause.size);
    for (let offset: usize = 0; offset < bytes; offset += 4) {
      store<u32>(changetype<usize>(moved) + offset, load<u32>(changetype<usize>(clause) + offset));
    }
    if (moved.is(LEMMA)) lemmas[moved.id] = changetype<usize>(moved);
    clauses[kept++] = moved;
  }
  clauses.length = kept;
  arena.wasted = 0;
  for (let place: u32 = 0; place < oldChunks; place += 2) release(chunks[place], chunks[place + 1]);
  chunks.length -= oldChunks;
  memory.copy(chunks.data, chunks.data + (oldChunks << 2), chunks.length << 2);
  solver.ticks += 8 * kept;
}

/** Drops garbage and satisfied clauses, and watches the rest anew, binary ones first. */
export function collect(): void {
  const frame = solver.frame;
  solver.frame = FOREVER;
  let fixed: u32;
  do {
    fixed = trail.length;
    solver.propagated = fixed;
    compact();
    clearWatches();
    for (let place: u32 = 0; place < clauses.length; place++)
      if (clauses[place].size <= 2) watch(clauses[place]);
    for (let place: u32 = 0; place < clauses.length; place++)
      if (clauses[place].size > 2) watch(clauses[place]);
    propagateAtRoot();
    // Propagation passed over the clauses of single frames, whose watches may now be false.
  } while (solver.coneMode && trail.length > fixed && !solver.inconsistent);
  solver.frame = frame;
}
