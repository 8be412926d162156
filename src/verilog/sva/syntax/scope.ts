/** What an assertion can see: named sequences and properties, clocking blocks, and defaults. */
import { InputError } from "../../../core/diagnostic.js";
import { closerOf, nesting, splitAt } from "../../source/brackets.js";
import type { Token } from "../../source/token.js";
import { codeAt, isFreeName, words } from "./cursor.js";

export interface Declaration {
  readonly name: Token;
  readonly scope: Scope;
  /** What stands in the parentheses after the name. */
  readonly formals: readonly Token[];
  /** Local variables, then the sequence or property. */
  readonly body: readonly Token[];
  /** It is a `let`. */
  readonly isExpression?: true;
}

/** A name that follows one of these is used, not declared. */
const NOT_TYPES = words(
  "assign alias else posedge negedge edge or and iff begin end return defparam generate endgenerate import default clocking endcase endfunction endtask unique unique0 priority do forever",
);
/** Keywords that can stand where a declared name does. */
const NOT_NAMES =
  words(`logic bit reg wire var byte shortint int integer longint signed unsigned packed void tri
  if else case casez casex for foreach while repeat inside iff or and not intersect within throughout with
  assert assume cover restrict final property default`);
const AFTER_DECLARED = words("= ; , [ ( )");

export interface Declared {
  /** The last token of its type. */
  readonly type: string;
  /** It has an unpacked dimension. */
  readonly isArray: boolean;
}

/**
 * The names that declarations among `tokens` introduce: those that follow a type, the rest of their lists,
 * and the members of enumerations. Without knowing the types, this is as near as tokens can tell.
 */
export function declaredNames(tokens: readonly Token[]): Map<string, Declared> {
  const names = new Map<string, Declared>();
  let type = "";
  const listing = [false];
  let inEnum = false;
  for (const [place, token] of tokens.entries()) {
    const before: Token | undefined = tokens[place - 1];
    if (nesting(token) > 0) listing.push(false);
    else if (nesting(token) < 0 && listing.length > 1) listing.pop();
    else if (token.text === ";") listing[listing.length - 1] = false;
    if (token.text === "enum") inEnum = true;
    if (token.text === "{" && inEnum) {
      inEnum = false;
      for (const [member] of splitAt(tokens.slice(place + 1, closerOf(tokens, place)), ","))
        names.set(member?.text, { type: "enum", isArray: false });
    }
    if (token.kind !== "name" || before === undefined || !AFTER_DECLARED.has(tokens[place + 1]?.text))
      continue;
    if (NOT_NAMES.has(token.text)) continue;
    const isLabel = tokens[place - 2]?.text === ":";
    const typed =
      before.kind === "name"
        ? !NOT_TYPES.has(before.text) && !isLabel
        : before.text === "]" || before.text === "}";
    if (!typed && !(before.text === "," && listing.at(-1))) continue;
    if (typed) type = before.text;
    if (!names.has(token.text)) names.set(token.text, { type, isArray: tokens[place + 1].text === "[" });
    listing[listing.length - 1] = true;
  }
  return names;
}

export class Scope {
  readonly declarations = new Map<string, Declaration>();
  /** The event of each clocking block. */
  readonly clockings = new Map<string, readonly Token[]>();
  readonly imports: { readonly from: string; readonly name: string }[] = [];
  /** Its own text, without nested scopes, procedures and assertions. */
  readonly text: Token[] = [];
  /** The text of each function and task, from its arguments on. */
  readonly routines = new Map<string, readonly Token[]>();
  readonly packages: Map<string, Scope>;
  defaultClock: readonly Token[] | undefined;
  defaultDisable: readonly Token[] | undefined;
  private declared: Map<string, Declared> | undefined;

  /** `keyword` is the one that opens it, and is empty for the compilation unit. */
  constructor(
    readonly keyword: string,
    readonly name: string,
    readonly parent?: Scope,
  ) {
    this.packages = parent?.packages ?? new Map();
    if (keyword === "package") this.packages.set(name, this);
  }

  /** This scope and those around it, from the inside out. */
  get chain(): Scope[] {
    const scopes: Scope[] = [];
    for (let scope: Scope | undefined = this; scope !== undefined; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  /** The scope that declares `name`, as seen from this one. */
  owner(name: string): Scope | undefined {
    for (const scope of this.chain) {
      if (scope.declares(name)) return scope;
      for (const entry of scope.imports) {
        const source = this.packages.get(entry.from);
        if ((entry.name === "*" || entry.name === name) && source?.declares(name)) return source;
      }
    }
    return undefined;
  }

  /** How the signal called `name` is declared. */
  signal(name: string): Declared | undefined {
    return this.owner(name)?.declared?.get(name);
  }

  /** The sequence or property that the tokens from `place` on name, and how many tokens that takes. */
  lookUp(tokens: readonly Token[], place: number): readonly [Declaration, length: number] | undefined {
    const { text } = tokens[place];
    const qualified = tokens[place + 1]?.text === "::";
    if (!qualified && !isFreeName(tokens, place)) return undefined;
    const scope = qualified ? this.packages.get(text) : this.owner(text);
    const declaration = scope?.declarations.get(qualified ? tokens[place + 2]?.text : text);
    return declaration && [declaration, qualified ? 3 : 1];
  }

  /** Rewrites text from the scope `home` to mean the same here. The names in `bound` are left alone. */
  adopt(tokens: readonly Token[], home: Scope, bound: ReadonlySet<string> = new Set()): Token[] {
    return tokens.flatMap((token, place) => {
      if (home === this || !isFreeName(tokens, place) || bound.has(token.text)) return [token];
      // A package sees nothing of a module, so a name that both have is the package's.
      const hidden = home.keyword === "package" && this.owner(token.text) !== undefined;
      const owner = home.owner(token.text) ?? (hidden ? home : undefined);
      if (owner === undefined || owner === this.owner(token.text)) return [token];
      if (owner.keyword === "package") return codeAt(token)`${owner.name}::${[token]}`;
      throw new InputError(
        `'${token.text}' is declared again between here and the assertion that uses this; rename one of them`,
        token,
      );
    });
  }

  private declares(name: string): boolean {
    this.declared ??= declaredNames(this.text);
    return this.declarations.has(name) || this.declared.has(name);
  }
}
