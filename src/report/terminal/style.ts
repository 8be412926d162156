export interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

export type Environment = Readonly<Record<string, string | undefined>>;

const CODES = { good: "32", bad: "1;31", open: "33", bold: "1", faint: "2", mark: "36" } as const;

export type Paint = (style: keyof typeof CODES, text: string) => string;

export const plain: Paint = (_style, text) => text;

/** Whether a line of `stream` can be drawn again. */
export function isInteractive(stream: Stream, environment: Environment): boolean {
  return stream.isTTY === true && environment.TERM !== "dumb";
}

/** Colours on a terminal. `NO_COLOR` turns them off, and `FORCE_COLOR` turns them on for a pipe. */
export function paintFor(stream: Stream, environment: Environment): Paint {
  const { NO_COLOR, FORCE_COLOR } = environment;
  const wanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isInteractive(stream, environment);
  if (NO_COLOR || !wanted) return plain;
  return (style, text) => (text === "" ? "" : `\x1b[${CODES[style]}m${text}\x1b[0m`);
}
