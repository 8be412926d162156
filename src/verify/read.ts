import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import { InputError } from "../core/diagnostic.js";
import type { Design, ReadOptions } from "../core/system.js";
import { MAX_FILE_BYTES } from "../formats/scanner.js";
import type { RunOptions } from "./options.js";

type Kind = Design["format"] | "project";

const KINDS = new Map<string, Kind>([
  [".v", "verilog"],
  [".sv", "verilog"],
  [".vh", "verilog"],
  [".svh", "verilog"],
  [".sva", "verilog"],
  [".sby", "project"],
  [".aig", "aiger"],
  [".aag", "aiger"],
  [".btor", "btor2"],
  [".btor2", "btor2"],
]);

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a directory, not a file",
  EACCES: "permission to read the file is denied",
};

/** The bytes of a user's file. Failing to get them is an `InputError`. */
export async function readBytes(file: string): Promise<Buffer> {
  try {
    if ((await stat(file)).size <= MAX_FILE_BYTES) return await readFile(file);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(FILE_PROBLEMS[code] ?? `the file cannot be read: ${message}`, { file });
  }
  throw new InputError(`the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, { file });
}

function kindOf(file: string): Kind {
  const kind = KINDS.get(extname(file).toLowerCase());
  if (kind !== undefined) return kind;
  const known = [...KINDS.keys()].join(" ");
  throw new InputError(`the extension does not say what kind of file this is; use one of ${known}`, { file });
}

function hasVerilogOptions({ top, reset, defines, parameters }: ReadOptions): boolean {
  return top !== undefined || reset !== undefined || Object.keys({ ...defines, ...parameters }).length > 0;
}

async function readCircuit(file: string, kind: "aiger" | "btor2", options: ReadOptions): Promise<Design> {
  const [bytes, read] = await Promise.all([
    readBytes(file),
    kind === "aiger"
      ? import("../formats/aiger/read.js").then((module) => module.readAiger)
      : import("../formats/btor2/read.js").then((module) => module.readBtor2),
  ]);
  const design = read(bytes, file);
  if (!hasVerilogOptions(options)) return design;
  const message = `a top module, a reset, defines and parameters apply to Verilog only, so not to ${file}`;
  return { ...design, warnings: [...design.warnings, { code: "ignored-option", message }] };
}

/** Reads one design. The extension picks the reader, and only that reader is loaded. */
export async function readDesign(
  files: readonly string[],
  options: ReadOptions & RunOptions = {},
): Promise<Design> {
  const lists = options.fileLists ?? [];
  if (files.length + lists.length === 0) throw new InputError("no file was given");
  const kinds = files.map(kindOf);
  const whole = kinds.findIndex((kind) => kind !== "verilog");
  const [file, kind] = [files[whole], kinds[whole] ?? "verilog"];
  if (kind === "verilog") return (await import("../verilog/read.js")).readVerilog(files, options);
  if (files.length + lists.length > 1) {
    throw new InputError("this file is a whole design; check it in a run of its own", { file });
  }
  if (kind === "project") {
    return (await import("./project.js")).readProject(file, options);
  }
  return readCircuit(file, kind, options);
}
