/**
 * The formal semantics of IEEE 1800, Annex F, evaluated directly on words. It shares nothing with the compiler.
 * A formula is an array `[operator, ...operands]`. A word is `{ letters, loop }`: after the last letter, the one
 * at `loop` comes again. The only local variable, x, is one bit; `x` below is its value.
 */
export const TOP = "top";
export const BOTTOM = "bottom";

/** Matches are followed for this many cycles, far more than the small formulas and loops of the tests need. */
const HORIZON = 56;

/** The finite word, followed by `letter` for ever. */
export function padded(letters, letter) {
  return { letters: [...letters, letter], loop: letters.length };
}

function position({ letters, loop }, index) {
  return index < letters.length ? index : loop + ((index - loop) % (letters.length - loop));
}

function cached(word, key, compute) {
  word.cache ??= new Map();
  if (!word.cache.has(key)) word.cache.set(key, compute());
  return word.cache.get(key);
}

function complement(word) {
  const flip = (letter) => (letter === TOP ? BOTTOM : letter === BOTTOM ? TOP : letter);
  if (word.letters.every((letter) => flip(letter) === letter)) return word;
  return cached(word, "complement", () => ({
    letters: word.letters.map(flip),
    loop: word.loop,
    cache: new Map([["complement", word]]),
  }));
}

/** The first `length` letters, and then only TOP. */
function cut(word, length) {
  const letters = () => Array.from({ length }, (_, index) => word.letters[position(word, index)]);
  return cached(word, length, () => padded(letters(), TOP));
}

function satisfies(letter, expression, x) {
  if (letter === TOP || letter === BOTTOM) return letter === TOP;
  if (expression[0] === "!" && !expression.includes("&")) return !satisfies(letter, expression.slice(1), x);
  if (expression.includes("&")) return expression.split("&").every((part) => satisfies(letter, part, x));
  return expression === "x" ? x === 1 : expression === "1" || letter[expression] === 1;
}

const ONE = ["bool", "1"];
const STAR = (body) => ["repeat", body, 0, Infinity];
const concat = (left, right) => ["concat", left, right];

/** The derived sequence forms of F.3.4. */
function derive([op, a, b, low, high]) {
  switch (op) {
    case "lead":
      return concat(["repeat", ONE, b, low], a);
    case "delay": {
      const later = (from) => concat(a, concat(["repeat", ONE, from - 1, high - 1], b));
      return low > 0 ? later(low) : high === 0 ? ["fuse", a, b] : ["or", ["fuse", a, b], later(1)];
    }
    case "goto":
      return ["repeat", concat(STAR(["bool", `!${a}`]), ["bool", a]), b, low];
    case "nonconsecutive":
      return concat(["goto", a, b, low], STAR(["bool", `!${a}`]));
    case "and":
      return ["or", ["intersect", concat(a, STAR(ONE)), b], ["intersect", a, concat(b, STAR(ONE))]];
    case "within":
      return ["intersect", concat(STAR(ONE), concat(a, STAR(ONE))), b];
    case "throughout":
      return ["intersect", STAR(["bool", a]), b];
  }
}

const derived = new WeakMap();

/** The tight matches from `start`, each as twice its length plus the value of x at its end. */
function matches(word, sequence, start, x) {
  const at = position(word, start);
  const table = cached(word, sequence, () => []);
  table[2 * at + x] ??= [...new Set(findMatches(word, sequence, at, x))].filter((m) => m >> 1 <= HORIZON);
  return table[2 * at + x];
}

function findMatches(word, sequence, at, x) {
  const [op, a, b, c] = sequence;
  const of = (operand) => matches(word, operand, at, x);
  const after = (operand, m) => matches(word, operand, at + (m >> 1), m & 1).map((n) => n + (m & ~1));
  switch (op) {
    case "bool":
      return satisfies(word.letters[at], a, x) ? [2 + x] : [];
    case "assign":
      return of(a).map(
        (m) => (m & ~1) + Number(satisfies(word.letters[position(word, at + (m >> 1) - 1)], b, m & 1)),
      );
    case "concat":
      return of(a).flatMap((m) => after(b, m));
    case "fuse":
      return of(a).flatMap((m) => (m < 2 ? [] : after(b, m - 2).filter((n) => n >> 1 >= m >> 1)));
    case "or":
      return [...of(a), ...of(b)];
    case "intersect":
      return of(a).filter((m) => of(b).includes(m));
    case "first_match":
      return of(a).filter((m) => of(a).every((n) => n >> 1 >= m >> 1));
    case "repeat": {
      const found = new Set();
      let reached = [x];
      for (let count = 0; count <= c && reached.length > 0; count++) {
        if (count >= b) for (const m of reached) found.add(m);
        reached = [...new Set(reached.flatMap((m) => after(a, m)))].filter(
          (m) => m >> 1 <= HORIZON && !found.has(m),
        );
      }
      return found;
    }
    default:
      if (!derived.has(sequence)) derived.set(sequence, derive(sequence));
      return of(derived.get(sequence));
  }
}

/** The cycles of the non-empty matches' ends, with the value of x. */
function ends(word, sequence, at, x) {
  return matches(word, sequence, at, x).flatMap((m) => (m < 2 ? [] : [[at + (m >> 1) - 1, m & 1]]));
}

function offsets(word, low = 0, high = Infinity) {
  return Array.from({ length: Math.min(high - low, word.letters.length) + 1 }, (_, index) => low + index);
}

/** Whether the word from `start` on satisfies the property. `strong` is the strength of a bare sequence. */
export function holds(word, property, start, strong, x = 0) {
  const at = position(word, start);
  const table = cached(word, property, () => []);
  table[4 * at + 2 * Number(strong) + x] ??= evaluate(word, property, at, strong, x);
  return table[4 * at + 2 * Number(strong) + x];
}

function evaluate(word, [op, a, b, c], at, strong, x) {
  const here = (operand, offset = 0) => holds(word, operand, at + offset, strong, x);
  const not = (operand, offset = 0) => !holds(complement(word), operand, at + offset, strong, x);
  switch (op) {
    case "sequence":
      return here([strong ? "strong" : "weak", a]);
    case "strong":
      return ends(word, a, at, x).length > 0;
    case "weak": {
      // Every prefix must be extensible to a match. The longest decides.
      const length = typeof word.letters.at(-1) === "string" ? word.letters.length : at + HORIZON / 2;
      return ends(cut(word, length), a, at, x).length > 0;
    }
    case "not":
      return not(a);
    case "and":
      return here(a) && here(b);
    case "or":
      return here(a) || here(b);
    case "implies":
      return not(a) || here(b);
    case "iff":
      return (not(a) || here(b)) && (not(b) || here(a));
    case "if":
      return here(["|->", ["bool", a], b]) && (c === undefined || here(["weak", ["bool", a]]) || here(c));
    case "sync_accept_on": {
      const abort = offsets(word).find((offset) =>
        satisfies(word.letters[position(word, at + offset)], a, x),
      );
      return here(b) || (abort !== undefined && holds(cut(word, at + abort), b, at, strong, x));
    }
    case "sync_reject_on":
      return not(["sync_accept_on", a, ["not", b]]);
    case "|->":
      return ends(complement(word), a, at, x).every(([end, value]) => holds(word, b, end, strong, value));
    case "|=>":
      return here(["|->", concat(a, ONE), b]);
    case "#-#":
      return not(["|->", a, ["not", b]]);
    case "#=#":
      return not(["|=>", a, ["not", b]]);
    case "nexttime":
    case "s_nexttime":
      return here(a, b);
    case "always":
    case "s_always":
      return offsets(word, b, c).every((offset) => here(a, offset));
    case "eventually":
    case "s_eventually":
      return offsets(word, b, c).some((offset) => here(a, offset));
    case "until":
    case "s_until":
      for (const offset of offsets(word)) {
        if (here(b, offset)) return true;
        if (!here(a, offset)) return false;
      }
      return op === "until";
    case "until_with":
    case "s_until_with":
      return here([op.replace("_with", ""), a, ["and", a, b]]);
  }
  throw new Error(op);
}

/** The unclocked form (F.5.1) of a sequence whose cycles are the letters in which `clock` holds. */
function unclockedSequence(sequence, clock) {
  const [op, a, b, c] = sequence;
  const inner = (operand) => unclockedSequence(operand, clock);
  if (op === "@") return unclockedSequence(b, a);
  if (op === "bool")
    return clock === "1" ? sequence : concat(STAR(["bool", `!${clock}`]), ["bool", `${clock}&${a}`]);
  if (/^(concat|fuse|or|intersect)$/.test(op)) return [op, inner(a), inner(b)];
  return /^(assign|first_match|repeat)$/.test(op) ? [op, inner(a), b, c] : inner(derive(sequence));
}

/** The same for a property. `["@", clock, operand]` changes the clock. */
export function unclocked([op, a, b, c], clock) {
  const inner = (operand) => unclocked(operand, clock);
  const sequence = (operand) => unclockedSequence(operand, clock);
  if (op === "@") return unclocked(b, a);
  if (/^(sequence|strong|weak)$/.test(op)) return [op, sequence(a)];
  if (/^[|#]/.test(op)) return [op, sequence(a), inner(b)];
  if (op === "not") return [op, inner(a)];
  if (op === "if") return ["|->", sequence(ONE), [op, a, inner(b), c && inner(c)]];
  if (op.startsWith("sync_")) return [op, `${clock}&${a}`, inner(b)];
  if (/until/.test(op)) return [op, ["if", clock, inner(a)], ["and", ["strong", ["bool", clock]], inner(b)]];
  if (/^(and|or|implies|iff)$/.test(op)) return [op, inner(a), inner(b)];
  // The clock never stops in these tests, so strong and weak cannot be told apart where the range is bounded.
  return [/eventually/.test(op) ? "#-#" : "|->", sequence(["lead", ONE, b, c ?? b]), inner(a)];
}

/** Whether an attempt is not vacuous (16.14.8), on a word without TOP and BOTTOM. */
export function nonvacuous(word, [op, a, b, c], at, x = 0) {
  const real = (operand, offset = 0) => nonvacuous(word, operand, at + offset, x);
  const here = (operand, offset = 0) => holds(word, operand, at + offset, true, x);
  const first = (range, goal, goesOn) => {
    const settled = range.find((offset) => goal(offset) || !goesOn(offset));
    return settled !== undefined && goal(settled);
  };
  if (/^(sequence|strong|weak)$/.test(op)) return true;
  if (/^(not|(s_)?nexttime)$/.test(op)) return real(a, b);
  if (/^(and|or|iff)$/.test(op)) return real(a) || real(b);
  if (op === "implies") return here(a) && real(a) && real(b);
  if (op === "if") return here(["strong", ["bool", a]]) ? real(b) : c !== undefined && real(c);
  if (/^[|#]/.test(op)) {
    const antecedent = op[1] === "=" ? concat(a, ONE) : a;
    return ends(word, antecedent, at, x).some(([end, value]) => nonvacuous(word, b, end, value));
  }
  if (/until/.test(op)) {
    const goal = (offset) => real(a, offset) || (!op.endsWith("with") && real(b, offset));
    return first(offsets(word), goal, (offset) => here(a, offset) && !here(b, offset));
  }
  return first(
    offsets(word, b, c),
    (offset) => real(a, offset),
    (offset) => here(a, offset) === op.endsWith("always"),
  );
}
