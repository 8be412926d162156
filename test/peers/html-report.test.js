/** The HTML and JUnit reports in a real Chromium. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../bench/chromium.js";
import { withReportFiles } from "../../src/report/files.js";
import { HOSTILE, jobFor, mixedRun } from "../report/fixtures.js";
import { scratch } from "../support/scratch.js";

let browser;
beforeAll(async () => {
  browser = await launchChromium();
}, 60_000);
afterAll(() => browser.close());

/** Notes the texts of the canvas's latest frame, which starts by measuring a letter. */
function recordCanvas() {
  const pen = CanvasRenderingContext2D.prototype;
  const { fillText, measureText } = pen;
  pen.measureText = function (text) {
    window.drawn = [];
    return measureText.call(this, text);
  };
  pen.fillText = function (text, x, y) {
    window.drawn.push(text);
    fillText.call(this, text, x, y);
  };
}

async function openReport(steps, options = {}) {
  const folder = scratch();
  const [html, junit] = [join(folder, "report.html"), join(folder, "report.xml")];
  await withReportFiles([HOSTILE], { html, junit }, jobFor(mixedRun(folder, steps)));
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, ...options });
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.url() === pathToFileURL(html).href || trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.addInitScript(recordCanvas);
  await page.goto(pathToFileURL(html).href);
  const drawn = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      return window.drawn;
    });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return page.textContent("#reading");
  };
  return { page, drawn, press, junit };
}

test("opens on the first failure, with its statement in view and its cycles marked", async () => {
  const { page, drawn } = await openReport(6);
  expect(await page.textContent("#name")).toBe("failed bus.answered");
  expect(await page.locator(".marked").last().textContent()).toContain("req |=> ack");
  const { y, height } = await page.locator(".marked").last().boundingBox();
  expect(y + height).toBeLessThan(1000);
  expect(await page.locator(".jump").allTextContents()).toEqual([
    "attempt starts: cycle 4",
    "fails: cycle 5",
  ]);
  expect(await drawn()).toEqual(
    expect.arrayContaining(["fails", "attempt starts", "IDLE", "BUSY", "0xf333"]),
  );
});

test("filters by verdict and by name, and keeps its place when loaded again", async () => {
  const { page } = await openReport(6);
  const listed = () => page.locator("#properties .name:visible").allTextContents();
  await page.click("#filters [value=proved]");
  expect(await listed()).toEqual(["bus.settles"]);
  expect(await page.textContent("#trace-title")).toBe("Example of a passing attempt");
  expect(await page.textContent("#notes")).toContain("never matches");
  await page.click("#filters [value='']");
  await page.fill("#property-search", "PROG");
  expect(await listed()).toEqual(["bus.progress"]);
  await page.reload();
  expect(await page.textContent("#jumps")).toContain("loop starts: cycle 2");
});

test("is usable by keyboard alone", async () => {
  const { page, press } = await openReport(6);
  expect(await press("w", "ArrowLeft")).toBe("cycle 4: req = 1");
  expect(await press("Home", "Shift+ArrowRight")).toBe("cycle 4: req = 1");
  expect(await press("End", "ArrowDown", "ArrowDown")).toBe("cycle 5: state = BUSY");
  expect(await press("r")).toBe("cycle 5: state = 0x1");
  expect(await press("/", "d", "a", "t", "Enter", "Home")).toBe("cycle 0: data = 0xf000");
  await press("j", "ArrowDown");
  expect(await page.textContent("#name")).toBe("unreachable bus.full");
  expect(await page.isVisible("#trace-panel")).toBe(false);
});

test("has radixes, signal search, and a cursor that follows clicks", async () => {
  const { page, drawn } = await openReport(6);
  await page.fill("#signal-search", "data count");
  await page.selectOption("#radix", "signed");
  const texts = await drawn();
  expect(texts).toContain("-4096");
  expect(texts).not.toContain("req");
  await page.click("#zoom-fit");
  await page.click("#canvas", { position: { x: 230, y: 80 } });
  expect(await page.textContent("#reading")).toBe("cycle 0: data = -4096");
});

test("draws only the visible part of 10,000 cycles, at any zoom", async () => {
  const { page, drawn } = await openReport(10_000);
  const extent = () => page.locator("#waves").evaluate((area) => area.scrollWidth / area.clientWidth);
  expect(await drawn()).toContain("fails");
  await page.locator("#waves").evaluate((area) => area.scrollTo(area.scrollWidth / 2, 0));
  const middle = await drawn();
  expect(middle).toContain("5010");
  expect(middle.length).toBeLessThan(300);
  await page.click("#zoom-fit");
  expect(await extent()).toBe(1);
  expect(await drawn()).toEqual(expect.arrayContaining(["1000", "9000"]));
  await page.click("#zoom-in");
  expect(await extent()).toBeGreaterThan(1.3);
});

test("a name that looks like markup stays text in the page and in JUnit", async () => {
  const { page, drawn, junit } = await openReport(6);
  await page.fill("#signal-search", HOSTILE);
  expect(await drawn()).toContain(HOSTILE);
  expect(await page.textContent("#source")).toContain(HOSTILE);
  await page.click("#filters [value=unknown]");
  expect(await page.textContent("#name")).toBe(`unknown bus.${HOSTILE}`);
  expect(await page.locator("b").count()).toBe(0);
  const parsed = await page.evaluate(
    (text) => {
      const xml = new DOMParser().parseFromString(text, "text/xml");
      const unknown = xml.querySelector("skipped").parentElement;
      return [
        xml.querySelectorAll("parsererror, b").length,
        unknown.getAttribute("name"),
        unknown.getAttribute("file"),
      ];
    },
    readFileSync(junit, "utf8"),
  );
  expect(parsed).toEqual([0, `bus.${HOSTILE}`, HOSTILE]);
});

test("fits a phone, and follows or overrides a dark system", async () => {
  const { page } = await openReport(10_000, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  const brightness = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await brightness()).toBeLessThan(50);
  await page.click("#theme");
  expect(await brightness()).toBeGreaterThan(200);
});

test("lists the verdicts with scripts off", async () => {
  const { page } = await openReport(6, { javaScriptEnabled: false });
  expect(await page.locator("#properties .verdict:visible").count()).toBe(6);
});
