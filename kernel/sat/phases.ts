/** Target phases and rephasing (Biere and Fleury, "Chasing target phases", 2020). */
import { walk } from "../simplify/walk";
import { VECTOR_BYTES, Vector } from "../vector";
import { levelStarts, phases, solver, trail } from "./state";

/** By variable: its phase plus one in the longest trail without a conflict, or 0. */
export const targets = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));
/** The same, kept from one use of the best phases to the next. */
export const bests = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));
let targetLength: u32 = 0;
let bestLength: u32 = 0;
let rephasings: u32 = 0;
let lastWalk: i64 = 0;

export function pickLiteral(variable: u32): u32 {
  const phase: u32 = solver.stable && targets[variable] !== 0 ? targets[variable] - 1 : phases[variable];
  return (variable << 1) | (phase ^ 1);
}

function record(into: Vector<u8>, length: u32): void {
  for (let place: u32 = 0; place < length; place++) into[trail[place] >> 1] = <u8>(2 - (trail[place] & 1));
}

/** Called at a conflict, when every level but the last is known to be free of one. */
export function recordTargets(): void {
  const length = levelStarts[levelStarts.length - 1];
  if (length > targetLength) record(targets, length);
  if (length > bestLength) record(bests, length);
  targetLength = max(targetLength, length);
  bestLength = max(bestLength, length);
}

export function forgetTrailLengths(): void {
  targetLength = 0;
  bestLength = 0;
}

/** Goes round: best, local search, all true, best, local search, all false. */
export function rephase(): void {
  const turn = rephasings++ % 6;
  if (turn % 3 === 0) {
    for (let variable: u32 = 1; variable < solver.variables; variable++) {
      if (bests[variable] !== 0) phases[variable] = bests[variable] - 1;
    }
    bestLength = 0;
  } else if (turn % 3 === 1) {
    walk((solver.ticks - lastWalk) >> 4);
    lastWalk = solver.ticks;
  } else {
    memory.fill(phases.data, <u8>(turn === 2), solver.variables);
  }
  memory.fill(targets.data, 0, solver.variables);
  targetLength = 0;
}
