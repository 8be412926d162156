import { decodeName, quoted, Scanner } from "../scanner.js";

export interface DeclaredVariable {
  readonly path: readonly string[];
  readonly width: number;
  readonly code: string;
}

/** The values from `time` on, by code. A value with `x` or `z` in it is absent. */
export interface Moment {
  readonly time: number;
  readonly line: number;
  readonly values: ReadonlyMap<string, bigint>;
}

/** Reads a value change dump: the header at once, and the changes on demand. */
export class VcdReader {
  readonly comments: string[] = [];
  readonly variables: DeclaredVariable[] = [];
  private readonly scanner: Scanner;

  constructor(bytes: Uint8Array, file: string) {
    this.scanner = new Scanner(bytes, file);
    const scopes: string[] = [];
    for (let keyword = ""; keyword !== "$enddefinitions"; ) {
      keyword = this.token("$enddefinitions");
      if (!keyword.startsWith("$")) this.scanner.fail(`expected a VCD keyword, found ${quoted(keyword)}`);
      const words = this.section();
      if (keyword === "$comment") this.comments.push(words.join(" "));
      else if (keyword === "$scope") scopes.push(decodeName(words[1] ?? ""));
      else if (keyword === "$upscope") scopes.pop();
      else if (keyword === "$var") {
        const [, width, code, name] = words;
        if (name === undefined) this.scanner.fail("a $var needs a type, a width, a code and a name");
        this.variables.push({ path: [...scopes, decodeName(name)], width: Number(width), code });
      }
    }
  }

  /** Every time stamp in turn. All moments share one map of values, which changes as they advance. */
  *moments(): Generator<Moment> {
    const { scanner } = this;
    const codes = new Set(this.variables.map(({ code }) => code));
    const values = new Map<string, bigint>();
    let moment: Moment | undefined;
    while (scanner.skipBlankLines()) {
      const token = this.token("a value change");
      if (/^#\d+$/.test(token)) {
        const time = Number(token.slice(1));
        if (moment !== undefined && time <= moment.time) scanner.fail("time does not advance");
        if (moment !== undefined) yield moment;
        moment = { time, line: scanner.line, values };
      } else if (token === "$comment") {
        this.section();
      } else if (!token.startsWith("$")) {
        const isVector = token[0] === "b" || token[0] === "B";
        const digits = isVector ? token.slice(1) : token[0];
        const code = isVector ? this.token("a variable's code") : token.slice(1);
        if (!codes.has(code) || !/^[01xz]+$/i.test(digits)) {
          scanner.fail(`${quoted(token)} is not a change of a declared variable`);
        }
        if (/[xz]/i.test(digits)) values.delete(code);
        else values.set(code, BigInt(`0b${digits}`));
      }
    }
    if (moment !== undefined) yield moment;
  }

  private token(expected: string): string {
    this.scanner.skipBlankLines();
    return this.scanner.word() || this.scanner.unexpected(expected);
  }

  private section(): string[] {
    const words: string[] = [];
    for (let word = this.token("$end"); word !== "$end"; word = this.token("$end")) words.push(word);
    return words;
  }
}
