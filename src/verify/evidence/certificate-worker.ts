/** The entry point of the thread that rechecks a certificate. It answers once for each step, up to a bad one. */
import { parentPort, workerData } from "node:worker_threads";
import { CertificateError, type Step } from "../../certify/certificate.js";
import { Checker } from "../../certify/checker.js";
import { LimitError } from "../../core/diagnostic.js";
import { type PackedSystem, unpackSystem } from "../../core/pack.js";
import { allowThreadsToEnd } from "../../engines/portfolio/threads.js";

export type StepVerdict =
  { readonly names: string[] } | { readonly flaw: string } | { readonly limit: string };

allowThreadsToEnd();
const answer = (verdict: StepVerdict): void => parentPort?.postMessage(verdict);
const { system, steps } = workerData as { system: PackedSystem; steps: string[] };
const checker = new Checker(unpackSystem(system));
try {
  for (const step of steps) answer({ names: checker.check(JSON.parse(step) as Step) });
} catch (error) {
  if (error instanceof CertificateError) answer({ flaw: error.message });
  else if (error instanceof LimitError) answer({ limit: error.message });
  else throw error;
}
