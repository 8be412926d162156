/** The job behind `sat`: the kernel on a DIMACS file. */
import { open } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { setImmediate as pause } from "node:timers/promises";
import { InputError, LimitError } from "../core/diagnostic.js";
import { readDimacs } from "../formats/dimacs.js";
import { LratWriter } from "../formats/lrat.js";
import { Solver } from "../solvers/sat/solver.js";
import { stopReason, withinLimits } from "./limits.js";
import type { RunOptions } from "./options.js";
import { readBytes } from "./read.js";

const TICKS_PER_TURN = 1 << 22;

export interface SatOptions extends Omit<RunOptions, "onProgress"> {
  readonly seed?: number;
  /** A file to write the LRAT proof to. */
  readonly lrat?: string;
}

export interface SatResult {
  readonly answer: "satisfiable" | "unsatisfiable" | "unknown";
  /** Each variable in order, negated if it is false. It has been checked against every clause. */
  readonly model?: readonly number[];
  /** Why the answer is unknown. */
  readonly reason?: string;
}

function* clausesOf(terminated: Int32Array): Generator<Int32Array> {
  for (let start = 0, end = 0; start < terminated.length; start = end + 1) {
    end = terminated.indexOf(0, start);
    yield terminated.subarray(start, end);
  }
}

function openProof(file: string): ReturnType<typeof open> {
  return open(file, "w").catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`the proof cannot be written here (${code})`, { file });
  });
}

async function decide(file: string, { seed, lrat }: SatOptions, signal: AbortSignal): Promise<SatResult> {
  const { variables, clauses } = readDimacs(
    await (file === "-" ? buffer(process.stdin) : readBytes(file)),
    file,
  );
  const literals = clauses.map((literal) => (literal < 0 ? 1 - 2 * literal : 2 * literal));
  const solver = new Solver({ seed, proof: lrat !== undefined });
  solver.variables = literals.reduce((highest, literal) => Math.max(highest, literal >> 1), 0) + 1;
  let given = 0;
  for (const clause of clausesOf(literals)) {
    solver.addClause(clause);
    given++;
  }
  const writer = new LratWriter(given);
  const proof = lrat === undefined ? undefined : await openProof(lrat);
  try {
    for (
      let answer = solver.solve([], { budget: TICKS_PER_TURN });
      ;
      answer = solver.resume(TICKS_PER_TURN)
    ) {
      await proof?.appendFile(writer.text(solver.takeProof()));
      if (answer === "unsat") return { answer: "unsatisfiable" };
      if (answer === "sat") break;
      await pause();
      if (signal.aborted) return { answer: "unknown", reason: stopReason(signal) };
    }
  } finally {
    await proof?.close();
  }
  for (const clause of clausesOf(literals)) {
    if (!clause.some((literal) => solver.isTrue(literal)))
      throw new Error("the solver's model breaks a clause");
  }
  const model = Array.from({ length: variables }, (_, place) =>
    solver.isTrue(2 * place + 2) ? place + 1 : -place - 1,
  );
  return { answer: "satisfiable", model };
}

/** `file` may be `-` for standard input. */
export function sat(file: string, options: SatOptions): Promise<SatResult> {
  return withinLimits(options, (signal) => decide(file, options, signal)).catch((error) => {
    if (error instanceof LimitError) return { answer: "unknown", reason: error.message };
    throw error;
  });
}
