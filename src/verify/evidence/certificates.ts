/** The certificate file: JSON lines, a header and then steps. `docs/certificates.md` describes it. */
import { appendFile, mkdir, writeFile } from "node:fs/promises";
import type { Step } from "../../certify/certificate.js";
import { writeFailure } from "../errors.js";
import { evidencePath, type Origin } from "./origin.js";

export const CERTIFICATE_FORMAT = "wireproof-certificate";
export const CERTIFICATE_VERSION = 1;

/** Grows as proofs come in, so that a run that is cut short leaves a whole certificate of what it proved. */
export class CertificateFile {
  private readonly path: string;
  private readonly written = new Set<string>();

  /** `steps` lists each step after those it builds on. */
  constructor(
    private readonly out: string,
    name: string,
    private readonly origin: Origin,
    private readonly steps: ReadonlyMap<string, Step>,
  ) {
    this.path = evidencePath(out, name, "cert");
  }

  /** Writes a step and all that it needs. Returns the file's path. */
  async add(id: string, engine: string): Promise<string> {
    const isNew = this.written.size === 0;
    const missing = new Set<string>();
    const pending = [id];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const step = this.steps.get(next) as Step;
      if (this.written.has(next)) continue;
      this.written.add(next);
      missing.add(next);
      if (step.kind !== "model")
        pending.push(step.parent, ...(step.kind === "invariant" ? step.assumes : []));
    }
    if (missing.size === 0) return this.path;
    const header = { format: CERTIFICATE_FORMAT, version: CERTIFICATE_VERSION, origin: this.origin };
    const steps = [...this.steps.values()].filter((step) => missing.has(step.id));
    const lines = [
      ...(isNew ? [header] : []),
      ...steps.map((step) => (step.id === id ? { ...step, engine } : step)),
    ];
    try {
      await mkdir(this.out, { recursive: true });
      await (isNew ? writeFile : appendFile)(
        this.path,
        lines.map((line) => `${JSON.stringify(line)}\n`).join(""),
      );
    } catch (error) {
      throw writeFailure(error, this.out);
    }
    return this.path;
  }
}
