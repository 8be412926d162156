/** Ties the netlist back to the text: names the assertions, and makes sure that none has gone missing. */
import { InputError, type Warning } from "../core/diagnostic.js";
import { isCheck, type NamedCheck } from "./model/checks.js";
import { type Cell, type Named, type Netlist, numberOf } from "./netlist/netlist.js";
import { Declarations } from "./prepare/declarations.js";
import type { AssertionSite } from "./prepare/items.js";
import type { Unit } from "./prepare/outline.js";
import { type Prepared, UNIT_MARKER } from "./prepare/prepare.js";

/** The unit of each instance, by its dotted path. */
export type Instances = ReadonlyMap<string, Unit>;

export function instancesOf({ wires }: Netlist, { outline }: Prepared): Instances {
  const instances = new Map<string, Unit>();
  for (const { path } of wires) {
    const name = path[path.length - 1];
    if (name.startsWith(UNIT_MARKER))
      instances.set(path.slice(0, -1).join("."), outline.units[Number(name.slice(UNIT_MARKER.length))]);
  }
  return instances;
}

/** Adds to wires and memories what their declarations say. */
export function withDeclarations(netlist: Netlist, instances: Instances, { outline }: Prepared): Netlist {
  const declarations = new Declarations(outline);
  const described = <Item extends Named>(item: Item): Item => {
    const { path } = item;
    for (let length = path.length - 1; length > 0; length--) {
      const unit = instances.get(path.slice(0, length).join("."));
      if (unit !== undefined)
        return { ...item, ...declarations.find(unit, path[path.length - 1].replace(/\[.*/, "")) };
    }
    return item;
  };
  return { ...netlist, wires: netlist.wires.map(described), memories: netlist.memories.map(described) };
}

/** The site of a check, and its scope below the top module. */
function originOf({ name, attributes }: Cell, prepared: Prepared): { site?: number; scope: string } {
  if (prepared.dialect === "modern") {
    const scope = (attributes.wireproof_scope ?? "").trimEnd();
    const below = scope.startsWith(prepared.topName) ? scope.slice(prepared.topName.length) : `.${scope}`;
    return {
      site: attributes.wireproof_site === undefined ? undefined : numberOf(attributes.wireproof_site),
      scope: below,
    };
  }
  const lastLines = [...(attributes.src ?? "").matchAll(/-(\d+)\./g)].map(([, line]) => Number(line));
  const site = lastLines.map((line) => prepared.originOf(line)?.site).find((found) => found !== undefined);
  const parts = name.replace(/^\$flatten|\\/g, "").split(".");
  const generated = parts.findIndex((part) => part.startsWith("$"));
  return { site, scope: ["", ...parts.slice(0, generated < 0 ? undefined : generated)].join(".") };
}

/** The checks in the order of the text, and how many each site has. */
export function nameChecks(netlist: Netlist, prepared: Prepared): { checks: NamedCheck[]; counts: number[] } {
  const found = netlist.cells.filter(isCheck).map((cell) => {
    const { site, scope } = originOf(cell, prepared);
    if (site === undefined)
      throw new InputError("this assertion cannot be read; write it as 'assert (condition);'", cell.source);
    return { cell, site, scope: netlist.name + scope };
  });
  const compare = new Intl.Collator("en", { numeric: true }).compare;
  const serial = ({ name }: Cell): string => /\d*$/.exec(name)?.[0] ?? "";
  found.sort(
    (a, b) => a.site - b.site || compare(a.scope, b.scope) || compare(serial(a.cell), serial(b.cell)),
  );
  const counts = prepared.sites.map(() => 0);
  const copies = new Map<string, number>();
  const checks = found.map(({ cell, site, scope }) => {
    const { kind, label, source } = prepared.sites[site];
    const last = label ?? `${kind}@${source.line}`;
    const copy = (copies.get(`${scope}.${last}`) ?? 0) + 1;
    copies.set(`${scope}.${last}`, copy);
    counts[site]++;
    return { cell, source, name: copy === 1 ? `${scope}.${last}` : `${scope}.${copy}.${last}` };
  });
  return { checks, counts };
}

function summary(code: string, sites: readonly AssertionSite[], reason: string): Warning[] {
  if (sites.length === 0) return [];
  const subject =
    sites.length === 1
      ? `this ${sites[0].kind} statement is`
      : `this and ${sites.length - 1} more assert, assume or cover statements are`;
  return [{ code, message: `${subject} not in the design: ${reason}`, source: sites[0].source }];
}

/** Every site must be in the model once for each instance of its module, unless a condition may leave it out. */
export function auditSites(
  sites: readonly AssertionSite[],
  counts: readonly number[],
  instances: Instances,
): Warning[] {
  const expected = new Map<string, number>();
  for (const { name } of instances.values()) expected.set(name, (expected.get(name) ?? 0) + 1);
  const lost = sites.find(
    ({ module, conditional }, site) => !conditional && counts[site] < (expected.get(module) ?? 0),
  );
  if (lost !== undefined) {
    throw new InputError(
      `this ${lost.kind} statement was lost in elaboration; move it into an always block of its module`,
      lost.source,
    );
  }
  const absent = sites.filter((_, site) => counts[site] === 0);
  const unused = absent.filter(({ module }) => !expected.has(module));
  const modules = [...new Set(unused.map(({ module }) => module))].join(", ");
  const disabled = absent.filter(({ module }) => expected.has(module));
  return [
    ...summary("unused-assertion", unused, `the top module does not instantiate ${modules}`),
    ...summary("disabled-assertion", disabled, "with these parameters the code is never reached"),
  ];
}
