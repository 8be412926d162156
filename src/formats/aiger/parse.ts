/** The syntax of AIGER 1.9 (Biere, Heljanko and Wieringa, 2011), ASCII and binary. */
import { decodeName, type Scanner } from "../scanner.js";

/** A literal, and the line it stands on. */
export interface Reference {
  readonly literal: number;
  readonly line: number;
}

export interface Latch extends Reference {
  readonly next: number;
  /** 0, 1, or the latch's own literal when it starts at any value. */
  readonly reset: number;
}

export interface AigerFile {
  readonly variables: number;
  readonly inputs: readonly Reference[];
  readonly latches: readonly Latch[];
  readonly outputs: readonly Reference[];
  readonly bad: readonly Reference[];
  readonly constraints: readonly Reference[];
  readonly justice: readonly { readonly line: number; readonly conditions: readonly Reference[] }[];
  readonly fairness: readonly Reference[];
  /** Four numbers for each AND gate: its literal, its two operands, its line. */
  readonly gates: Int32Array;
  /** By section letter and position, such as `i0`. */
  readonly symbols: ReadonlyMap<string, string>;
}

/** The header's counts after M, by the letter that symbols use for the section (`a` is for gates). */
type Counts = Readonly<Record<string, number>>;

class AigerParser {
  private readonly binary: boolean;
  private readonly variables: number;
  private readonly counts: Counts;

  constructor(private readonly scanner: Scanner) {
    scanner.skipBlankLines();
    const start = scanner.offset;
    const magic = scanner.word();
    if (magic !== "aag" && magic !== "aig") {
      scanner.offset = start;
      scanner.unexpected('an AIGER header, "aag M I L O A" or "aig M I L O A"');
    }
    this.binary = magic === "aig";
    this.variables = scanner.unsigned("the header's M");
    const counts: Record<string, number> = {};
    for (const [place, letter] of [..."iloabcjf"].entries()) {
      const absent = place >= 4 && scanner.peek() === "";
      counts[letter] = absent ? 0 : scanner.unsigned(`the header's ${letter.toUpperCase()}`);
    }
    this.counts = counts;
    this.checkHeader();
    this.endLine();
  }

  parse(): AigerFile {
    const { counts, scanner } = this;
    const inputs = Array.from({ length: counts.i }, (_, place) =>
      this.binary ? { literal: 2 * place + 2, line: 1 } : this.reference("an input"),
    );
    const latches = Array.from({ length: counts.l }, (_, place) => this.latch(2 * (counts.i + place + 1)));
    const outputs = this.references(counts.o, "an output");
    const bad = this.references(counts.b, "a bad-state literal");
    const constraints = this.references(counts.c, "a constraint");
    const sizes = Array.from({ length: counts.j }, () => {
      const line = this.startLine();
      const size = scanner.unsigned("the size of a justice property");
      if (size > scanner.text.length) scanner.fail(`the file is too short for ${size} justice literals`);
      this.endLine();
      return { line, size };
    });
    const justice = sizes.map(({ line, size }) => ({
      line,
      conditions: this.references(size, "a justice literal"),
    }));
    const fairness = this.references(counts.f, "a fairness literal");
    const gates = this.binary ? this.binaryGates() : this.asciiGates();
    const { variables } = this;
    const symbols = this.symbols();
    return { variables, inputs, latches, outputs, bad, constraints, justice, fairness, gates, symbols };
  }

  private checkHeader(): void {
    const { scanner, variables } = this;
    const { i, l, o, a, b, c, j, f } = this.counts;
    const entries = (this.binary ? 0 : i) + l + o + a + b + c + j + f;
    if (2 * entries > scanner.text.length) {
      scanner.fail(
        `the file is cut short or its header is wrong: ${scanner.text.length} bytes cannot hold ${entries} entries`,
      );
    }
    scanner.limitVariables(variables);
    if (this.binary ? variables !== i + l + a : variables < i + l + a) {
      scanner.fail(`the header's M is ${variables}, but I + L + A is ${i + l + a}`);
    }
  }

  private startLine(): number {
    if (!this.binary) this.scanner.skipBlankLines();
    return this.scanner.line;
  }

  private endLine(): void {
    const { scanner } = this;
    if (this.binary && scanner.peek() === "" && scanner.text[scanner.offset] === "\r") {
      scanner.fail("this binary file had its line ends converted, which damages it; copy it again as binary");
    }
    scanner.endLine();
  }

  private literal(what: string): number {
    const { scanner } = this;
    const literal = scanner.unsigned(what);
    const largest = 2 * this.variables + 1;
    if (literal > largest) scanner.fail(`the literal ${literal} is beyond the header's largest, ${largest}`);
    if (scanner.atEnd() && literal > 0 && literal * 10 <= largest) {
      scanner.fail(
        `the file may be cut short inside the literal ${literal}; if not, end it with a line break`,
      );
    }
    return literal;
  }

  private reference(what: string): Reference {
    const line = this.startLine();
    const literal = this.literal(what);
    this.endLine();
    return { literal, line };
  }

  private references(count: number, what: string): Reference[] {
    return Array.from({ length: count }, () => this.reference(what));
  }

  private latch(implicit: number): Latch {
    const line = this.startLine();
    const literal = this.binary ? implicit : this.literal("a latch");
    const next = this.literal("the next state of a latch");
    const reset = this.scanner.peek() === "" ? 0 : this.literal("the initial value of a latch");
    if (reset > 1 && reset !== literal) {
      this.scanner.fail(`a latch starts at 0, at 1 or, given as its own literal ${literal}, at any value`);
    }
    this.endLine();
    return { literal, next, reset, line };
  }

  private asciiGates(): Int32Array {
    const gates = new Int32Array(4 * this.counts.a);
    for (let at = 0; at < gates.length; at += 4) {
      gates[at + 3] = this.startLine();
      gates[at] = this.literal("an AND gate");
      gates[at + 1] = this.literal("the first operand of an AND gate");
      gates[at + 2] = this.literal("the second operand of an AND gate");
      this.endLine();
    }
    return gates;
  }

  private binaryGates(): Int32Array {
    const gates = new Int32Array(4 * this.counts.a);
    const first = this.counts.i + this.counts.l + 1;
    for (let gate = 0, at = 0; at < gates.length; gate++, at += 4) {
      gates[at] = 2 * (first + gate);
      gates[at + 1] = this.operandBelow(gates[at], gate);
      gates[at + 2] = this.operandBelow(gates[at + 1], gate);
      gates[at + 3] = this.scanner.line;
    }
    return gates;
  }

  /** Binary operands are differences, written seven bits a byte with the low bits first. */
  private operandBelow(literal: number, gate: number): number {
    const { scanner } = this;
    let difference = 0;
    for (let weight = 1; ; weight *= 128) {
      if (scanner.atEnd()) scanner.fail(`the file is cut short in AND gate ${gate + 1} of ${this.counts.a}`);
      const byte = scanner.text.charCodeAt(scanner.offset++);
      difference += (byte & 127) * weight;
      if (difference > literal || weight > 2 ** 28) {
        scanner.fail(`AND gate ${gate + 1} has an operand out of range, at byte ${scanner.offset}`);
      }
      if (byte < 128) return literal - difference;
    }
  }

  private symbols(): Map<string, string> {
    const { scanner } = this;
    const symbols = new Map<string, string>();
    while (scanner.skipBlankLines()) {
      const start = scanner.offset;
      const key = scanner.word();
      if (/^c(?!\d)/.test(key)) break;
      if (!/^[ilobcjf]\d+$/.test(key)) {
        scanner.offset = start;
        scanner.unexpected('a symbol or the comment marker "c" after the entries that the header counts');
      }
      const place = Number(key.slice(1));
      if (place >= this.counts[key[0]]) scanner.fail(`the symbol ${key} names an entry that does not exist`);
      symbols.set(key[0] + place, decodeName(scanner.restOfLine()));
      scanner.endLine();
    }
    return symbols;
  }
}

export function parseAiger(scanner: Scanner): AigerFile {
  return new AigerParser(scanner).parse();
}
