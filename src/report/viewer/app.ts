/** The page as a whole: the list of properties, its filters, and the property that is open. */
import { connectControls } from "./controls.js";
import { byId, element } from "./dom.js";
import type { Marker } from "./draw.js";
import type { PageData, PageProperty } from "./model.js";
import { showSource } from "./source-view.js";
import { WaveView } from "./wave-view.js";

/** Latest first. */
function markersOf({ trace, standing }: PageProperty): Marker[] {
  if (trace === undefined) return [];
  const { steps, loop, attemptStart: start } = trace.waveform;
  const colour = standing === "bad" ? "bad" : "good";
  const markers: Marker[] = [{ first: loop ?? steps - 1, last: steps - 1, label: trace.ending, colour }];
  if (start !== undefined)
    markers.push({ first: start, last: start, label: "attempt starts", colour: "start" });
  return markers.sort((a, b) => b.first - a.first);
}

function showTrace(view: WaveView, property: PageProperty): void {
  const { trace } = property;
  byId("trace-panel").hidden = trace === undefined;
  if (trace === undefined) return;
  const { stepName, omitted } = trace.waveform;
  const markers = markersOf(property);
  const jumps = markers.toReversed().map(({ first, label, colour }) => {
    const button = element("button", `jump ${colour}`, `${label}: ${stepName} ${first}`);
    button.addEventListener("click", () => view.moveCursor(first));
    return button;
  });
  byId("trace-title").textContent = trace.title;
  byId("jumps").replaceChildren(...jumps);
  byId("omitted").textContent = omitted > 0 ? `The waveform file has ${omitted} more signals.` : "";
  view.show(trace.waveform, markers);
}

function showProperty(data: PageData, view: WaveView, property: PageProperty): void {
  const { name, verdict, standing, summary, warnings, files } = property;
  byId("detail").hidden = false;
  byId("detail").dataset.standing = standing;
  byId("name").replaceChildren(element("span", `verdict ${standing}`, verdict), " ", name);
  byId("summary").textContent = summary;
  byId("notes").replaceChildren(...warnings.map((text) => element("p", "note open", text)));
  byId("files").replaceChildren(
    ...files.flatMap(([label, path]) => [element("dt", "", label), element("dd", "", path)]),
  );
  showTrace(view, property);
  showSource(data, property);
}

function connectFilters(entries: readonly HTMLElement[], data: PageData, onFilter: () => void): void {
  const buttons = [...byId("filters").querySelectorAll("button")];
  const search = byId<HTMLInputElement>("property-search");
  let verdict = "";
  const apply = (): void => {
    const query = search.value.trim().toLowerCase();
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.value === verdict));
    for (const [place, property] of data.properties.entries()) {
      const matches = entries[place].textContent.toLowerCase().includes(query);
      entries[place].hidden = !matches || (verdict !== "" && property.verdict !== verdict);
    }
    byId("no-match").hidden = entries.some((entry) => !entry.hidden);
    onFilter();
  };
  search.addEventListener("input", apply);
  for (const button of buttons) {
    button.addEventListener("click", () => {
      verdict = button.value === verdict ? "" : button.value;
      apply();
    });
  }
}

function startPage(data: PageData): void {
  const view = new WaveView();
  const entries = [...byId("properties").querySelectorAll("button")];
  let current = entries[0];
  const open = (entry: HTMLButtonElement): void => {
    current.removeAttribute("aria-current");
    current.tabIndex = -1;
    current = entry;
    entry.setAttribute("aria-current", "true");
    entry.tabIndex = 0;
    // The address keeps the place when the page is loaded again.
    history.replaceState(null, "", `#${encodeURIComponent(entry.value)}`);
    showProperty(data, view, data.properties[entries.indexOf(entry)]);
  };
  const step = (by: number): void => {
    const visible = entries.filter((entry) => !entry.hidden);
    const next = visible[visible.indexOf(current) + by];
    if (next !== undefined) open(next);
    current.focus();
  };
  connectControls(view);
  connectFilters(entries, data, () => {
    const first = entries.find((entry) => !entry.hidden);
    if (current.hidden && first !== undefined) open(first);
  });
  for (const entry of entries) entry.addEventListener("click", () => open(entry));
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) return;
    if (key === "j" || (key === "ArrowDown" && target === current)) step(1);
    else if (key === "k" || (key === "ArrowUp" && target === current)) step(-1);
    else if (key === "/") byId("signal-search").focus();
    else if (key === "w") view.area.focus();
    else return;
    event.preventDefault();
  });
  byId("theme").addEventListener("click", () => {
    const dark = getComputedStyle(document.documentElement).colorScheme === "dark";
    document.documentElement.dataset.theme = dark ? "light" : "dark";
    view.redraw();
  });
  open(entries.find(({ value }) => location.hash === `#${encodeURIComponent(value)}`) ?? current);
}

const pageData: PageData = JSON.parse(byId("data").textContent);
if (pageData.properties.length > 0) startPage(pageData);
