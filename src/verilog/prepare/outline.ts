/** The modules and other units of a text, who instantiates whom, and which is the top. */
import { InputError } from "../../core/diagnostic.js";
import { findOutside } from "../source/brackets.js";
import type { Token } from "../source/token.js";
import { conditionStart, words } from "./statement.js";

export interface Unit {
  /** `module`, `interface`, `package`, `program` or `checker`. */
  readonly kind: string;
  readonly name: string;
  /** Indices of the name, of the first item after the header, and of the closing keyword. */
  readonly start: number;
  readonly body: number;
  readonly end: number;
  /** The units that it instantiates, or that are bound into it. */
  readonly children: Set<Unit>;
}

export interface Outline {
  readonly tokens: readonly Token[];
  readonly units: readonly Unit[];
}

const KINDS = words("module macromodule interface package program checker");

/** An escaped identifier names the same thing as its plain spelling. */
export function nameOf({ text }: Token): string {
  return text.startsWith("\\") ? text.slice(1) : text;
}

function opensUnit(tokens: readonly Token[], place: number): boolean {
  const { text } = tokens[place];
  if (!KINDS.has(text) || ["virtual", "extern", "(", ",", "."].includes(tokens[place - 1]?.text))
    return false;
  return tokens[place + 1]?.kind === "name" && tokens[place + 1].text !== "class";
}

function readUnit(tokens: readonly Token[], opener: number): Unit {
  const kind = tokens[opener].text.replace("macro", "");
  const start = opener + (["automatic", "static"].includes(tokens[opener + 1].text) ? 2 : 1);
  let end = start;
  while (end < tokens.length && tokens[end].text !== `end${kind}`) {
    if (tokens[end].text === tokens[opener].text && opensUnit(tokens, end)) end = tokens.length;
    else end++;
  }
  if (end === tokens.length) throw new InputError(`this ${kind} has no 'end${kind}'`, tokens[opener]);
  let body = start + 1;
  const afterSemicolon = (): number => findOutside(tokens, body, ({ text }) => text === ";") + 1;
  while (tokens[body].text === "import") body = Math.min(afterSemicolon(), end);
  return {
    kind,
    name: nameOf(tokens[start]),
    start,
    body: Math.min(afterSemicolon(), end),
    end,
    children: new Set(),
  };
}

function linkInstances(tokens: readonly Token[], units: readonly Unit[], byName: Map<string, Unit>): void {
  let next = 0;
  let bindTargets: readonly Unit[] | undefined;
  for (const [place, token] of tokens.entries()) {
    if (place > units[next]?.end) next++;
    const inside = place >= units[next]?.body ? units[next] : undefined;
    const [first, second] = [tokens[place + 1], tokens[place + 2]?.text];
    if (token.text === ";") bindTargets = undefined;
    if (token.text === "bind" && first?.kind === "name") {
      const target = byName.get(nameOf(first)) ?? inside;
      if (target === undefined) throw new InputError(`there is no module '${first.text}' to bind to`, first);
      bindTargets = [target];
    }
    const child = token.kind === "name" ? byName.get(nameOf(token)) : undefined;
    if (child === undefined || [".", ":", "bind"].includes(tokens[place - 1]?.text)) continue;
    if (first?.text !== "#" && !(first?.kind === "name" && (second === "(" || second === "["))) continue;
    for (const parent of bindTargets ?? (inside === undefined ? [] : [inside])) parent.children.add(child);
  }
}

export function outlineOf(tokens: readonly Token[]): Outline {
  const units: Unit[] = [];
  const byName = new Map<string, Unit>();
  for (let place = 0; place < tokens.length; place++) {
    if (!opensUnit(tokens, place)) continue;
    const unit = readUnit(tokens, place);
    units.push(unit);
    place = unit.end;
    if (unit.kind === "package") continue;
    const twin = byName.get(unit.name);
    if (twin !== undefined) {
      const { file, line } = tokens[twin.start];
      throw new InputError(
        `${unit.kind} '${unit.name}' is already defined at ${file}:${line}`,
        tokens[unit.start],
      );
    }
    byName.set(unit.name, unit);
  }
  linkInstances(tokens, units, byName);
  return { tokens, units };
}

/** The unit and all that are below it. */
export function hierarchyOf(root: Unit): Set<Unit> {
  const found = new Set([root]);
  for (const unit of found) for (const child of unit.children) found.add(child);
  return found;
}

function listed(units: readonly Unit[]): string {
  const names = units.slice(0, 8).map(({ name }) => name);
  return units.length > names.length ? `${names.join(", ")}, ...` : names.join(", ");
}

/** The module called `name`; or else the one that nothing instantiates; or of several, the one with assertions. */
export function findTop({ tokens, units }: Outline, name: string | undefined, file?: string): Unit {
  const modules = units.filter(({ kind }) => kind === "module");
  if (modules.length === 0) throw new InputError("there is no module to check", tokens[0] ?? { file });
  if (name !== undefined) {
    const named = modules.find((unit) => unit.name === name);
    if (named !== undefined) return named;
    throw new InputError(`there is no module '${name}' to be the top; there are ${listed(modules)}`, {
      file,
    });
  }
  const instantiated = new Set(units.flatMap((unit) => [...unit.children].filter((child) => child !== unit)));
  const roots = modules.filter((unit) => !instantiated.has(unit));
  const states = ({ body, end }: Unit): boolean =>
    tokens
      .slice(body, end)
      .some(({ text }, offset) => text.startsWith("wireproof_sva_") || conditionStart(tokens, body + offset));
  const stating = new Set(units.filter(states));
  const likely = roots.filter((root) => [...hierarchyOf(root)].some((unit) => stating.has(unit)));
  if (likely.length <= 1 && roots.length > 0) return likely[0] ?? roots[0];
  const choices = likely.length > 0 ? likely : modules;
  throw new InputError(
    `the top module could be any of ${listed(choices)}; choose one with --top`,
    tokens[choices[0].start],
  );
}
