/** The design as a simulator without formal extensions sees it, and which signals exist there. */
import { basename, resolve } from "node:path";
import type { Design, Signal } from "../../../core/system.js";
import { withoutSimulationCode } from "../../../verilog/prepare/pragmas.js";
import { closerOf, findOutside } from "../../../verilog/source/brackets.js";
import { synthesize } from "../../../verilog/source/lexer.js";
import { Preprocessor, readSource } from "../../../verilog/source/preprocess.js";
import { print } from "../../../verilog/source/print.js";
import type { Token } from "../../../verilog/source/token.js";
import { Cursor } from "../../../verilog/sva/syntax/cursor.js";
import { DIRECTIVES, StatementReader } from "../../../verilog/sva/syntax/statement.js";
import { identifier, portName, TESTBENCH } from "./syntax.js";

export type Sources = NonNullable<Design["sources"]>;

/** These have no value in a simulator, so they become `x` and the testbench does not rely on them. */
const FORMAL_FUNCTIONS = /^\$(past|stable|changed|rose|fell|sampled|initstate|(any|all)(const|seq))(_gclk)?$/;
/** After one of these, an item or a statement can be left out with nothing in its place. */
const ENDS_ITEM = /^(;|begin|generate|end\w*|`default_nettype.*)$/;

/** Takes out assertions, their declarations, `bind`, attributes and Yosys's formal keywords. */
class Stripper {
  readonly kept: Token[] = [];
  /** The names in `bind` statements that come before a port list: the instances that are now missing. */
  readonly unbound = new Set<string>();
  private readonly cursor: Cursor;

  constructor(private readonly tokens: readonly Token[]) {
    const cursor = new Cursor(tokens, tokens[0]);
    this.cursor = cursor;
    while (!cursor.done) {
      if (!this.skipDeclaration() && !this.skipAssertion() && !this.replaceFunction())
        this.kept.push(cursor.take());
    }
  }

  private skipDeclaration(): boolean {
    const { cursor, tokens } = this;
    const word = cursor.peek();
    const named = tokens[cursor.place + 1]?.kind === "name" && /^[(;@]$/.test(cursor.peek(2));
    if (word === "(" && cursor.peek(1) === "*" && cursor.peek(2) !== ")") {
      cursor.group();
    } else if (/^(default|global)$/.test(word) && cursor.peek(1) === "clocking" && cursor.peek(3) !== ";") {
      cursor.through("endclocking");
      cursor.blockName();
    } else if (word === "default" && /^(clocking|disable)$/.test(cursor.peek(1))) {
      cursor.through(";");
    } else if (/^(property|sequence|clocking)$/.test(word) && named) {
      cursor.through(`end${word}`);
      cursor.blockName();
    } else if (word === "bind" && tokens[cursor.place + 1]?.kind === "name") {
      const end = findOutside(tokens, cursor.place, ({ text }) => text === ";");
      for (let place = cursor.place; place < end; place++) {
        if (tokens[place].text !== "(") continue;
        this.unbound.add(tokens[place - 1].text);
        place = closerOf(tokens, place);
      }
      cursor.place = end + 1;
    } else if (/^(const|rand)$/.test(word) && /^(const|rand)$/.test(cursor.peek(1))) {
      cursor.place += 2;
    } else if (word === "rand" && /^(reg|logic|bit|integer)$/.test(cursor.peek(1))) {
      cursor.take();
    } else return false;
    return true;
  }

  private skipAssertion(): boolean {
    const { cursor, kept } = this;
    const keyword = cursor.token;
    if (!DIRECTIVES.has(keyword.text) || !/^(\(|#|property|sequence|final)$/.test(cursor.peek(1)))
      return false;
    cursor.until(({ text }) => text === "(");
    cursor.group();
    new StatementReader(cursor).action(keyword.text !== "cover");
    if (this.endsInLabel()) kept.length -= 2;
    const afterBlockName = kept.at(-2)?.text === ":" && ENDS_ITEM.test(kept.at(-3)?.text ?? "");
    if (!ENDS_ITEM.test(kept.at(-1)?.text ?? ";") && !afterBlockName)
      kept.push(...synthesize(" begin end", keyword));
    return true;
  }

  /** `name :` is a label unless it stands directly in a `case`, where it is an item. */
  private endsInLabel(): boolean {
    const { kept } = this;
    if (kept.at(-1)?.text !== ":" || kept.at(-2)?.kind !== "name" || kept.at(-2)?.text === "default")
      return false;
    if (/^(:|else)$/.test(kept.at(-3)?.text ?? "")) return true;
    for (let place = kept.length - 3, depth = 0; place >= 0; place--) {
      const { text } = kept[place];
      if (text === "end" || text === "endcase") depth++;
      else if (/^(begin|case[xz]?|module|interface)$/.test(text) && depth-- === 0)
        return !text.startsWith("case");
    }
    return true;
  }

  private replaceFunction(): boolean {
    const { cursor, kept } = this;
    const { token } = cursor;
    const isClock = token.text === "$global_clock";
    if (!isClock && !FORMAL_FUNCTIONS.test(token.text)) return false;
    cursor.take();
    if (cursor.peek() === "(") cursor.group();
    kept.push(...synthesize(isClock ? ` ${TESTBENCH}.global_clock` : " 1'bx", token));
    return true;
  }
}

export class SimulatedSource {
  private readonly tokens: readonly Token[];
  private readonly unbound: ReadonlySet<string>;
  private readonly names = new Set<string>();
  /** For each file, line and name, whether its first mention there is followed by a bracket. */
  private readonly mentions = new Map<string, boolean>();

  constructor(
    { files, defines, includeDirectories }: Sources,
    /** Every file that the design has read, among them those of `$readmemh`. */
    private readonly allFiles: readonly string[],
    readonly formal: boolean,
  ) {
    const preprocessor = new Preprocessor({
      defines,
      includeDirectories,
      read: (path) => withoutSimulationCode(readSource(path)),
    });
    if (!formal) preprocessor.undefine("FORMAL");
    const { kept, unbound } = new Stripper(files.flatMap((file) => preprocessor.file(resolve(file))));
    this.tokens = kept;
    this.unbound = unbound;
    const absolute = new Map(preprocessor.files.map((file) => [file, resolve(file)]));
    for (const [place, { kind, text, file, line }] of kept.entries()) {
      if (kind !== "name") continue;
      const name = text.replace(/^\\/, "");
      const key = `${absolute.get(file)}:${line}:${name}`;
      this.names.add(name);
      if (!this.mentions.has(key)) this.mentions.set(key, kept[place + 1]?.text === "[");
    }
  }

  /** The text names memory images by their full paths, so that it runs in any folder. */
  get text(): string {
    const located = this.tokens.map((token, place) => {
      if (token.kind !== "string" || !this.tokens[place - 2]?.text.startsWith("$readmem")) return token;
      const image = this.allFiles.find((file) => basename(file) === basename(token.text.slice(1, -1)));
      return image === undefined ? token : { ...token, text: JSON.stringify(resolve(image)) };
    });
    return print(located).text;
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** The hierarchical name of a signal, if its declaration is in this source and its scopes have names. */
  reference({ path, source, term, role }: Signal): string | undefined {
    if (role === "input" || role === "output") {
      return this.has(portName({ path })) ? `dut.${identifier(portName({ path }))}` : undefined;
    }
    const parts = path.slice(1).map((part) => /^(.+?)((?:\[-?\d+\])*)$/s.exec(part)?.slice(1) ?? [part, ""]);
    if (parts.length === 0 || parts.some(([name]) => !this.has(name))) return undefined;
    if (parts.slice(0, -1).some(([name]) => this.unbound.has(name))) return undefined;
    const [name, index] = parts[parts.length - 1];
    const isArray = source && this.mentions.get(`${resolve(source.file)}:${source.line}:${name}`);
    // An unpacked array that the front end has made into one word cannot be named as a whole.
    if (isArray !== (index !== "" || term.sort.kind === "array")) return undefined;
    return ["dut", ...parts.map(([word, indices]) => identifier(word) + indices)].join(".");
  }
}
