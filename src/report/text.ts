/** Makes users' text safe to show: names and source lines can hold anything. */

/** Controls, halves of surrogate pairs, characters that XML forbids, and marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

function spell(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u${code}`;
}

/** One line, with everything that could drive a terminal spelled out. */
export function printable(text: string): string {
  return text.replaceAll("\t", " ").replace(UNPRINTABLE, spell);
}

/** Like `printable`, for text whose line breaks are meant. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join("\n");
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text for an element, or an attribute in double quotes, of HTML or XML. */
export function escapeMarkup(text: string): string {
  return printableLines(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** Cuts the end off text that is longer than `width`. */
export function clip(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, Math.max(0, width - 1))}…`;
}

/** Cuts the start off, for names whose last part says most. */
export function clipStart(text: string, width: number): string {
  return text.length <= width ? text : `…${text.slice(text.length - width + 1)}`;
}
