/** BTOR2 (Niemetz, Preiner, Wolf and Biere, 2018). */
import { initialOrder } from "../../core/initial.js";
import { arrayOf, bitVector, type Sort, SortError, sameSort, showSort } from "../../core/sort.js";
import type { Assumption, Design, Property, Signal, State } from "../../core/system.js";
import { type Term, Terms } from "../../core/term.js";
import { designName, propertyNamer, signalPath } from "../names.js";
import { decodeName, quoted, Scanner } from "../scanner.js";
import { BTOR2_OPERATORS } from "./operators.js";

/** How deep arrays may be nested in arrays. */
const MAX_NESTING = 8;
const CONSTANT_SYNTAX: Readonly<Record<string, { readonly digits: RegExp; readonly prefix: string }>> = {
  const: { digits: /^[01]+$/, prefix: "0b" },
  constd: { digits: /^-?\d+$/, prefix: "" },
  consth: { digits: /^[\da-f]+$/i, prefix: "0x" },
};

interface DeclaredState {
  readonly variable: Term;
  init?: Term;
  initLine?: number;
  next?: Term;
}

class Btor2Reader {
  private readonly terms = new Terms();
  private readonly name: string;
  /** What each id stands for; null for a line that has no value. */
  private readonly entries = new Map<number, Term | Sort | null>();
  private readonly inputs: Term[] = [];
  /** By id. */
  private readonly states = new Map<number, DeclaredState>();
  private readonly constraints: Assumption[] = [];
  private readonly fairness: Assumption[] = [];
  private readonly safety: Property[] = [];
  private readonly justice: Property[] = [];
  private readonly signals: Signal[] = [];
  private readonly nameProperty = propertyNamer();

  constructor(private readonly scanner: Scanner) {
    this.name = designName(scanner.file);
  }

  read(): Design {
    const { scanner } = this;
    while (scanner.skipBlankLines(";")) this.readLine();
    const { name, terms, inputs, constraints, fairness, signals } = this;
    const declaredInputs = inputs.length;
    const declared = [...this.states.values()];
    const states = declared.map(({ variable, init, next }): State => {
      const state = { variable, next: next ?? terms.variable(`${variable.name}'`, variable.sort) };
      if (next === undefined) inputs.push(state.next);
      return init === undefined ? state : { ...state, init };
    });
    const { cyclic } = initialOrder(states);
    if (cyclic !== undefined) {
      const { initLine } = declared[states.indexOf(cyclic)];
      scanner.fail(
        `the initial values form a cycle: that of ${cyclic.variable.name} depends on itself`,
        initLine,
      );
    }
    const properties = [...this.safety, ...this.justice];
    const system = { name, terms, inputs, states, constraints, fairness, properties, signals };
    return { format: "btor2", system, files: [scanner.file], warnings: [], declaredInputs };
  }

  private readLine(): void {
    const { scanner } = this;
    const id = scanner.unsigned("a line's id");
    if (id === 0) scanner.fail("ids start at 1");
    if (this.entries.has(id)) scanner.fail(`the id ${id} is defined twice`);
    const keyword = scanner.word() || scanner.unexpected("an operator");
    try {
      this.entries.set(id, this.entry(id, keyword));
    } catch (error) {
      if (error instanceof SortError) scanner.fail(`ill-sorted ${keyword}: ${error.message}`);
      throw error;
    }
    if (keyword === "sort" || keyword === "init" || keyword === "next") this.symbol();
    if (scanner.peek() === ";") scanner.restOfLine();
    scanner.endLine();
  }

  private entry(id: number, keyword: string): Term | Sort | null {
    switch (keyword) {
      case "sort":
        return this.declareSort();
      case "input":
      case "state":
        return this.declareVariable(id, keyword);
      case "init":
      case "next":
        this.assignState(keyword);
        return null;
      case "output":
        this.show(this.node(), this.symbol() || `output${id}`, "output");
        return null;
      case "bad":
      case "justice":
        this.declareProperty(keyword);
        return null;
      case "constraint":
      case "fair": {
        const list = keyword === "fair" ? this.fairness : this.constraints;
        const holds = this.condition();
        list.push({ name: this.symbol() || keyword[0] + list.length, source: this.scanner.position, holds });
        return null;
      }
      default: {
        const term = this.expression(keyword);
        const symbol = this.symbol();
        if (symbol !== "") this.show(term, symbol, "wire");
        return term;
      }
    }
  }

  private declareSort(): Sort {
    const kind = this.scanner.word();
    if (kind === "bitvec") return bitVector(this.scanner.unsigned("a width"));
    if (kind !== "array") this.scanner.fail(`a sort is "bitvec" or "array", not ${quoted(kind)}`);
    const sort = arrayOf(this.sort(), this.sort());
    let nesting = 0;
    for (let inner = sort; inner.kind === "array"; inner = inner.element) nesting++;
    if (nesting > MAX_NESTING) this.scanner.fail(`arrays may be nested at most ${MAX_NESTING} deep`);
    return sort;
  }

  private declareVariable(id: number, keyword: "input" | "state"): Term {
    const sort = this.sort();
    const variable = this.terms.variable(this.symbol() || keyword + id, sort);
    if (keyword === "input") this.inputs.push(variable);
    else this.states.set(id, { variable });
    const stateRole = sort.kind === "array" ? "memory" : "register";
    this.show(variable, variable.name, keyword === "input" ? "input" : stateRole);
    return variable;
  }

  private assignState(keyword: "init" | "next"): void {
    const { scanner } = this;
    const sort = this.sort();
    const id = scanner.unsigned("the id of a state");
    const state = this.states.get(id) ?? scanner.fail(`${keyword} applies to a state, and ${id} is none`);
    if (state[keyword] !== undefined) scanner.fail(`the state ${id} has a second ${keyword}`);
    const value = this.node();
    this.expect(sort, state.variable);
    state[keyword] = this.expect(sort, keyword === "init" ? this.spread(sort, value) : value);
    if (keyword === "init") state.initLine = scanner.line;
  }

  /** An array may be initialised with a single word, which then stands everywhere. */
  private spread(sort: Sort, value: Term): Term {
    if (sort.kind !== "array" || sameSort(sort, value.sort)) return value;
    return this.terms.fill(sort, this.spread(sort.element, value));
  }

  private declareProperty(keyword: "bad" | "justice"): void {
    const conditions: Term[] = [];
    const count = keyword === "bad" ? 1 : this.scanner.unsigned("the number of conditions");
    while (conditions.length < count) conditions.push(this.condition());
    const list = keyword === "bad" ? this.safety : this.justice;
    const name = this.nameProperty(keyword[0] + list.length, this.symbol());
    const common = { kind: "assert", name, source: this.scanner.position } as const;
    if (keyword === "justice") list.push({ ...common, target: this.terms.false, recurring: conditions });
    else list.push({ ...common, target: this.show(conditions[0], name, "wire") });
  }

  private expression(keyword: string): Term {
    const { scanner, terms } = this;
    const operator = BTOR2_OPERATORS.get(keyword);
    if (operator === undefined) return this.constant(keyword);
    const sort = this.sort();
    const operands: Term[] = [];
    const numbers: number[] = [];
    while (operands.length < operator.operands) operands.push(this.node());
    while (numbers.length < operator.numbers) numbers.push(scanner.unsigned("a number of bits"));
    const term = operator.build(terms, operands, numbers);
    return this.expect(sort, term.sort.kind === "bool" ? terms.toBit(term) : term);
  }

  private constant(keyword: string): Term {
    const { scanner, terms } = this;
    const named = ["ones", "zero", "one"].indexOf(keyword);
    if (named < 0 && !Object.hasOwn(CONSTANT_SYNTAX, keyword))
      scanner.fail(`unknown operator ${quoted(keyword)}`);
    const sort = this.sort();
    if (sort.kind !== "bv") throw new SortError(`a constant is a bit-vector, not ${showSort(sort)}`);
    if (named >= 0) return terms.constant(sort, BigInt(named - 1));
    const { digits, prefix } = CONSTANT_SYNTAX[keyword];
    const text = scanner.word() || scanner.unexpected("a constant's digits");
    if (!digits.test(text)) scanner.fail(`${quoted(text)} is not a number that ${keyword} takes`);
    const value = BigInt(prefix + text);
    const wrapped = value < 0n ? BigInt.asIntN(sort.width, value) : BigInt.asUintN(sort.width, value);
    if (keyword === "const" ? text.length !== sort.width : wrapped !== value) {
      throw new SortError(`${quoted(text)} does not fit ${showSort(sort)}`);
    }
    return terms.constant(sort, value);
  }

  private expect(sort: Sort, term: Term): Term {
    if (sameSort(sort, term.sort)) return term;
    throw new SortError(`the line declares ${showSort(sort)}, but the value is ${showSort(term.sort)}`);
  }

  private lookUp(id: number): Term | Sort | null {
    const entry = this.entries.get(id);
    return entry === undefined ? this.scanner.fail(`the id ${id} is not defined on an earlier line`) : entry;
  }

  private sort(): Sort {
    const id = this.scanner.unsigned("the id of a sort");
    const entry = this.lookUp(id);
    return entry !== null && "kind" in entry ? entry : this.scanner.fail(`the id ${id} is not a sort`);
  }

  /** A negative id stands for the node's complement. */
  private node(): Term {
    const id = this.scanner.integer("the id of an operand");
    const entry = this.lookUp(Math.abs(id));
    if (entry === null || "kind" in entry) return this.scanner.fail(`the id ${Math.abs(id)} has no value`);
    return id < 0 ? this.terms.not(entry) : entry;
  }

  private condition(): Term {
    return this.terms.toBool(this.node());
  }

  /** The optional name at the end of a line; "" when there is none. */
  private symbol(): string {
    return this.scanner.peek() === ";" ? "" : decodeName(this.scanner.word());
  }

  private show(term: Term, symbol: string, role: Signal["role"]): Term {
    this.signals.push({ path: signalPath(this.name, symbol), term, role });
    return term;
  }
}

/**
 * Reads BTOR2. Inputs, states and properties keep the file's order, safety before justice. A state without
 * `next` takes its value from an input of its own; those follow the inputs of the file.
 */
export function readBtor2(bytes: Uint8Array, file: string): Design {
  return new Btor2Reader(new Scanner(bytes, file)).read();
}
