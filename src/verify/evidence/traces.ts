/** Saves a trace in every form that suits its design. */
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Witness } from "../../core/result.js";
import { writeAigerWitness } from "../../formats/aiger/witness.js";
import { writeBtor2Witness } from "../../formats/btor2/witness.js";
import { writeFailure } from "../errors.js";
import { evidencePath, type Origin } from "./origin.js";
import { traceComment, traceText } from "./trace-file.js";
import { waveform } from "./waveform.js";

/** Pieces are joined up to about this many characters a write. */
const CHUNK_LENGTH = 1 << 18;

export interface SavedTrace {
  /** The waveform. */
  readonly evidence: string;
  readonly witness?: string;
  readonly testbench?: string;
}

function* chunks(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** The file appears whole or not at all. */
async function save(out: string, path: string, pieces: Iterable<string>): Promise<string> {
  const partial = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.part`;
  try {
    await mkdir(out, { recursive: true });
    await writeFile(partial, chunks(pieces));
    await rename(partial, path);
    return path;
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw writeFailure(error, out);
  }
}

/**
 * Writes the waveform and the trace file of a replayed trace, and a witness or a testbench beside them.
 * `suffix` marks an example of an attempt that passes, which gets only the waveform.
 */
export async function saveTrace(
  witness: Witness,
  origin: Origin,
  out: string,
  suffix?: string,
): Promise<SavedTrace> {
  const { design, property, trace } = witness;
  const mark = suffix === undefined ? "." : `+${suffix.replace(/\W/g, "")}.`;
  const write = (extension: string, pieces: Iterable<string>): Promise<string> =>
    save(out, evidencePath(out, property.name, mark + extension), pieces);
  const text = traceText(witness, { ...origin, out: resolve(out) }, suffix !== undefined);
  const evidence = await write("vcd", waveform(design.system, trace, traceComment(text)));
  if (suffix !== undefined) return { evidence };
  await write("trace", [text]);
  switch (design.format) {
    case "aiger":
      return { evidence, witness: await write("aiw", writeAigerWitness(witness)) };
    case "btor2":
      return { evidence, witness: await write("wit", writeBtor2Witness(witness)) };
    case "verilog": {
      const { testbench } = await import("./testbench/testbench.js");
      const text =
        design.sources && testbench(witness, design.sources, evidencePath(out, property.name, "tb.sv"));
      return text === undefined ? { evidence } : { evidence, testbench: await write("tb.sv", text) };
    }
  }
}
