import { expect, test } from "vitest";
import { bitAt } from "../../../src/core/derived.js";
import { rewriter } from "../../../src/core/rewrite/rewriter.js";
import { rule } from "../../../src/core/rewrite/rule.js";
import { arrayOf, BOOL, bitVector, INT } from "../../../src/core/sort.js";
import { Terms } from "../../../src/core/term.js";

test("a chain 100,000 deep is simplified without recursion", () => {
  const terms = new Terms();
  const start = terms.variable("a", bitVector(32));
  let sum = start;
  for (let count = 0; count < 100_000; count++) sum = terms.not(sum);
  expect(rewriter(terms)(terms.sub(sum, start))).toBe(terms.bv(32, 0));
});

test("a word that is taken apart into bits and put together again is itself", () => {
  const terms = new Terms();
  const word = terms.variable("a", bitVector(200));
  const bits = Array.from({ length: 200 }, (_, place) =>
    terms.toBit(terms.not(terms.not(bitAt(terms, word, place)))),
  );
  expect(rewriter(terms)(bits.reduce((low, high) => terms.concat(high, low)))).toBe(word);
});

test("a read at a constant address finds its word in a long table", () => {
  const terms = new Terms();
  let table = terms.variable("rom", arrayOf(bitVector(16), bitVector(16)));
  for (let address = 0; address < 3000; address++)
    table = terms.write(table, terms.bv(16, address), terms.bv(16, address * 7));
  expect(rewriter(terms)(terms.read(table, terms.bv(16, 5)))).toBe(terms.bv(16, 35));
});

test("the arguments of uninterpreted functions are simplified, and integer division by zero stays open", () => {
  const terms = new Terms();
  const f = { name: "f", parameters: [INT], result: BOOL };
  const quotient = terms.binary("div", terms.int(1), terms.int(0));
  expect(rewriter(terms)(terms.apply(f, [terms.add(quotient, terms.int(0))]))).toBe(
    terms.apply(f, [quotient]),
  );
});

test("rules that undo each other, or never stop growing a term, still end", () => {
  const terms = new Terms();
  const [a, b] = ["a", "b"].map((name) => terms.variable(name, BOOL));
  const swap = rule("swap", ["and", "or"], ({ op }) => terms.binary(op === "and" ? "or" : "and", a, b));
  expect(rewriter(terms, [swap])(terms.and(a, b)).args).toEqual([a, b]);
  const grow = rule("grow", ["xor"], ({ args }) => terms.xor(terms.not(args[0]), terms.not(args[1])));
  expect(rewriter(terms, [grow])(terms.xor(a, b)).op).toBe("xor");
  expect(terms.all.length).toBeLessThan(5000);
});
