import type { Command } from "commander";
import { type SatOptions, type SatResult, sat } from "../index.js";
import { nonEmpty, seconds, wholeNumber } from "./flags.js";

const EXIT_CODES = { satisfiable: 10, unsatisfiable: 20, unknown: 0 };
const LITERALS_PER_LINE = 12;

/** The SAT competition's output. */
function competitionText({ answer, model, reason }: SatResult, withModel: boolean): string {
  const lines = [...(reason === undefined ? [] : [`c ${reason}`]), `s ${answer.toUpperCase()}`];
  const values = model === undefined || !withModel ? [] : [...model, 0];
  for (let first = 0; first < values.length; first += LITERALS_PER_LINE) {
    lines.push(`v ${values.slice(first, first + LITERALS_PER_LINE).join(" ")}`);
  }
  return `${lines.join("\n")}\n`;
}

export function addSat(program: Command): void {
  program
    .command("sat")
    .description("decide a DIMACS formula; exits 10 if it is satisfiable, 20 if not, 0 if unknown")
    .argument("[file]", "the formula; standard input if absent or -", "-")
    .argument("[proof]", "write an LRAT proof here")
    .option("--lrat <file>", "the same as the proof argument", nonEmpty)
    .option("-t, --timeout <seconds>", "wall-clock limit", seconds)
    .option("--seed <number>", "seed for random choices", wholeNumber(0, 2 ** 32 - 1))
    .option("-n, --no-model", "do not print the satisfying assignment")
    .option("-q, --quiet", "accepted for scripts; nothing else is printed anyway")
    .action(async (file: string, proof: string | undefined, flags: SatOptions & { model: boolean }) => {
      const result = await sat(file, { timeout: flags.timeout, seed: flags.seed, lrat: flags.lrat ?? proof });
      process.stdout.write(competitionText(result, flags.model));
      process.exitCode = EXIT_CODES[result.answer];
    });
}
