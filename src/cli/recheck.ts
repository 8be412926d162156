import type { Command } from "commander";
import { recheck } from "../index.js";
import { addSharedFlags, optionsFrom, type SharedFlags } from "./flags.js";
import { Session } from "./session.js";

export function addRecheck(program: Command): void {
  const command = program
    .command("recheck")
    .description("check saved evidence against the sources again, without a search")
    .argument("<evidence>", "a certificate, waveform or witness that check wrote");
  addSharedFlags(command).action(async (evidence: string, flags: SharedFlags) => {
    const session = new Session(flags);
    session.finish(await recheck(evidence, session.attach(optionsFrom(flags))));
  });
}
