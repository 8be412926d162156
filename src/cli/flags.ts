/** The flags that commands share, and how their values become the library's options. */
import { type Command, InvalidArgumentError } from "commander";
import type { CheckOptions } from "../index.js";

/** The flags as Commander names them. */
export interface SharedFlags extends Omit<CheckOptions, "html"> {
  readonly define?: Readonly<Record<string, string>>;
  readonly include?: readonly string[];
  readonly parameter?: Readonly<Record<string, string>>;
  readonly fileList?: readonly string[];
  readonly html?: string | true;
  readonly json?: boolean;
}

/** Timers count milliseconds in 31 bits. */
const MAX_SECONDS = 2_000_000;
const MAX_JOBS = 256;

export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function seconds(text: string): number {
  const value = /^(\d+\.?\d*|\.\d+)s?$/.test(text) ? Number.parseFloat(text) : 0;
  if (value > 0 && value <= MAX_SECONDS) return value;
  throw new InvalidArgumentError(`Expected seconds, above 0 and at most ${MAX_SECONDS}.`);
}

function mebibytes(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([mg])(?:i?b)?)?$/i.exec(text) ?? [];
  const value = Math.floor(Number(amount) * (unit?.toLowerCase() === "g" ? 1024 : 1));
  if (value >= 1 && Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError("Expected mebibytes, or a size such as 512M or 4G.");
}

export function nonEmpty(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("It must not be empty.");
  return text;
}

function append(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, nonEmpty(text)];
}

/** Collects `NAME=VALUE` pairs. A bare `NAME` is allowed where there is an `implied` value. */
function assignments(implied?: string) {
  return (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, name, value = implied] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/.exec(text) ?? [];
    if (name === undefined || value === undefined || (value === "" && implied === undefined)) {
      throw new InvalidArgumentError(`Expected ${implied === undefined ? "" : "NAME or "}NAME=VALUE.`);
    }
    return { ...earlier, [name]: value };
  };
}

export function addSharedFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the design:")
    .option("--top <module>", "the top module (default: found by itself)", nonEmpty)
    .option("-D, --define <name[=value]>", "define a macro", assignments("1"))
    .option("-I, --include <folder>", "look here for included files", append)
    .option("-P, --parameter <name=value>", "set a parameter of the top module", assignments())
    .option("-f, --file-list <file>", "read sources and options from a file list", append)
    .option("--reset <expression>", "assume this in the first cycle, such as '!rst_n'", nonEmpty)
    .option("--task <name>", "run one task of a .sby project (default: all)", nonEmpty)
    .option("--yosys <path>", "run this Yosys in place of the packaged one", nonEmpty)
    .optionsGroup("Running:")
    .option("--timeout <seconds>", "wall-clock limit for the whole run", seconds)
    .option("--memory <size>", "memory limit, in mebibytes or as 512M or 4G", mebibytes)
    .option("--depth <steps>", "look only for traces of at most this many steps", wholeNumber(1))
    .option("--jobs <count>", "worker threads (default: one for each core)", wholeNumber(1, MAX_JOBS))
    .option("--engine <names>", "only these, with commas: simulation, bmc, induction, ic3", nonEmpty)
    .option("--seed <number>", "seed for random choices", wholeNumber(0, 2 ** 32 - 1))
    .optionsGroup("Output:")
    .option("--out <folder>", "where evidence goes (default: wireproof-out)", nonEmpty)
    .option("--json", "print one JSON object in place of text")
    .option("--html [file.html]", "write a report with waveforms (default: report.html beside the evidence)")
    .option("--junit <file>", "write JUnit XML", nonEmpty);
}

/** Keeps `--html design.sv` from naming the report: the next word does so only if it ends in `.html`. */
export function separateBareHtml(args: readonly string[]): string[] {
  return args.map((arg, at) => (arg === "--html" && !/\.html?$/i.test(args[at + 1] ?? "") ? "--html=" : arg));
}

export function optionsFrom(flags: SharedFlags): CheckOptions {
  const { define, include, parameter, fileList, html, json: _json, ...same } = flags;
  return {
    ...same,
    defines: define,
    includeDirectories: include,
    parameters: parameter,
    fileLists: fileList,
    html: html === "" ? true : html,
  };
}
