import { Scanner } from "./scanner.js";

export interface Cnf {
  readonly variables: number;
  /** Signed variable numbers; 0 ends each clause. */
  readonly clauses: Int32Array;
}

/** Reads DIMACS CNF. A line with `%`, as SATLIB's files have, ends the input. */
export function readDimacs(bytes: Uint8Array, file: string): Cnf {
  const scanner = new Scanner(bytes, file);
  scanner.skipBlankLines("c");
  const start = scanner.offset;
  if (scanner.word() !== "p" || scanner.word() !== "cnf") {
    scanner.offset = start;
    scanner.unexpected('the header "p cnf VARIABLES CLAUSES"');
  }
  const variables = scanner.unsigned("the number of variables");
  const promised = scanner.unsigned("the number of clauses");
  scanner.limitVariables(variables);
  scanner.endLine();

  // Every number takes a digit and a separator, so this is enough; untouched pages cost nothing.
  const literals = new Int32Array((scanner.text.length >> 1) + 1);
  let length = 0;
  let count = 0;
  while (scanner.skipBlankLines("c") && scanner.peek() !== "%") {
    if (count === promised) scanner.fail(`there are more clauses than the ${promised} of the header`);
    const literal = scanner.integer("a literal");
    if (Math.abs(literal) > variables) {
      scanner.fail(`the literal ${literal} is beyond the ${variables} variables of the header`);
    }
    literals[length++] = literal;
    if (literal === 0) count++;
  }
  if (length > 0 && literals[length - 1] !== 0) scanner.unexpected("the 0 that ends the last clause");
  if (count < promised) {
    scanner.fail(`the file is cut short: it has ${count} of the ${promised} clauses of its header`);
  }
  return { variables, clauses: literals.slice(0, length) };
}
