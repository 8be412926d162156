/** Clauses lie end to end in chunks, and are named by address. `collect.ts` compacts them. */
import { allocate, enlarge } from "../memory";
import { VECTOR_BYTES, Vector } from "../vector";
import { draft } from "./state";

export const LEARNT: u8 = 1;
export const GARBAGE: u8 = 2;
/** Holds for the current query only, as does everything derived from it. */
export const TEMPORARY: u8 = 4;
/** The host can raise or remove it; its id is its handle. */
export const LEMMA: u8 = 8;
export const VIVIFIED: u8 = 16;
/** Took part in a conflict since the last reduction. */
export const USED: u8 = 32;
/** Took part in a conflict in the period before that. */
export const WAS_USED: u8 = 64;
/** Kept for restoring an eliminated variable, so it stays in the proof. */
export const ARCHIVED: u8 = 128;

/** The frame of a clause that holds in every query. */
export const FOREVER: u32 = 0xffff;
export const HEADER_BYTES: usize = 16;
const CHUNK_BYTES: usize = 1 << 16;

/** The literals follow the header, and the first two are watched. */
@unmanaged
export class Clause {
  size: u32;
  /** In proofs, given clauses count up from 1 and derived ones down from -1. */
  id: i32;
  /** Where the last search for a watch stopped, in bytes from the clause. */
  cursor: u32;
  /** The clause holds in queries on this frame and lower ones. */
  frame: u16;
  glue: u8;
  flags: u8;

  @inline
  @operator("[]")
  get(index: u32): u32 {
    return load<u32>(changetype<usize>(this) + (index << 2), HEADER_BYTES);
  }

  @inline
  @operator("[]=")
  set(index: u32, literal: u32): void {
    store<u32>(changetype<usize>(this) + (index << 2), literal, HEADER_BYTES);
  }

  @inline
  is(flags: u8): bool {
    return (this.flags & flags) !== 0;
  }
}

/** Entries of 8 bytes: a blocking literal, and the clause's address, plus 1 if it need not be read. */
@unmanaged
export class WatchList {
  begin: usize;
  end: usize;
  limit: usize;

  @inline
  push(blocker: u32, reference: usize): void {
    if (this.end === this.limit) this.grow();
    const end = this.end;
    store<u32>(end, blocker);
    store<usize>(end, reference, 4);
    this.end = end + 8;
  }

  grow(): void {
    const bytes = this.limit - this.begin;
    const newBytes = max<usize>(32, bytes << 1);
    this.begin = enlarge(this.begin, bytes, newBytes);
    this.end = this.begin + bytes;
    this.limit = this.begin + newBytes;
  }

  @inline
  get length(): u32 {
    return <u32>(this.end - this.begin) >> 3;
  }

  @inline
  clauseAt(index: u32): Clause {
    return changetype<Clause>(load<usize>(this.begin + (index << 3), 4) & ~1);
  }
}

@unmanaged
class Arena {
  next: usize;
  limit: usize;
  bytes: usize;
  wasted: usize;
  learnts: u32;
}

export const arena = changetype<Arena>(memory.data(offsetof<Arena>()));
/** Pairs of address and size. */
export const chunks = changetype<Vector<usize>>(memory.data(VECTOR_BYTES));
/** Oldest first. Includes garbage until the next collection. */
export const clauses = changetype<Vector<Clause>>(memory.data(VECTOR_BYTES));
/** By literal, three words each. */
export const watchLists = changetype<Vector<usize>>(memory.data(VECTOR_BYTES));
/** By handle, the address of each lemma, or 0 once it is gone. */
export const lemmas = changetype<Vector<usize>>(memory.data(VECTOR_BYTES));

export function watchesOf(literal: u32): WatchList {
  return changetype<WatchList>(watchLists.data + literal * 12);
}

export function clearWatches(): void {
  for (let place: u32 = 0; place < watchLists.length; place += 3) watchLists[place + 1] = watchLists[place];
}

export function bytesOf(size: u32): usize {
  return HEADER_BYTES + (max<u32>(size, 2) << 2);
}

export function allocateClause(size: u32): Clause {
  const bytes = bytesOf(size);
  if (arena.limit - arena.next < bytes) {
    const chunkBytes = max(bytes, CHUNK_BYTES);
    arena.next = allocate(chunkBytes);
    arena.limit = arena.next + chunkBytes;
    chunks.push(arena.next);
    chunks.push(chunkBytes);
  }
  const clause = changetype<Clause>(arena.next);
  arena.next += bytes;
  arena.bytes += bytes;
  return clause;
}

/** Stores the draft as a clause that is not watched yet. */
export function storeDraft(id: i32, frame: u32, flags: u8): Clause {
  const clause = allocateClause(draft.length);
  clause.size = draft.length;
  clause.id = id;
  clause.frame = <u16>frame;
  clause.glue = 0;
  clause.flags = flags;
  for (let place: u32 = 0; place < draft.length; place++) clause[place] = draft[place];
  clauses.push(clause);
  if (flags & LEARNT) arena.learnts++;
  return clause;
}

/** A clause of fewer than two literals is padded with the false literal, which each cone query visits. */
export function watch(clause: Clause): void {
  for (; clause.size < 2; clause.size++) clause[clause.size] = 0;
  clause.cursor = <u32>HEADER_BYTES + 8;
  const binary = clause.size === 2 && clause.frame === FOREVER;
  const reference = changetype<usize>(clause) | <usize>binary;
  watchesOf(clause[0]).push(clause[1], reference);
  watchesOf(clause[1]).push(clause[0], reference);
}

/** Removes a clause from one list. Young clauses are near the end. */
export function unlist(list: WatchList, clause: Clause): void {
  let entry = list.end - 8;
  while ((load<usize>(entry, 4) & ~1) !== changetype<usize>(clause)) entry -= 8;
  list.end -= 8;
  store<u64>(entry, load<u64>(list.end));
}

/** Marks a clause for the next collection. Until then it is still watched, so it must still be implied. */
export function discard(clause: Clause): void {
  clause.flags |= GARBAGE;
  arena.wasted += bytesOf(clause.size);
  if (clause.is(LEARNT)) arena.learnts--;
}

export function remove(clause: Clause): void {
  unlist(watchesOf(clause[0]), clause);
  unlist(watchesOf(clause[1]), clause);
  discard(clause);
}
