// The bit-vector operators, the derived ones too, are compared with plain arithmetic in test/formats/btor2.test.js.
import { expect, test } from "vitest";
import { evaluator } from "../../src/core/evaluate.js";
import { arrayOf, bitVector, INT } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { elementAt, fitsSort, sameValue, withElement } from "../../src/core/value.js";
import { seeded } from "../support/random-terms.js";

const closed = () => evaluator((term) => expect.unreachable(term.name));

test("integer division leaves a remainder that is never negative", () => {
  const [terms, value] = [new Terms(), closed()];
  const divide = (a, b) =>
    ["div", "mod"].map((op) => Number(value(terms.binary(op, terms.int(a), terms.int(b)))));
  expect([divide(7, 2), divide(-7, 2), divide(7, -2), divide(-7, -2)].join(" ")).toBe("3,1 -4,1 -3,1 4,1");
});

test("shifts by enormous amounts are answered at once", () => {
  const [terms, value] = [new Terms(), closed()];
  const ones = terms.bv(128, -1);
  expect(["shl", "lshr", "ashr"].map((op) => value(terms.binary(op, ones, ones)))).toEqual([
    0n,
    0n,
    ones.value,
  ]);
});

test("a function is interpreted on the values of its arguments", () => {
  const terms = new Terms();
  const call = terms.apply({ name: "double", parameters: [INT], result: INT }, [
    terms.add(terms.int(1), terms.int(2)),
  ]);
  expect(evaluator((_, [argument]) => 2n * argument)(call)).toBe(6n);
});

test("a write leaves the old array as it was, and arrays are equal when all their words are", () => {
  const [terms, value] = [new Terms(), closed()];
  const sort = arrayOf(bitVector(1), bitVector(4));
  const [zeros, sevens] = [0, 7].map((word) => terms.fill(sort, terms.bv(4, word)));
  const half = terms.write(zeros, terms.bv(1, 0), terms.bv(4, 7));
  const whole = terms.write(half, terms.bv(1, 1), terms.bv(4, 7));
  expect([whole, half, zeros].map((array) => value(terms.eq(array, sevens)))).toEqual([1n, 0n, 0n]);
  expect([elementAt(value(half), 1n), sameValue(sort, value(half), value(zeros))]).toEqual([0n, false]);
});

test("a value fits a sort only within its widths", () => {
  const sort = arrayOf(bitVector(1), bitVector(2));
  const array = (fallback, ...entries) => ({ fallback, entries: new Map(entries) });
  const values = [array(3n, [1n, 3n]), array(4n), array(0n, [2n, 0n]), array(0n, [0n, -1n]), 0n];
  expect(values.map((value) => fitsSort(sort, value))).toEqual([true, false, false, false, false]);
});

test("every version of an array keeps its own words, in whatever order they are asked for", () => {
  const random = seeded(1);
  const versions = [[{ fallback: 9n, entries: new Map() }, new Map()]];
  for (let count = 0; count < 2000; count++) {
    const [array, plain] = versions.at(random(20) === 0 ? -1 - random(Math.min(versions.length, 10)) : -1);
    const [index, word] = [BigInt(random(100)), BigInt(count + 10)];
    versions.push([withElement(array, index, word), new Map(plain).set(index, word)]);
  }
  for (let count = 0; count < 2000; count++) {
    const [[array, plain], index] = [versions[random(versions.length)], BigInt(random(110))];
    expect(elementAt(array, index)).toBe(plain.get(index) ?? 9n);
    if (count % 100 === 99) expect(structuredClone(array)).toEqual({ fallback: 9n, entries: plain });
  }
});

test("a table of 65,536 words, given as a chain of writes, is evaluated", () => {
  const terms = new Terms();
  let table = terms.fill(arrayOf(bitVector(16), bitVector(16)), terms.bv(16, 0));
  for (let address = 0; address < 65_536; address++)
    table = terms.write(table, terms.bv(16, address), terms.bv(16, ~address));
  expect(closed()(terms.read(table, terms.bv(16, 5)))).toBe(65_530n);
});
