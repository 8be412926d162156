/** The `-f` file lists that simulators take. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { InputError, type SourcePosition } from "../core/diagnostic.js";
import { readSource } from "./source/preprocess.js";

export interface FileList {
  readonly sources: string[];
  /** Files of `-y` folders. One is read if the design names the module that it is called after. */
  readonly libraries: string[];
  readonly includeDirectories: string[];
  readonly defines: Record<string, string>;
  /** The lists themselves. */
  readonly lists: string[];
  top?: string;
}

interface Word extends SourcePosition {
  readonly text: string;
}

/** Flags that say nothing about the design. */
const IGNORED = /^(?:[-+](?:sv|sverilog|v2k|full64|timescale=.*|libext\+.*|systemverilogext\+.*|W.*))$/;
const MAX_NESTING = 50;

function wordsOf(file: string, from: SourcePosition | undefined): Word[] {
  const text = readSource(file);
  if (text === undefined) throw new InputError(`there is no file list ${file}`, from ?? { file });
  const lines = text
    .replace(/(?<=^|\s)\/\*.*?\*\//gs, (comment) => comment.replace(/[^\r\n]/g, ""))
    .split(/\r\n?|\n/);
  return lines.flatMap((content, index) => {
    const position = { file, line: index + 1 };
    const expand = (_: string, ...names: string[]): string => {
      const name = names.slice(0, 3).find((candidate) => candidate !== undefined) as string;
      const value = process.env[name];
      if (value === undefined) throw new InputError(`the environment variable ${name} is not set`, position);
      return value;
    };
    const words = content.replace(/(?:^|\s)(?:\/\/|#).*/, "").match(/(?:"[^"]*"|\S)+/g) ?? [];
    return words.map((word) => ({
      ...position,
      text: word.replace(/^"(.*)"$/, "$1").replace(/\$(?:(\w+)|\{(\w+)\}|\((\w+)\))/g, expand),
    }));
  });
}

export function splitDefinition(text: string): [name: string, value: string] {
  const equals = text.indexOf("=");
  return equals < 0 ? [text, "1"] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** A relative path starts from `directory`, or if nothing is there, from the list's own folder. */
export function readFileLists(files: readonly string[], directory = "."): FileList {
  const result: FileList = { sources: [], libraries: [], includeDirectories: [], defines: {}, lists: [] };
  const define = (text: string): void => {
    const [name, value] = splitDefinition(text);
    result.defines[name] = value;
  };
  const read = (file: string, base: string, outer: readonly string[], from?: SourcePosition): void => {
    if (outer.includes(resolve(file)) || outer.length > MAX_NESTING)
      throw new InputError(`the file list ${file} includes itself`, from);
    result.lists.push(file);
    const locate = (path: string): string => {
      if (isAbsolute(path)) return path;
      return (
        [join(base, path), join(dirname(file), path)].find((place) => existsSync(place)) ?? join(base, path)
      );
    };
    const words = wordsOf(file, from);
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      const { text, ...position } = word;
      const value = (attached = ""): string => {
        const found = attached || words.shift()?.text;
        if (found === undefined) throw new InputError(`${text} needs a value`, position);
        return found;
      };
      const existing = (path: string): string => {
        if (!existsSync(locate(path))) throw new InputError(`there is no file ${path}`, position);
        return locate(path);
      };
      const parts = text.split("+").slice(2).filter(Boolean);
      if (text.startsWith("+incdir+")) result.includeDirectories.push(...parts.map(locate));
      else if (text.startsWith("+define+")) parts.forEach(define);
      else if (text.startsWith("-I") || text === "-incdir")
        result.includeDirectories.push(locate(value(text === "-incdir" ? "" : text.slice(2))));
      else if (text.startsWith("-D")) define(value(text.slice(2)));
      else if (/^--?top(?:-module)?$/.test(text)) result.top = value();
      else if (text === "-v") result.sources.push(existing(value()));
      else if (text === "-y") result.libraries.push(...libraryFiles(existing(value())));
      else if (text === "-f" || text === "-F") {
        const list = locate(value());
        read(list, text === "-F" ? dirname(list) : base, [...outer, resolve(file)], position);
      } else if (!/^[-+]/.test(text)) result.sources.push(existing(text));
      else if (!IGNORED.test(text)) {
        throw new InputError(
          `${text} is not supported in a file list; use files, +incdir+, +define+, -f, -F, -v, -y and -top`,
          position,
        );
      }
    }
  };
  for (const file of files) read(file, directory, []);
  return result;
}

function libraryFiles(folder: string): string[] {
  const names = statSync(folder).isDirectory() ? readdirSync(folder).sort() : [];
  return names.filter((name) => /^\.s?v$/.test(extname(name))).map((name) => join(folder, name));
}
