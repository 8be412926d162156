const MARKER = /(?:\/\/|\/\*)[ \t]*(?:synopsys|synthesis|pragma)[ \t]+translate_(off|on)\b[ \t]*(?:\*\/)?/g;

/** The words themselves; a macro or an include; an instance of a module. */
const MAY_ASSERT = [
  /assert|assume|cover|restrict|\bbind\b/i,
  /`(?!(?:ifn?def|elsif|else|endif|timescale)\b)/,
  /(?:^|;)\s*(?!(?:else|end|begin|initial|always|task|function)\b)\w+\s+(?:#\s*\(|\w+\s*\()/m,
];

/**
 * Blanks what stands between `translate_off` and `translate_on` comments, as synthesis does. A stretch that may hold
 * an assertion stays, since hiding it from synthesis is no reason to leave it unchecked.
 */
export function withoutSimulationCode(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  let result = "";
  let kept = 0;
  let start: number | undefined;
  for (const { 0: marker, 1: state, index } of text.matchAll(MARKER)) {
    if (state === "off") start ??= index;
    if (state === "off" || start === undefined) continue;
    const stretch = text.slice(start, index + marker.length);
    const closed = (comment: string): boolean => comment.startsWith("//") || comment.endsWith("*/");
    const plain = closed(marker) && !MAY_ASSERT.some((sign) => sign.test(stretch));
    if (plain) {
      result += `${text.slice(kept, start)}${stretch.replace(/[^\r\n]/g, "")}${marker.startsWith("//") ? "//" : " "}`;
      kept = index + marker.length;
    }
    start = undefined;
  }
  return result + text.slice(kept);
}
