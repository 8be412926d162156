/** Makes sense of what Yosys prints. */
import { stripVTControlCharacters } from "node:util";
import type { YosysReply } from "./child.js";

/** The one file that Yosys is given. */
export const DESIGN_FILE = "design.sv";

/** `line` counts in that file. */
export interface Message {
  readonly text: string;
  readonly line?: number;
}

export interface Answer {
  /** The text that `write_json` wrote. */
  readonly json?: string;
  readonly errors: readonly Message[];
  /** The nets that no declaration made; `text` is the name. */
  readonly implicitNets: readonly Message[];
}

const LOCATED_ERROR = /^(?:ERROR: )?design\.sv:(\d+)[\d:.-]*: (?:fatal )?(?:error|ERROR): (.*)$/gm;
const IMPLICIT_NET =
  /^design\.sv:(\d+)[\d:.-]*: (?:warning: implicit net '(.*)' created|Warning: Identifier `\\?(.*)' is implicitly declared)/gm;

function tidy(text: string): string {
  return text
    .replace(/`\\?([^`'\s]*)'/g, "'$1'")
    .replace(/ (?:at|in) design\.sv:[\d.:-]+/g, "")
    .replace(/[.!]$| \[-[\w=-]+\]$/, "");
}

export function readReply({ status, output, errors }: YosysReply): Answer {
  // The netlist comes with the log, because the packaged Yosys takes quadratic time to write a file.
  const start = status === "done" ? output.search(/\{\r?\n {2}"creator":/) : -1;
  const json = start < 0 ? undefined : output.slice(start, output.lastIndexOf("\n}") + 2);
  const log = stripVTControlCharacters(`${start < 0 ? output : output.slice(0, start)}\n${errors}`);
  const found: Message[] = [...log.matchAll(LOCATED_ERROR)].map(([, line, text]) => ({
    text: tidy(text),
    line: Number(line),
  }));
  if (json === undefined && found.length === 0) {
    const text =
      /(?:: error|ERROR): (.*)/.exec(log)?.[1] ?? `Yosys stopped: ${log.trim().split("\n").at(-1)}`;
    const line = /design\.sv:(\d+)/.exec(text)?.[1];
    found.push({ text: tidy(text), line: line === undefined ? undefined : Number(line) });
  }
  const implicitNets = [...log.matchAll(IMPLICIT_NET)].map(([, line, modern, classic]) => ({
    text: modern ?? classic,
    line: Number(line),
  }));
  return { json, errors: found, implicitNets };
}
