import { byId, element } from "./dom.js";
import type { PageData, PageProperty } from "./model.js";

/** Lines on either side of the property. More would slow the page down for generated sources. */
const CONTEXT_LINES = 1000;
const KEYWORDS =
  "always|always_comb|always_ff|always_latch|assert|assign|assume|begin|bind|case|cover|default|disable|else|" +
  "end|endcase|endfunction|endgenerate|endmodule|endpackage|endproperty|endsequence|enum|for|function|" +
  "generate|genvar|if|iff|initial|input|localparam|logic|module|negedge|output|package|parameter|posedge|" +
  "property|reg|restrict|s_eventually|sequence|struct|typedef|wire";
const HIGHLIGHTS = new RegExp(`("[^"]*"|//.*|/\\*.*?\\*/|[$\`]\\w+|\\b(?:${KEYWORDS})\\b)`);

function highlighted(line: string): (Node | string)[] {
  return line.split(HIGHLIGHTS).map((text, place) => {
    if (place % 2 === 0 || text.startsWith('"')) return text;
    return element("span", text.startsWith("/") ? "comment" : "keyword", text);
  });
}

/** Shows the property's file, scrolled to its statement. */
export function showSource({ sources }: PageData, { source }: PageProperty): void {
  const file = source && sources[source.file];
  byId("source-panel").hidden = !file;
  if (!file) return;
  byId("source-name").textContent = `${file.name}:${source.line}`;
  const first = Math.max(1, source.line - CONTEXT_LINES);
  const rows = file.lines.slice(first - 1, source.line + CONTEXT_LINES).map((text, offset) => {
    const number = first + offset;
    const marked = number >= source.line && number < source.line + source.lines;
    const row = element("div", marked ? "marked" : "", ...highlighted(text));
    row.dataset.line = String(number);
    return row;
  });
  const pane = byId("source");
  pane.replaceChildren(element("div", "lines", ...rows));
  pane.scrollTop = rows[source.line - first].offsetTop - pane.clientHeight / 2;
}
