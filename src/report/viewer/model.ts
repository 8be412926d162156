/** The plain data that the HTML report carries, and how its values read. This file runs in Node and in browsers. */

/** One signal, or one word of a memory, along a trace. */
export interface Wave {
  readonly name: string;
  readonly width: number;
  /** It is in the property's cone. */
  readonly near: boolean;
  /** The steps at which the value changes, starting with 0. */
  readonly times: readonly number[];
  /** The value from each of those steps on, in hexadecimal. */
  readonly values: readonly string[];
  /** For an enumerated type, the name of each such value. */
  readonly names?: Readonly<Record<string, string>>;
}

export interface Waveform {
  readonly steps: number;
  readonly stepName: "cycle" | "step";
  /** The step that follows the last. */
  readonly loop?: number;
  readonly attemptStart?: number;
  /** Those that matter most come first. */
  readonly waves: readonly Wave[];
  /** How many signals did not fit the limits. */
  readonly omitted: number;
}

export interface PageProperty {
  readonly name: string;
  readonly verdict: string;
  readonly standing: "good" | "bad" | "open";
  readonly summary: string;
  readonly warnings: readonly string[];
  readonly files: readonly (readonly [label: string, path: string])[];
  /** `file` indexes the page's sources; the statement takes up `lines` lines. */
  readonly source?: { readonly file: number; readonly line: number; readonly lines: number };
  /** `ending` says what happens at the last step, or in the loop. */
  readonly trace?: { readonly title: string; readonly ending: string; readonly waveform: Waveform };
}

export interface PageData {
  readonly properties: readonly PageProperty[];
  readonly sources: readonly { readonly name: string; readonly lines: readonly string[] }[];
}

export type Radix = "auto" | "hex" | "unsigned" | "signed" | "binary";

/** Up to this width a number is more likely a count than a pattern of bits. */
const WIDEST_DECIMAL = 8;

/** The index of the change that is in force at `step`. */
export function changeAt({ times }: Wave, step: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= step) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function showValue({ width, names, values }: Wave, change: number, radix: Radix): string {
  const digits = values[change];
  if (radix === "auto" && names?.[digits] !== undefined) return names[digits];
  if (width === 1) return digits;
  if (radix === "hex" || (radix === "auto" && width > WIDEST_DECIMAL)) {
    return `0x${radix === "hex" ? digits.padStart(Math.ceil(width / 4), "0") : digits}`;
  }
  const value = BigInt(`0x${digits}`);
  if (radix === "binary") return value.toString(2).padStart(width, "0");
  return String(radix === "signed" ? BigInt.asIntN(width, value) : value);
}
