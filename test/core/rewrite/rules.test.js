import { describe, expect, test } from "vitest";
import { evaluator } from "../../../src/core/evaluate.js";
import { RULES, rewriter } from "../../../src/core/rewrite/rewriter.js";
import { arrayOf, BOOL, bitVector, INT, sameSort } from "../../../src/core/sort.js";
import { OPERATORS, Terms } from "../../../src/core/term.js";
import { subterms } from "../../../src/core/traverse.js";
import { sameValue } from "../../../src/core/value.js";
import { randomValue, seeded, TermMaker } from "../../support/random-terms.js";

/**
 * Terms that each rule must fire on, in prefix notation. `a b c` have four bits, `x y z` two, `s t` one; `p q` are
 * Bool, `i j` Int, `m` maps four bits to four. `5:4` is a four-bit constant, `5:` an integer, `3..1` an extract and
 * `^6` a sign extension.
 */
const INSTANCES = {
  "fold-constants": [
    "add 9:4 9:4",
    "slt 8:4 1:4",
    "div -7: 2:",
    "3..1 10:4",
    "concat 1:2 2:2",
    "ashr 8:4 9:4",
  ],
  "gather-constants": ["and 6:4 and a 3:4", "add add a 9:4 9:4", "mul 3: mul i 2:", "xor 5:4 xor 6:4 a"],
  "cancel-conversions": [],
  "lift-not": ["not s"],
  "lift-gate": ["and s t", "or s t", "xor s t", "add s t", "sub s t", "mul s t"],
  "lift-ite": ["ite p s t"],
  "lift-comparison": ["eq s t", "ult s t", "slt s t"],
  "lift-parity": ["parity s"],
  "double-negation": ["not not a", "not not p"],
  "gate-with-zero": ["and a 0:4", "or a 0:4", "xor false p"],
  "gate-with-ones": ["and a 15:4", "or true p", "xor a 15:4"],
  "gate-with-itself": ["and a a", "or p p", "xor a a"],
  complements: ["and a not a", "or not p p", "xor a not a", "add a not a"],
  "repeated-operand": ["and a and a b", "or b or a b", "xor a xor a b"],
  absorption: ["and a or a b", "or q and p q"],
  "nested-complement": ["and not a and a b", "or p or not p q"],
  "negation-out-of-xor": ["xor not a b"],
  "ite-decided": ["ite true a b", "ite false i j"],
  "ite-same-branches": ["ite p m m"],
  "ite-negated-condition": ["ite not p a b"],
  "ite-repeated-condition": ["ite p ite p a b c", "ite p a ite p b c"],
  "ite-shared-branch": ["ite p a ite q a b", "ite p ite q a b b"],
  "ite-to-gate": [
    "ite p true q",
    "ite p false q",
    "ite p q true",
    "ite p q false",
    "ite p p q",
    "ite p q p",
    "ite p not q q",
  ],
  "ite-on-equal-branches": ["ite eq a b a b", "ite eq a b b a"],
  "add-zero": ["add a 0:4", "add 0: i"],
  "add-itself": ["add a a"],
  "add-back": ["add sub a b b"],
  "add-negation": ["add a sub 0:4 b"],
  "subtract-itself": ["sub a a", "sub i i"],
  "subtract-constant": ["sub a 3:4", "sub i 3:"],
  "subtract-summand": ["sub add a b a", "sub add i j j"],
  "subtract-difference": ["sub a sub a b"],
  "multiply-by-unit": ["mul a 0:4", "mul a 1:4", "mul a 15:4", "mul i -1:"],
  "multiply-by-shifting": ["mul a 4:4", "mul a 11:4"],
  "divide-by-zero": ["udiv a 0:4", "urem a 0:4"],
  "divide-by-power-of-two": ["udiv a 1:4", "udiv a 8:4", "urem a 1:4", "urem a 4:4"],
  "remainder-of-nothing": ["urem a a", "urem 0:4 a"],
  "narrow-operands": [
    "mul concat 0:4 x concat 0:4 y",
    "udiv concat 0:2 x concat 0:3 s",
    "urem concat 0:2 x 3:4",
  ],
  "integer-divide-by-one": ["div i 1:", "mod i 1:"],
  "shift-nothing": ["shl a 0:4", "lshr 0:4 a", "ashr 15:4 a"],
  "shift-by-constant": ["shl", "lshr", "ashr"].flatMap((op) =>
    [1, 3, 4, 15].map((places) => `${op} a ${places}:4`),
  ),
  "extract-everything": ["3..0 a"],
  "extract-of-extract": ["2..1 3..1 a"],
  "extract-of-concat": ["1..0", "2..1", "5..2", "7..3", "7..6"].map((bits) => `${bits} concat concat x a y`),
  "extract-of-sign-extension": ["1..0 ^7 a", "5..2 ^7 a", "6..5 ^7 a"],
  "extract-of-negation": ["2..1 not a"],
  "extract-of-mask": ["2..1 and a 5:4", "3..2 xor a 5:4"],
  "extract-of-choice": ["2..1 ite p 3:4 12:4"],
  "join-neighbours": ["concat 3..2 a 1..1 a", "concat 3..3 a a", "concat s s", "concat ^3 2..2 a ^4 2..1 a"],
  "join-across-seam": ["concat 1:2 concat 2:2 a", "concat concat x 3..2 a 1..0 a"],
  "join-negations": ["concat not a not x"],
  "extend-twice": ["^7 ^5 x"],
  "extend-known-sign": ["^7 concat 2:2 x", "^7 concat 0:1 x"],
  "parity-of-padding": ["parity concat 1:2 a"],
  "compare-with-itself": ["eq m m", "ult a a", "slt a a", "lt i i"],
  "equal-booleans": ["eq p q"],
  "equal-complements": ["eq a not a"],
  "equal-negations": ["eq not x not y", "eq not x 1:2"],
  "solve-for-operand": ["eq add x 3:2 1:2", "eq xor x 3:2 1:2", "eq add i 2: 1:"],
  "difference-is-zero": ["eq sub x y 0:2", "eq xor x y 0:2"],
  "cancel-operand": ["eq add x y add z x", "eq xor x y y", "eq add i j i"],
  "equal-parts": ["eq concat s x concat t y", "eq concat s x 6:3"],
  "compare-extensions": ["eq ^4 x ^4 y", "ult ^4 x ^4 y", "slt ^4 x ^4 y"],
  "compare-choice": [
    "eq ite p 1:2 2:2 2:2",
    "ult 1:2 ite p 1:2 2:2",
    "slt ite p 1:2 2:2 0:2",
    "lt ite p 1: 2: 2:",
  ],
  "unsigned-extremes": ["ult x 0:2", "ult 3:2 x", "ult x 1:2", "ult 0:2 x", "ult x 3:2"],
  "signed-extremes": ["slt a 8:4", "slt 7:4 a", "slt a 0:4", "slt 15:4 a"],
  "order-by-parts": [
    "ult concat s x concat s y",
    "slt concat s x concat s y",
    "slt concat 2:2 x 9:4",
    "ult 6:4 concat 0:2 x",
  ],
  "read-filled": ["read fill a b"],
  "read-what-was-written": ["read write m a b a"],
  "read-past-writes": ["read write write m 1:4 a 2:4 b 3:4", "read write m add a 1:4 b a"],
  overwrite: ["write write m a b a c"],
  "write-what-is-there": ["write m a read m a", "write fill a b a"],
  "equal-fills": ["eq fill a fill b"],
};

function parser(terms) {
  const memory = arrayOf(bitVector(4), bitVector(4));
  const sorts = { abc: bitVector(4), xyz: bitVector(2), st: bitVector(1), pq: BOOL, ij: INT, m: memory };
  const leaves = new Map([
    ["true", terms.true],
    ["false", terms.false],
  ]);
  for (const [names, sort] of Object.entries(sorts))
    for (const name of names) leaves.set(name, terms.variable(name, sort));
  const parse = (words) => {
    const word = words.shift();
    const next = () => parse(words);
    const [first, second] = word.split(/:|\.\./);
    if (leaves.has(word)) return leaves.get(word);
    if (word.includes(":"))
      return second ? terms.bv(Number(second), BigInt(first)) : terms.int(BigInt(first));
    if (word.includes("..")) return terms.extract(next(), Number(first), Number(second));
    if (word[0] === "^") return terms.signExtend(next(), Number(word.slice(1)));
    if (word === "fill") return terms.fill(memory, next());
    if (word === "ite" || word === "write") return terms[word](next(), next(), next());
    return ["not", "parity", "toBit", "toBool"].includes(word)
      ? terms[word](next())
      : terms.binary(word, next(), next());
  };
  return (text) => parse(text.split(" "));
}

function instancesOf(name, terms) {
  const parse = parser(terms);
  if (name !== "cancel-conversions") return INSTANCES[name].map(parse);
  // Only `rebuild` makes these; the plain constructors cancel them.
  const [bit, bool] = [parse("toBit p"), parse("toBool s")];
  return [terms.rebuild(bit, [bool]), terms.rebuild(bool, [bit])];
}

/** Every assignment when the variables are a few bits, and `samples` random ones otherwise. */
function* assignments(variables, random, samples) {
  const widths = variables.map(({ sort }) => ({ bool: 1, bv: sort.width })[sort.kind] ?? 99);
  const bits = widths.reduce((a, b) => a + b, 0);
  const exhaustive = 2 ** bits <= samples;
  for (let count = 0; count < (exhaustive ? 2 ** bits : samples); count++) {
    let rest = BigInt(count);
    const take = (width) => {
      const value = BigInt.asUintN(width, rest);
      rest >>= BigInt(width);
      return value;
    };
    yield new Map(
      variables.map((term, at) => [term, exhaustive ? take(widths[at]) : randomValue(random, term.sort)]),
    );
  }
}

/** The label of the first pair whose terms can differ. */
function firstDifference(pairs, random, samples) {
  const mismatch = pairs.find(([, a, b]) => !sameSort(a.sort, b.sort));
  if (mismatch) return mismatch[0];
  const variables = subterms(pairs.flatMap(([, a, b]) => [a, b])).filter(({ op }) => op === "var");
  for (const values of assignments(variables, random, samples)) {
    const value = evaluator((variable) => values.get(variable));
    const differing = pairs.find(([, a, b]) => !sameValue(a.sort, value(a), value(b)));
    if (differing) return differing[0];
  }
  return undefined;
}

describe("each rule fires, and is an equivalence", () => {
  test.each(RULES.map((rule) => [rule.name, rule]))("%s", (name, rule) => {
    const terms = new Terms();
    const instances = instancesOf(name, terms);
    expect(instances).not.toHaveLength(0);
    for (const [place, term] of instances.entries()) {
      const result = rule.apply(term, terms);
      expect(rule.operators).toContain(term.op);
      expect([term, undefined], `instance ${place}`).not.toContain(result);
      const pairs = [
        [`instance ${place}`, term, result],
        [`instance ${place}, fully rewritten`, term, rewriter(terms)(term)],
      ];
      expect(firstDifference(pairs, seeded(place), 512)).toBeUndefined();
    }
  });
});

test("the comparison of two terms notices a wrong rule", () => {
  const parse = parser(new Terms());
  expect(firstDifference([["wrong", parse("udiv a a"), parse("1:4")]], seeded(1), 512)).toBe("wrong");
});

test("names are distinct, and every operator that has a meaning has a rule", () => {
  expect(RULES.map(({ name }) => name).sort()).toEqual(Object.keys(INSTANCES).sort());
  const covered = new Set(RULES.flatMap(({ operators }) => operators));
  expect(OPERATORS.filter((op) => !covered.has(op))).toEqual(["const", "var", "fill", "apply"]);
});

test.each([[[1, 2, 3, 4]], [[1, 8, 33, 70]]])(
  "random terms of widths %j keep their value, rule by rule and whole",
  (widths) => {
    const seen = new Set();
    for (let seed = 0; seed < 600; seed++) {
      const [terms, random] = [new Terms(), seeded(seed)];
      const maker = new TermMaker(terms, random, widths);
      const rewrite = rewriter(terms);
      const pairs = [];
      for (const term of subterms(Array.from({ length: 6 }, () => maker.make(maker.anySort(), 4)))) {
        seen.add(term.op);
        pairs.push([`seed ${seed}: whole`, term, rewrite(term)]);
        for (const { name, operators, apply } of RULES) {
          const result = operators.includes(term.op) && apply(term, terms);
          if (result) pairs.unshift([`seed ${seed}: ${name}`, term, result]);
        }
      }
      expect(firstDifference(pairs, random, 16)).toBeUndefined();
      // A normal form: a second rewriter finds nothing to do, so no rule undoes another.
      const again = rewriter(terms);
      const settled = subterms(pairs.map(([, term]) => rewrite(term)));
      const fires = (term) =>
        RULES.find(({ operators, apply }) => operators.includes(term.op) && apply(term, terms));
      expect(
        settled.map((term) => again(term) === term && fires(term)?.name).filter((name) => name !== undefined),
        `seed ${seed}`,
      ).toEqual([]);
    }
    expect(OPERATORS.filter((op) => !seen.has(op))).toEqual(["apply"]);
  },
);
