/** Random formulas in the form that semantics.js takes, and their text. */

/** Gives a function that picks one of its arguments (mulberry32). */
export function picker(seed) {
  let state = seed;
  return (...choices) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return choices[((mixed ^ (mixed >>> 14)) >>> 0) % choices.length];
  };
}

/** With `local`, the formula assigns the local variable x at its start, and goes on to read and assign it. */
function singlyClocked(pick, local) {
  const expression = () => pick("a", "b", "c", "!a", "!b", "1", ...(local ? ["x", "!x", "x"] : ["a"]));
  const range = (open = true) => {
    const low = pick(0, 1, 1, 2);
    return [low, pick(low, low + 1, low + 2, open ? Infinity : low)];
  };
  // In a parallel operand, nothing is assigned. Nor is first_match there, since on the letter TOP it has only
  // its shortest match, and the annex then fails weak sequences that real signals could still complete.
  const sequence = (depth, parallel = false, assigns = local) => {
    if (depth === 0) return ["bool", expression()];
    const inner = () => sequence(pick(0, depth - 1), parallel, assigns);
    const side = () => sequence(pick(0, depth - 1), true, false);
    return pick(
      () => ["delay", inner(), inner(), ...range()],
      () => ["delay", inner(), inner(), ...range()],
      () => ["lead", inner(), ...range()],
      () => ["repeat", inner(), ...range()],
      () => [pick("goto", "nonconsecutive"), expression(), ...range()],
      () => ["or", inner(), inner()],
      () => [pick("and", "intersect", "within"), side(), side()],
      () => ["throughout", expression(), side()],
      () => (parallel ? inner() : ["first_match", sequence(depth - 1, false, false)]),
      ...(assigns ? Array(3).fill(() => ["assign", inner(), expression()]) : []),
    )();
  };
  const property = (depth) => {
    if (depth === 0) return [pick("sequence", "sequence", "strong", "weak"), sequence(pick(0, 0, 1, 2))];
    const inner = () => property(pick(0, depth - 1));
    return pick(
      () => [pick("sequence", "strong", "weak"), sequence(3)],
      () => [pick("|->", "|=>"), sequence(pick(0, 1, 2)), inner()],
      () => [pick("|->", "|=>", "#-#", "#=#"), sequence(pick(0, 1)), inner()],
      () => ["not", inner()],
      () => [pick("sync_accept_on", "sync_reject_on"), pick("a", "b", "!c"), inner()],
      () => [pick("and", "or", "implies", "iff"), inner(), inner()],
      () => ["if", expression(), inner(), pick(inner, () => undefined)()],
      () => [pick("nexttime", "s_nexttime"), inner(), pick(0, 1, 2)],
      () => [pick("always", "s_eventually"), inner(), ...pick(range(), [0, Infinity])],
      () => [pick("s_always", "eventually"), inner(), ...range(false)],
      () => [pick("until", "s_until", "until_with", "s_until_with"), inner(), inner()],
    )();
  };
  if (!local) return property(pick(1, 2, 2, 3));
  return [pick("|->", "|=>"), ["assign", ["bool", pick("a", "1")], "c"], property(pick(1, 2))];
}

/** With `clocks`, it starts on the clock `tick` and goes on with the clock `c`, or with every step. */
export function randomProperty(pick, local, clocks) {
  if (!clocks) return singlyClocked(pick, local);
  const other = () => pick("c", "1");
  const once = () => pick(["bool", "a"], ["goto", "b", 1, 2], ["delay", ["bool", "a"], ["bool", "!b"], 0, 2]);
  const crossing = ["delay", once(), ["@", other(), once()], ...pick([0, 0], [1, 1])];
  const later = ["@", other(), singlyClocked(pick, false)];
  const back = [pick("|->", "|=>"), crossing, ["@", "tick", singlyClocked(pick, false)]];
  return pick([pick("|->", "|=>", "#=#"), once(), later], back, [
    pick("until", "s_until"),
    ["weak", crossing],
    later,
  ]);
}

export const clockText = (clock) => `@(posedge clk${clock === "1" ? "" : ` iff ${clock}`})`;

const bounds = (low, high) => `${low}:${high === Infinity ? "$" : high}`;

function sequenceText([op, a, b, c, d]) {
  const inner = (operand) => `(${sequenceText(operand)})`;
  switch (op) {
    case "bool":
      return a;
    case "@":
      return `${clockText(a)} ${inner(b)}`;
    case "assign":
      return `(${inner(a)}, x = ${b})`;
    case "delay":
      return `${inner(a)} ##${c === d ? c : `[${bounds(c, d)}]`} ${inner(b)}`;
    case "lead":
      return `##[${bounds(b, c)}] ${inner(a)}`;
    case "repeat":
      return `${inner(a)} [*${bounds(b, c)}]`;
    case "goto":
    case "nonconsecutive":
      return `${a} [${op === "goto" ? "->" : "="}${bounds(b, c)}]`;
    case "throughout":
      return `${a} throughout ${inner(b)}`;
    case "first_match":
      return `first_match${inner(a)}`;
    default:
      return `${inner(a)} ${op} ${inner(b)}`;
  }
}

export function propertyText([op, a, b, c]) {
  const inner = (operand) => `(${propertyText(operand)})`;
  if (op === "sequence") return sequenceText(a);
  if (op === "strong" || op === "weak") return `${op}(${sequenceText(a)})`;
  if (op === "@") return `${clockText(a)} ${inner(b)}`;
  if (op === "not") return `not ${inner(a)}`;
  if (op.startsWith("sync_")) return `${op} (${a}) ${inner(b)}`;
  if (op === "if") return `if (${a}) ${inner(b)}${c ? ` else ${inner(c)}` : ""}`;
  if (/^[|#]/.test(op)) return `(${sequenceText(a)}) ${op} ${inner(b)}`;
  if (/nexttime/.test(op)) return `${op} ${b === 1 ? "" : `[${b}]`} ${inner(a)}`;
  if (/always|eventually/.test(op))
    return `${op} ${b === 0 && c === Infinity ? "" : `[${bounds(b, c)}]`} ${inner(a)}`;
  // Between two bare sequences, `and` and `or` would be the sequence operators, which admit empty matches.
  return `${inner(a[0] === "sequence" && /^(and|or)$/.test(op) ? ["nexttime", a, 0] : a)} ${op} ${inner(b)}`;
}
