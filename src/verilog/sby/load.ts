/** Reads the design of one task. */
import { dirname, resolve } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import type { Design } from "../../core/system.js";
import { compile } from "../compile.js";
import { Edits } from "../prepare/edits.js";
import { withoutSimulationCode } from "../prepare/pragmas.js";
import { afterBrackets, conditionStart } from "../prepare/statement.js";
import type { VerilogOptions } from "../read.js";
import { Preprocessor } from "../source/preprocess.js";
import type { Token } from "../source/token.js";
import type { YosysSession } from "../yosys/session.js";
import { changed, isLabelled } from "./changes.js";
import type { TaskConfig } from "./config.js";
import { type Plan, planOf, type ReadStep } from "./script.js";
import { Workspace } from "./workspace.js";

interface Sources {
  readonly tokens: Token[];
  readonly files: string[];
  /** Those that any file was read with. */
  readonly defines: Record<string, string>;
}

function withKeywords(tokens: readonly Token[], { keywords }: ReadStep): Token[] {
  const edits = new Edits(tokens);
  for (const [place, { text }] of tokens.entries()) {
    const keyword = keywords.get(text);
    const open = keyword === undefined ? undefined : conditionStart(tokens, place);
    if (keyword === undefined || open === undefined) continue;
    if (keyword === "") edits.replace(place, afterBrackets(tokens, open), "assume (1'b1)");
    else edits.replace(place, place + 1, keyword);
  }
  return edits.apply();
}

function preprocessAll(plan: Plan, workspace: Workspace, options: VerilogOptions): Sources {
  const read = (name: string): string | undefined => withoutSimulationCode(workspace.read(name));
  const preprocessor = new Preprocessor({ includeDirectories: plan.includeDirectories, read });
  const set = (macro: string, value: string | undefined): void =>
    value === undefined ? preprocessor.undefine(macro) : preprocessor.define(macro, value);
  const lasting = new Map<string, string | undefined>();
  const texts = new Map<string, Token[]>();
  const defines: Record<string, string> = {};
  preprocessor.undefine("FORMAL");
  for (const step of plan.steps) {
    if ("macro" in step) {
      lasting.set(step.macro, step.value);
      set(step.macro, step.value);
      if (step.value !== undefined) defines[step.macro] = step.value;
      continue;
    }
    for (const given of step.files) {
      const origin = plan.conversions.get(given) ?? { files: [given], defines: step.defines };
      const local = { ...origin.defines, ...options.defines };
      Object.assign(defines, local);
      for (const [macro, value] of Object.entries(local)) set(macro, value);
      for (const name of origin.files.flatMap((pattern) => workspace.matching(pattern))) {
        if (texts.has(name)) continue;
        if (workspace.read(name) === undefined)
          throw new InputError(`${name} is not listed under [files]`, step.line);
        texts.set(
          name,
          withKeywords(preprocessor.file(name), step).map((token) => workspace.original(token)),
        );
      }
      for (const macro of Object.keys(local)) set(macro, lasting.get(macro));
    }
  }
  const files = [...texts.keys()].flatMap((name) => workspace.pathOf(name) ?? []);
  return { tokens: [...texts.values()].flat(), files, defines };
}

/** The options of the command line come on top of the project's. */
export async function loadTask(
  file: string,
  config: TaskConfig,
  options: VerilogOptions & { session: YosysSession },
): Promise<Design> {
  const workspace = new Workspace(file, config);
  const plan = planOf(config.script, (name) => workspace.pathOf(name));
  if (!plan.steps.some((step) => "files" in step))
    throw new InputError("[script] reads no Verilog file", { file });
  plan.includeDirectories.push(...(options.includeDirectories ?? []).map((folder) => resolve(folder)));
  let sources: Sources;
  try {
    sources = preprocessAll(plan, workspace, options);
  } catch (error) {
    if (!(error instanceof InputError) || error.file === file) throw error;
    throw new InputError(error.message, workspace.original({ file: error.file, line: error.line }));
  }
  const parameters = { ...plan.topParameters, ...options.parameters };
  const design = await compile(sources.tokens, {
    file,
    top: options.top ?? plan.top,
    parameters,
    moduleParameters: plan.parameters,
    reset: options.reset,
    data: { directories: ["."], read: (name) => workspace.read(name) },
    stepping: config.multiclock || plan.multiclock ? "moment" : "cycle",
    implicitNets: true,
    wrapAddresses: plan.wrapAddresses,
    cutpoints: plan.cutpoints,
    isAssumable: (name) =>
      plan.changes.some(({ action, labels }) => action === "assume" && isLabelled(name, labels)),
    session: options.session,
    signal: options.signal,
  });
  if (config.skip > 0 && (config.mode === "bmc" || config.mode === "cover")) {
    plan.changes.push({
      action: "skip",
      steps: config.skip,
      kinds: new Set(["assert", "cover"]),
      labels: [],
    });
  }
  const system = plan.changes.reduce(changed, design.system);
  const includeDirectories = [...new Set([...workspace.used].map((path) => dirname(path)))];
  return {
    ...design,
    system,
    files: [file, ...workspace.used],
    warnings: [...config.warnings, ...design.warnings],
    sources: {
      files: sources.files,
      defines: sources.defines,
      includeDirectories,
      parameters: { ...plan.parameters.get(system.name), ...parameters },
    },
  };
}
