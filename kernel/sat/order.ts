/** Which variable to decide: the most recently bumped in focused mode, the highest score in stable mode. */
import { VECTOR_BYTES, Vector } from "../vector";
import { FALSE, levelStarts, phases, solver, TRUE, trail, values } from "./state";

const SCORE_DECAY = 0.95;
const SCORE_LIMIT = 1e100;

/** Move-to-front as an array: the front is the end, and a variable that moves leaves a 0 behind. */
export const queue = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
export const queuePlaces = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** By variable: the low bits of the conflict count at its last bump. */
export const bumpTimes = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
export const scores = changetype<Vector<f64>>(memory.data(VECTOR_BYTES));
/** By variable: its place in the heap plus one, or 0. */
export const heapPlaces = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const heap = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** Everything after this place in the queue is assigned. */
let cursor: u32 = 0;
let holes: u32 = 0;
let increment: f64 = 1;

export function enqueue(variable: u32): void {
  cursor = queue.length;
  queuePlaces[variable] = cursor;
  queue.push(variable);
}

/** Takes over a queue that was filled directly. Place 0 must hold a 0. */
export function adoptQueue(): void {
  let kept: u32 = 1;
  for (let place: u32 = 1; place < queue.length; place++) {
    const variable = queue[place];
    if (variable === 0) continue;
    queuePlaces[variable] = kept;
    queue[kept++] = variable;
  }
  queue.length = kept;
  cursor = kept - 1;
  holes = 0;
}

function siftUp(variable: u32, from: u32): void {
  const score = scores[variable];
  let place = from;
  while (place > 0) {
    const parent = heap[(place - 1) >> 1];
    if (scores[parent] >= score) break;
    heap[place] = parent;
    heapPlaces[parent] = place + 1;
    place = (place - 1) >> 1;
  }
  heap[place] = variable;
  heapPlaces[variable] = place + 1;
}

function popHeap(): void {
  heapPlaces[heap[0]] = 0;
  const variable = heap.pop();
  const size = heap.length;
  if (size === 0) return;
  const score = scores[variable];
  let place: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size && scores[heap[child + 1]] > scores[heap[child]]) child++;
    const risen = heap[child];
    if (scores[risen] <= score) break;
    heap[place] = risen;
    heapPlaces[risen] = place + 1;
    place = child;
  }
  heap[place] = variable;
  heapPlaces[variable] = place + 1;
}

function pushHeap(variable: u32): void {
  heap.push(variable);
  siftUp(variable, heap.length - 1);
}

/** Makes an unassigned variable eligible. */
export function offer(variable: u32): void {
  if (!solver.stable) cursor = max(cursor, queuePlaces[variable]);
  else if (heapPlaces[variable] === 0) pushHeap(variable);
}

function bumpScores(variables: Vector<u32>): void {
  for (let place: u32 = 0; place < variables.length; place++) {
    const variable = variables[place];
    scores[variable] += increment;
    if (heapPlaces[variable] !== 0) siftUp(variable, heapPlaces[variable] - 1);
  }
  increment /= SCORE_DECAY;
  if (increment < SCORE_LIMIT) return;
  for (let variable: u32 = 1; variable < solver.variables; variable++) scores[variable] /= SCORE_LIMIT;
  increment /= SCORE_LIMIT;
}

/** Bumps assigned variables, and overwrites the list. */
export function bump(variables: Vector<u32>): void {
  if (solver.stable) {
    bumpScores(variables);
    return;
  }
  for (let place: u32 = 0; place < variables.length; place++)
    variables[place] = queuePlaces[variables[place]];
  variables.sort();
  for (let place: u32 = 0; place < variables.length; place++) {
    const variable = queue[variables[place]];
    queue[variables[place]] = 0;
    queuePlaces[variable] = queue.length;
    bumpTimes[variable] = <u32>solver.conflicts;
    queue.push(variable);
  }
  holes += variables.length;
  if (holes * 2 > queue.length + 1024) adoptQueue();
}

/** The best unassigned variable, or 0 if there is none. */
export function pickVariable(): u32 {
  if (solver.stable) {
    while (heap.length > 0 && values[heap[0] << 1] !== 0) {
      popHeap();
      solver.ticks += 4;
    }
    return heap.length > 0 ? heap[0] : 0;
  }
  let place = cursor;
  while (place > 0 && values[queue[place] << 1] !== 0) place--;
  solver.ticks += (cursor - place) >> 3;
  cursor = place;
  return queue[place];
}

export function backtrack(level: u32): void {
  if (levelStarts.length <= level) return;
  const start = levelStarts[level];
  const value = values.data;
  const phase = phases.data;
  const end = trail.data + (trail.length << 2);
  const stable = solver.stable;
  let highest = cursor;
  for (let entry = trail.data + (start << 2); entry < end; entry += 4) {
    const literal = load<u32>(entry);
    const variable = literal >> 1;
    store<u16>(value + (variable << 1), 0);
    store<u8>(phase + variable, ~literal & 1);
    if (!stable) highest = max(highest, queuePlaces[variable]);
    else if (heapPlaces[variable] === 0) pushHeap(variable);
  }
  // A cone query has the constant on its trail.
  values[0] = FALSE;
  values[1] = TRUE;
  cursor = min(highest, queue.length - 1);
  trail.length = start;
  solver.propagated = start;
  levelStarts.length = level;
}
