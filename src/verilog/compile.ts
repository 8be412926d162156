/** From preprocessed tokens to a transition system. */
import { InputError, type SourcePosition, type Warning } from "../core/diagnostic.js";
import type { Design } from "../core/system.js";
import { auditSites, type Instances, instancesOf, nameChecks, withDeclarations } from "./census.js";
import { type ElaborateOptions, type Elaboration, elaborate } from "./elaborate.js";
import { GLOBAL_CLOCK_CELL, type Stepping } from "./model/clocks.js";
import { translate } from "./model/translate.js";
import { CUT, connect } from "./netlist/connect.js";
import { type Netlist, readNetlist, type Wire } from "./netlist/netlist.js";
import { GLOBAL_CLOCK, INITIAL_STATE } from "./prepare/calls.js";
import { RESET_WIRE } from "./prepare/overrides.js";
import { UNIT_MARKER } from "./prepare/prepare.js";
import type { Token } from "./source/token.js";
import { lowerAssertions } from "./sva/lower.js";
import { addMonitors } from "./sva/monitors.js";
import { PREFIX } from "./sva/site.js";

export interface CompileOptions extends ElaborateOptions {
  readonly stepping?: Stepping;
  /** Accept a net that is not declared if something drives it, as SymbiYosys does. */
  readonly implicitNets?: boolean;
  /** Let an address beyond a memory wrap around, as SymbiYosys does. */
  readonly wrapAddresses?: boolean;
  readonly cutpoints?: readonly Cutpoint[];
  /** Whether an assertion may later be turned into an assumption. */
  readonly isAssumable?: (name: string) => boolean;
}

/** A signal that is to be free in every instance of a module. */
export interface Cutpoint {
  readonly module: string;
  readonly signal: string;
  readonly source: SourcePosition;
}

const MAX_UNDRIVEN_WARNINGS = 10;

function lastName({ path }: Wire): string {
  return path[path.length - 1];
}

function sourceType(wire: Wire): string | undefined {
  const [name, { anyconst, anyseq, allconst, allseq, gclk }] = [lastName(wire), wire.attributes];
  if (name === INITIAL_STATE) return "$initstate";
  if (name === GLOBAL_CLOCK || gclk !== undefined) return GLOBAL_CLOCK_CELL;
  const kinds = { $anyconst: anyconst, $anyseq: anyseq, $allconst: allconst, $allseq: allseq };
  return Object.entries(kinds).find(([, value]) => value !== undefined && !/^0+$/.test(value))?.[0];
}

function judgeImplicitNets(netlist: Netlist, { implicitNets }: Elaboration, allowed: boolean): Warning[] {
  const driven = new Set(implicitNets.length === 0 ? [] : netlist.cells.flatMap(({ output }) => output));
  const isLoose = (name: string): boolean =>
    name.includes(".") ||
    netlist.wires.some(
      (wire) =>
        lastName(wire) === name && !wire.direction && wire.bits.some((bit) => bit > 1 && !driven.has(bit)),
    );
  return [...new Map(implicitNets.map((net) => [net.name, net])).values()].map(({ name, source }) => {
    if (allowed && !isLoose(name))
      return { code: "implicit-net", message: `'${name}' is not declared, and so is one bit wide`, source };
    const message = `use of undeclared identifier '${name}'; declare it, or correct its spelling`;
    throw source?.file === "--reset"
      ? new InputError(`--reset: ${message}`)
      : new InputError(message, source);
  });
}

function wiresToCut({ wires }: Netlist, instances: Instances, cutpoints: readonly Cutpoint[]): Set<string> {
  const names = new Set(cutpoints.length === 0 ? [] : wires.map(({ path }) => path.join(".")));
  const found = cutpoints.flatMap(({ module, signal, source }) => {
    const paths = [...instances]
      .filter(([, unit]) => unit.name === module)
      .map(([scope]) => `${scope}.${signal}`);
    if (paths.some((path) => names.has(path))) return paths;
    throw new InputError(`the design has no signal '${signal}' in a module '${module}' to cut`, source);
  });
  return new Set(found);
}

/** `files` of the result are only the data files that were read. */
export async function compile(tokens: readonly Token[], options: CompileOptions): Promise<Design> {
  const lowered = lowerAssertions(tokens);
  const elaboration = await elaborate(lowered.tokens, options);
  const { prepared, json } = elaboration;
  const locate = (src: string | undefined): SourcePosition | undefined =>
    prepared.originOf(Number(/:(\d+)/.exec(src ?? "")?.[1]))?.source;
  const bare = readNetlist(json, prepared.topName, prepared.top.name, locate);
  const instances = instancesOf(bare, prepared);
  const implicit = judgeImplicitNets(bare, elaboration, options.implicitNets ?? false);
  const wires = bare.wires.filter((wire) => !lastName(wire).startsWith(UNIT_MARKER));
  const cut = wiresToCut(bare, instances, options.cutpoints ?? []);
  const netlist = connect(withDeclarations({ ...bare, wires }, instances, prepared), {
    sourceType: (wire) => (cut.has(wire.path.join(".")) ? CUT : sourceType(wire)),
    mayClash: (wire) => prepared.loopVariables.has(lastName(wire)),
  });
  const { checks, counts } = nameChecks(netlist, prepared);
  const observed = netlist.wires.filter((wire) => lastName(wire).includes(PREFIX));
  const inSubroutine = ({ path }: Wire): boolean =>
    prepared.subroutines.has(path[path.length - 2]) && !instances.has(path.slice(0, -1).join("."));
  const own = netlist.wires.filter((wire) => !lastName(wire).includes("wireproof_") && !inSubroutine(wire));
  const reset = netlist.wires.find((wire) => lastName(wire) === RESET_WIRE);
  const { stepping = "automatic", wrapAddresses = false } = options;
  const model = translate(netlist, {
    stepping,
    wrapAddresses,
    checks,
    observed,
    shown: [...own, ...observed],
    reset,
  });
  const timing = {
    tickOf: model.tickOf,
    samples: model.moments ? "previous" : "current",
    running: model.running,
  } as const;
  const { system, instances: monitors } = addMonitors(
    model.system,
    lowered.sites,
    timing,
    options.isAssumable,
  );
  const warnings = [
    ...lowered.warnings,
    ...prepared.warnings,
    ...implicit,
    ...auditSites([...prepared.sites, ...lowered.sites], [...counts, ...monitors], instances),
    ...netlist.warnings.slice(0, MAX_UNDRIVEN_WARNINGS),
    ...model.warnings,
  ];
  const files = [...prepared.dataFiles.values()].map(({ path }) => path);
  return { format: "verilog", system, files, warnings, resetCandidates: model.resetCandidates };
}
