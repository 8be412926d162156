/**
 * The assignment. One instance of the module is one solver.
 *
 * A literal is twice its variable, plus one if negated. Variable 0 is constant: literal 0 is false.
 */
import { VECTOR_BYTES, Vector } from "../vector";

export const TRUE: i8 = 1;
export const FALSE: i8 = -1;
/**
 * The value of both literals of a variable that is eliminated or outside the query's cone. It is positive,
 * so propagation takes every clause with such a variable for satisfied, at no extra cost.
 */
export const ABSENT: i8 = 2;

@unmanaged
class Solver {
  /** A repeatable measure of time: about one for each cache line that is touched. */
  ticks: i64;
  conflicts: i64;
  variables: u32;
  /** How much of the trail has been propagated. */
  propagated: u32;
  /** Clauses of lower frames are ignored. */
  frame: u32;
  /** Queries are limited to their cone: see `cone.ts`. */
  coneMode: bool;
  proving: bool;
  stable: bool;
  /** The empty clause has been derived. */
  inconsistent: bool;
}

export const solver = changetype<Solver>(memory.data(offsetof<Solver>(), 8));

/** By literal. 0 is unassigned. */
export const values = changetype<Vector<i8>>(memory.data(VECTOR_BYTES));
export const levels = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** The address of the clause that implied each variable, or 0 for a decision. */
export const reasons = changetype<Vector<usize>>(memory.data(VECTOR_BYTES));
/** 1 where the variable was last true. */
export const phases = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));
/** Scratch flags by variable, all zero between uses. */
export const marks = changetype<Vector<u8>>(memory.data(VECTOR_BYTES));
export const trail = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** Where each decision level starts on the trail. Its length is the current level. */
export const levelStarts = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
export const assumptions = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** The clause that is being built. */
export const draft = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));

export function setBothValues(variable: u32, value: i8): void {
  store<u16>(values.data + (variable << 1), <u16>value * 0x101);
}

export function assign(literal: u32, reason: usize): void {
  values[literal] = TRUE;
  values[literal ^ 1] = FALSE;
  levels[literal >> 1] = levelStarts.length;
  reasons[literal >> 1] = reason;
  trail[trail.length] = literal;
  trail.length++;
}

export function decide(literal: u32): void {
  levelStarts.push(trail.length);
  assign(literal, 0);
}
