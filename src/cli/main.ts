#!/usr/bin/env node
import { runCommandLine } from "./program.js";

// A reader that has gone away, as in `wireproof ... | head`, is no fault of ours.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

void runCommandLine(process.argv.slice(2)).then(() => {
  // Exit at once rather than wait for worker threads to wind down, but only when the pipes have taken everything.
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
});
