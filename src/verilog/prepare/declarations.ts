/** Where signals are declared and what their values are called, neither of which `read_slang` passes on. */
import type { SourcePosition } from "../../core/diagnostic.js";
import { closerOf, findOutside, nesting, splitAt } from "../source/brackets.js";
import { sourceOf, type Token } from "../source/token.js";
import { nameOf, type Outline, type Unit } from "./outline.js";
import { afterBrackets, statementEnd, words } from "./statement.js";

type Enumeration = ReadonlyMap<bigint, string>;

export interface Declaration {
  readonly source: SourcePosition;
  readonly enumeration?: Enumeration;
}

const RADIX_PREFIXES: Readonly<Record<string, string>> = { b: "0b", o: "0o", d: "", h: "0x" };
const TYPE_WORDS = words(
  "reg wire logic bit integer int byte shortint longint input output inout signed unsigned tri",
);

function literalValue(tokens: readonly Token[]): bigint | undefined {
  const text = tokens.map((token) => token.text.replace(/[\s_]/g, "").toLowerCase()).join("");
  const [, radix = "d", digits] = /^(?:\d*'s?([bodh])|')?([\da-f]+)$/.exec(text) ?? [];
  try {
    return digits === undefined || text === "'1" ? undefined : BigInt(RADIX_PREFIXES[radix] + digits);
  } catch {
    return undefined;
  }
}

/** Members whose value is neither a literal nor follows from one are left out. */
function membersOf(tokens: readonly Token[]): Enumeration {
  const members = new Map<bigint, string>();
  let value: bigint | undefined = 0n;
  for (const [name, next, ...rest] of splitAt(tokens, ",")) {
    if (next !== undefined) value = next.text === "=" ? literalValue(rest) : undefined;
    if (value !== undefined && name !== undefined) members.set(value++, nameOf(name));
  }
  return members;
}

export class Declarations {
  /** Enumerated types by name, each with the index of its `typedef`. */
  private readonly types = new Map<string, { place: number; members: Enumeration }[]>();
  private readonly byUnit = new Map<Unit, Map<string, Declaration>>();

  constructor(private readonly outline: Outline) {
    const { tokens } = outline;
    for (const [place, { text }] of tokens.entries()) {
      if (text !== "typedef" || tokens[place + 1]?.text !== "enum") continue;
      const [members, after] = this.enumerationAt(place + 1);
      const name = tokens[after]?.text;
      this.types.set(name, [...(this.types.get(name) ?? []), { place, members }]);
    }
  }

  find(unit: Unit, name: string): Declaration | undefined {
    const known = this.byUnit.get(unit) ?? this.scan(unit);
    this.byUnit.set(unit, known);
    return known.get(name);
  }

  private enumerationAt(keyword: number): [Enumeration, after: number] {
    const { tokens } = this.outline;
    const open = findOutside(tokens, keyword, ({ text }) => text === "{" || text === ";");
    if (tokens[open]?.text !== "{") return [new Map(), open];
    const close = closerOf(tokens, open);
    return [membersOf(tokens.slice(open + 1, close)), close + 1];
  }

  /** The type that the name at `place` stands for: in the package named before it, or else the nearest above. */
  private typeAt(place: number): Enumeration | undefined {
    const { tokens, units } = this.outline;
    const scope = tokens[place - 1].text === "::" ? tokens[place - 2].text : undefined;
    const limit = units.find(({ kind, name }) => kind === "package" && name === scope)?.end ?? place;
    return this.types.get(tokens[place].text)?.findLast((type) => type.place < limit)?.members;
  }

  /** A name is declared where it first follows a type. Failing that, it is placed where it first appears. */
  private scan(unit: Unit): Map<string, Declaration> {
    const { tokens } = this.outline;
    const mentions = new Map<string, Declaration>();
    const declared = new Map<string, Declaration>();
    const declareList = (start: number, enumeration?: Enumeration): void => {
      let place = start;
      while (tokens[place].text === "[") place = afterBrackets(tokens, place, "[");
      while (tokens[place]?.kind === "name" && /^[,;)=[]$/.test(tokens[place + 1]?.text)) {
        const name = nameOf(tokens[place]);
        if (!declared.has(name)) declared.set(name, { source: sourceOf(tokens[place]), enumeration });
        place = findOutside(tokens, place, (token) => /^[,;]$/.test(token.text) || nesting(token) < 0);
        if (tokens[place++]?.text !== "," || TYPE_WORDS.has(tokens[place].text)) return;
      }
    };
    for (let place = unit.start + 1; place < unit.end; place++) {
      const token = tokens[place];
      if (token.kind !== "name" || tokens[place - 1].text === ".") continue;
      if (token.text === "function" || token.text === "task") place = statementEnd(tokens, place) - 1;
      else if (token.text === "enum") {
        const [members, after] = this.enumerationAt(place);
        if (after < unit.end) declareList(after, members);
      } else if (TYPE_WORDS.has(token.text)) declareList(place + 1);
      else if (this.types.has(token.text)) declareList(place + 1, this.typeAt(place));
      else if (!mentions.has(nameOf(token))) mentions.set(nameOf(token), { source: sourceOf(token) });
    }
    return new Map([...mentions, ...declared]);
  }
}
