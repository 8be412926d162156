/** The witness format of AIGER 1.9. */
import type { Witness } from "../../core/result.js";
import type { Design } from "../../core/system.js";
import type { Value } from "../../core/value.js";
import { Scanner } from "../scanner.js";
import { type Claim, propertyKey, readProperties } from "../witness.js";

function bitLine(values: readonly Value[]): string {
  return `${values.map((value) => (value === 1n ? "1" : "0")).join("")}\n`;
}

export function* writeAigerWitness({ design, property, trace }: Witness): Generator<string> {
  yield `1\n${propertyKey(design.system, property)}\n${bitLine(trace.initial)}`;
  for (const inputs of trace.inputs) yield bitLine(inputs);
  yield ".\n";
}

/** Skips comments only: an empty line is a step of a design without inputs. */
function skipComments(scanner: Scanner): void {
  while (scanner.peek() === "c") {
    scanner.restOfLine();
    scanner.endLine();
  }
}

/** `x` stands for any value, and is read as the one in `defaults`. */
function readBits(scanner: Scanner, defaults: readonly bigint[], what: string): bigint[] {
  if (scanner.atEnd()) scanner.unexpected('the "." that ends the witness');
  const bits = scanner.word();
  if (/[^01x]/.test(bits)) scanner.fail(`the values of ${what} must be 0, 1 or x`);
  if (bits.length !== defaults.length) {
    scanner.fail(`the witness has values for ${bits.length} ${what}, but the design has ${defaults.length}`);
  }
  scanner.endLine();
  skipComments(scanner);
  return defaults.map((value, place) => (bits[place] === "x" ? value : bits[place] === "1" ? 1n : 0n));
}

export function readAigerWitness(bytes: Uint8Array, file: string, { system }: Design): Claim[] {
  const scanner = new Scanner(bytes, file);
  const resets = system.states.map(({ init }) => init?.value ?? 0n);
  const zeros = system.inputs.map(() => 0n);
  const claims: Claim[] = [];
  while (scanner.skipBlankLines("c") || claims.length === 0) {
    if (scanner.unsigned("the status 1 that begins an AIGER witness") !== 1) {
      scanner.fail("only a witness with status 1 has a trace to check");
    }
    scanner.endLine();
    skipComments(scanner);
    const properties = readProperties(scanner, system);
    skipComments(scanner);
    const initial = readBits(scanner, resets, "latches");
    const inputs: bigint[][] = [];
    while (scanner.peek() !== ".") inputs.push(readBits(scanner, zeros, "inputs"));
    scanner.word();
    claims.push({ properties, run: { initial, inputs } });
  }
  return claims;
}
