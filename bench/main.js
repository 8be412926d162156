import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { runCorpus } from "./corpus.js";
import { runScaling, runStartup } from "./generated.js";
import { WIREPROOF } from "./process.js";
import { SUITES } from "./tools.js";

const GENERATED = { startup: runStartup, scaling: runScaling };
const NAMES = [...Object.keys(SUITES), ...Object.keys(GENERATED)];

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

async function run(suite, given) {
  if (!NAMES.includes(suite)) throw new Error(`there is no suite ${suite}; there are ${NAMES.join(", ")}`);
  if (!existsSync(WIREPROOF[1])) throw new Error("build Wireproof first, with npm run build");
  const timeout = given.timeout ?? (suite === "scaling" ? 30 : 10);
  const options = { ...given, timeout, flags: given.flags.split(" ").filter(Boolean) };
  const { figures, plot, sound } = await (GENERATED[suite]?.(options) ?? runCorpus(suite, options));
  const machine = { processor: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
  const stem = join(options.out, suite);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(`${stem}.json`, `${JSON.stringify({ suite, options, machine, ...figures }, null, 1)}\n`);
  if (plot !== undefined) writeFileSync(`${stem}.svg`, plot);
  console.log(`Saved ${stem}.json${plot === undefined ? "" : ` and ${stem}.svg`}`);
  process.exitCode = sound ? 0 : 1;
}

const program = new Command("npm run bench --")
  .description(
    "Measures the built Wireproof. Exits with 1 on a wrong or unchecked verdict, or an error in a run.",
  )
  .argument("<suite>", NAMES.join(", "))
  .option("--timeout <seconds>", "the limit for one run (default: 10; for scaling, 30)", positive)
  .option("--filter <text>", "only files whose name has this text, or one of several separated by commas", "")
  .option("--no-peer", "do not run ABC or CaDiCaL")
  .option("--flags <flags>", "further flags for Wireproof", "")
  .option("--gates <count>", "the size of the smaller design of the scaling suite", positive, 10_000)
  .option(
    "--corpus <folder>",
    "one folder for each suite, with its files and expected.tsv",
    "../shared/corpus",
  )
  .option("--out <folder>", "where figures and plots go", "wireproof-out/bench")
  .action(run);
await program.parseAsync().catch((error) => program.error(`error: ${error.message}`, { exitCode: 2 }));
