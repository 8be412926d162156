/**
 * Replaces the built entry points of the command line and of the worker thread by bundles. Node takes about a
 * millisecond for each module that it loads, which would otherwise be most of a short run.
 */
import { readFile } from "node:fs/promises";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Lets each module find its files as if it had not moved. Every output is `depth` folders inside `dist`. */
function keepingLocations(depth) {
  return {
    name: "keep-locations",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const built =
          "../".repeat(depth) + relative(`${root}src`, path).replaceAll(sep, "/").replace(/ts$/, "js");
        const location = `new URL(${JSON.stringify(built)}, import.meta.url).href`;
        return {
          contents: (await readFile(path, "utf8")).replaceAll("import.meta.url", location),
          loader: "ts",
        };
      });
    },
  };
}

const shared = {
  absWorkingDir: root,
  outbase: "src",
  outdir: "dist",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
};

await Promise.all([
  build({
    ...shared,
    entryPoints: ["src/cli/main.ts"],
    plugins: [keepingLocations(1)],
  }),
  build({ ...shared, entryPoints: ["src/engines/portfolio/worker.ts"], plugins: [keepingLocations(2)] }),
]);
