/** Where evidence comes from, and where it goes. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import type { ReadOptions } from "../../core/system.js";

export const DEFAULT_OUT = "wireproof-out";
const MAX_NAME_LENGTH = 120;

/**
 * How to read the sources again. Plain JSON, with absolute paths. It never names a program to run, so `yosys`
 * is left out.
 */
export interface Origin {
  readonly files: readonly string[];
  readonly options: Omit<ReadOptions, "yosys">;
  /** The folder that the evidence was written to. It lets sources and evidence move together. */
  readonly out: string;
}

/** Copies only what belongs in an origin, and passes each path through `locate`. */
function relocated(files: readonly string[], options: ReadOptions, locate: (path: string) => string) {
  const { top, defines, parameters, reset, task, includeDirectories, fileLists, directory } = options;
  return {
    files: files.map(locate),
    options: {
      top,
      defines,
      parameters,
      reset,
      task,
      includeDirectories: includeDirectories?.map(locate),
      fileLists: fileLists?.map(locate),
      directory: fileLists?.length ? locate(directory ?? ".") : undefined,
    },
  };
}

export function originOf(files: readonly string[], options: ReadOptions & { readonly out?: string }): Origin {
  const origin = {
    ...relocated(files, options, (path) => resolve(path)),
    out: resolve(options.out ?? DEFAULT_OUT),
  };
  return JSON.parse(JSON.stringify(origin));
}

function isStringList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function isOrigin(value: unknown): value is Origin {
  const { files, options, out } = (value ?? {}) as Partial<Origin>;
  if (typeof options !== "object" || options === null) return false;
  const {
    top = "",
    reset = "",
    task = "",
    directory = "",
    includeDirectories = [],
    fileLists = [],
  } = options;
  const tables = [options.defines, options.parameters].map((table) => Object.values(table ?? {}));
  return [files, includeDirectories, fileLists, [out, top, reset, task, directory], ...tables].every(
    isStringList,
  );
}

/**
 * The sources that the evidence at `path` names. They are looked for first where they would be had they moved
 * with the evidence, as in a second checkout, and then where they were. `replacements` stand in for its files and
 * file lists.
 */
export function locateSources(
  origin: unknown,
  path: string,
  replacements: readonly string[] = [],
): Omit<Origin, "out"> {
  if (!isOrigin(origin))
    throw new InputError("the evidence is damaged: it does not name its sources", { file: path });
  const moved = relocated(origin.files, origin.options, (source) =>
    resolve(dirname(path), relative(origin.out, source)),
  );
  const unmoved = relocated(origin.files, origin.options, (source) => source);
  if (replacements.length > 0) return { files: replacements, options: { ...unmoved.options, fileLists: [] } };
  const missingFrom = ({ files, options }: typeof moved): string | undefined =>
    [...files, ...(options.fileLists ?? [])].find((file) => !existsSync(file));
  if (missingFrom(moved) === undefined) return moved;
  const missing = missingFrom(unmoved);
  if (missing === undefined) return unmoved;
  throw new InputError(
    `the evidence is for ${missing}, which is not there; give the sources after the evidence`,
    { file: path },
  );
}

/**
 * The file in `out` for the property `name`. A name that is not safe as it stands, on any common file system,
 * is simplified and gets a hash, so that different names never share a file. `extension` is added as it is
 * when it begins with punctuation, else after a dot.
 */
export function evidencePath(out: string, name: string, extension: string): string {
  const simple = name
    .replace(/[^\w.-]+/g, "_")
    .slice(-MAX_NAME_LENGTH)
    .replace(/^[.-]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");
  // A name that ends like a hash is hashed too, as it could otherwise be another name's file.
  const safe = simple === name && name === name.toLowerCase() && !/^$|-[\da-f]{10}$/.test(name);
  const stem = safe ? name : `${simple}-${createHash("sha256").update(name).digest("hex").slice(0, 10)}`;
  return join(out, stem + (/^[a-z]/i.test(extension) ? `.${extension}` : extension));
}
