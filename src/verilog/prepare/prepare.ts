/** Turns the preprocessed sources into the one text that Yosys reads. */
import { InputError, type SourcePosition, type Warning } from "../../core/diagnostic.js";
import { print } from "../source/print.js";
import type { Token } from "../source/token.js";
import { hoistBinds } from "./binds.js";
import { GLOBAL_CLOCK, INITIAL_STATE, spellCalls, unknownTestWarnings } from "./calls.js";
import { collectDataFiles, type DataFiles, type DataSource } from "./data-files.js";
import { Edits } from "./edits.js";
import { refuseGuardedCalls } from "./guarded-calls.js";
import { widenSignedIndices } from "./indices.js";
import { type AssertionSite, type Dialect, type Findings, SITE_MARK, walkItems } from "./items.js";
import { findTop, hierarchyOf, type Outline, outlineOf, type Unit } from "./outline.js";
import { addReset, setParameters } from "./overrides.js";

type Parameters = Readonly<Record<string, string>>;

export interface PrepareOptions {
  /** The file to blame when nothing more exact is known. */
  readonly file?: string;
  readonly top?: string;
  readonly parameters?: Parameters;
  /** New defaults for parameters, by module. */
  readonly moduleParameters?: ReadonlyMap<string, Parameters>;
  readonly reset?: string;
  readonly data: DataSource;
}

export interface Prepared {
  readonly dialect: Dialect;
  readonly text: string;
  readonly outline: Outline;
  readonly top: Unit;
  /** What the top module is called in `text`: only letters, digits and underscores. */
  readonly topName: string;
  readonly sites: readonly AssertionSite[];
  readonly dataFiles: DataFiles;
  readonly loopVariables: ReadonlySet<string>;
  /** The names of functions and tasks. */
  readonly subroutines: ReadonlySet<string>;
  readonly warnings: readonly Warning[];
  /** Why this dialect cannot take the design. */
  readonly refusal?: InputError;
  /** Where a line of `text` came from. In the classic dialect an assertion ends on a line that gives its site. */
  originOf(line: number): { source: SourcePosition; site?: number } | undefined;
}

/** Followed by the unit's index, it names a wire that shows where the unit is instantiated. */
export const UNIT_MARKER = "wireproof_unit_";

function applyParameters(edits: Edits, { units }: Outline, top: Unit, options: PrepareOptions): void {
  const byModule = new Map(options.moduleParameters);
  byModule.set(top.name, { ...byModule.get(top.name), ...options.parameters });
  for (const [name, values] of byModule) {
    const unit = units.find((candidate) => candidate.name === name && candidate.kind !== "package");
    if (unit === undefined) {
      throw new InputError(`there is no module '${name}' to set parameters of`, { file: options.file });
    }
    if (Object.keys(values).length > 0) setParameters(edits, unit, values);
  }
}

export function prepare(source: readonly Token[], dialect: Dialect, options: PrepareOptions): Prepared {
  const tokens = dialect === "modern" ? spellCalls(source) : source;
  const outline = outlineOf(tokens);
  const top = findTop(outline, options.top, options.file);
  const used = hierarchyOf(top);
  const edits = new Edits(tokens);
  const warnings = unknownTestWarnings(source);
  const findings: Findings = {
    dialect,
    edits,
    warnings,
    sites: [],
    refusals: [],
    loopVariables: new Set(),
    subroutines: [],
  };
  applyParameters(edits, outline, top, options);
  const starts = [0, ...outline.units.map(({ end }) => end)];
  for (const [index, start] of starts.entries()) {
    walkItems({ name: "$unit", start, end: outline.units[index]?.start ?? tokens.length }, true, findings);
  }
  for (const [index, unit] of outline.units.entries()) {
    if (used.has(unit) && (unit.kind === "checker" || unit.kind === "program")) {
      throw new InputError(`a ${unit.kind} is not supported; make it a module`, tokens[unit.start]);
    }
    if (!used.has(unit)) hoistBinds(edits, unit);
    walkItems(unit, used.has(unit), findings);
    if (unit.kind !== "module" && unit.kind !== "interface") continue;
    const body = tokens.slice(unit.body, unit.end);
    const helpers = [INITIAL_STATE, GLOBAL_CLOCK].filter((name) => body.some(({ text }) => text === name));
    edits.insert(unit.end, `wire ${[UNIT_MARKER + index, ...helpers].join(", ")};`);
  }
  refuseGuardedCalls(tokens, findings.subroutines);
  widenSignedIndices(edits, dialect);
  if (options.reset !== undefined) addReset(edits, top, options.reset);
  const topName = /^[A-Za-z_]\w*$/.test(tokens[top.start].text) ? top.name : "wireproof_top";
  if (topName !== top.name) {
    edits.replace(top.start, top.start + 1, topName);
    if (tokens[top.end + 1]?.text === ":") edits.replace(top.end + 1, top.end + 3);
  }
  // Undeclared nets are judged afterwards, in the same way for both readers.
  for (const [place, { kind }] of tokens.entries()) if (kind === "directive") edits.replace(place, place + 1);
  const dataFiles = collectDataFiles(edits, options.data);
  const { text, positionOf } = print(edits.apply());
  const originOf: Prepared["originOf"] = (line) => {
    const position = positionOf(line);
    if (position === undefined) return undefined;
    const [file, site] = position.file.split(SITE_MARK);
    return { source: { file, line: position.line }, site: site === undefined ? undefined : Number(site) };
  };
  const { sites, loopVariables, refusals } = findings;
  const subroutines = new Set(findings.subroutines.map(({ name }) => name));
  const refusal = refusals.at(0);
  return {
    dialect,
    text,
    outline,
    top,
    topName,
    sites,
    dataFiles,
    loopVariables,
    subroutines,
    warnings,
    refusal,
    originOf,
  };
}
