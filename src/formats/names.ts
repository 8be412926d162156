/** How the symbols of flat circuit files become the names of a design. */
import { parse } from "node:path";

export function designName(file: string): string {
  return parse(file).name || "design";
}

/** Synthesis tools flatten `a.b.c` into one symbol; this restores the scopes. Generated names stay whole. */
export function signalPath(top: string, symbol: string): string[] {
  const scoped = symbol.includes(".") && /^[\w[\]]+(\.[\w[\]]+)+$/.test(symbol);
  return scoped ? [top, ...symbol.split(".")] : [top, symbol];
}

/**
 * Makes a function that names properties uniquely: by their symbol, or by their place (`b0`, `j1`) when there
 * is none. A name that is taken gets the place in front.
 */
export function propertyNamer(): (place: string, symbol: string | undefined) => string {
  const taken = new Set<string>();
  return (place, symbol) => {
    let name = symbol || place;
    while (taken.has(name)) name = `${place}.${name}`;
    taken.add(name);
    return name;
  };
}
