import { clip, printable } from "../text.js";
import type { Stream } from "./style.js";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 120;
const ERASE_LINE = "\r\x1b[2K";

/** One line that is redrawn in place. It first appears after a frame, so quick runs never flicker. */
export class ProgressLine {
  private readonly started = performance.now();
  private timer: NodeJS.Timeout | undefined;
  private text = "";
  private visible = false;

  constructor(private readonly stream: Stream) {}

  set(text: string): void {
    this.text = text;
    this.timer ??= setInterval(() => this.draw(), FRAME_MS).unref();
  }

  /** Makes room for other output. The line comes back with the next frame. */
  erase(): void {
    if (this.visible) this.stream.write(ERASE_LINE);
    this.visible = false;
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.erase();
  }

  private draw(): void {
    const elapsed = performance.now() - this.started;
    const spinner = SPINNER[Math.floor(elapsed / FRAME_MS) % SPINNER.length];
    const line = `${spinner} ${(elapsed / 1000).toFixed(1)} s  ${printable(this.text)}`;
    // A line that wrapped could not be erased.
    this.stream.write(ERASE_LINE + clip(line, (this.stream.columns || 80) - 1));
    this.visible = true;
  }
}
