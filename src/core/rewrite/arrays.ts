/** Reads and writes whose indices are known to be equal, or known to differ. */
import type { Term } from "../term.js";
import { isConstant, REACH, type Rule, rule, withConstant } from "./rule.js";

/** An index as an optional base plus a constant. */
function offsetOf(index: Term): readonly [base: Term | undefined, offset: bigint] {
  if (isConstant(index)) return [undefined, index.value];
  const sum = withConstant(index, "add");
  return sum === undefined ? [index, 0n] : [sum[1], sum[0].value];
}

function alwaysDiffer(a: Term, b: Term): boolean {
  const [[base, offset], [otherBase, otherOffset]] = [offsetOf(a), offsetOf(b)];
  return base === otherBase && offset !== otherOffset;
}

export const ARRAY_RULES: readonly Rule[] = [
  rule("read-filled", ["read"], ({ args: [array] }) => (array.op === "fill" ? array.args[0] : undefined)),
  rule("read-what-was-written", ["read"], ({ args: [array, index] }) =>
    array.op === "write" && array.args[1] === index ? array.args[2] : undefined,
  ),
  rule("read-past-writes", ["read"], ({ args: [array, index] }, terms) => {
    let older = array;
    for (
      let steps = 0;
      steps < REACH && older.op === "write" && alwaysDiffer(older.args[1], index);
      steps++
    ) {
      older = older.args[0];
    }
    return older === array ? undefined : terms.read(older, index);
  }),
  rule("overwrite", ["write"], ({ args: [array, index, word] }, terms) =>
    array.op === "write" && array.args[1] === index ? terms.write(array.args[0], index, word) : undefined,
  ),
  rule("write-what-is-there", ["write"], ({ args: [array, index, word] }) => {
    const wasRead = word.op === "read" && word.args[0] === array && word.args[1] === index;
    return wasRead || (array.op === "fill" && array.args[0] === word) ? array : undefined;
  }),
  rule("equal-fills", ["eq"], ({ args: [a, b] }, terms) =>
    a.op === "fill" && b.op === "fill" ? terms.eq(a.args[0], b.args[0]) : undefined,
  ),
];
