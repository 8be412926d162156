/** Draws the visible part of a waveform. The work depends on the size of the canvas, not of the trace. */
import { changeAt, type Radix, showValue, type Wave, type Waveform } from "./model.js";

export const ROW_HEIGHT = 26;
/** Markers' labels above, step numbers below. */
export const RULER_HEIGHT = 42;

export interface Marker {
  readonly first: number;
  readonly last: number;
  readonly label: string;
  readonly colour: "bad" | "good" | "start";
}

export const COLOURS = [
  "panel",
  "text",
  "faint",
  "line",
  "tint",
  "accent",
  "wave",
  "bad",
  "good",
  "start",
] as const;

/** Everything that one frame shows. Lengths are in CSS pixels. */
export interface Scene {
  readonly waveform: Waveform;
  readonly rows: readonly Wave[];
  readonly markers: readonly Marker[];
  readonly colours: Readonly<Record<(typeof COLOURS)[number], string>>;
  readonly radixOf: (wave: Wave) => Radix;
  readonly width: number;
  readonly height: number;
  /** The width of the column of names and values. */
  readonly gutter: number;
  /** The width of a step. */
  readonly scale: number;
  readonly left: number;
  readonly top: number;
  readonly cursor: number;
  readonly selected: number;
}

type Pen = CanvasRenderingContext2D;

const FONT = "12px ui-monospace, SFMono-Regular, Menlo, Consolas, monospace";
const PADDING = 8;
/** Changes that are closer than this are drawn as one solid block. */
const FINEST = 3;
const LABEL_BAND = 20;

function xOf({ gutter, scale, left }: Scene, step: number): number {
  return gutter + Math.round(step * scale - left);
}

function stepAt({ gutter, scale, left }: Scene, x: number): number {
  return Math.floor((x - gutter + left) / scale);
}

function shade(pen: Pen, colour: string, alpha: number, box: [number, number, number, number]): void {
  pen.globalAlpha = alpha;
  pen.fillStyle = colour;
  pen.fillRect(...box);
  pen.globalAlpha = 1;
}

/** Shortens `text` at its start, where both names and numbers say least. */
function fitted(text: string, characters: number): string {
  if (text.length <= characters) return text;
  return characters < 2 ? "" : `…${text.slice(text.length - Math.floor(characters) + 1)}`;
}

function drawWave(pen: Pen, scene: Scene, wave: Wave, y: number, letter: number): void {
  const { colours, waveform } = scene;
  const [high, low, middle] = [y + 5.5, y + ROW_HEIGHT - 5.5, y + ROW_HEIGHT / 2];
  const level = (change: number): number => (wave.values[change] === "0" ? low : high);
  const end = (change: number): number => xOf(scene, wave.times[change + 1] ?? waveform.steps);
  const outline = new Path2D();
  const blocks = new Path2D();
  pen.fillStyle = colours.text;
  pen.textAlign = "center";
  for (let change = changeAt(wave, stepAt(scene, scene.gutter)); change < wave.times.length; change++) {
    const from = Math.max(xOf(scene, wave.times[change]), scene.gutter - PADDING) + 0.5;
    if (from > scene.width) break;
    const to = Math.min(end(change), scene.width + PADDING) + 0.5;
    if (to - from < FINEST) {
      change = Math.max(change, changeAt(wave, stepAt(scene, from + FINEST)) - 1);
      blocks.rect(from - 0.5, high - 0.5, Math.max(1, end(change) - from + 0.5), low - high + 1);
    } else if (wave.width === 1 && wave.names === undefined) {
      outline.moveTo(from, level(Math.max(0, change - 1)));
      outline.lineTo(from, level(change));
      outline.lineTo(to, level(change));
      if (level(change) === high) shade(pen, colours.wave, 0.16, [from, high, to - from, low - high]);
    } else {
      const slope = Math.min(3, (to - from) / 2);
      for (const edge of [high, low]) {
        outline.moveTo(from, middle);
        outline.lineTo(from + slope, edge);
        outline.lineTo(to - slope, edge);
        outline.lineTo(to, middle);
      }
      const [start, stop] = [Math.max(from, scene.gutter), Math.min(to, scene.width)];
      const room = (stop - start - 2 * slope) / letter;
      if (room < 1) continue;
      pen.fillText(
        fitted(showValue(wave, change, scene.radixOf(wave)), room),
        (start + stop) / 2,
        middle + 1,
      );
    }
  }
  pen.fillStyle = pen.strokeStyle = colours.wave;
  pen.stroke(outline);
  pen.globalAlpha = 0.55;
  pen.fill(blocks);
  pen.globalAlpha = 1;
}

/** The least of 1, 2, 5, 10, 20, ... that is at least `least`. */
function roundInterval(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

function drawRuler(pen: Pen, scene: Scene, letter: number): void {
  const { colours, waveform, scale, cursor } = scene;
  const labelWidth = String(waveform.steps).length * letter + 2 * PADDING;
  const interval = roundInterval(labelWidth / scale);
  const last = Math.min(waveform.steps - 1, stepAt(scene, scene.width));
  const centre = (step: number): number =>
    Math.max(xOf(scene, step + 0.5), xOf(scene, 0) + (String(step).length * letter + PADDING) / 2);
  const baseline = (LABEL_BAND + RULER_HEIGHT) / 2 + 1;
  pen.textAlign = "center";
  for (
    let step = Math.floor(stepAt(scene, scene.gutter) / interval) * interval;
    step <= last;
    step += interval
  ) {
    shade(pen, colours.line, 0.7, [xOf(scene, step), RULER_HEIGHT - 4, 1, scene.height]);
    pen.fillStyle = colours.faint;
    const hidden = Math.abs(centre(step) - centre(cursor)) < labelWidth - PADDING / 2;
    if (!hidden) pen.fillText(String(step), centre(step), baseline);
  }
  const width = String(cursor).length * letter + PADDING;
  const x =
    xOf(scene, cursor) <= scene.width ? Math.min(centre(cursor), scene.width - width / 2) : centre(cursor);
  shade(pen, colours.accent, 1, [x - width / 2, LABEL_BAND + 2, width, RULER_HEIGHT - LABEL_BAND - 4]);
  pen.fillStyle = colours.panel;
  pen.fillText(String(cursor), x, baseline);
  for (const edge of [xOf(scene, cursor), xOf(scene, cursor + 1) - 1]) {
    shade(pen, colours.accent, 1, [edge, RULER_HEIGHT, 1, scene.height]);
  }
}

/** Markers come last one first, so each label gives way to the left. */
function drawMarkers(pen: Pen, scene: Scene, letter: number): void {
  let limit = scene.width;
  pen.textAlign = "left";
  for (const { first, last, label, colour } of scene.markers) {
    const [from, to] = [xOf(scene, first), xOf(scene, last + 1)];
    if (to < scene.gutter || from > scene.width) continue;
    const ink = scene.colours[colour];
    const start = Math.max(from, 0);
    shade(pen, ink, 0.13, [start, LABEL_BAND, Math.min(to, scene.width) - start, scene.height]);
    shade(pen, ink, 0.9, [Math.min(from, scene.width - 1), LABEL_BAND, 1, scene.height]);
    const width = label.length * letter + PADDING;
    const x = Math.min(Math.max(from, scene.gutter), limit - width);
    if (x < scene.gutter && limit < scene.width) continue;
    shade(pen, ink, 1, [x, 2, width, LABEL_BAND - 2]);
    pen.fillStyle = scene.colours.panel;
    pen.fillText(label, x + PADDING / 2, LABEL_BAND / 2 + 2);
    limit = x - 2;
  }
}

function drawName(pen: Pen, scene: Scene, wave: Wave, y: number, letter: number): void {
  const room = (scene.gutter - 3 * PADDING) / letter;
  const text = showValue(wave, changeAt(wave, scene.cursor), scene.radixOf(wave));
  const value = fitted(text, Math.max(room / 2, room - wave.name.length));
  pen.textAlign = "right";
  pen.fillStyle = scene.colours.accent;
  pen.fillText(value, scene.gutter - PADDING, y + ROW_HEIGHT / 2 + 1);
  pen.textAlign = "left";
  pen.fillStyle = wave.near ? scene.colours.text : scene.colours.faint;
  pen.fillText(fitted(wave.name, room - value.length), PADDING, y + ROW_HEIGHT / 2 + 1);
}

function within(pen: Pen, box: [number, number, number, number], draw: () => void): void {
  pen.save();
  pen.beginPath();
  pen.rect(...box);
  pen.clip();
  draw();
  pen.restore();
}

export function drawScene(pen: Pen, scene: Scene): void {
  const { colours, width, height, gutter, top } = scene;
  pen.font = FONT;
  pen.textBaseline = "middle";
  const letter = pen.measureText("0").width;
  const firstRow = Math.floor(top / ROW_HEIGHT);
  const rows = scene.rows.slice(firstRow, firstRow + Math.ceil(height / ROW_HEIGHT));
  const yOf = (row: number): number => RULER_HEIGHT + row * ROW_HEIGHT - Math.round(top);

  shade(pen, colours.panel, 1, [0, 0, width, height]);
  within(pen, [0, RULER_HEIGHT, width, height], () => {
    shade(pen, colours.tint, 1, [0, yOf(scene.selected), width, ROW_HEIGHT]);
    for (const [place, wave] of rows.entries()) drawName(pen, scene, wave, yOf(firstRow + place), letter);
  });
  within(pen, [gutter, 0, width, height], () => {
    drawMarkers(pen, scene, letter);
    drawRuler(pen, scene, letter);
  });
  within(pen, [gutter, RULER_HEIGHT, width, height], () => {
    for (const [place, wave] of rows.entries()) drawWave(pen, scene, wave, yOf(firstRow + place), letter);
  });
  shade(pen, colours.line, 1, [gutter - 1, 0, 1, height]);
  shade(pen, colours.line, 1, [0, RULER_HEIGHT - 1, width, 1]);
  pen.textAlign = "left";
  pen.fillStyle = colours.faint;
  pen.fillText(scene.waveform.stepName, PADDING, (LABEL_BAND + RULER_HEIGHT) / 2 + 1);
  if (scene.rows.length === 0) pen.fillText("No signal", PADDING, RULER_HEIGHT + ROW_HEIGHT / 2);
}
