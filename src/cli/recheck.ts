import type { Command } from "commander";
import { recheck } from "../index.js";
import { addSharedFlags, optionsFrom, type SharedFlags } from "./flags.js";
import { Session } from "./session.js";

/** A script may pass the same flags to both commands, though these have no effect here. */
const RECORDED = ["top", "define", "include", "parameter", "fileList", "reset", "task"] as const;
const SEARCH = ["memory", "depth", "jobs", "engine", "seed"] as const;
const IGNORED = {
  code: "ignored-option",
  message:
    "evidence records how its design was read, so --top, -D, -I, -P, -f, --reset and --task are ignored",
};

export function addRecheck(program: Command): void {
  const command = program
    .command("recheck")
    .description("check saved evidence against the sources again, without a search")
    .argument("<evidence>", "a certificate, waveform or witness that check wrote")
    .argument("[sources...]", "files to read in place of those that the evidence records");
  addSharedFlags(command).action(async (evidence: string, sources: string[], flags: SharedFlags) => {
    const session = new Session(flags);
    const report = await recheck(evidence, { ...session.attach(optionsFrom(flags)), sources });
    const ignored = RECORDED.some((flag) => flags[flag] !== undefined) ? [IGNORED] : [];
    session.finish({ ...report, warnings: [...report.warnings, ...ignored] });
  });
  for (const option of command.options) {
    option.hideHelp([...RECORDED, ...SEARCH].some((flag) => flag === option.attributeName()));
  }
}
