/** Checks a saved trace by replaying it on the design as it is read now. */
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { InputError, type Warning } from "../../core/diagnostic.js";
import type { Witness } from "../../core/result.js";
import type { Design, Property } from "../../core/system.js";
import { witnessFlaw } from "../../core/trace.js";
import { readAigerWitness } from "../../formats/aiger/witness.js";
import { readBtor2Witness } from "../../formats/btor2/witness.js";
import { plainBytes } from "../../formats/scanner.js";
import { VcdReader } from "../../formats/vcd/read.js";
import { traceFor } from "../../formats/witness.js";
import { readBytes } from "../read.js";
import { parseTraceComment, parseTraceFile, type TraceFile, traceOn } from "./trace-file.js";
import { compareWaveform } from "./waveform.js";

/** Reads the design that an origin names; the origin is undefined when the evidence has none. */
export type Loader = (origin: unknown) => Promise<Design>;

export interface Rechecked {
  readonly witnesses: readonly Witness[];
  readonly warnings: readonly Warning[];
}

function validated(witness: Witness, file: string): Witness {
  const { design, property, trace } = witness;
  const flaw = witnessFlaw(design.system, property, trace);
  if (flaw === undefined) return witness;
  const cause = "it is damaged, or is for another design or an earlier version of this one";
  throw new InputError(`the trace does not hold on these sources: ${flaw}; ${cause}`, { file });
}

/** An example is a witness of the cover that its attempt passes. */
function exampleCover({ name, source, example, trigger, attemptStart }: Property): Property | undefined {
  const target = example ?? trigger;
  return target && { kind: "cover", name, source, target, attemptStart };
}

async function savedWitness(saved: TraceFile, file: string, load: Loader): Promise<Witness> {
  const design = await load(saved.origin);
  const named = design.system.properties.find(({ name }) => name === saved.property);
  const property = named && saved.example ? exampleCover(named) : named;
  if (property === undefined) {
    const message = `the trace is for another design: ${design.system.name} has no property ${saved.property}`;
    throw new InputError(message, { file });
  }
  return validated({ design, property, trace: traceOn(design.system, saved, file) }, file);
}

async function recheckWaveform(bytes: Uint8Array, file: string, load: Loader): Promise<Rechecked> {
  const dump = new VcdReader(bytes, file);
  const witness = await savedWitness(parseTraceComment(dump.comments, file), file, load);
  const unknown = compareWaveform(dump, file, witness.design.system, witness.trace);
  const message = `${unknown.length} of the waveform's signals are not in the design, such as ${unknown[0]}`;
  return { witnesses: [witness], warnings: unknown.length > 0 ? [{ code: "unknown-signal", message }] : [] };
}

/** The standard formats have no place for an origin, so that comes from the trace file beside the witness. */
async function recheckWitness(bytes: Uint8Array, file: string, load: Loader): Promise<Witness[]> {
  const beside = `${file.slice(0, file.length - extname(file).length)}.trace`;
  const design = await load(
    existsSync(beside) ? parseTraceFile(await readBytes(beside), beside).origin : undefined,
  );
  if (design.format === "verilog")
    throw new InputError("a witness is for an AIGER or BTOR2 file, not Verilog", { file });
  const read = design.format === "aiger" ? readAigerWitness : readBtor2Witness;
  return read(bytes, file, design).flatMap(({ properties, run }) =>
    properties.map((property) =>
      validated(
        { design, property, trace: traceFor(design.system, property, run, design.declaredInputs) },
        file,
      ),
    ),
  );
}

/** Takes a waveform, a trace file or a witness, and tells them apart by how they begin. */
export async function recheckTrace(file: string, load: Loader): Promise<Rechecked> {
  const bytes = await readBytes(file);
  const start = plainBytes(bytes.subarray(0, 256)).toString().trimStart();
  if (start.startsWith("$")) return recheckWaveform(bytes, file, load);
  if (start.startsWith("{"))
    return { witnesses: [await savedWitness(parseTraceFile(bytes, file), file, load)], warnings: [] };
  if (/^([012]\s|c\s|sat\s|;)/.test(start))
    return { witnesses: await recheckWitness(bytes, file, load), warnings: [] };
  const kinds = "a certificate (.cert), a waveform (.vcd), a trace (.trace) or a witness (.aiw, .wit)";
  throw new InputError(`this file is not evidence; recheck takes ${kinds}`, { file });
}
