import { basename, extname, resolve } from "node:path";
import type { ProgressEvent } from "../core/result.js";
import type { Design, ReadOptions } from "../core/system.js";
import { compile } from "./compile.js";
import { readFileLists } from "./file-list.js";
import { withoutSimulationCode } from "./prepare/pragmas.js";
import { Preprocessor, readSource } from "./source/preprocess.js";
import type { Token } from "./source/token.js";
import { YosysSession } from "./yosys/session.js";

export interface VerilogOptions extends ReadOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (event: ProgressEvent) => void;
  /** A Yosys that is shared between reads, and stays open. */
  readonly session?: YosysSession;
}

/** The tokens of the library files whose modules are named in `tokens`, or in those files, but not defined. */
function libraryTokens(
  tokens: readonly Token[],
  libraries: readonly string[],
  preprocessor: Preprocessor,
): Token[] {
  const offered = new Map(libraries.toReversed().map((file) => [basename(file, extname(file)), file]));
  const texts = [tokens];
  for (const text of offered.size === 0 ? [] : texts) {
    for (const [place, token] of text.entries())
      if (token.text === "module") offered.delete(text[place + 1]?.text);
    for (const { text: name } of text) {
      const file = offered.get(name);
      if (offered.delete(name)) texts.push(preprocessor.file(file as string));
    }
  }
  return texts.slice(1).flat();
}

/** Reads Verilog and SystemVerilog files as one design. Bad input is an `InputError`. */
export async function readVerilog(files: readonly string[], options: VerilogOptions = {}): Promise<Design> {
  options.onProgress?.({ type: "phase", message: "reading the design" });
  const list = readFileLists(options.fileLists ?? [], options.directory);
  const includeDirectories = [...(options.includeDirectories ?? []), ...list.includeDirectories];
  const defines = { ...list.defines, ...options.defines };
  const read = (path: string): string | undefined => withoutSimulationCode(readSource(path));
  const preprocessor = new Preprocessor({ defines, includeDirectories, read });
  const sources = [...new Map([...list.sources, ...files].map((file) => [resolve(file), file])).values()];
  const tokens = sources.flatMap((file) => preprocessor.file(file));
  const session = options.session ?? new YosysSession(options);
  try {
    const design = await compile([...tokens, ...libraryTokens(tokens, list.libraries, preprocessor)], {
      file: sources[0] ?? list.lists[0],
      top: options.top ?? list.top,
      parameters: options.parameters,
      reset: options.reset,
      data: { directories: [...includeDirectories, options.directory ?? "."], read: readSource },
      signal: options.signal,
      session,
    });
    const compiled = [...sources, ...list.libraries.filter((file) => preprocessor.files.includes(file))];
    return {
      ...design,
      files: [...preprocessor.files, ...list.lists, ...design.files],
      sources: { files: compiled, defines, includeDirectories, parameters: options.parameters },
    };
  } finally {
    if (session !== options.session) await session.close();
  }
}
