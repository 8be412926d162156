import type { Report } from "../core/result.js";
import type { CheckOptions } from "./options.js";

/** Proves or refutes everything that `files` state. Errors are part of the report; it never rejects. */
export async function check(_files: readonly string[], _options: CheckOptions = {}): Promise<Report> {
  throw new Error("the engines are not connected yet");
}
