/** The compiler directives of IEEE 1800, clause 22. All files form one compilation unit. */
import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import { plainBytes } from "../../formats/scanner.js";
import { nesting, splitAt } from "./brackets.js";
import { END_OF_DEFINE, lex, synthesize } from "./lexer.js";
import { append, type Macro, parseMacro, substitute } from "./macro.js";
import { type Token, textOf } from "./token.js";

export interface PreprocessOptions {
  readonly defines?: Readonly<Record<string, string>>;
  readonly includeDirectories?: readonly string[];
  /** Gives the text of a file, or undefined when there is none. By default, from the disk. */
  readonly read?: (path: string) => string | undefined;
}

/** How deep macros and includes may nest. */
const MAX_DEPTH = 200;
/** How many tokens the macros and repeated includes of one file may produce. */
const MAX_EXPANSION = 2_000_000;

/** These bear on neither behaviour nor structure. The first group takes the rest of its line. */
const IGNORED_LINES = new Set(
  "pragma line begin_keywords default_decay_time default_trireg_strength".split(" "),
);
const IGNORED_WORDS = new Set(
  `celldefine endcelldefine end_keywords nounconnected_drive protect endprotect delay_mode_distributed
  delay_mode_path delay_mode_unit delay_mode_zero`.split(/\s+/),
);

/** A file or the expansion of a macro, and how far it has been read. */
interface Frame {
  readonly tokens: readonly Token[];
  place: number;
}

interface Conditional {
  readonly opener: Token;
  active: boolean;
  /** No later branch can be taken. */
  settled: boolean;
  sawElse: boolean;
}

/** Reads a text file in UTF-8, or in UTF-16 if it says so. */
export function readSource(path: string): string | undefined {
  let bytes: Buffer;
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) return undefined;
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path} (${(error as NodeJS.ErrnoException).code})`, { file: path });
  }
  const text = plainBytes(bytes).toString();
  if (text.includes("\0")) throw new InputError("this is not a text file", { file: path });
  return text;
}

export class Preprocessor {
  private readonly macros = new Map<string, Macro>();
  private readonly lexed = new Map<string, readonly Token[]>();
  private frames: Frame[] = [];
  private conditionals: Conditional[] = [];
  private expansion = 0;

  constructor(private readonly options: PreprocessOptions = {}) {
    this.define("FORMAL", "1");
    for (const [name, text] of Object.entries(options.defines ?? {})) this.define(name, text);
  }

  /** Every file read so far, includes too. */
  get files(): string[] {
    return [...this.lexed.keys()];
  }

  define(name: string, text: string): void {
    this.macros.set(name, { body: lex(text, `the definition of ${name}`) });
  }

  undefine(name: string): void {
    this.macros.delete(name);
  }

  /** The tokens of one file. Its macros stay defined for the next. */
  file(path: string): Token[] {
    const tokens = this.load(path);
    if (tokens === undefined) throw new InputError(`there is no file ${path}`, { file: path });
    this.frames = [{ tokens, place: 0 }];
    this.conditionals = [];
    this.expansion = 0;
    const output: Token[] = [];
    for (let token = this.next(); token !== undefined; token = this.next()) {
      if (token.kind === "directive" && this.branch(token)) continue;
      if (!this.active) {
        if (token.text === "`define") this.restOfDefine();
      } else if (token.kind === "directive") this.obey(token, output);
      else if (token.text !== END_OF_DEFINE) append(output, token);
    }
    const open = this.conditionals.at(-1)?.opener;
    if (open !== undefined) throw new InputError(`this ${open.text} has no \`endif`, open);
    return output;
  }

  private get active(): boolean {
    return this.conditionals.at(-1)?.active ?? true;
  }

  private load(path: string): readonly Token[] | undefined {
    const known = this.lexed.get(path);
    this.expansion += known?.length ?? 0;
    const text = known === undefined ? (this.options.read ?? readSource)(path) : undefined;
    if (text !== undefined) this.lexed.set(path, lex(text, path));
    return this.lexed.get(path);
  }

  /** A frame is left only when a token is wanted beyond it, so that recursion shows as depth. */
  private next(): Token | undefined {
    for (let frame = this.frames.at(-1); frame !== undefined; frame = this.frames.at(-1)) {
      if (frame.place < frame.tokens.length) return frame.tokens[frame.place++];
      this.frames.pop();
    }
    return undefined;
  }

  private enter(tokens: readonly Token[], cause: Token): void {
    if (this.frames.length > MAX_DEPTH) {
      throw new InputError(
        `${cause.text} nests more than ${MAX_DEPTH} deep; does it refer to itself?`,
        cause,
      );
    }
    if (this.expansion > MAX_EXPANSION) {
      throw new InputError(`macros and includes expand to more than ${MAX_EXPANSION} tokens`, cause);
    }
    this.frames.push({ tokens, place: 0 });
  }

  private nameAfter(directive: Token): string {
    const name = this.next();
    if (name?.kind !== "name") throw new InputError(`expected a name after ${directive.text}`, directive);
    return name.text;
  }

  private takeWhile(test: (token: Token) => boolean): Token[] {
    const frame = this.frames[this.frames.length - 1];
    const start = frame.place;
    while (frame.place < frame.tokens.length && test(frame.tokens[frame.place])) frame.place++;
    return frame.tokens.slice(start, frame.place);
  }

  private restOfDefine(): Token[] {
    return this.takeWhile(({ text }) => text !== END_OF_DEFINE);
  }

  /** Handles `directive` if it is part of a conditional. */
  private branch(directive: Token): boolean {
    const { text } = directive;
    if (text === "`ifdef" || text === "`ifndef") {
      const active = this.macros.has(this.nameAfter(directive)) === (text === "`ifdef") && this.active;
      this.conditionals.push({ opener: directive, active, settled: active || !this.active, sawElse: false });
      return true;
    }
    if (text !== "`elsif" && text !== "`else" && text !== "`endif") return false;
    const open = this.conditionals.at(-1);
    if (open === undefined) throw new InputError(`${text} without \`ifdef`, directive);
    if (text === "`endif") {
      this.conditionals.pop();
      return true;
    }
    if (open.sawElse) throw new InputError(`${text} after \`else`, directive);
    open.sawElse = text === "`else";
    open.active = (open.sawElse || this.macros.has(this.nameAfter(directive))) && !open.settled;
    open.settled ||= open.active;
    return true;
  }

  private obey(directive: Token, output: Token[]): void {
    const name = directive.text.slice(1);
    const generate = (text: string): void =>
      append(output, { ...synthesize(text, directive)[0], spaced: directive.spaced });
    if (name === "define") this.macros.set(this.nameAfter(directive), parseMacro(this.restOfDefine()));
    else if (name === "undef") this.undefine(this.nameAfter(directive));
    else if (name === "undefineall") this.macros.clear();
    else if (name === "include") this.include(directive);
    else if (name === "__FILE__") generate(JSON.stringify(directive.file));
    else if (name === "__LINE__") generate(String(directive.line));
    else if (name === "resetall") output.push({ ...directive, text: "`default_nettype wire" });
    else if (name === "default_nettype") {
      output.push({ ...directive, text: `${directive.text} ${this.nameAfter(directive)}` });
    } else if (this.macros.has(name)) this.expand(directive);
    else if (name === "timescale") this.skipTimescale(directive);
    else if (IGNORED_LINES.has(name)) this.takeWhile(({ line }) => line === directive.line);
    else if (name === "unconnected_drive")
      throw new InputError("`unconnected_drive is not supported; connect the inputs", directive);
    else if (!IGNORED_WORDS.has(name)) {
      throw new InputError(
        `the macro ${directive.text} is not defined; define it with -D or include its file`,
        directive,
      );
    }
  }

  private skipTimescale({ line }: Token): void {
    this.takeWhile((token) => token.line === line && /^([\d`/]|[munpf]?s$)/.test(token.text));
  }

  private expand(use: Token): void {
    const macro = this.macros.get(use.text.slice(1)) as Macro;
    const depth = this.frames.length;
    const actuals = macro.parameters === undefined ? [] : this.actuals(use);
    const tokens = substitute(macro, use, actuals, this.macros);
    // Reading the arguments may have left frames. The cost keeps such a recursion from running for long.
    this.expansion += tokens.length + 1 + (depth - Math.min(depth, this.frames.length)) * MAX_DEPTH;
    this.enter(tokens, use);
  }

  private actuals(use: Token): Token[][] {
    if (this.next()?.text !== "(") throw new InputError(`${use.text} needs arguments in parentheses`, use);
    const tokens: Token[] = [];
    for (let depth = 1; ; ) {
      const token = this.next();
      if (token === undefined) throw new InputError(`the arguments of ${use.text} are never closed`, use);
      depth += nesting(token);
      if (depth === 0) return splitAt(tokens, ",");
      tokens.push(token);
    }
  }

  private includedName(directive: Token): string {
    let token = this.next();
    for (; token?.kind === "directive" && this.macros.has(token.text.slice(1)); token = this.next())
      this.expand(token);
    if (token?.kind === "string") return token.text.slice(1, -1);
    if (token?.text === "<") {
      const name = this.takeWhile(({ text, line }) => text !== ">" && line === directive.line);
      if (this.next()?.text === ">") return textOf(name);
    }
    throw new InputError("expected a file name in quotes after `include", directive);
  }

  private include(directive: Token): void {
    const name = this.includedName(directive);
    const directories = [dirname(directive.file), ...(this.options.includeDirectories ?? []), "."];
    for (const path of isAbsolute(name) ? [name] : directories.map((directory) => join(directory, name))) {
      const tokens = this.load(path);
      if (tokens === undefined) continue;
      this.enter(tokens, directive);
      return;
    }
    throw new InputError(`cannot find the included file "${name}"; name its folder with -I`, directive);
  }
}

export function preprocess(
  files: readonly string[],
  options: PreprocessOptions = {},
): { tokens: Token[]; files: string[] } {
  const preprocessor = new Preprocessor(options);
  const tokens = files.flatMap((file) => preprocessor.file(file));
  return { tokens, files: preprocessor.files };
}
