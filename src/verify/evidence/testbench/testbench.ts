/** A Verilog testbench that drives the design through a trace, and watches for the failure. */
import { basename, relative } from "node:path";
import { InputError } from "../../../core/diagnostic.js";
import type { Witness } from "../../../core/result.js";
import type { Signal } from "../../../core/system.js";
import type { Term } from "../../../core/term.js";
import { replay } from "../../../core/trace.js";
import type { Value } from "../../../core/value.js";
import { accessedWords, PERIOD } from "../waveform.js";
import { assignArray, buildMonitor, type Monitor, nameOf } from "./monitor.js";
import { chooseProbes, type Probe, type Probes } from "./probes.js";
import { SimulatedSource, type Sources } from "./simulated-source.js";
import { identifier, literal, plainText, portName, rangeOf, TESTBENCH } from "./syntax.js";

const COPY_MACRO = "WIREPROOF_COPY";

type ValueAt = (term: Term) => Value;

/** A variable of the testbench that follows a term of the trace. */
interface Driver {
  readonly name: string;
  readonly term: Term;
  /** A clock changes before the data of its cycle, so that registers take in the data of the cycle before. */
  readonly isClock?: boolean;
}

function indented(depth: number, lines: readonly string[]): string {
  return lines.map((line) => `${line && "  ".repeat(depth)}${line}\n`).join("");
}

function literalOf({ term }: { readonly term: Term }, valueAt: ValueAt): string {
  return literal(term.sort, valueAt(term) as bigint);
}

function forced(probes: readonly Probe[], valueAt: ValueAt): string[] {
  return probes.map(({ reference, signal }) => `force ${reference} = ${literalOf(signal, valueAt)};`);
}

function shellWord(word: string): string {
  return /^[\w./=+-]+$/.test(word) ? word : `'${plainText(word).replaceAll("'", "'\\''")}'`;
}

class Testbench {
  private readonly ports: Signal[];
  private readonly source: SimulatedSource;
  private readonly probes: Probes;
  private readonly monitor: Monitor | undefined;
  /** What a finite trace must reach, or what must recur in the loop of an infinite one. */
  private readonly goals: Term[];
  private readonly drivers: Driver[];

  constructor(
    private readonly witness: Witness,
    private readonly sources: Sources,
  ) {
    const { design, property, trace } = witness;
    const { system } = design;
    this.ports = system.signals.filter(({ role }) => role === "input");
    const plain = new SimulatedSource(sources, design.files, false);
    const isComplete = plain.has(system.name) && this.ports.every((port) => plain.has(portName(port)));
    this.source = isComplete ? plain : new SimulatedSource(sources, design.files, true);
    this.probes = chooseProbes(system, (signal) => this.source.reference(signal));
    const recurring = [...(property.recurring ?? []), ...system.fairness.map(({ holds }) => holds)];
    this.goals = trace.loop === undefined ? [property.target] : recurring;
    this.monitor = buildMonitor(system, this.goals, this.probes.observed);
    this.drivers = [
      ...this.ports.map(({ path, term, clock }) => ({
        name: identifier(`in_${portName({ path })}`),
        term,
        isClock: clock,
      })),
      ...this.probes.free.map(({ signal }, place) => ({ name: `free_${place}`, term: signal.term })),
      ...(this.monitor?.inputs ?? []).map((term) => ({ name: nameOf(term), term })),
    ];
  }

  *text(path: string): Generator<string> {
    const { design, trace } = this.witness;
    yield this.introduction(path);
    let before: ValueAt | undefined;
    let cycle = 0;
    for (const valueAt of replay(design.system, trace)) {
      if (before === undefined) yield this.declarations(valueAt) + this.tasks() + this.start(valueAt);
      else yield indented(2, [`next_cycle; // ${cycle}`, ...this.changes(before, valueAt)]);
      before = valueAt;
      cycle++;
    }
    yield indented(2, ["next_cycle;", ...this.conclusion(), "$finish;"]);
    yield `  end\nendmodule\n\n\`ifdef ${COPY_MACRO}\n${this.source.text}\`endif\n`;
  }

  private introduction(path: string): string {
    const { property } = this.witness;
    const { files, defines = {}, includeDirectories = [] } = this.sources;
    const near = (file: string): string => relative(`${path}/..`, file) || ".";
    const command = (words: string[]): string =>
      `//   iverilog -g2012 -s ${TESTBENCH} ${[...words, basename(path)].map(shellWord).join(" ")} && vvp a.out`;
    const flags = Object.entries({ ...(this.source.formal ? { FORMAL: "1" } : {}), ...defines });
    return indented(0, [
      `// Replays the trace of ${plainText(property.name)}. Cycle k begins at time ${PERIOD} * k.`,
      "// From this folder, with the copy of the design at the end of this file, which has no assertions:",
      command([`-D${COPY_MACRO}`]),
      "// Or with the design's own files, if the simulator accepts them:",
      command([
        ...flags.map(([name, text]) => `-D${name}=${text}`),
        ...includeDirectories.map((directory) => `-I${near(directory)}`),
        ...files.map(near),
      ]),
      `module ${TESTBENCH};`,
    ]);
  }

  private declarations(valueAt: ValueAt): string {
    const { name, clock } = this.witness.design.system;
    const { monitor, ports, drivers } = this;
    const ownDrivers = drivers.slice(0, ports.length + this.probes.free.length);
    const connections = ports.map((port, place) => `.${identifier(portName(port))}(${drivers[place].name})`);
    if (clock !== undefined && this.source.has(portName(clock)))
      connections.unshift(`.${identifier(portName(clock))}(clock)`);
    const parameters = Object.entries(this.sources.parameters ?? {}).map(
      ([key, text]) => `.${identifier(key)}(${text})`,
    );
    return indented(1, [
      "integer cycle = 0, word;",
      `reg clock = ${clock?.edge === "falling" ? 1 : 0};`,
      "event global_clock;",
      ...ownDrivers.map(
        (driver) => `reg ${rangeOf(driver.term.sort)}${driver.name} = ${literalOf(driver, valueAt)};`,
      ),
      "",
      `${identifier(name)} ${parameters.length > 0 ? `#(${parameters.join(", ")}) ` : ""}dut (`,
      ...connections.map(
        (connection, place) => `  ${connection}${place + 1 < connections.length ? "," : ""}`,
      ),
      ");",
      "",
      "// The property as plain logic on the design's signals.",
      `reg [${this.goals.length}:0] seen = 1;`,
      ...(monitor?.declarations ?? []),
      "",
    ]);
  }

  private outcome(): string {
    const { kind, name } = this.witness.property;
    return `wireproof: ${plainText(name)} ${kind === "assert" ? "FAILED" : "COVERED"}`;
  }

  /** Bit k + 1 of `seen` is set once goal k has been true; for an infinite trace, true inside the loop. */
  private tasks(): string {
    const { monitor } = this;
    const { loop } = this.witness.trace;
    const idle = this.witness.design.system.clock?.edge === "falling" ? 1 : 0;
    const watch = (monitor ? this.goals : []).map((goal, place) =>
      loop === undefined
        ? `if (${nameOf(goal)}) begin seen[1] = 1; $display("${this.outcome()} in cycle %0d", cycle); end`
        : `if (${nameOf(goal)} && cycle >= ${loop}) seen[${place + 1}] = 1;`,
    );
    return indented(1, [
      "task next_cycle; begin",
      `  #(${PERIOD} * cycle + ${PERIOD / 2} - $time) clock = ${idle};`,
      `  #${PERIOD / 2};`,
      ...[...(monitor?.evaluate ?? []), ...watch, ...(monitor?.advance ?? [])].map((line) => `  ${line}`),
      `  clock = ${1 - idle};`,
      "  -> global_clock;",
      "  cycle = cycle + 1;",
      "end endtask",
      "",
    ]);
  }

  /** The first values of registers are forced, so that the design's own logic cannot disturb them at time 0. */
  private start(valueAt: ValueAt): string {
    const { design, trace } = this.witness;
    const { free, freeParts, uninitialised } = this.probes;
    const isMemory = ({ signal }: Probe): boolean => signal.term.sort.kind === "array";
    const registers = uninitialised.filter((probe) => !isMemory(probe));
    const memories = uninitialised.filter(isMemory);
    const addresses =
      memories.length > 0 ? accessedWords(design.system, trace, Number.POSITIVE_INFINITY) : undefined;
    const own = [
      ...(this.monitor?.inputs ?? []),
      ...(this.monitor?.states ?? []).map(({ variable }) => variable),
    ];
    return `  initial begin\n${indented(2, [
      ...forced(registers, valueAt),
      ...memories.flatMap(({ reference, signal: { term, firstAddress } }) =>
        assignArray(reference, term.sort, valueAt(term), addresses?.get(term), firstAddress),
      ),
      ...own.flatMap((term) =>
        term.sort.kind === "array"
          ? assignArray(`${nameOf(term)}_words`, term.sort, valueAt(term))
          : [`${nameOf(term)} = ${literalOf({ term }, valueAt)};`],
      ),
      ...free.map(({ reference }, place) => `force ${reference} = free_${place};`),
      "#1;",
      ...registers.map(({ reference }) => `release ${reference};`),
      ...forced(freeParts, valueAt),
    ])}`;
  }

  /** Where a register holds `x`, the model lets it have any value, and it gets the one that the trace chose. */
  private changes(before: ValueAt, valueAt: ValueAt): string[] {
    const changed = this.drivers.filter(({ term }) => before(term) !== valueAt(term));
    const resolved = this.probes
      .uncertainAfter(before)
      .map(
        ({ reference, signal }) =>
          `if (^${reference} === 1'bx) begin force ${reference} = ${literalOf(signal, valueAt)}; release ${reference}; end`,
      );
    const settled = [...resolved, ...forced(this.probes.freeParts, valueAt)];
    return [
      ...changed.map(
        (driver) => `${driver.name} ${driver.isClock ? "=" : "<="} ${literalOf(driver, valueAt)};`,
      ),
      ...(settled.length > 0 ? ["#1;", ...settled] : []),
    ];
  }

  private conclusion(): string[] {
    const { property, trace } = this.witness;
    const name = plainText(property.name);
    const last = trace.inputs.length - 1;
    if (this.monitor === undefined) {
      return [`#1 $display("wireproof: replayed cycles 0 to ${last}; this testbench cannot watch ${name}");`];
    }
    const missed = `$display("wireproof: ${name} was not reproduced");`;
    if (trace.loop === undefined) return [`#1 if (!seen[1]) ${missed}`];
    return [
      `#1 if (&seen) $display("${this.outcome()} if cycles ${trace.loop} to ${last} repeat forever");`,
      `else ${missed}`,
    ];
  }
}

/**
 * The text of the testbench that will be saved as `path`, a piece at a time. Undefined when the sources no longer
 * parse, as after an edit during the run; that must not cost the verdict.
 */
export function testbench(witness: Witness, sources: Sources, path: string): Iterable<string> | undefined {
  try {
    return new Testbench(witness, sources).text(path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
