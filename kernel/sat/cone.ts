/**
 * Queries limited to a cone, after GipSAT (Su and others, 2025). Where the clauses define a circuit, an
 * assignment to the fan-in closure of what a query mentions extends to every other gate, so the others are
 * absent: neither decided nor propagated. The host pins the variables of all clauses that define no gate.
 */
import { VECTOR_BYTES, Vector } from "../vector";
import { arena } from "./clauses";
import { collect, reduce } from "./collect";
import { adoptQueue, bumpTimes, queue } from "./order";
import { ABSENT, setBothValues, solver, values } from "./state";

const OUTSIDE: u8 = 0;
const INSIDE: u8 = 1;
const PINNED: u8 = 2;
const AGE_CLASSES = 128;

export const memberships = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));
/** By variable: where its fan-in starts in `fanins`, which ends each list with a 0. */
export const faninStarts = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
export const fanins = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const pinned = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const inside = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const classStarts = memory.data(AGE_CLASSES * 4);
let queueIsStale = true;
let lastTidy: i64 = -1;
let learntLimit: u32 = 2000;

function admit(variable: u32, membership: u8, members: Vector<u32>): void {
  memberships[variable] = membership;
  if (values[variable << 1] === ABSENT) setBothValues(variable, 0);
  members.push(variable);
}

function admitCone(root: u32, membership: u8, members: Vector<u32>): void {
  if (root === 0 || memberships[root] >= membership) return;
  const first = members.length;
  admit(root, membership, members);
  for (let next = first; next < members.length; next++) {
    for (let place = faninStarts[members[next]]; fanins[place] !== 0; place++) {
      if (memberships[fanins[place]] < membership) admit(fanins[place], membership, members);
    }
  }
  solver.ticks += members.length - first;
  queueIsStale = true;
}

export function include(variable: u32): void {
  admitCone(variable, INSIDE, inside);
}

export function pinCone(variable: u32): void {
  admitCone(variable, PINNED, pinned);
}

/** Shrinks the cone to the pinned variables. */
export function narrowCone(): void {
  for (let place: u32 = 0; place < inside.length; place++) {
    const variable = inside[place];
    if (memberships[variable] === PINNED) continue;
    memberships[variable] = OUTSIDE;
    if (values[variable << 1] === 0) setBothValues(variable, ABSENT);
  }
  inside.length = 0;
  queueIsStale = true;
}

/** About four classes for each doubling of the time since the last bump; the oldest is 0. */
function classAddress(variable: u32): usize {
  const age = <f32>(<u32>solver.conflicts - bumpTimes[variable]) + 1;
  const logarithm = min<u32>((reinterpret<u32>(age) >> 21) - 127 * 4, AGE_CLASSES - 1);
  return classStarts + ((AGE_CLASSES - 1 - logarithm) << 2);
}

function countByAge(members: Vector<u32>, membership: u8): void {
  for (let place: u32 = 0; place < members.length; place++) {
    if (memberships[members[place]] !== membership) continue;
    const address = classAddress(members[place]);
    store<u32>(address, load<u32>(address) + 1);
  }
}

function placeByAge(members: Vector<u32>, membership: u8): void {
  for (let place: u32 = 0; place < members.length; place++) {
    if (memberships[members[place]] !== membership) continue;
    const address = classAddress(members[place]);
    queue[load<u32>(address)] = members[place];
    store<u32>(address, load<u32>(address) + 1);
  }
}

/** Fills the decision queue with the cone, by a counting sort. Many queries end before they need it. */
export function orderCone(): void {
  if (!queueIsStale) return;
  queueIsStale = false;
  memory.fill(classStarts, 0, AGE_CLASSES * 4);
  countByAge(pinned, PINNED);
  countByAge(inside, INSIDE);
  let total: u32 = 1;
  for (let address = classStarts; address < classStarts + AGE_CLASSES * 4; address += 4) {
    const count = load<u32>(address);
    store<u32>(address, total);
    total += count;
  }
  queue.resize(total);
  placeByAge(pinned, PINNED);
  placeByAge(inside, INSIDE);
  adoptQueue();
  solver.ticks += total;
}

/** A collection reads every clause, so it waits until the queries have cost much more than that. */
export function tidyIsDue(): bool {
  if (lastTidy < 0 || arena.wasted > (arena.bytes >> 1) + (1 << 18)) return true;
  const spent = solver.ticks - lastTidy;
  return spent > <i64>arena.bytes * (arena.learnts > learntLimit ? 4 : 64);
}

/** Reduces and collects with every variable present, which lets waiting units take effect. */
export function tidy(): void {
  for (let variable: u32 = 1; variable < solver.variables; variable++) {
    if (values[variable << 1] === ABSENT) setBothValues(variable, 0);
  }
  if (arena.learnts > learntLimit) {
    reduce();
    learntLimit = arena.learnts + 2000;
  }
  collect();
  for (let variable: u32 = 1; variable < solver.variables; variable++) {
    if (memberships[variable] === OUTSIDE && values[variable << 1] === 0) setBothValues(variable, ABSENT);
  }
  lastTidy = solver.ticks;
}
