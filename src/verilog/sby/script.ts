/**
 * Works out what a `[script]` asks for. It is never handed to Yosys: commands that read sources or set the top and
 * parameters are followed, those that keep a design's behaviour are passed over, and any other is an error.
 */
import { dirname, resolve } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import type { Cutpoint } from "../compile.js";
import { readFileLists, splitDefinition } from "../file-list.js";
import type { Change } from "./changes.js";
import type { Line } from "./tasks.js";

/** Reading files, with the macros that hold for these files alone. */
export interface ReadStep {
  readonly line: Line;
  readonly files: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  /** What to read in place of `assert`, `assume` or `restrict`. Nothing means that the statement is left out. */
  readonly keywords: ReadonlyMap<string, string>;
}

export type Step = ReadStep | { readonly macro: string; readonly value?: string };

export interface Plan {
  readonly steps: Step[];
  readonly includeDirectories: string[];
  readonly parameters: Map<string, Record<string, string>>;
  /** For the top module, whichever that turns out to be. */
  readonly topParameters: Record<string, string>;
  readonly changes: Change[];
  readonly cutpoints: Cutpoint[];
  /** By the name of a file that the script has `sv2v` write, what it is made from. */
  readonly conversions: Map<string, Pick<ReadStep, "files" | "defines">>;
  top?: string;
  multiclock: boolean;
  /** A command has cut the addresses of memories down to their size. */
  wrapAddresses: boolean;
}

const HARMLESS = new Set(
  `flatten clean check stat log echo dump show ls async2sync dffunmap dfflegalize wreduce splitnets splitcells share
  alumacc peepopt simplemap aigmap abc pmuxtree bmuxmap demuxmap bwmuxmap scratchpad plugin uniquify autoname
  formalff deminout logger scc`.split(/\s+/),
);
const HARMLESS_FAMILY = /^(?:opt|proc|memory|write|fsm)(?:_\w+)?$/;
const IDLE_READ_FLAGS =
  /^-(?:sv\d*|vlog\w+|defer|nomem2reg|mem2reg|nomeminit|nolatches|noopt|icells|pwires|noautowire|nooverwrite|overwrite|noblackbox|specify|nodpi|debug|dump_\w+|no_dump_ptr|ppdump|mfcu|sfcu)$/;
const IDLE_SLANG_FLAGS =
  /^(?:--(?:single-unit|allow-|relax-|ignore-timing|keep-hier|best-effort|no-proc|compat-mode|extern-|no-implicit|no-default|libraries-)|-W)/;
const IDLE_SLANG_SETTINGS = /^(?:-j|--threads|--std|--compat|--timescale|--unroll-limit|--error-limit)$/;
const KINDS = ["assert", "assume", "cover", "live", "fair"];

const ADVICE = new Map([
  ["sim", "give the reset with --reset"],
  ["exec", "run the program beforehand, and list what it writes under [files]"],
  ["ghdl", "only Verilog and SystemVerilog can be read"],
  ["setundef", "undefined values are always free; give the signals initial values"],
]);

function commandsOf({ text }: Line): string[][] {
  const commands: string[][] = [[]];
  for (const word of text.match(/(?:"(?:\\.|[^"\\])*"|\S)+/g) ?? []) {
    if (word.startsWith("#")) break;
    const bare = word.replace(/;+$/, "");
    if (bare !== "") commands[commands.length - 1].push(bare);
    if (bare !== word) commands.push([]);
  }
  return commands.filter((command) => command.length > 0);
}

function unquoted(word: string): string {
  return word.replace(/^"(.*)"$/, "$1");
}

/** Yosys writes a leading backslash on names. */
function plainName(word: string): string {
  return word.replace(/^(?:\$abstract)?\\/, "");
}

/** A flag and the value that is attached to it. */
function splitFlag(word: string): string[] {
  return word.startsWith("--") ? word.split(/=(.*)/) : [word.slice(0, 2), word.slice(2)];
}

function assign(table: Record<string, string>, definition: string): void {
  const [name, value] = splitDefinition(definition);
  table[name] = value;
}

class Planner {
  readonly plan: Plan = {
    steps: [],
    includeDirectories: ["."],
    parameters: new Map(),
    topParameters: {},
    changes: [],
    cutpoints: [],
    conversions: new Map(),
    multiclock: false,
    wrapAddresses: false,
  };
  private defaults: string[] = [];
  private verific = false;
  private line!: Line;
  private words: string[] = [];

  constructor(private readonly locate: (name: string) => string | undefined) {}

  follow(line: Line, [name, ...words]: readonly string[]): void {
    this.line = line;
    this.words = words;
    if (/^(?:prep|synth|wreduce)$/.test(name) && !words.includes("-memx")) this.plan.wrapAddresses = true;
    if (name === "read" || name === "verific") this.read(name === "verific");
    else if (name === "read_verilog") this.readFiles([...this.defaults, ...words], { YOSYS: "1" });
    else if (name === "read_slang") this.readSlang();
    else if (name === "verilog_defaults")
      this.defaults = words[0] === "-add" ? [...this.defaults, ...words.slice(1)] : [];
    else if (name === "verilog_defines") this.defineMacros();
    else if (name === "hierarchy" || name === "prep" || name === "synth") this.chooseTop();
    else if (name === "chparam") this.setParameters();
    else if (name === "chformal") this.changeChecks();
    else if (name === "cutpoint") this.cut();
    else if (name === "exec" && words[words.indexOf("--") + 1] === "sv2v") this.skipConversion();
    else if (name === "clk2fflogic") this.plan.multiclock = true;
    else if (!this.isHarmless(name)) this.refuse(`the command '${name}'`, ADVICE.get(name));
  }

  private isHarmless(name: string): boolean {
    const has = (pattern: RegExp): boolean => this.words.some((word) => pattern.test(word));
    if (name === "setundef") return !has(/^-(?:zero|one|random|anyconst|expose)$/);
    if (name === "setattr") return has(/^keep/);
    if (name === "rename") return has(/^-(?:witness|enumerate|hide|src|wire)$/);
    if (name === "select") return has(/^-(?:assert-|list|count|clear)/);
    if (name === "tribuf") return !has(/^-formal$/);
    if (name === "techmap") return !has(/^-map$/);
    if (name === "tee") return has(/^(?:stat|check|dump|ls)$/);
    return HARMLESS.has(name) || HARMLESS_FAMILY.test(name);
  }

  private refuse(what: string, advice = "take it out of [script], or make the change in the Verilog"): never {
    throw new InputError(`${what} is not supported; ${advice}`, this.line);
  }

  private value(flag: string, attached = ""): string {
    const value = attached || this.words.shift();
    if (value === undefined) throw new InputError(`${flag} needs a value`, this.line);
    return value;
  }

  private read(verific: boolean): void {
    const { plan, words } = this;
    const [flag, ...rest] = words;
    if (flag === "-verific" || flag === "-noverific") this.verific = flag === "-verific";
    else if (/^-(?:vlog-)?define$/.test(flag))
      plan.steps.push(...rest.map(splitDefinition).map(([macro, value]) => ({ macro, value })));
    else if (/^-(?:vlog-)?undef$/.test(flag)) plan.steps.push(...rest.map((macro) => ({ macro })));
    else if (/^-(?:vlog-)?incdir$/.test(flag)) plan.includeDirectories.push(...rest.map(unquoted));
    else if (flag === "-import") {
      this.chooseTop();
      if (/^\w/.test(rest.at(-1) ?? "") && rest.at(-3) !== "-chparam") plan.top = rest.at(-1);
    } else if (flag?.startsWith("-vhdl")) this.refuse("VHDL", ADVICE.get("ghdl"));
    else if (flag?.startsWith("-set-") || flag === "-cfg") return;
    else if (verific || this.verific) this.readFiles(words, { VERIFIC: "1", YOSYS: "1" });
    else this.readFiles([...this.defaults, ...words], { YOSYS: "1" });
  }

  private readFiles(words: readonly string[], predefined: Record<string, string>): void {
    this.words = [...words];
    const files: string[] = [];
    const defines = { ...predefined };
    const keywords = new Map<string, string>();
    if (words.includes("-formal")) defines.FORMAL = "1";
    else if (!words.includes("-nosynthesis")) defines.SYNTHESIS = "1";
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      if (word.startsWith("-D")) assign(defines, this.value("-D", word.slice(2)));
      else if (word.startsWith("-I"))
        this.plan.includeDirectories.push(unquoted(this.value("-I", word.slice(2))));
      else if (word === "-assume-asserts") keywords.set("assert", "assume");
      else if (word === "-assert-assumes") keywords.set("assume", "assert");
      else if (/^-no(?:assert|assume|restrict)$/.test(word)) keywords.set(word.slice("-no".length), "");
      else if (!word.startsWith("-")) files.push(unquoted(word));
      else if (!/^-(?:formal|nosynthesis)$/.test(word) && !IDLE_READ_FLAGS.test(word))
        this.refuse(`reading with ${word}`);
    }
    this.plan.steps.push({ line: this.line, files, defines, keywords });
  }

  private readSlang(): void {
    const rest: string[] = [];
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      const [flag, attached] = splitFlag(word);
      if (flag === "--top") this.plan.top = this.value(flag, attached);
      else if (flag === "-G") assign(this.plan.topParameters, this.value(flag, attached));
      else if (flag === "-f" || flag === "-F") rest.push(...this.listed(this.value(flag, attached)));
      else if (IDLE_SLANG_SETTINGS.test(flag)) this.value(flag, attached);
      else if (flag === "--no-synthesis-define") rest.push("-nosynthesis");
      else if (/^\+(?:define|incdir)\+/.test(word))
        rest.push(word.replace("+define+", "-D").replace("+incdir+", "-I"));
      else if (!IDLE_SLANG_FLAGS.test(word)) rest.push(word);
    }
    this.readFiles(rest, {});
  }

  /** What a file list says, as flags and files of `read_verilog`. */
  private listed(name: string): string[] {
    const path = this.locate(name);
    if (path === undefined) throw new InputError(`${name} is not listed under [files]`, this.line);
    const { sources, includeDirectories, defines } = readFileLists([path], dirname(path));
    return [
      ...includeDirectories.map((folder) => `-I${resolve(folder)}`),
      ...Object.entries(defines).map(([macro, value]) => `-D${macro}=${value}`),
      ...sources.map((file) => resolve(file)),
    ];
  }

  private defineMacros(): void {
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      if (!/^-[DU]/.test(word)) this.refuse(`verilog_defines ${word}`);
      const [macro, value] = splitDefinition(this.value(word, word.slice(2)));
      this.plan.steps.push(word.startsWith("-D") ? { macro, value } : { macro });
    }
  }

  private chooseTop(): void {
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      if (word === "-top") this.plan.top = plainName(this.value(word));
      if (word === "-chparam") this.plan.topParameters[plainName(this.value(word))] = this.value(word);
    }
  }

  private setParameters(): void {
    const values: Record<string, string> = {};
    const modules: string[] = [];
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      if (word === "-set") values[plainName(this.value(word))] = this.value(word);
      else if (word !== "-list") modules.push(plainName(word));
    }
    const { parameters, topParameters } = this.plan;
    if (modules.length === 0) Object.assign(topParameters, values);
    for (const module of modules) parameters.set(module, { ...parameters.get(module), ...values });
  }

  private cut(): void {
    // The outputs of a black box are free in any case.
    for (const selection of this.words.filter((word) => word !== "-blackbox")) {
      const [, module, signal] = /^(\w+)\/(?:w:)?([\w.]+)$/.exec(selection) ?? [];
      if (signal === undefined) this.refuse(`cutpoint ${selection}`, "name a signal, as in module/signal");
      this.plan.cutpoints.push({ module, signal, source: this.line });
    }
  }

  /** SystemVerilog needs no conversion, so the original is read where the script reads the converted file. */
  private skipConversion(): void {
    const files: string[] = [];
    const defines: Record<string, string> = {};
    let output = "";
    this.words = this.words.slice(this.words.indexOf("sv2v") + 1);
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      const [flag, attached] = splitFlag(word);
      if (flag === "-D" || flag === "--define") assign(defines, this.value(flag, attached));
      else if (flag === "-I" || flag === "--incdir")
        this.plan.includeDirectories.push(this.value(flag, attached));
      else if (flag === "-E" || flag === "--exclude") this.value(flag, attached);
      else if (flag === "-w" || flag === "--write" || word === ">") output = this.value(flag, attached);
      else if (!word.startsWith("-")) files.push(word);
    }
    const { conversions } = this.plan;
    if (!/^adj(?:acent)?$/.test(output)) conversions.set(output, { files, defines });
    else for (const file of files) conversions.set(file.replace(/\.sv$/, ".v"), { files: [file], defines });
  }

  private changeChecks(): void {
    const kinds = new Set<string>();
    const labels: RegExp[] = [];
    const add = (change: Pick<Change, "action" | "steps">): number =>
      this.plan.changes.push({ ...change, kinds, labels });
    for (let word = this.words.shift(); word !== undefined; word = this.words.shift()) {
      const label = /^(?:\*\/(?:[cn]:)?|[cn]:)([\w*]+)$/.exec(word)?.[1];
      if (label !== undefined) labels.push(new RegExp(`^${label.replaceAll("*", ".*")}$`));
      else if (!word.startsWith("-")) this.refuse(`the selection ${word}`, "select by label, as in c:name_*");
      else if (KINDS.includes(word.slice(1))) kinds.add(word.slice(1));
      else if (word === "-remove") add({ action: "remove" });
      else if (word === "-assert2assume") add({ action: "assume" });
      else if (word === "-skip" && /^\d{1,9}$/.test(this.words[0]))
        add({ action: "skip", steps: Number(this.value(word)) });
      else if (word !== "-early" && word !== "-lower") this.refuse(`chformal ${word}`);
    }
    if (kinds.size === 0) for (const kind of KINDS) kinds.add(kind);
  }
}

/** `locate` gives the file on disk that a name in the script stands for. */
export function planOf(script: readonly Line[], locate: (name: string) => string | undefined): Plan {
  const planner = new Planner(locate);
  for (const line of script) for (const command of commandsOf(line)) planner.follow(line, command);
  return planner.plan;
}
