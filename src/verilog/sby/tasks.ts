/** The first stage of reading a `.sby` file: runs its Python, and keeps the lines that apply to one task. */
import { InputError, type SourcePosition } from "../../core/diagnostic.js";
import { readSource } from "../source/preprocess.js";
import { runPython } from "./pycode.js";

export interface Line extends SourcePosition {
  readonly text: string;
}

export interface Selection {
  /** Without the `[tasks]` section and the tags. */
  readonly lines: readonly Line[];
  readonly tasks: readonly string[];
  /** The tasks to run when none is named. */
  readonly defaults: readonly string[];
  /** Whether a line of `[tasks]` stands for the task. */
  readonly known: boolean;
}

/** A name with one of these is a regular expression. */
const PATTERN = /[()?*.[\]|]/;

class Selector {
  readonly lines: Line[] = [];
  readonly tasks = new Set<string>();
  readonly defaults = new Set<string>();
  readonly active = new Set<string>();
  known = false;
  private readonly tags = new Set<string>();
  private inTasks = false;
  /** Set in a block that a tag opened: whether its lines count. */
  private block: boolean | undefined;

  constructor(private readonly task: string | undefined) {}

  take(line: Line): void {
    const { text } = line;
    if (text.startsWith("[")) this.inTasks = false;
    if (this.inTasks) this.declare(line);
    else if (this.block !== undefined && text.trim() === "--") this.block = undefined;
    else {
      const [prefix = "", negation, tag] = /^(~?)([^\s:]+):\s*/.exec(text) ?? [];
      if (!this.tags.has(tag)) {
        if (this.tags.size > 0 && /^[^\s#]\S*:(?:\s|$)/.test(text)) {
          throw new InputError(`'${tag}' is neither a task nor a tag; declare it under [tasks]`, line);
        }
        this.keep(line);
        return;
      }
      const applies = this.active.has(tag) !== (negation === "~");
      if (prefix === text) this.block = applies;
      else if (applies) this.keep({ ...line, text: text.slice(prefix.length) });
    }
  }

  private keep(line: Line): void {
    if (this.block === false) return;
    if (line.text.trim() === "[tasks]") this.inTasks = true;
    else this.lines.push(line);
  }

  /** `task tag...`, or `task... : tag...`. */
  private declare(line: Line): void {
    const sides = line.text.replace(/(?:^|\s)#.*/, "").split(":");
    if (sides.length > 2) throw new InputError("a line of [tasks] has at most one colon", line);
    const [left, right] = sides.map((side) => side.split(/\s+/).filter(Boolean));
    const [names, marks] = right === undefined ? [left.slice(0, 1), left.slice(1)] : [left, right];
    const matches = (pattern: string, text: string): boolean => {
      try {
        return pattern === text || (PATTERN.test(pattern) && new RegExp(`^(?:${pattern})$`).test(text));
      } catch {
        throw new InputError(`'${pattern}' is not a valid regular expression`, line);
      }
    };
    const tags = marks.filter((mark) => mark !== "default");
    for (const tag of [...tags, ...names]) if (!PATTERN.test(tag)) this.tags.add(tag);
    for (const name of names) {
      if (!PATTERN.test(name)) this.tasks.add(name);
      if (!PATTERN.test(name) && marks.includes("default")) this.defaults.add(name);
      if (this.task === undefined || !matches(name, this.task)) continue;
      this.known = true;
      this.active.add(name);
      for (const tag of this.tags) if (tags.some((pattern) => matches(pattern, tag))) this.active.add(tag);
    }
  }
}

export async function selectTask(
  file: string,
  task: string | undefined,
  signal?: AbortSignal,
): Promise<Selection> {
  const source = readSource(file);
  if (source === undefined) throw new InputError(`there is no file ${file}`, { file });
  const lines = source.split(/\r\n?|\n/).map((text, index) => ({ text, file, line: index + 1 }));
  const selector = new Selector(task);
  for (let place = 0; place < lines.length; place++) {
    const line = lines[place];
    if (line.text.trim() !== "--pycode-begin--") {
      selector.take(line);
      continue;
    }
    const end = lines.findIndex(({ text }, index) => index > place && text.trim() === "--pycode-end--");
    if (end < 0) throw new InputError("this block has no --pycode-end--", line);
    const code = lines
      .slice(place + 1, end)
      .map(({ text }) => `${text}\n`)
      .join("");
    const job = { code, task: task ?? null, tags: [...selector.active] };
    for (const text of await runPython(job, line, signal)) selector.take({ ...line, text });
    place = end;
  }
  const { tasks, defaults, known } = selector;
  return {
    lines: selector.lines,
    tasks: [...tasks],
    defaults: [...(defaults.size > 0 ? defaults : tasks)],
    known,
  };
}
