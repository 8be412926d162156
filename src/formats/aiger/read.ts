import type { Warning } from "../../core/diagnostic.js";
import { BOOL } from "../../core/sort.js";
import type { Assumption, Design, Property, Signal, State } from "../../core/system.js";
import { type Term, Terms } from "../../core/term.js";
import { designName, propertyNamer, signalPath } from "../names.js";
import { Scanner } from "../scanner.js";
import { type AigerFile, parseAiger, type Reference } from "./parse.js";

/** Turns literals into terms. ASCII files may list their gates in any order. */
class Netlist {
  readonly terms = new Terms();
  /** By literal. Negations are made when first used. */
  private readonly built: (Term | undefined)[];

  constructor(
    private readonly scanner: Scanner,
    private readonly aiger: AigerFile,
  ) {
    this.built = new Array(2 * aiger.variables + 2).fill(undefined);
    this.terms.reserve(2 * aiger.variables);
    this.built[0] = this.terms.false;
    this.built[1] = this.terms.true;
  }

  declare({ literal, line }: Reference, name: string): Term {
    this.checkFresh(literal, line, false);
    const variable = this.terms.variable(name, BOOL);
    this.built[literal] = variable;
    return variable;
  }

  term(literal: number, line: number): Term {
    const known = this.built[literal];
    if (known !== undefined) return known;
    const positive =
      this.built[literal & ~1] ?? this.scanner.fail(`the literal ${literal} is not defined`, line);
    const negation = this.terms.not(positive);
    this.built[literal] = negation;
    return negation;
  }

  buildGates(): void {
    const { gates, variables } = this.aiger;
    /** By variable: where its gate stands in `gates`, until it is built. */
    const unbuilt = new Int32Array(variables + 1).fill(-1);
    for (let at = 0; at < gates.length; at += 4) {
      this.checkFresh(gates[at], gates[at + 3], unbuilt[gates[at] >> 1] >= 0);
      unbuilt[gates[at] >> 1] = at;
    }
    const entered = new Uint8Array(variables + 1);
    const path: number[] = [];
    for (let root = 0; root < gates.length; root += 4) {
      if (unbuilt[gates[root] >> 1] >= 0) path.push(root);
      while (path.length > 0) {
        const at = path[path.length - 1];
        const line = gates[at + 3];
        entered[gates[at] >> 1] = 1;
        const needed = Math.max(unbuilt[gates[at + 1] >> 1], unbuilt[gates[at + 2] >> 1]);
        if (needed < 0) {
          this.built[gates[at]] = this.terms.and(
            this.term(gates[at + 1], line),
            this.term(gates[at + 2], line),
          );
          unbuilt[gates[at] >> 1] = -1;
          path.pop();
        } else if (entered[gates[needed] >> 1]) {
          this.scanner.fail(`the AND gates form a cycle: ${gates[at]} depends on itself`, line);
        } else {
          path.push(needed);
        }
      }
    }
  }

  private checkFresh(literal: number, line: number, taken: boolean): void {
    if (literal < 2 || literal % 2 === 1) {
      this.scanner.fail(`only an even literal from 2 up can be defined, not ${literal}`, line);
    }
    if (taken || this.built[literal]) this.scanner.fail(`the literal ${literal} is defined twice`, line);
  }
}

/**
 * Reads AIGER 1.9. Inputs, latches and properties keep the file's order, safety before justice. Without a
 * section of bad states, the outputs take their place.
 */
export function readAiger(bytes: Uint8Array, file: string): Design {
  const scanner = new Scanner(bytes, file);
  const aiger = parseAiger(scanner);
  const netlist = new Netlist(scanner, aiger);
  const { terms } = netlist;
  const name = designName(file);
  const signals: Signal[] = [];
  const symbolOf = (key: string): string => aiger.symbols.get(key) || key;
  const termOf = ({ literal, line }: Reference): Term => netlist.term(literal, line);
  const show = (key: string, term: Term, role: Signal["role"]): Term => {
    signals.push({ path: signalPath(name, symbolOf(key)), term, role });
    return term;
  };
  const declare = (entries: readonly Reference[], letter: string, role: Signal["role"]): Term[] =>
    entries.map((entry, place) =>
      show(letter + place, netlist.declare(entry, symbolOf(letter + place)), role),
    );
  const assume = (entries: readonly Reference[], letter: string): Assumption[] =>
    entries.map((entry, place) => ({
      name: symbolOf(letter + place),
      source: { file, line: entry.line },
      holds: show(letter + place, termOf(entry), "wire"),
    }));

  const inputs = declare(aiger.inputs, "i", "input");
  const variables = declare(aiger.latches, "l", "register");
  netlist.buildGates();
  const states = aiger.latches.map(({ next, reset, line }, place): State => {
    const state = { variable: variables[place], next: netlist.term(next, line) };
    return reset > 1 ? state : { ...state, init: terms.bool(reset === 1) };
  });
  for (const [place, entry] of aiger.outputs.entries()) show(`o${place}`, termOf(entry), "output");
  for (const [place, entry] of aiger.bad.entries()) show(`b${place}`, termOf(entry), "wire");

  const nameProperty = propertyNamer();
  const assertion = (key: string, line: number, target: Term): Property => ({
    kind: "assert",
    name: nameProperty(key, aiger.symbols.get(key)),
    source: { file, line },
    target,
  });
  const [letter, bad] = aiger.bad.length > 0 ? ["b", aiger.bad] : ["o", aiger.outputs];
  const safety = bad.map((entry, place) => assertion(letter + place, entry.line, termOf(entry)));
  const justice = aiger.justice.map(({ line, conditions }, place) => ({
    ...assertion(`j${place}`, line, terms.false),
    recurring: conditions.map(termOf),
  }));
  const warnings: Warning[] = [];
  if (letter === "o" && safety.length > 0 && justice.length > 0) {
    const message = "the file has no bad-state section, so its outputs are checked as bad states";
    warnings.push({ code: "outputs-as-bad", message, source: safety[0].source });
  }
  const constraints = assume(aiger.constraints, "c");
  const fairness = assume(aiger.fairness, "f");
  const properties = [...safety, ...justice];
  const system = { name, terms, inputs, states, constraints, fairness, properties, signals };
  return { format: "aiger", system, files: [file], warnings };
}
