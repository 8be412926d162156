import { expect, test } from "vitest";
import {
  arrayOf,
  BOOL,
  bitCount,
  bitVector,
  INT,
  SortError,
  sameSort,
  showSort,
  uninterpreted,
} from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { substitution, subterms } from "../../src/core/traverse.js";

const MEMORY = arrayOf(bitVector(2), bitVector(4));

function table() {
  const terms = new Terms();
  const [a, b, p, m] = [bitVector(4), bitVector(4), BOOL, MEMORY].map((sort) => terms.variable("same", sort));
  return { terms, a, b, p, m };
}

test("equal terms are one object, and different terms are not", () => {
  const { terms, a, b, p } = table();
  expect(terms.add(a, b)).toBe(terms.add(b, a));
  expect(terms.bv(4, -1)).toBe(terms.bv(4, 15));
  expect(terms.toBool(terms.toBit(p))).toBe(p);
  const apply = (name) => terms.apply({ name, parameters: [BOOL], result: BOOL }, [p]);
  const ones = [terms.true, terms.bv(1, 1), terms.bv(2, 1), terms.int(1), terms.int(2147483630)];
  const slices = [terms.extract(a, 1, 0), terms.extract(a, 2, 0), terms.extract(a, 2, 1)];
  const different = [a, b, terms.sub(a, b), terms.sub(b, a), apply("f"), apply("g"), ...ones, ...slices];
  expect(new Set(different).size).toBe(different.length);
});

test("terms are found again after the table has grown", () => {
  const { terms, a } = table();
  const chain = () =>
    Array.from({ length: 5000 }).reduce((sum, _, count) => terms.sub(sum, terms.bv(4, count)), a);
  const [first, size] = [chain(), terms.all.length];
  expect(chain() === first && terms.all.length === size).toBe(true);
  expect(terms.all.every((term, id) => term.id === id && term.args.every((arg) => arg.id < id))).toBe(true);
});

test("operands of the wrong sort are refused", () => {
  const { terms, a, p, m } = table();
  const attempts = [
    () => terms.and(a, p),
    () => terms.add(p, p),
    () => terms.ite(a, a, a),
    () => terms.ite(p, a, p),
    () => terms.extract(a, 4, 0),
    () => terms.extract(a, 1, 2),
    () => terms.signExtend(a, 3),
    () => terms.read(m, a),
    () => terms.write(m, terms.bv(2, 0), p),
    () => terms.fill(MEMORY, p),
    () => terms.not(m),
    () => terms.binary("lt", a, a),
    () => terms.toBool(a),
    () => terms.apply({ name: "f", parameters: [INT], result: INT }, [a]),
    () => bitVector(0),
  ];
  for (const attempt of attempts) expect(attempt, String(attempt)).toThrow(SortError);
});

test("sorts compare by structure", () => {
  const sorts = () => [
    BOOL,
    INT,
    bitVector(1),
    uninterpreted("A"),
    uninterpreted("B"),
    MEMORY,
    arrayOf(bitVector(2), BOOL),
  ];
  for (const [row, a] of sorts().entries()) {
    expect(sorts().map((b) => sameSort(a, b))).toEqual(sorts().map((_, column) => column === row));
  }
  expect([showSort(MEMORY), bitCount(MEMORY), bitCount(INT)]).toEqual(["array(bv2, bv4)", 16, Infinity]);
});

test("substitution replaces all at once, and subterms come before their parents", () => {
  const { terms, a, b } = table();
  const swap = substitution(
    terms,
    new Map([
      [a, b],
      [b, a],
    ]),
  );
  expect(swap(terms.sub(terms.add(a, b), a))).toBe(terms.sub(terms.add(a, b), b));
  const sum = terms.add(a, b);
  expect(subterms([terms.not(sum), sum])).toEqual([a, b, sum, terms.not(sum)]);
});
