import { InputError, type SourcePosition } from "../core/diagnostic.js";

/** The largest file that is read, in bytes. It is just under the longest string that Node can make. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;
/** How many variables a header may claim beyond one for each byte of the file. */
const SPARE_VARIABLES = 2 ** 20;

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;

/** Drops a byte-order mark and turns UTF-16 into UTF-8. Any other bytes stay as they are. */
export function plainBytes(bytes: Uint8Array): Buffer {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [first, second, third] = buffer;
  if (first === 0xef && second === 0xbb && third === 0xbf) return buffer.subarray(3);
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  return little || big ? Buffer.from(new TextDecoder(big ? "utf-16be" : "utf-16le").decode(buffer)) : buffer;
}

/** Quotes a piece of a file for a message: short, and without control characters. */
export function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, "?")}${text.length > 40 ? "..." : ""}"`;
}

/** Reads the numbers and words of a line-based file, and knows the line for errors. */
export class Scanner {
  /** One character for each byte. */
  readonly text: string;
  offset = 0;
  line = 1;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
  ) {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) this.fail("the file is compressed; unpack it with gunzip");
    this.text = plainBytes(bytes).toString("latin1");
  }

  get position(): SourcePosition {
    return { file: this.file, line: this.line };
  }

  fail(message: string, line = this.line): never {
    throw new InputError(message, { file: this.file, line });
  }

  /** Refuses a header's variable count before anything of that size is allocated. */
  limitVariables(count: number): void {
    const limit = this.text.length + SPARE_VARIABLES;
    if (count > limit) {
      this.fail(`the header claims ${count} variables, but a file of this size may have at most ${limit}`);
    }
  }

  atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  /** Skips spaces, and returns the next character of the line; "" at its end. */
  peek(): string {
    const code = this.skipSpaces();
    return code === LINE_FEED || code === RETURN || this.atEnd() ? "" : this.text[this.offset];
  }

  endLine(): void {
    const code = this.skipSpaces();
    if (this.atEnd()) return;
    if (code !== LINE_FEED && code !== RETURN) this.unexpected("the end of the line");
    this.offset += code === RETURN && this.text.charCodeAt(this.offset + 1) === LINE_FEED ? 2 : 1;
    this.line++;
  }

  /** Skips blank lines, and lines that begin with `comment`. Returns whether anything is left. */
  skipBlankLines(comment = ""): boolean {
    for (let next = this.peek(); next === "" || next === comment; next = this.peek()) {
      if (this.atEnd()) return false;
      if (next !== "") this.restOfLine();
      this.endLine();
    }
    return true;
  }

  unsigned(what: string): number {
    this.skipSpaces();
    return this.digits(what, this.offset);
  }

  integer(what: string): number {
    const negative = this.skipSpaces() === MINUS;
    return negative ? 0 - this.digits(what, this.offset + 1) : this.digits(what, this.offset);
  }

  /** Everything up to the next space; "" at the end of the line. */
  word(): string {
    this.skipSpaces();
    const start = this.offset;
    while (this.text.charCodeAt(this.offset) > SPACE) this.offset++;
    return this.text.slice(start, this.offset);
  }

  restOfLine(): string {
    this.skipSpaces();
    const start = this.offset;
    for (; !this.atEnd(); this.offset++) {
      const code = this.text.charCodeAt(this.offset);
      if (code === LINE_FEED || code === RETURN) break;
    }
    return this.text.slice(start, this.offset).replace(/(?<![ \t])[ \t]+$/, "");
  }

  unexpected(what: string): never {
    if (this.peek() !== "") this.fail(`expected ${what}, found ${quoted(this.word() || this.peek())}`);
    if (this.atEnd()) this.fail(`the file is ${this.text === "" ? "empty" : "cut short"}: expected ${what}`);
    return this.fail(`expected ${what}, found the end of the line`);
  }

  private skipSpaces(): number {
    let code = this.text.charCodeAt(this.offset);
    while (code === SPACE || code === TAB) code = this.text.charCodeAt(++this.offset);
    return code;
  }

  private digits(what: string, start: number): number {
    let value = 0;
    let end = start;
    let code = this.text.charCodeAt(end);
    for (; code >= ZERO && code <= ZERO + 9; code = this.text.charCodeAt(++end)) {
      value = value * 10 + (code - ZERO);
    }
    if (end === start || code > SPACE) this.unexpected(what);
    if (value > Number.MAX_SAFE_INTEGER) this.fail(`${quoted(this.word())} is too large for ${what}`);
    this.offset = end;
    return value;
  }
}

/** The name that scanned bytes spell: UTF-8 where they are valid as that, else Latin-1. */
export function decodeName(scanned: string): string {
  if (!/[\x80-\xff]/.test(scanned)) return scanned;
  const decoded = Buffer.from(scanned, "latin1").toString("utf8");
  return decoded.includes("\ufffd") ? scanned : decoded;
}
