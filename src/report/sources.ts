import { readFileSync, statSync } from "node:fs";
import type { SourcePosition } from "../core/diagnostic.js";
import { plainBytes } from "../formats/scanner.js";
import { printable } from "./text.js";

const MAX_BYTES = 4 << 20;
const MAX_STATEMENT_LINES = 5;
const TAB_STOP = 4;

function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_tab, at: number) => {
    const width = TAB_STOP - ((at + added) % TAB_STOP);
    added += width - 1;
    return " ".repeat(width);
  });
}

function readLines(file: string): string[] {
  try {
    const status = statSync(file);
    if (!status.isFile() || status.size > MAX_BYTES || file.endsWith(".aig")) return [];
    const bytes = plainBytes(readFileSync(file));
    return bytes.includes(0)
      ? []
      : new TextDecoder()
          .decode(bytes)
          .trimEnd()
          .split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

/** Users' files, for quoting. One that is missing, binary or huge has no lines: a report does without it. */
export class Sources {
  private readonly files = new Map<string, readonly string[]>();

  /** Lines `first` to `last`, counted from 1, as printable text. */
  lines(file: string, first = 1, last = Number.POSITIVE_INFINITY): string[] {
    const lines = this.files.get(file) ?? readLines(file);
    this.files.set(file, lines);
    return first < 1 ? [] : lines.slice(first - 1, last).map((line) => printable(expandTabs(line)));
  }

  /** The line at `source`, and in Verilog the following ones up to the end of the statement. */
  statement(source: SourcePosition | null | undefined): string[] {
    if (!source) return [];
    const lines = this.lines(source.file, source.line, source.line + MAX_STATEMENT_LINES - 1);
    if (!/\.s?v[aih]?$/i.test(source.file) || /^\s*`/.test(lines[0] ?? "")) return lines.slice(0, 1);
    return lines.slice(0, Math.max(1, lines.findIndex((line) => line.includes(";")) + 1));
  }
}
