/** Finds the files that `$readmemh` and `$readmemb` may ask for, since Yosys sees no disk. */
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import type { Edits } from "./edits.js";

export interface DataSource {
  readonly directories: readonly string[];
  read(path: string): string | undefined;
}

/** By the name that Yosys will ask for. */
export type DataFiles = Map<string, { readonly path: string; readonly text: string }>;

const PLAIN_PATH = /^\w[\w.-]*(?:\/\w[\w.-]*)*$/;

/** A name often comes through a parameter, so every string that names a file counts. */
export function collectDataFiles(edits: Edits, source: DataSource): DataFiles {
  const { tokens } = edits;
  const found: DataFiles = new Map();
  if (!tokens.some(({ text }) => text.startsWith("$readmem"))) return found;
  for (const [place, token] of tokens.entries()) {
    if (token.kind !== "string" || edits.isRemoved(place)) continue;
    const name = token.text.slice(1, -1);
    const folders = [dirname(token.file), ...source.directories];
    for (const path of isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))) {
      let text: string | undefined;
      try {
        text = source.read(path);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      if (text === undefined) continue;
      const plain = PLAIN_PATH.test(name) && !/^(?:design\.sv|share|tmp)(?:\/|$)/.test(name);
      const clash = (found.get(name)?.text ?? text) !== text;
      const alias = plain && !clash ? name : `wireproof_data_${found.size}`;
      if (alias !== name) edits.replace(place, place + 1, `"${alias}"`);
      found.set(alias, { path, text });
      break;
    }
  }
  return found;
}
