/** The folder that SymbiYosys would copy a task's files into. Here nothing is copied: names lead to the originals. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, normalize, resolve } from "node:path";
import { InputError, type SourcePosition } from "../../core/diagnostic.js";
import { readSource } from "../source/preprocess.js";
import type { TaskConfig } from "./config.js";
import type { Line } from "./tasks.js";

/** How many folders above the project file may be where it is meant to be run from. */
const MAX_ANCESTORS = 4;

function expanded(path: string): string {
  return path
    .replace(/^~(?=\/)/, homedir())
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => process.env[bare ?? braced] ?? whole);
}

export class Workspace {
  /** The real files that were read. */
  readonly used = new Set<string>();
  private readonly paths = new Map<string, string>();
  private readonly inline: ReadonlyMap<string, readonly Line[]>;

  constructor(
    private readonly file: string,
    config: TaskConfig,
  ) {
    this.inline = new Map([...config.inline].map(([name, lines]) => [normalize(name), lines]));
    for (const line of config.files) {
      const entries = line.text.replace(/\s#.*/, "").trim().split(/\s+/);
      if (entries.length > 2)
        throw new InputError("a line of [files] is a path, or a new name and a path", line);
      const path = this.locate(expanded(entries[entries.length - 1]), line);
      const name = normalize(entries.length === 2 ? entries[0] : basename(path));
      const inside = statSync(path).isDirectory()
        ? readdirSync(path, { recursive: true, encoding: "utf8" })
        : undefined;
      if (inside === undefined) this.paths.set(name, path);
      // A folder that is given with a slash at its end is poured out.
      const target = entries.length === 1 && entries[0].endsWith("/") ? "." : name;
      for (const entry of inside?.sort() ?? []) this.paths.set(join(target, entry), join(path, entry));
    }
  }

  /** The names that a pattern with `*` stands for, or else the name itself. */
  matching(pattern: string): string[] {
    if (!pattern.includes("*")) return [normalize(pattern)];
    const shape = new RegExp(
      `^${normalize(pattern)
        .replace(/[.+?^${}()|[\]\\]/g, "\\$&")
        .replaceAll("*", "[^/]*")}$`,
    );
    const found = [...this.paths.keys(), ...this.inline.keys()].filter((name) => shape.test(name));
    return found.length > 0 ? found.sort() : [pattern];
  }

  /** The file on disk that a name stands for. */
  pathOf(name: string): string | undefined {
    if (isAbsolute(name)) return name;
    const plain = normalize(name);
    // The copies would be two folders below the project file.
    return plain.startsWith("..") ? join(dirname(this.file), "task", "src", plain) : this.paths.get(plain);
  }

  read(name: string): string | undefined {
    const lines = this.inline.get(normalize(name));
    if (lines !== undefined) return lines.map(({ text }) => `${text}\n`).join("");
    const path = this.pathOf(name);
    const text = path === undefined ? undefined : readSource(path);
    if (path !== undefined && text !== undefined) this.used.add(path);
    return text;
  }

  /** Where the user finds a place in one of these files. */
  original<Place extends Partial<SourcePosition>>(place: Place): Place {
    if (place.file === undefined) return place;
    const lines = this.inline.get(normalize(place.file));
    if (lines === undefined) return { ...place, file: this.pathOf(place.file) ?? place.file };
    return { ...place, file: this.file, line: (lines[(place.line ?? 1) - 1] ?? lines.at(-1))?.line };
  }

  private locate(path: string, line: Line): string {
    const folder = dirname(this.file);
    const above = Array.from({ length: MAX_ANCESTORS }, (_, count) => join(folder, "../".repeat(count + 1)));
    const places = isAbsolute(path) ? [path] : [folder, ".", ...above].map((base) => join(base, path));
    const found = places.find((place) => existsSync(place));
    if (found === undefined)
      throw new InputError(`there is no file ${path} (looked from ${resolve(folder)})`, line);
    return found;
  }
}
