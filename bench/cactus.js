const [WIDTH, HEIGHT] = [680, 400];
const PLOT = { left: 64, right: 540, top: 48, bottom: 344 };
const STYLES = ['stroke="#1f66c1"', 'stroke="#c2570c" stroke-dasharray="6 3"'];
const SHORTEST_SECONDS = 0.01;

function label(x, y, text, attributes = "") {
  const escaped = String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped}</text>`;
}

/** An SVG of how many files each tool solves within a time. `series` gives the solving times by tool. */
export function cactusPlot(title, series, files, limit) {
  const shortest = Math.min(SHORTEST_SECONDS, limit / 10);
  const x = (seconds) =>
    PLOT.left +
    ((PLOT.right - PLOT.left) * Math.log(Math.max(seconds / shortest, 1))) / Math.log(limit / shortest);
  const y = (count) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * count) / files;
  const parts = [];
  for (let power = Math.ceil(Math.log10(shortest)); 10 ** power <= limit; power++) {
    const seconds = Number(`1e${power}`);
    parts.push(`<path d="M${x(seconds).toFixed(1)} ${PLOT.top}V${PLOT.bottom}" stroke="#ddd"/>`);
    parts.push(label(x(seconds), PLOT.bottom + 18, seconds, 'text-anchor="middle"'));
  }
  const stride = [1, 2, 5, 10, 20, 50].find((step) => files / step <= 10) ?? 100;
  for (let count = 0; count <= files; count += stride) {
    parts.push(`<path d="M${PLOT.left} ${y(count).toFixed(1)}H${PLOT.right}" stroke="#ddd"/>`);
    parts.push(label(PLOT.left - 8, y(count) + 4, count, 'text-anchor="end"'));
  }
  let lastLabel = Number.NEGATIVE_INFINITY;
  const tools = Object.entries(series).map(([name, times], place) => ({ name, times, style: STYLES[place] }));
  for (const { name, times, style } of tools.sort((a, b) => b.times.length - a.times.length)) {
    const steps = times
      .toSorted((a, b) => a - b)
      .map((seconds, at) => `H${x(seconds).toFixed(1)}V${y(at + 1).toFixed(1)}`);
    parts.push(
      `<path d="M${PLOT.left} ${PLOT.bottom}${steps.join("")}H${PLOT.right}" fill="none" stroke-width="2" ${style}/>`,
    );
    lastLabel = Math.max(y(times.length), lastLabel + 16);
    parts.push(`<path d="M${PLOT.right + 8} ${lastLabel.toFixed(1)}h16" stroke-width="2" ${style}/>`);
    parts.push(label(PLOT.right + 30, lastLabel + 4, `${name}: ${times.length}`));
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="13" fill="#222">`,
    `<title>Files solved against time</title><rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    label(PLOT.left, 28, title, 'font-size="15" font-weight="bold"'),
    label(
      (PLOT.left + PLOT.right) / 2,
      HEIGHT - 14,
      "seconds for one file, start-up included",
      'text-anchor="middle"',
    ),
    label(-(PLOT.top + PLOT.bottom) / 2, 22, "files solved", 'text-anchor="middle" transform="rotate(-90)"'),
    ...parts,
    "</svg>\n",
  ].join("\n");
}
