/** Reads the design of one task. */
import { dirname, resolve } from "node:path";
import { InputError } from "../../core/diagnostic.js";
import { bitVector } from "../../core/sort.js";
import type { Design, TransitionSystem } from "../../core/system.js";
import { compile } from "../compile.js";
import { Edits } from "../prepare/edits.js";
import { withoutSimulationCode } from "../prepare/pragmas.js";
import { afterBrackets, conditionStart } from "../prepare/statement.js";
import type { VerilogOptions } from "../read.js";
import { Preprocessor } from "../source/preprocess.js";
import type { Token } from "../source/token.js";
import type { YosysSession } from "../yosys/session.js";
import type { TaskConfig } from "./config.js";
import { type Change, type Plan, planOf, type ReadStep } from "./script.js";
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

function changed(system: TransitionSystem, { action, kinds, labels }: Change): TransitionSystem {
  const hit = (kind: string, { name }: { name: string }): boolean =>
    kinds.has(kind) &&
    (labels.length === 0 || labels.some((label) => label.test(name.slice(name.lastIndexOf(".") + 1))));
  const chosen = system.properties.filter((property) =>
    hit(property.kind === "assert" && property.recurring ? "live" : property.kind, property),
  );
  const properties = system.properties.filter((property) => !chosen.includes(property));
  if (action === "assume") {
    const assumed = chosen.map(({ name, source, target }) => ({
      name,
      source,
      holds: system.terms.not(target),
    }));
    return { ...system, properties, constraints: [...system.constraints, ...assumed] };
  }
  // What has no position was not written by the user: the reset, and that clocks keep running.
  const constraints = system.constraints.filter((each) => !each.source || !hit("assume", each));
  const fairness = system.fairness.filter((each) => !each.source || !hit("fair", each));
  return { ...system, properties, constraints, fairness };
}

/** Lets no property be met in the first `steps` steps. */
function skipping(system: TransitionSystem, steps: number): TransitionSystem {
  const { terms } = system;
  const width = steps.toString(2).length;
  const count = terms.variable("$skipped", bitVector(width));
  const over = terms.eq(count, terms.bv(width, steps));
  const counter = {
    variable: count,
    init: terms.bv(width, 0),
    next: terms.ite(over, count, terms.add(count, terms.bv(width, 1))),
  };
  const properties = system.properties.map((property) => ({
    ...property,
    target: terms.and(over, property.target),
  }));
  return { ...system, properties, states: [...system.states, counter] };
}

/** The options of the command line come on top of the project's. */
export async function loadTask(
  file: string,
  config: TaskConfig,
  options: VerilogOptions & { session: YosysSession },
): Promise<Design> {
  const plan = planOf(config.script);
  if (!plan.steps.some((step) => "files" in step))
    throw new InputError("[script] reads no Verilog file", { file });
  plan.includeDirectories.push(...(options.includeDirectories ?? []).map((folder) => resolve(folder)));
  const workspace = new Workspace(file, config);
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
    cutpoints: plan.cutpoints,
    session: options.session,
    signal: options.signal,
  });
  const system = plan.changes.reduce(changed, design.system);
  const skip = config.mode === "bmc" || config.mode === "cover" ? config.skip : 0;
  const includeDirectories = [...new Set([...workspace.used].map((path) => dirname(path)))];
  return {
    ...design,
    system: skip > 0 ? skipping(system, skip) : system,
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
