import { existsSync, readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../core/diagnostic.js";
import { errorReport } from "../report/outcome.js";
import { addCheck } from "./check.js";
import { separateBareHtml } from "./flags.js";
import { addRecheck } from "./recheck.js";
import { addSat } from "./sat.js";
import { Session } from "./session.js";

const EXIT_CODES = `
Exit codes of check and recheck:
  0  everything is proved or covered
  1  something failed, or a cover is unreachable
  2  bad input or usage, or nothing to check
  3  nothing failed, but something is unknown
  4  internal error`;

function program(): Command {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const root = new Command("wireproof")
    .description("Proves the assertions of a hardware design, or shows the bug.")
    .version(version)
    .addHelpText("after", EXIT_CODES)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  addCheck(root);
  addRecheck(root);
  addSat(root);
  return root;
}

function usageError(error: CommanderError, [first]: readonly string[]): InputError {
  if (error.code === "commander.help") return new InputError("no command was given");
  const forgotCheck = error.code === "commander.unknownCommand" && existsSync(first);
  if (forgotCheck) return new InputError(`unknown command '${first}'; try: wireproof check ${first}`);
  return new InputError(error.message.replace(/^error: /, "").replace("\n(Did you", " (did you"));
}

/** Runs the command that `args` name, and sets the exit code of the process. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  try {
    await program().parseAsync(separateBareHtml(args), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const session = new Session({ json: args.includes("--json") });
    session.finish(errorReport(error instanceof CommanderError ? usageError(error, args) : error));
  }
}
