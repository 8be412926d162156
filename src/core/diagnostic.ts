/** A place in a user's file. Lines and columns count from 1. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export interface Warning {
  /** Stable and machine-readable, such as `vacuous`. */
  readonly code: string;
  readonly message: string;
  readonly source?: SourcePosition;
}

/** Bad input or usage (exit code 2). The message leaves out the position, which reports add. */
export class InputError extends Error {
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(message: string, position: Partial<SourcePosition> = {}) {
    super(message);
    this.name = "InputError";
    this.file = position.file;
    this.line = position.line;
    this.column = position.column;
  }
}

/** Work was given up at a size or memory limit. It makes verdicts `unknown`, with the message as reason. */
export class LimitError extends Error {}
