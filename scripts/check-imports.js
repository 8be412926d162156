// Fails if an import in src/ points upward in the layers of docs/architecture.md.
// Usage: node scripts/check-imports.js [SOURCE_FOLDER]
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";

/** From the top down. Folders on one line may import each other. */
const LAYERS = [
  ["cli"],
  ["index"],
  ["report"],
  ["verify"],
  ["isa"],
  ["verilog", "languages"],
  ["formats"],
  ["engines"],
  ["certify"],
  ["solvers"],
  ["core"],
];
/** The checker is trusted, so it takes nothing from the simplifier or from the solvers that the engines use. */
const TRUSTED = /^(certify\/|core\/(?!rewrite\/)|solvers\/sat[/.])/;
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'`](\.[^"'`]*)["'`]/g;

function layerOf(path) {
  const folder = path.split("/")[0].replace(/\.[jt]s$/, "");
  return LAYERS.findIndex((layer) => layer.includes(folder));
}

function problemWith(importer, imported) {
  if (layerOf(imported) < 0) return "which is in no layer";
  if (layerOf(imported) < layerOf(importer)) return "which is in a higher layer";
  if (importer.startsWith("certify/") && !TRUSTED.test(imported)) {
    return "but the checker may import only core (without core/rewrite) and solvers/sat";
  }
  return undefined;
}

const root = process.argv[2] ?? "src";
const files = readdirSync(root, { recursive: true })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => file.endsWith(".ts"));
const problems = [];
for (const file of files) {
  if (layerOf(file) < 0) problems.push(`${root}/${file}:1: this file is in no layer`);
  const text = readFileSync(join(root, file), "utf8");
  for (const match of text.matchAll(RELATIVE_IMPORT)) {
    const imported = posix.join(posix.dirname(file), match[1]);
    const problem = problemWith(file, imported);
    const line = text.slice(0, match.index).split("\n").length;
    if (problem !== undefined) problems.push(`${root}/${file}:${line}: imports ${imported}, ${problem}`);
  }
}
console.log(problems.join("\n") || `The imports of ${files.length} files point downward.`);
process.exitCode = problems.length > 0 ? 1 : 0;
