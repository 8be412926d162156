import type { Command } from "commander";
import { check, watch } from "../index.js";
import { addSharedFlags, optionsFrom, type SharedFlags } from "./flags.js";
import { Session } from "./session.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("prove or refute everything that the files state")
    .argument("[files...]", "Verilog or SystemVerilog sources, or one .sby, AIGER or BTOR2 file");
  addSharedFlags(command)
    .option("--watch", "check again whenever a file that was read changes")
    .action(async (files: string[], { watch: watching, ...flags }: SharedFlags & { watch?: boolean }) => {
      if (files.length === 0 && flags.fileList === undefined) {
        command.error("no files were given; try: wireproof check design.sv");
      }
      const session = new Session(flags);
      const options = session.attach(optionsFrom(flags));
      if (!watching) return session.finish(await check(files, options));
      await watch(files, {
        ...options,
        onReport: (report) => session.finishAndWait(report),
        onChange: (file) => session.restart(file),
      });
    });
}
