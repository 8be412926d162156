/** Reads a certificate file and has the checker follow it, on a thread of its own so that it can be stopped. */
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { InputError, LimitError } from "../../core/diagnostic.js";
import { packSystem } from "../../core/pack.js";
import type { Result } from "../../core/result.js";
import type { Design } from "../../core/system.js";
import { plainBytes } from "../../formats/scanner.js";
import type { RunOptions } from "../options.js";
import { readBytes } from "../read.js";
import type { StepVerdict } from "./certificate-worker.js";
import { CERTIFICATE_FORMAT, CERTIFICATE_VERSION } from "./certificates.js";

const MAX_DEPTH = 1 << 20;

interface Line {
  readonly line: number;
  readonly text: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

const isText = (value: unknown): value is string => typeof value === "string";
const isCount = (value: unknown): boolean => typeof value === "number" && (value | 0) === value && value >= 0;
const listOf =
  (fits: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(fits);
const isDepth = (value: unknown): boolean => isCount(value) && Number(value) <= MAX_DEPTH;
const isPairs = (value: unknown): boolean => listOf(isCount)(value) && (value as unknown[]).length % 2 === 0;

/** By kind, what each field must be like. */
type Shapes = Readonly<Record<string, Readonly<Record<string, (value: unknown) => boolean>>>>;

function hasShape(shapes: Shapes, value: unknown): boolean {
  const fields = (value ?? {}) as Line["fields"];
  const { kind } = fields;
  if (!isText(kind) || !Object.hasOwn(shapes, kind)) return false;
  return Object.entries(shapes[kind]).every(([name, fits]) => fits(fields[name]));
}

const isTwoCounts = (value: unknown): boolean => isPairs(value) && (value as unknown[]).length === 2;
const REDUCTIONS: Shapes = {
  cone: { properties: listOf(isText) },
  loop: {},
  rounds: { limit: isCount },
  unroll: { depth: isDepth },
  abstract: {
    memoryBits: isCount,
    operatorBits: isCount,
    exact: listOf(isCount),
    fixed: listOf(isTwoCounts),
    prophecies: listOf(listOf(isTwoCounts)),
  },
};
const STEPS: Shapes = {
  model: { id: isText, reductions: listOf((item) => hasShape(REDUCTIONS, item)) },
  merge: { id: isText, parent: isText, depth: isDepth, gates: isPairs, pairs: isPairs },
  invariant: {
    id: isText,
    parent: isText,
    depth: isDepth,
    gates: isPairs,
    clauses: listOf(listOf(isCount)),
    proves: listOf(isCount),
    assumes: listOf(isText),
  },
};

async function readCertificate(file: string): Promise<{ origin: unknown; steps: Line[] }> {
  const texts = new TextDecoder().decode(plainBytes(await readBytes(file))).split(/\r\n?|\n/);
  const lines: Line[] = [];
  for (const [place, text] of texts.entries()) {
    try {
      if (text.trim() !== "") lines.push({ line: place + 1, text, fields: JSON.parse(text) ?? {} });
    } catch {
      throw new InputError("the certificate is damaged: this line is not JSON", { file, line: place + 1 });
    }
  }
  const [header, ...steps] = lines;
  if (header?.fields.format !== CERTIFICATE_FORMAT)
    throw new InputError("this is not a certificate", { file });
  const { version } = header.fields;
  if (version !== CERTIFICATE_VERSION) {
    const message =
      typeof version === "number" && version > CERTIFICATE_VERSION
        ? `the certificate has version ${version}, which needs a later Wireproof`
        : "the certificate is damaged: it has no valid version";
    throw new InputError(message, { file, line: header.line });
  }
  const damaged = steps.find(({ fields }) => !hasShape(STEPS, fields));
  if (damaged !== undefined) {
    throw new InputError("the certificate is damaged: this line is not a step", { file, line: damaged.line });
  }
  return { origin: header.fields.origin ?? null, steps };
}

/** The verdicts that a certificate shows, in the design's order. One that does not hold is an `InputError`. */
export async function recheckCertificate(
  file: string,
  load: (origin: unknown) => Promise<Design>,
  { signal }: RunOptions,
): Promise<Result[]> {
  const started = performance.now();
  const { origin, steps } = await readCertificate(file);
  const { system } = await load(origin);
  // Steps cross as text, since copying objects recurses on their depth.
  const workerData = { system: packSystem(system), steps: steps.map(({ text }) => text) };
  // The same path leads to the built worker from `src/` and from `dist/`.
  const entry = new URL("../../../dist/verify/evidence/certificate-worker.js", import.meta.url);
  const worker = new Worker(entry, { workerData, execArgv: [] });
  const verdicts = on(worker, "message", { signal });
  const shown = new Map<string, Pick<Result, "engine" | "seconds">>();
  try {
    for (const { line, fields } of steps) {
      const verdict: StepVerdict = (await verdicts.next()).value[0];
      if ("limit" in verdict) throw new LimitError(verdict.limit);
      if ("flaw" in verdict) {
        throw new InputError(`the certificate does not hold for these sources: ${verdict.flaw}`, {
          file,
          line,
        });
      }
      const engine = typeof fields.engine === "string" ? fields.engine : "certificate";
      for (const name of verdict.names)
        shown.set(name, { engine, seconds: Math.round(performance.now() - started) / 1000 });
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    throw new LimitError("the checker ran out of memory");
  } finally {
    void worker.terminate();
  }
  if (shown.size === 0) throw new InputError("the certificate proves nothing", { file });
  return system.properties.flatMap(({ name, kind, source = null }): Result[] => {
    const how = shown.get(name);
    const verdict = kind === "assert" ? "proved" : "unreachable";
    return how === undefined ? [] : [{ name, verdict, checked: true, ...how, source, evidence: file }];
  });
}
