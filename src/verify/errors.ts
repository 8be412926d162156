import { InputError } from "../core/diagnostic.js";
import type { ReportedError } from "../core/result.js";

/** How a job reports what it caught. Anything but an `InputError` is Wireproof's own fault. */
export function reportedError(error: unknown): ReportedError {
  if (error instanceof InputError)
    return { message: error.message, file: error.file ?? null, line: error.line ?? null };
  return {
    message: error instanceof Error ? error.message : String(error),
    file: null,
    line: null,
    internal: true,
  };
}

/** What to throw when writing evidence to `out` has failed. Only a refusal by the system is the user's to mend. */
export function writeFailure(error: unknown, out: string): unknown {
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  return new InputError(`evidence cannot be written here (${code}); choose another folder with --out`, {
    file: out,
  });
}
