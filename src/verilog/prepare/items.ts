/** One walk over a unit's items, which marks its immediate assertions and smooths over what Yosys would misread. */
import { InputError, type SourcePosition, type Warning } from "../../core/diagnostic.js";
import { INITIAL_ATTRIBUTE } from "../model/checks.js";
import { findOutside } from "../source/brackets.js";
import { sourceOf, type Token } from "../source/token.js";
import { rewriteClocked } from "./clocked.js";
import type { Edits } from "./edits.js";
import { blockAssignments, clearAtOnce, freeValueCall, makeFourState } from "./modern.js";
import { nameOf, type Unit } from "./outline.js";
import {
  afterBrackets,
  afterTiming,
  assignsWithin,
  CASES,
  conditionStart,
  LOOPS,
  PROCESSES,
  statementEnd,
  words,
} from "./statement.js";

/** Yosys's two readers: `read_slang`, and `read_verilog`. */
export type Dialect = "modern" | "classic";

/** An assertion in the text. Elaboration makes any number of instances of it. */
export interface AssertionSite {
  readonly kind: string;
  readonly label?: string;
  readonly source: SourcePosition;
  readonly module: string;
  /** It is under a condition, in a loop or in a subroutine, so an instance of the module may rightly lack it. */
  readonly conditional: boolean;
}

/** What the walks over all units share. */
export interface Findings {
  readonly dialect: Dialect;
  readonly edits: Edits;
  readonly sites: AssertionSite[];
  readonly warnings: Warning[];
  /** Why this dialect cannot take the design. */
  readonly refusals: InputError[];
  readonly loopVariables: Set<string>;
  readonly subroutines: (Region & { readonly name: string })[];
}

/** A unit, or the text between two. */
type Stretch = Pick<Unit, "name" | "start" | "end">;

/** A process or a subroutine. */
export interface Region {
  readonly start: number;
  readonly end: number;
}

/** Joins a file's name and a site's number, so that the printer gives the site lines of its own. */
export const SITE_MARK = "\0";

const REPORTS = words("$error $fatal $stop");
const SILENT_TASKS =
  /^\$(?:f?(?:display|write|strobe|monitor)[bho]?|info|warning|finish|dump\w+|timeformat|fflush)$/;
const PULLED = "write the pull as a multiplexer";
const UNSUPPORTED = new Map([
  ["expect", "use assert property"],
  ["tri0", PULLED],
  ["tri1", PULLED],
  ["trireg", "write the stored charge as a latch"],
]);
const PROTOTYPES = words("import export extern pure context");
const BLOCK_OPENERS = words("begin fork end join");

class Walk {
  private readonly tokens: readonly Token[];
  private readonly edits: Edits;
  private region: Region = { start: 0, end: 0 };
  private conditionEnd = 0;

  constructor(
    private readonly unit: Stretch,
    /** Whether the unit is part of the design. If not, what cannot be checked in it does no harm. */
    private readonly used: boolean,
    private readonly findings: Findings,
  ) {
    this.edits = findings.edits;
    this.tokens = findings.edits.tokens;
  }

  run(): void {
    const { tokens, findings } = this;
    for (let place = this.unit.start; place < this.unit.end; place++) {
      const { text } = tokens[place];
      if (this.edits.isRemoved(place)) continue;
      const procedural = place < this.region.end;
      const condition = conditionStart(tokens, place);
      if (condition !== undefined) this.assertion(place, condition);
      else if (text === "if" || CASES.has(text) || LOOPS.has(text)) this.control(place);
      else if (procedural) this.statementWord(place);
      else if (PROCESSES.has(text)) this.process(place);
      else if (text === "function" || text === "task") this.subroutine(place);
      if (
        UNSUPPORTED.has(text) &&
        /^[\w([]/.test(tokens[place + 1]?.text) &&
        /^(?:;|begin|end|\))$/.test(tokens[place - 1]?.text)
      ) {
        this.refuse(`${text} is not supported; ${UNSUPPORTED.get(text)}`, place);
      }
      if (findings.dialect === "classic") continue;
      if (!procedural || PROCESSES.has(tokens[this.region.start].text)) makeFourState(this.edits, place);
      freeValueCall(this.edits, place, procedural);
    }
  }

  private refuse(message: string, place: number): void {
    if (this.used) throw new InputError(message, this.tokens[place]);
  }

  private control(place: number): void {
    const { tokens } = this;
    if (place >= this.conditionEnd) this.conditionEnd = statementEnd(tokens, place);
    if (!LOOPS.has(tokens[place].text) || place >= this.region.end) return;
    if (this.findings.dialect === "modern" && tokens[this.region.start].text === "initial")
      clearAtOnce(this.edits, place);
    if (tokens[place + 3]?.text === "=") this.findings.loopVariables.add(nameOf(tokens[place + 2]));
  }

  private subroutine(place: number): void {
    const before = this.tokens[place - 1];
    if (PROTOTYPES.has(before?.text) || before?.kind === "string") return;
    this.region = { start: place, end: statementEnd(this.tokens, place) };
    this.conditionEnd = Math.max(this.conditionEnd, this.region.end);
    const { tokens, findings } = this;
    const name = tokens[findOutside(tokens, place, (_, at) => /^[(;]$/.test(tokens[at + 1]?.text))]?.text;
    findings.subroutines.push({ ...this.region, name });
    // As in synthesis, each call has variables of its own. Shared ones would have a driver for each caller.
    if (findings.dialect === "modern" && !/^(?:automatic|static)$/.test(tokens[place + 1]?.text))
      this.edits.insert(place + 1, "automatic");
  }

  private process(start: number): void {
    const { tokens, findings } = this;
    const end = Math.min(statementEnd(tokens, start), this.unit.end);
    this.region = { start, end };
    // A variable that is not assigned on every path keeps its value, and only `always` gives it a latch for that.
    if (tokens[start].text === "always_comb") this.edits.replace(start, start + 1, "always @*");
    if (findings.dialect === "classic") return;
    rewriteClocked(this.edits, this.region);
    const checks = tokens.slice(start, end).some((_, offset) => conditionStart(tokens, start + offset));
    if (tokens[start].text !== "initial") return;
    if (!checks) blockAssignments(this.edits, this.region);
    else if (!assignsWithin(tokens, start, end)) this.edits.replace(start, start + 1, "always @*");
    else if (this.used) {
      const message =
        "this initial block both assigns and asserts; give the assertions an initial block of their own";
      findings.refusals.push(new InputError(message, tokens[start]));
    }
  }

  private statementWord(place: number): void {
    const { tokens, region } = this;
    const { text } = tokens[place];
    const initial = tokens[region.start].text === "initial";
    const waits = text === "wait" || (text === "@" && (initial || place > region.start + 1));
    const untimed =
      initial || (tokens[region.start].text === "always" && tokens[region.start + 1].text !== "@");
    const delays = text === "#" && untimed && !/^<?=$/.test(tokens[place - 1].text);
    // The least delay before a check only lets the nets settle.
    const settles =
      delays &&
      initial &&
      /^[01](?:[pf]s|step)?$/.test(tokens[place + 1].text) &&
      !assignsWithin(tokens, region.start, region.end);
    if (waits || (delays && !settles)) {
      const advice = "drive the signal from an input and constrain it with assume, or choose another --top";
      this.refuse(`waiting inside a block ('${text}') has no meaning in a formal model; ${advice}`, place);
    }
    // Yosys would make x of what these assign when no item matches, where the language leaves it as it was.
    if (/^(?:unique0?|priority)$/.test(text) && /^(?:if|case[xz]?)$/.test(tokens[place + 1]?.text))
      this.edits.replace(place, place + 1);
    if (text === "#" && tokens[place + 1]?.text !== "#")
      this.edits.replace(place, afterTiming(tokens, place));
    if (!REPORTS.has(text) && !SILENT_TASKS.test(text)) return;
    this.edits.replace(place, afterBrackets(tokens, place + 1));
    if (REPORTS.has(text) && this.used && !initial) {
      const message = `${text} is not checked; write an assertion for the condition that leads to it`;
      this.findings.warnings.push({ code: "ignored-task", message, source: sourceOf(tokens[place]) });
    }
  }

  /** A name and a colon before the keyword are a label, unless they are an item of a `case`. */
  private labelStart(keyword: number): number {
    const { tokens } = this;
    if (keyword < 3) return keyword;
    const [before, name, colon] = tokens.slice(keyword - 3, keyword);
    if (colon.text !== ":" || name.kind !== "name" || name.text === "default") return keyword;
    if (BLOCK_OPENERS.has(name.text) || (before.kind === "symbol" && !/^[;:)*]$/.test(before.text)))
      return keyword;
    for (let place = this.region.start; place < keyword && keyword < this.region.end; place++) {
      if (!CASES.has(tokens[place].text)) continue;
      let item = afterBrackets(tokens, place + 1);
      if (tokens[item].text === "inside") item++;
      while (item < keyword - 2 && tokens[item].text !== "endcase") item = this.afterCaseItem(item);
      if (item === keyword - 2) return keyword;
    }
    return keyword - 2;
  }

  private afterCaseItem(start: number): number {
    const { tokens } = this;
    if (tokens[start].text === "default" && tokens[start + 1].text !== ":")
      return statementEnd(tokens, start + 1);
    let place = start;
    for (let questions = 0; place < this.unit.end && (tokens[place].text !== ":" || questions-- > 0); ) {
      if (tokens[place].text === "?") questions++;
      const opens = /^[([{]$/.test(tokens[place].text);
      place = opens ? afterBrackets(tokens, place, tokens[place].text) : place + 1;
    }
    return statementEnd(tokens, place + 1);
  }

  private assertion(keyword: number, open: number): void {
    const { tokens, edits } = this;
    const { dialect, sites } = this.findings;
    const start = this.labelStart(keyword);
    const close = afterBrackets(tokens, open);
    const end = Math.min(statementEnd(tokens, keyword), this.unit.end);
    if (tokens[close]?.text !== ";") {
      if (!/^(?:else|begin|\$\w+)$/.test(tokens[close]?.text)) {
        throw new InputError("expected ';' after this assertion", tokens[close - 1]);
      }
      const nests = tokens.slice(close, end).some((_, offset) => conditionStart(tokens, close + offset));
      if (nests || assignsWithin(tokens, close, end)) {
        this.refuse("the action of an assertion may only print; move the rest into an if statement", close);
      }
    }
    const kind = tokens[keyword].text.replace("restrict", "assume");
    const number = sites.length;
    sites.push({
      kind,
      label: start < keyword ? nameOf(tokens[start]) : undefined,
      source: sourceOf(tokens[keyword]),
      module: this.unit.name,
      conditional: keyword < this.conditionEnd,
    });
    const process = keyword < this.region.end ? "" : "always @*";
    if (dialect === "modern") {
      const initial =
        process === "" && tokens[this.region.start].text === "initial" ? `, ${INITIAL_ATTRIBUTE}` : "";
      const marks = `(* wireproof_site = ${number}, wireproof_scope = $sformatf("%m")${initial} *)`;
      edits.replace(start, open, `${process} ${marks} ${kind}`);
      edits.replace(close, end, ";");
      return;
    }
    // This reader keeps no attributes here, and refuses a label that a loop repeats. So the last line tells the site.
    edits.replace(start, open, kind);
    const { file } = tokens[keyword];
    const last = { ...tokens[close - 1], file: `${file}${SITE_MARK}${number}` };
    edits.replace(close - 1, end, [last, { ...last, text: ";" }]);
  }
}

export function walkItems(unit: Stretch, used: boolean, findings: Findings): void {
  new Walk(unit, used, findings).run();
}
