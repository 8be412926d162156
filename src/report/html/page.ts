/** The HTML report: one file that loads nothing. Verdicts and warnings are readable even with scripts off. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Warning } from "../../core/diagnostic.js";
import type { Report, Result, Witness } from "../../core/result.js";
import { counted, exitCode, explainTask, STANDINGS, showPlace, tally, taskStanding } from "../outcome.js";
import { escapeMarkup, printable } from "../text.js";
import { pageData, warningsAt } from "./data.js";
import { STYLE } from "./style.js";

/** The modules of the viewer, each after those that it imports. Their top-level names must all differ. */
const VIEWER = ["model", "dom", "draw", "wave-view", "controls", "source-view", "app"];
/** Warnings beyond this many start folded away. */
const OPEN_WARNINGS = 3;
const HEADLINES = [
  ["good", "Passed"],
  ["bad", "Failed"],
  ["bad", "Error"],
  ["open", "Not settled"],
  ["bad", "Internal error"],
];

function viewerScript(): string {
  // The path leads to the compiled viewer from the source tree as well.
  const modules = VIEWER.map((name) => new URL(`../../../dist/report/viewer/${name}.js`, import.meta.url));
  const code = modules.map((url) => readFileSync(url, "utf8")).join("");
  return code.replaceAll("\r", "").replace(/^import [^;]*;\n|^export /gm, "");
}

function note(standing: string, place: string, text: string): string {
  const where = place === "" ? "" : `<code>${escapeMarkup(place)}</code> `;
  return `<p class="note ${standing}">${where}${escapeMarkup(text)}</p>`;
}

function notices({ error, warnings, tasks = [] }: Report): string {
  const warned = `<details${warnings.length <= OPEN_WARNINGS ? " open" : ""}>
<summary>${counted(warnings.length, "warning")}</summary>
${warnings.map(({ source, message }) => note("open", showPlace(source), message)).join("\n")}</details>`;
  return [
    error ? note("bad", showPlace(error), error.message) : "",
    ...tasks.map((task) => note(taskStanding(task), "", explainTask(task))),
    warnings.length > 0 ? warned : "",
  ].join("");
}

function entry({ name, verdict, source, task }: Result, warnings: readonly Warning[]): string {
  const key = escapeMarkup(printable(task ? `${task}/${name}` : name));
  const codes = new Set(warningsAt(source, warnings).map(({ code }) => `⚠ ${code}`));
  const place = escapeMarkup([task, showPlace(source), ...codes].filter(Boolean).join(" · "));
  return `<button value="${key}" tabindex="-1"><span class="verdict ${STANDINGS[verdict]}">${verdict}</span>
<span class="name">${escapeMarkup(name)}</span> <span class="place">${place}</span></button>`;
}

function propertyList(results: readonly Result[], warnings: readonly Warning[]): string {
  const filters = tally(results).map(
    ([verdict, count]) =>
      `<button value="${verdict}" class="${STANDINGS[verdict]}" aria-pressed="false">${count} ${verdict}</button>`,
  );
  return `<nav aria-label="Properties">
<div id="filters" role="group" aria-label="Filter by verdict">
<button value="" aria-pressed="true">All ${results.length}</button>${filters.join("")}</div>
<input id="property-search" type="search" placeholder="Find a property" aria-label="Find a property">
<div id="properties">${results.map((result) => entry(result, warnings)).join("\n")}<p id="no-match" hidden>No property matches.</p></div>
</nav>`;
}

const DETAIL = `<main id="detail" hidden>
<h2 id="name"></h2><p id="summary"></p><div id="notes"></div>
<section id="trace-panel">
<div class="bar"><h3 id="trace-title"></h3><span id="jumps"></span></div>
<div class="bar">
<input id="signal-search" type="search" placeholder="Find signals" aria-label="Find signals">
<select id="radix" aria-label="Radix" autocomplete="off"><option value="auto">Auto radix<option value="hex">Hex
<option value="unsigned">Unsigned<option value="signed">Signed<option value="binary">Binary</select>
<span class="zoom"><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-in"
aria-label="Zoom in">+</button><button id="zoom-fit">Fit</button></span></div>
<div id="waves" tabindex="0" role="application" aria-label="Waveform" aria-describedby="keys">
<div id="extent"><div id="pinned"><canvas id="canvas"></canvas></div></div></div>
<div class="bar"><output id="reading"></output><span id="omitted"></span>
<span id="keys"><kbd>←</kbd><kbd>→</kbd> cursor, with <kbd>Shift</kbd> to a change · <kbd>↑</kbd><kbd>↓</kbd> signal ·
<kbd>+</kbd><kbd>−</kbd><kbd>f</kbd> zoom · <kbd>r</kbd> radix</span></div>
</section>
<section id="source-panel"><div class="bar"><h3 id="source-name"></h3></div>
<div id="source" tabindex="0" role="region" aria-labelledby="source-name"></div></section>
<dl id="files"></dl>
</main>`;

/** `witnesses` holds traces by `resultKey`: of failures and covers, and examples of assertions that pass. */
export function htmlReport(
  report: Report,
  title: string,
  witnesses: ReadonlyMap<string, Witness>,
  step = "step",
): string {
  const verdicts = Object.keys(STANDINGS);
  const results = report.results.toSorted(
    (a, b) => verdicts.indexOf(a.verdict) - verdicts.indexOf(b.verdict),
  );
  const data = JSON.stringify(pageData({ ...report, results }, witnesses, step)).replaceAll("<", "\\u003c");
  const script = viewerScript();
  const digest = createHash("sha256").update(script).digest("base64");
  const [standing, headline] = HEADLINES[exitCode(report)];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'">
<title>${escapeMarkup(title)}: ${headline} · Wireproof</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${escapeMarkup(title)}</h1><span class="verdict ${standing}">${headline}</span>
<span class="brand">Wireproof</span>${results.length > 0 ? '<button id="theme" aria-label="Switch between light and dark">◐</button>' : ""}</header>
<aside>${notices(report)}</aside>
${results.length > 0 ? propertyList(results, report.warnings) + DETAIL : ""}
<script id="data" type="application/json">${data}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
