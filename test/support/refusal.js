import { InputError } from "../../src/core/diagnostic.js";

/** "LINE: MESSAGE" of the `InputError` that `action` throws, or "accepted". Any other error passes through. */
export function refusal(action) {
  try {
    action();
    return "accepted";
  } catch (error) {
    if (!(error instanceof InputError) || error.file === undefined) throw error;
    return `${error.line}: ${error.message}`;
  }
}

/** The same text as other systems and editors save it. */
export function respellings(text) {
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const texts = [`\ufeff${text}`, `\n${text}\n\n`, text.replaceAll(" ", " \t")];
  const lineEnds = ["\r\n", "\r", " \n"].map((end) => text.replaceAll("\n", end));
  return [
    ...[...texts, ...lineEnds].map((variant) => Buffer.from(variant)),
    utf16,
    Buffer.from(utf16).swap16(),
    utf16.subarray(2),
  ];
}
