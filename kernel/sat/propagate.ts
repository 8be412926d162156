import { Clause, HEADER_BYTES, watchesOf } from "./clauses";
import { FALSE, levelStarts, levels, reasons, solver, TRUE, trail, values } from "./state";

/**
 * Unit propagation with two watches, blocking literals and Gent's circular search. Returns the address of a
 * falsified clause, or 0. Most of the solver's time goes here, so it works on addresses held in locals.
 */
export function propagate(): usize {
  const value = values.data;
  const frame = solver.frame;
  const level = levelStarts.length;
  let head = trail.data + (solver.propagated << 2);
  let tail = trail.data + (trail.length << 2);
  let ticks: u32 = 0;
  let conflict: usize = 0;
  while (head < tail && conflict === 0) {
    const falsified = load<u32>(head) ^ 1;
    head += 4;
    const list = watchesOf(falsified);
    const end = list.end;
    let read = list.begin;
    let write = read;
    ticks += 2 + (<u32>(end - read) >> 5);
    while (read < end) {
      const entry = load<u64>(read);
      store<u64>(write, entry);
      read += 8;
      write += 8;
      let other = <u32>entry;
      let otherValue = load<i8>(value + other);
      if (otherValue > 0) continue;
      const reference = <usize>(entry >> 32);
      if ((reference & 1) === 0) {
        ticks++;
        const clause = changetype<Clause>(reference);
        if (clause.frame < frame) continue;
        other = clause[0] ^ clause[1] ^ falsified;
        otherValue = load<i8>(value + other);
        store<u32>(write - 8, other);
        if (otherValue > 0) continue;
        const middle = reference + clause.cursor;
        const last = reference + HEADER_BYTES + (clause.size << 2);
        let place = middle;
        while (place < last && load<i8>(value + load<u32>(place)) < 0) place += 4;
        if (place === last) {
          place = reference + HEADER_BYTES + 8;
          while (place < middle && load<i8>(value + load<u32>(place)) < 0) place += 4;
          if (place === middle) place = 0;
        }
        if (place !== 0) {
          const replacement = load<u32>(place);
          clause.cursor = <u32>(place - reference);
          clause[0] = other;
          clause[1] = replacement;
          store<u32>(place, falsified);
          watchesOf(replacement).push(other, reference);
          write -= 8;
          ticks++;
          continue;
        }
      }
      if (otherValue < 0) {
        conflict = reference & ~1;
        break;
      }
      store<i8>(value + other, TRUE);
      store<i8>(value + (other ^ 1), FALSE);
      levels[other >> 1] = level;
      reasons[other >> 1] = reference & ~1;
      store<u32>(tail, other);
      tail += 4;
    }
    for (; read < end; read += 8) {
      store<u64>(write, load<u64>(read));
      write += 8;
    }
    list.end = write;
  }
  solver.propagated = <u32>(head - trail.data) >> 2;
  trail.length = <u32>(tail - trail.data) >> 2;
  solver.ticks += ticks;
  return conflict;
}
