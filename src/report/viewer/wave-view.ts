/** The waveform viewer's state: a canvas that stays in place inside an area that the browser scrolls. */
import { byId, clamp } from "./dom.js";
import { COLOURS, drawScene, type Marker, ROW_HEIGHT, RULER_HEIGHT, type Scene } from "./draw.js";
import { changeAt, type Radix, showValue, type Wave, type Waveform } from "./model.js";

const WIDEST_STEP = 320;
const USUAL_STEP = { least: 52, most: 140 };
/** Browsers cannot scroll an area much wider than this. */
const WIDEST_AREA = 12_000_000;
const LETTER_WIDTH = 7.3;

export class WaveView {
  readonly area = byId("waves");
  private readonly extent = byId("extent");
  private readonly canvas = byId<HTMLCanvasElement>("canvas");
  private waveform: Waveform = { steps: 1, stepName: "step", waves: [], omitted: 0 };
  private markers: readonly Marker[] = [];
  private rows: readonly Wave[] = [];
  private query = "";
  private radix: Radix = "auto";
  private readonly ownRadix = new Map<string, Radix>();
  private longestName = 0;
  private scale = USUAL_STEP.least;
  private cursor = 0;
  private selected = 0;
  private drawing = false;

  constructor() {
    this.area.addEventListener("scroll", () => this.redraw());
    new ResizeObserver(() => this.resize(this.scale)).observe(this.area);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
  }

  /** Starts at the end of the trace, where the trouble is. */
  show(waveform: Waveform, markers: readonly Marker[]): void {
    this.waveform = waveform;
    this.markers = markers;
    this.longestName = waveform.waves.reduce((longest, { name }) => Math.max(longest, name.length), 0);
    this.search(this.query);
    this.resize(clamp(this.room / waveform.steps, USUAL_STEP.least, USUAL_STEP.most));
    this.moveCursor(waveform.steps - 1);
  }

  /** Keeps the signals whose name holds any of the words in `query`. */
  search(query: string): void {
    this.query = query;
    const words = query.toLowerCase().match(/[^\s,]+/g) ?? [""];
    this.rows = this.waveform.waves.filter(({ name }) =>
      words.some((word) => name.toLowerCase().includes(word)),
    );
    this.extent.style.height = `${RULER_HEIGHT + Math.max(1, this.rows.length) * ROW_HEIGHT}px`;
    this.selectRow(0);
  }

  setRadix(radix: Radix): void {
    this.radix = radix;
    this.ownRadix.clear();
    this.announce();
  }

  /** Gives the selected signal alone the radix that follows its present one in `radixes`. */
  nextRadix(radixes: readonly Radix[]): void {
    const wave = this.rows[this.selected];
    if (wave === undefined) return;
    this.ownRadix.set(wave.name, radixes[(radixes.indexOf(this.radixOf(wave)) + 1) % radixes.length]);
    this.announce();
  }

  /** Zooms around the page position `clientX`, or else around the cursor if it is in view. */
  zoom(factor: number, clientX?: number): void {
    const { scrollLeft } = this.area;
    const cursor = (this.cursor + 0.5) * this.scale - scrollLeft;
    const fallback = cursor >= 0 && cursor <= this.room ? cursor : this.room / 2;
    const anchor = clientX === undefined ? fallback : this.offsetOf(clientX);
    const step = (scrollLeft + anchor) / this.scale;
    this.resize(this.scale * factor);
    this.area.scrollLeft = step * this.scale - anchor;
  }

  fit(): void {
    this.resize(this.room / this.waveform.steps);
  }

  moveCursor(step: number): void {
    this.cursor = clamp(step, 0, this.waveform.steps - 1);
    const [start, end] = [this.cursor * this.scale, (this.cursor + 1) * this.scale];
    this.area.scrollLeft = clamp(this.area.scrollLeft, Math.ceil(end - this.room), start);
    this.announce();
  }

  stepCursor(steps: number): void {
    this.moveCursor(this.cursor + steps);
  }

  /** Moves the cursor to the selected signal's next or previous change. */
  seekChange(direction: 1 | -1): void {
    const wave = this.rows[this.selected];
    if (wave === undefined) return;
    const change = direction > 0 ? changeAt(wave, this.cursor) + 1 : changeAt(wave, this.cursor - 1);
    this.moveCursor(wave.times[change] ?? this.cursor);
  }

  stepRow(rows: number): void {
    this.selectRow(this.selected + rows);
  }

  pointAt(clientX: number, clientY: number): void {
    const y = clientY - this.canvas.getBoundingClientRect().top - RULER_HEIGHT;
    if (y >= 0) this.selectRow(Math.floor((y + this.area.scrollTop) / ROW_HEIGHT));
    const x = this.offsetOf(clientX);
    if (x >= 0) this.moveCursor(Math.floor((x + this.area.scrollLeft) / this.scale));
  }

  redraw(): void {
    if (this.drawing) return;
    this.drawing = true;
    requestAnimationFrame(() => {
      this.drawing = false;
      this.draw();
    });
  }

  private get gutter(): number {
    return Math.round(
      Math.min(clamp((this.longestName + 14) * LETTER_WIDTH, 150, 380), 0.4 * this.area.clientWidth),
    );
  }

  /** The width that is left for the waves. */
  private get room(): number {
    return Math.max(1, this.area.clientWidth - this.gutter);
  }

  private offsetOf(clientX: number): number {
    return clientX - this.canvas.getBoundingClientRect().left - this.gutter;
  }

  private radixOf(wave: Wave): Radix {
    return this.ownRadix.get(wave.name) ?? this.radix;
  }

  private selectRow(row: number): void {
    this.selected = clamp(row, 0, this.rows.length - 1);
    const top = this.selected * ROW_HEIGHT;
    const least = top + ROW_HEIGHT + RULER_HEIGHT - this.area.clientHeight;
    this.area.scrollTop = clamp(this.area.scrollTop, least, top);
    this.announce();
  }

  private resize(scale: number): void {
    const { steps } = this.waveform;
    const least = Math.min(this.room / steps, USUAL_STEP.least);
    this.scale = clamp(scale, least, Math.min(WIDEST_STEP, WIDEST_AREA / steps));
    this.extent.style.width = `${Math.floor(this.gutter + steps * this.scale)}px`;
    this.redraw();
  }

  /** Spells out the value under the cursor: in full, where it can be copied, and for screen readers. */
  private announce(): void {
    const wave = this.rows[this.selected];
    const value = wave && showValue(wave, changeAt(wave, this.cursor), this.radixOf(wave));
    const reading = wave ? `${wave.name} = ${value}` : "no signal";
    byId("reading").textContent = `${this.waveform.stepName} ${this.cursor}: ${reading}`;
    this.redraw();
  }

  private draw(): void {
    const { area, canvas, waveform, rows, markers, gutter, scale, cursor, selected } = this;
    const { clientWidth: width, clientHeight: height, scrollLeft, scrollTop } = area;
    const pixels = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) {
      [canvas.width, canvas.height] = pixels;
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const style = getComputedStyle(area);
    const colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]));
    drawScene(pen, {
      ...{ waveform, rows, markers, width, height, gutter, scale, cursor, selected },
      colours: colours as Scene["colours"],
      radixOf: (wave) => this.radixOf(wave),
      // Touch screens let the area be dragged past its edges.
      left: Math.max(0, scrollLeft),
      top: Math.max(0, scrollTop),
    });
  }
}
