/** Value change dumps (IEEE 1364, clause 18) with two-valued signals. */

export interface VcdVariable {
  /** Scopes, then the name; each as `vcdName` leaves it. */
  readonly path: readonly string[];
  readonly type: "wire" | "reg";
  readonly range: readonly [left: number, right: number];
  /** Variables with one channel always have the same value. Channels are numbered from 0. */
  readonly channel: number;
}

interface Scope {
  readonly variables: VcdVariable[];
  readonly children: Map<string, Scope>;
}

/** Codes use "%" to "~", which leaves out the "#" of times and the "$" of keywords. */
const FIRST_CODE = 37;
const CODE_COUNT = 90;

/** A name with no white space that cannot be taken for a keyword. */
export function vcdName(name: string): string {
  const word = name.replace(/[\s\p{Cc}]+/gu, "_").replaceAll("$end", "$_end") || "_";
  return word.startsWith("$") ? `\\${word}` : word;
}

function codeOf(channel: number): string {
  let code = "";
  for (let rest = channel; rest >= 0; rest = Math.floor(rest / CODE_COUNT) - 1) {
    code += String.fromCharCode(FIRST_CODE + (rest % CODE_COUNT));
  }
  return code;
}

function scopeTree(variables: readonly VcdVariable[]): Scope {
  const root: Scope = { variables: [], children: new Map() };
  for (const variable of variables) {
    let scope = root;
    for (const name of variable.path.slice(0, -1)) {
      const child = scope.children.get(name) ?? { variables: [], children: new Map() };
      scope.children.set(name, child);
      scope = child;
    }
    scope.variables.push(variable);
  }
  return root;
}

/** Makes the text of a dump piece by piece, so that a long one need not be held in memory. */
export class VcdWriter {
  private readonly codes: string[] = [];
  /** By channel, for single bits: the lines that set it to 0 and to 1. */
  private readonly bitLines: (readonly [string, string] | undefined)[] = [];
  private readonly values: (bigint | undefined)[] = [];
  private changes = "";

  constructor(private readonly variables: readonly VcdVariable[]) {
    for (const { channel, range } of variables) {
      const code = codeOf(channel);
      this.codes[channel] = code;
      this.bitLines[channel] = range[0] === range[1] ? [`0${code}\n`, `1${code}\n`] : undefined;
      this.values[channel] = undefined;
    }
  }

  /** `comment` must not contain "$end". */
  header(comment: string): string {
    const lines = ["$version Wireproof $end", "$timescale 1ns $end", `$comment\n${comment}\n$end`];
    const pending: ([string, Scope] | "close")[] = [...scopeTree(this.variables).children].reverse();
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      if (entry === "close") {
        lines.push("$upscope $end");
        continue;
      }
      const [name, scope] = entry;
      lines.push(`$scope module ${name} $end`);
      for (const { path, type, range, channel } of scope.variables) {
        const [left, right] = range;
        const bounds = left === right ? "" : ` [${left}:${right}]`;
        lines.push(
          `$var ${type} ${Math.abs(left - right) + 1} ${this.codes[channel]} ${path.at(-1)}${bounds} $end`,
        );
      }
      pending.push("close");
      for (const child of [...scope.children].reverse()) pending.push(child);
    }
    return `${lines.join("\n")}\n$enddefinitions $end\n`;
  }

  set(channel: number, value: bigint): void {
    if (this.values[channel] === value) return;
    this.values[channel] = value;
    const bitLines = this.bitLines[channel];
    this.changes += bitLines
      ? bitLines[value === 0n ? 0 : 1]
      : `b${value.toString(2)} ${this.codes[channel]}\n`;
  }

  /** The text that makes the values set since the last call take effect at `time`. */
  flush(time: number): string {
    const { changes } = this;
    this.changes = "";
    return time === 0 ? `#0\n$dumpvars\n${changes}$end\n` : `#${time}\n${changes}`;
  }
}
