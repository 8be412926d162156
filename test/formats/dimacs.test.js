import { expect, test } from "vitest";
import { readDimacs } from "../../src/formats/dimacs.js";
import { refusal, respellings } from "../support/refusal.js";

const TEXT = "c a comment\np cnf 3 3\n1 -2 0 3\nc inside a clause\n-1 0\n0\n";
const CNF = { variables: 3, clauses: Int32Array.of(1, -2, 0, 3, -1, 0, 0) };

test("clauses may share or span lines, however the file was saved", () => {
  for (const bytes of [...respellings(TEXT), Buffer.from(TEXT.trimEnd()), Buffer.from(`${TEXT}%\n0\n`)]) {
    expect(readDimacs(bytes, "a.cnf")).toEqual(CNF);
  }
  expect(readDimacs(Buffer.from("p cnf 0 0"), "a.cnf")).toEqual({ variables: 0, clauses: new Int32Array(0) });
});

test.each([
  ["", /^1: the file is empty: expected the header/],
  ["c\n1 2 0\n", /^2: expected the header .* found "1"/],
  ["p cnf 2 2\n1 0\n", /^3: .*1 of the 2 clauses/],
  ["p cnf 2 1\n1 2", /^2: .*the 0 that ends the last clause/],
  ["p cnf 2 1\n1 0\n2 0\n", /^3: there are more clauses/],
  ["p cnf 2 1\n1 -3 0\n", /^2: the literal -3 is beyond/],
  ["p cnf 2 1\n1 2x 0\n", /^2: expected a literal, found "2x"/],
  ["p cnf 2 1\n1 - 2 0\n", /^2: expected a literal, found "-"/],
  ["p cnf 2147483647 1\n1 0\n", /^1: the header claims/],
  ["p cnf 1 99999999999\n1 0\n", /^3: the file is cut short/],
  [`p cnf 1 1\n${"9".repeat(400)} 0\n`, /^2: .* is too large/],
  ["\x1f\x8b\x08", /compressed/],
])("%j is refused", (text, message) => {
  expect(refusal(() => readDimacs(Buffer.from(text, "latin1"), "a.cnf"))).toMatch(message);
});
