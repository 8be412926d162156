/** The sections of a `.sby` file, once it is narrowed to one task. */
import { InputError, type Warning } from "../../core/diagnostic.js";
import type { TaskOutcome } from "../../core/result.js";
import type { Line } from "./tasks.js";

export interface TaskConfig {
  readonly mode: TaskOutcome["mode"];
  readonly depth: number;
  /** Steps at the start in which nothing is judged. */
  readonly skip: number;
  readonly timeout?: number;
  readonly multiclock: boolean;
  readonly expect: readonly TaskOutcome["status"][];
  readonly script: readonly Line[];
  /** The lines of `[files]`. */
  readonly files: readonly Line[];
  /** The `[file NAME]` sections. */
  readonly inline: ReadonlyMap<string, readonly Line[]>;
  readonly warnings: readonly Warning[];
}

const MODES = ["bmc", "prove", "cover", "live"] as const;
const STATUSES = ["pass", "fail", "unknown", "timeout", "error"] as const;
const DEFAULT_DEPTH = 20;
const OWN_OPTIONS = "mode depth skip timeout multiclock expect".split(" ");
/** These concern SymbiYosys's engines and the form of its traces. */
const IDLE_OPTIONS = new Set(
  `wait vcd vcd_sim fst cycle_width aigsmt aigfolds aigvmap aigsyms btor_aig witrename tbtop make_model append
  append_assume assume_early skip_prep cover_assert`.split(/\s+/),
);
const SECTIONS = new Set(["options", "script", "files", "engines", "autotune", "cancelledby"]);

function sectionsOf(lines: readonly Line[]): { sections: Map<string, Line[]>; inline: Map<string, Line[]> } {
  const sections = new Map<string, Line[]>();
  const inline = new Map<string, Line[]>();
  let current: Line[] | undefined;
  let verbatim = false;
  for (const line of lines) {
    const text = line.text.trim();
    const header = /^\[(.*)\]$/.exec(verbatim ? line.text.trimEnd() : text.replace(/\]\s*#.*/, "]"));
    if (header !== null) {
      const [name, ...rest] = header[1].trim().split(/\s+/);
      verbatim = name === "file";
      if (verbatim && rest.length !== 1) throw new InputError("[file] takes exactly one name", line);
      if (!verbatim && !SECTIONS.has(name)) {
        throw new InputError(
          `there is no section [${name}]; use [tasks], [options], [engines], [script], [files] or [file NAME]`,
          line,
        );
      }
      current = (verbatim ? undefined : sections.get(name)) ?? [];
      (verbatim ? inline : sections).set(verbatim ? rest[0] : name, current);
    } else if (verbatim) current?.push(line);
    else if (text !== "" && !text.startsWith("#")) {
      if (current === undefined) throw new InputError("this line is not in any section", line);
      current.push({ ...line, text });
    }
  }
  return { sections, inline };
}

/** By name; `text` is the value. The last setting counts. */
function optionsOf(lines: readonly Line[]): Map<string, Line> {
  const options = new Map<string, Line>();
  for (const line of lines) {
    const [name, ...value] = line.text.replace(/\s#.*/, "").trim().split(/\s+/);
    if (name === "smtc")
      throw new InputError("smtc files are not supported; state the constraints with assume", line);
    if (!OWN_OPTIONS.includes(name) && !IDLE_OPTIONS.has(name)) {
      throw new InputError(`there is no option '${name}'; the main ones are ${OWN_OPTIONS.join(", ")}`, line);
    }
    options.set(name, { ...line, text: value.join(" ") });
  }
  return options;
}

function oneOf<Word extends string>(word: string, choices: readonly Word[], line: Line): Word {
  const found = choices.find((choice) => choice === word.trim().toLowerCase());
  if (found === undefined) throw new InputError(`'${word}' is not one of ${choices.join(", ")}`, line);
  return found;
}

function wholeNumber(line: Line | undefined, least: number): number | undefined {
  if (line === undefined || line.text === "none") return undefined;
  if (/^\d{1,9}$/.test(line.text) && Number(line.text) >= least) return Number(line.text);
  throw new InputError(`expected a whole number from ${least} up, not '${line.text}'`, line);
}

export function readConfig(lines: readonly Line[], file: string): TaskConfig {
  const { sections, inline } = sectionsOf(lines);
  const options = optionsOf(sections.get("options") ?? []);
  const [mode, expect, multiclock, coverAssert] = ["mode", "expect", "multiclock", "cover_assert"].map(
    (name) => options.get(name),
  );
  if (mode === undefined) throw new InputError(`[options] needs a mode: ${MODES.join(", ")}`, { file });
  const warnings: Warning[] = [];
  if (coverAssert?.text === "on") {
    const message = "cover_assert has no effect; assertions are checked by bmc and prove tasks";
    warnings.push({ code: "ignored-option", message, source: { file, line: coverAssert.line } });
  }
  return {
    mode: oneOf(mode.text, MODES, mode),
    depth: wholeNumber(options.get("depth"), 1) ?? DEFAULT_DEPTH,
    skip: wholeNumber(options.get("skip"), 0) ?? 0,
    timeout: wholeNumber(options.get("timeout"), 0),
    multiclock: multiclock !== undefined && oneOf(multiclock.text, ["on", "off"], multiclock) === "on",
    expect: expect?.text.split(",").map((status) => oneOf(status, STATUSES, expect)) ?? ["pass"],
    script: sections.get("script") ?? [],
    files: sections.get("files") ?? [],
    inline,
    warnings,
  };
}
