/** The last steps of a trace as a small table. */
import type { Witness } from "../../core/result.js";
import { clipStart } from "../text.js";
import { changeAt, showValue, type Wave, type Waveform } from "../viewer/model.js";
import { waveformOf } from "../waveform.js";
import type { Paint } from "./style.js";

/** The table is drawn while the search goes on, so it gets a fraction of a second. */
const LIMITS = { signals: 10, beyondCone: false, wordsPerMemory: 2, work: 20_000_000 };
const MAX_COLUMNS = 10;
const MAX_NAME = 32;
const MAX_VALUE = 18;
const GAP = "  ";

interface Column {
  readonly step: number;
  readonly cells: readonly string[];
  readonly width: number;
}

function cell(wave: Wave, step: number): string {
  const text = showValue(wave, changeAt(wave, step), "auto");
  return text.length <= MAX_VALUE ? text : `${text.slice(0, 8)}…${text.slice(9 - MAX_VALUE)}`;
}

/** As many steps as fit in `room`: the last, then those that are marked, then the latest of the others. */
function chooseColumns({ steps, waves, loop, attemptStart }: Waveform, room: number): Column[] {
  const latest = Array.from({ length: Math.min(steps, MAX_COLUMNS) }, (_, back) => steps - 1 - back);
  const marked = new Set([steps - 1, attemptStart ?? steps - 1, loop ?? steps - 1]);
  const columns: Column[] = [];
  let left = room;
  for (const step of [...new Set([...marked, ...latest])].slice(0, MAX_COLUMNS)) {
    const cells = waves.map((wave) => cell(wave, step));
    const width = Math.max(String(step).length, ...cells.map(({ length }) => length));
    left -= width + GAP.length;
    if (left < 0 && !marked.has(step)) break;
    columns.push({ step, cells, width });
  }
  return columns.sort((a, b) => a.step - b.step);
}

/** The lines of the table, at most `width` wide unless the marked steps alone need more. */
export function traceTable(witness: Witness, statement: string, width: number, paint: Paint): string[] {
  const waveform = waveformOf(witness, statement, LIMITS);
  const { waves, steps, stepName, loop, attemptStart, omitted } = waveform;
  if (waves.length === 0) return [];
  const names = waves.map(({ name }) => clipStart(name, MAX_NAME));
  const nameWidth = Math.max(stepName.length, ...names.map(({ length }) => length));
  const columns = chooseColumns(waveform, width - nameWidth - 3 * `${GAP}…`.length);
  const isEnd = (step: number): boolean => loop === undefined && step === steps - 1;

  const row = (label: string, draw: (column: Column) => string, skip = "…"): string => {
    const cells = columns.map((column, place) => {
      const skips = column.step > (place === 0 ? 0 : columns[place - 1].step + 1);
      return (skips ? paint("faint", skip) + GAP : "") + draw(column);
    });
    return [label + " ".repeat(Math.max(0, nameWidth - label.length)), ...cells].join(GAP).trimEnd();
  };
  const lines = [
    row(stepName, ({ step, width }) => paint(isEnd(step) ? "bad" : "bold", String(step).padStart(width))),
  ];
  for (const [place, name] of names.entries()) {
    const draw = ({ step, cells, width }: Column): string => {
      const steady = step > 0 && cell(waves[place], step - 1) === cells[place];
      return steady && !isEnd(step)
        ? paint("faint", cells[place].padStart(width))
        : cells[place].padStart(width);
    };
    lines.push(row(name, draw, " "));
  }
  const pointAt = (target: number, style: "bad" | "mark", text: string): void => {
    const arrow = row("", ({ step, width }) => (step === target ? "^" : "").padStart(width), " ");
    lines.push(`${arrow.slice(0, -1)}${paint(style, `^ ${text}`)}`);
  };
  if (loop === undefined) pointAt(steps - 1, "bad", "fails");
  else pointAt(loop, "bad", "repeats from here");
  if (attemptStart !== undefined && !isEnd(attemptStart)) pointAt(attemptStart, "mark", "attempt starts");
  if (omitted > 0) lines.push(paint("faint", `${omitted} more in the waveform`));
  return lines;
}
