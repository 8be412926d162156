/** Frame times of the HTML report while it scrolls a 10,000-cycle trace. Usage: node bench/scroll.js */
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bitVector } from "../dist/core/sort.js";
import { Terms } from "../dist/core/term.js";
import { htmlReport } from "../dist/report/html/page.js";
import { resultKey } from "../dist/report/outcome.js";
import { launchChromium } from "./chromium.js";

const CYCLES = 10_000;
const SIGNALS = 100;
const FRAMES = 180;

/** Counters of several widths that all change in every cycle, which is the most there can be to draw. */
function busyPage() {
  const terms = new Terms();
  const states = Array.from({ length: SIGNALS }, (_, place) => {
    const width = [1, 4, 8, 16][place % 4];
    const variable = terms.variable(`counter${place}`, bitVector(width));
    return { variable, next: terms.add(variable, terms.bv(width, 2 * place + 1)) };
  });
  const signals = states.map(({ variable }) => ({ path: [variable.name], term: variable, role: "register" }));
  const system = {
    name: "busy",
    terms,
    inputs: [],
    states,
    signals,
    constraints: [],
    fairness: [],
    properties: [],
  };
  const trace = { initial: states.map(() => 0n), inputs: Array.from({ length: CYCLES }, () => []) };
  const result = { name: "busy.end", verdict: "failed", engine: null, seconds: 0, depth: CYCLES - 1 };
  const witness = { design: { system }, property: { name: result.name, target: terms.true }, trace };
  const report = { schema: 1, results: [result], warnings: [], error: null };
  return htmlReport(report, "busy", new Map([[resultKey(result), witness]]));
}

/** Runs in the page. Gives the milliseconds between frames while every frame scrolls. */
async function scroll(frames) {
  const area = document.getElementById("waves");
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    area.scrollTo(((area.scrollWidth - area.clientWidth) * frame) / frames, 5 * frame);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, frame) => time - times[frame]);
}

const folder = mkdtempSync(join(tmpdir(), "wireproof-bench-"));
const browser = await launchChromium();
try {
  const file = join(folder, "report.html");
  writeFileSync(file, busyPage());
  console.log(`${CYCLES} cycles, ${SIGNALS} signals, ${(statSync(file).size / 1e6).toFixed(1)} MB`);
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  await page.goto(pathToFileURL(file).href);
  const zooms = { "as opened": "", "zoomed out": "-----", "whole trace": "f" };
  for (const [zoom, keys] of Object.entries(zooms)) {
    await page.locator("#waves").pressSequentially(keys);
    const times = (await page.evaluate(scroll, FRAMES)).sort((a, b) => a - b);
    const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(share * FRAMES)].toFixed(1));
    console.log(`${zoom.padEnd(12)} median ${median} ms, 95th percentile ${slow} ms`);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
