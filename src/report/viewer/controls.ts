/** Connects the toolbar, the pointer and the keyboard to the waveform viewer. */
import { byId } from "./dom.js";
import type { Radix } from "./model.js";
import type { WaveView } from "./wave-view.js";

const ZOOM_FACTOR = 1.6;
const PAGE_OF_ROWS = 10;

function connectKeys(view: WaveView, radixes: readonly Radix[]): void {
  const keys: Readonly<Record<string, (shift: boolean) => void>> = {
    ArrowLeft: (shift) => (shift ? view.seekChange(-1) : view.stepCursor(-1)),
    ArrowRight: (shift) => (shift ? view.seekChange(1) : view.stepCursor(1)),
    ArrowUp: () => view.stepRow(-1),
    ArrowDown: () => view.stepRow(1),
    PageUp: () => view.stepRow(-PAGE_OF_ROWS),
    PageDown: () => view.stepRow(PAGE_OF_ROWS),
    Home: () => view.moveCursor(0),
    End: () => view.moveCursor(Number.POSITIVE_INFINITY),
    "+": () => view.zoom(ZOOM_FACTOR),
    "=": () => view.zoom(ZOOM_FACTOR),
    "-": () => view.zoom(1 / ZOOM_FACTOR),
    f: () => view.fit(),
    r: () => view.nextRadix(radixes),
  };
  view.area.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || keys[event.key] === undefined) return;
    event.preventDefault();
    keys[event.key](event.shiftKey);
  });
}

function connectPointer(view: WaveView): void {
  const canvas = byId("canvas");
  canvas.addEventListener("click", (event) => view.pointAt(event.clientX, event.clientY));
  canvas.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) view.pointAt(event.clientX, event.clientY);
  });
  // Browsers report a pinch on a touchpad as a wheel with Ctrl.
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    view.zoom(ZOOM_FACTOR ** (-event.deltaY / 100), event.clientX);
  };
  view.area.addEventListener("wheel", onWheel, { passive: false });
}

export function connectControls(view: WaveView): void {
  const radix = byId<HTMLSelectElement>("radix");
  const search = byId<HTMLInputElement>("signal-search");
  radix.addEventListener("change", () => view.setRadix(radix.value as Radix));
  search.addEventListener("input", () => view.search(search.value));
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") view.area.focus();
  });
  byId("zoom-in").addEventListener("click", () => view.zoom(ZOOM_FACTOR));
  byId("zoom-out").addEventListener("click", () => view.zoom(1 / ZOOM_FACTOR));
  byId("zoom-fit").addEventListener("click", () => view.fit());
  connectKeys(
    view,
    [...radix.options].map(({ value }) => value as Radix),
  );
  connectPointer(view);
}
