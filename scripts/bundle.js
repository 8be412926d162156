/**
 * Bundles the command line and the worker thread into one CommonJS file each. Loading a hundred ES modules would
 * take most of a short run, and in this form Node's own modules are loaded only by the paths that use them.
 */
import { readFile } from "node:fs/promises";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Lets each module find its files as if it had not moved. */
const keepLocations = {
  name: "keep-locations",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const built = relative(`${root}src`, path).replaceAll(sep, "/").replace(/ts$/, "js");
      const location = `module.require("node:url").pathToFileURL(__dirname + ${JSON.stringify(`/${built}`)}).href`;
      return {
        contents: (await readFile(path, "utf8")).replaceAll("import.meta.url", location),
        loader: "ts",
      };
    });
  },
};

/** Commander needs `child_process` only to run commands that are other programs, and Wireproof has none. */
const lightCommander = {
  name: "light-commander",
  setup(bundler) {
    bundler.onResolve({ filter: /child_process$/ }, ({ importer }) =>
      importer.includes(`${sep}commander${sep}`) ? { path: "unused", namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const commanderLicence = await readFile(new URL("LICENSE", import.meta.resolve("commander")), "utf8");

await build({
  absWorkingDir: root,
  entryPoints: { wireproof: "src/cli/main.ts", worker: "src/engines/portfolio/worker.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  external: ["@yowasp/yosys"],
  platform: "node",
  format: "cjs",
  target: "node20",
  minify: true,
  footer: { js: `/* The command line includes Commander, under this licence:\n\n${commanderLicence}*/` },
  plugins: [keepLocations, lightCommander],
});
