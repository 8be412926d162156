/** Circuits for operations on words, which are lists of literals with the lowest bit first. */
import { FALSE, type Literal, TRUE } from "../sat/solver.js";
import type { Aig } from "./aig.js";

export type Word = readonly Literal[];

export function invert(a: Word): Word {
  return a.map((bit) => bit ^ 1);
}

export function choose(aig: Aig, condition: Literal, yes: Word, no: Word): Word {
  return yes.map((bit, place) => aig.ite(condition, bit, no[place]));
}

export function equal(aig: Aig, a: Word, b: Word): Literal {
  return a.reduce((same, bit, place) => aig.and(same, aig.xor(bit, b[place]) ^ 1), TRUE);
}

export function lessThan(aig: Aig, a: Word, b: Word): Literal {
  let less = FALSE;
  for (const [place, bit] of a.entries()) {
    less = aig.or(aig.and(bit ^ 1, b[place]), aig.and(aig.and(bit, b[place] ^ 1) ^ 1, less));
  }
  return less;
}

/** One bit longer than the operands. */
export function addWithCarry(aig: Aig, a: Word, b: Word, carryIn: Literal): Word {
  const sum: Literal[] = [];
  let carry = carryIn;
  for (const [place, bit] of a.entries()) {
    const half = aig.xor(bit, b[place]);
    sum.push(aig.xor(half, carry));
    carry = aig.or(aig.and(bit, b[place]), aig.and(half, carry));
  }
  sum.push(carry);
  return sum;
}

export function multiply(aig: Aig, a: Word, b: Word): Word {
  let product: Word = a.map(() => FALSE);
  for (const [shift, factor] of b.entries()) {
    const row = a.map((_, place) => (place < shift ? FALSE : aig.and(a[place - shift], factor)));
    product = addWithCarry(aig, product, row, FALSE).slice(0, -1);
  }
  return product;
}

/** Restoring division. By zero it gives all ones, and the dividend as remainder. */
export function divide(aig: Aig, a: Word, b: Word): { quotient: Word; remainder: Word } {
  const quotient: Literal[] = [];
  const negatedDivisor = invert(b);
  let remainder: Word = a.map(() => FALSE);
  for (const bit of a.toReversed()) {
    // After n steps the remainder has at most n bits, so the shift loses nothing.
    const shifted = [bit, ...remainder.slice(0, -1)];
    const difference = addWithCarry(aig, shifted, negatedDivisor, TRUE);
    const fits = difference[a.length];
    quotient.push(fits);
    remainder = choose(aig, fits, difference.slice(0, -1), shifted);
  }
  return { quotient: quotient.reverse(), remainder };
}

/** A barrel shifter toward the low bits. */
export function shiftDown(aig: Aig, a: Word, amount: Word, fill: Literal): Word {
  let word = a;
  let tooFar = FALSE;
  for (const [power, bit] of amount.entries()) {
    const distance = 2 ** power;
    const before = word;
    if (distance >= a.length) tooFar = aig.or(tooFar, bit);
    else word = before.map((stay, place) => aig.ite(bit, before[place + distance] ?? fill, stay));
  }
  return word.map((bit) => aig.ite(tooFar, fill, bit));
}

/** Reads one of the equally wide words that `array` holds side by side. */
export function select(aig: Aig, array: Word, index: Word): Word {
  let rest = array;
  for (const bit of index.toReversed()) {
    rest = choose(aig, bit, rest.slice(rest.length / 2), rest.slice(0, rest.length / 2));
  }
  return rest;
}

export function update(aig: Aig, array: Word, index: Word, value: Word): Word {
  let hits: Word = [TRUE];
  for (const bit of index) {
    hits = [...hits.map((hit) => aig.and(hit, bit ^ 1)), ...hits.map((hit) => aig.and(hit, bit))];
  }
  const width = value.length;
  return array.map((old, place) => aig.ite(hits[Math.floor(place / width)], value[place % width], old));
}
