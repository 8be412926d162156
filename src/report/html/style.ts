const LIGHT = `color-scheme: light; --page: #f5f6f8; --panel: #ffffff; --text: #1b2129; --faint: #5f6a78;
  --line: #d9dee5; --tint: #edf2fa; --accent: #1a5fd0; --wave: #0d7a80; --bad: #c4262e; --good: #17753a;
  --open: #8f5e00; --start: #7a45c9;`;
const DARK = `color-scheme: dark; --page: #101419; --panel: #181d24; --text: #e2e7ee; --faint: #939eac;
  --line: #2f3742; --tint: #212b39; --accent: #77adff; --wave: #4fc7c9; --bad: #ff8280; --good: #5ecb84;
  --open: #e5b549; --start: #bd9bff;`;

export const STYLE = `
:root { ${LIGHT} --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
@media (prefers-color-scheme: dark) { :root:not([data-theme]) { ${DARK} } }
:root[data-theme="dark"] { ${DARK} }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto auto minmax(0, 1fr) / 330px minmax(0, 1fr);
  background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1, h2, h3, p { margin: 0; overflow-wrap: anywhere; }
code, kbd, dd, output { font: 12px/1.6 var(--mono); }
button, input, select { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--line);
  border-radius: 6px; padding: 4px 10px; }
button { cursor: pointer; }
button:hover { background: var(--tint); }
.good { --tone: var(--good); } .bad { --tone: var(--bad); } .open { --tone: var(--open); }
.start { --tone: var(--start); }
.verdict { padding: 1px 8px; border-radius: 10px; font: 600 12px/1.6 system-ui, sans-serif; white-space: nowrap;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 13%, transparent); }
.note { margin: 6px 0; padding: 5px 10px; border-left: 3px solid var(--tone); white-space: pre-wrap;
  background: color-mix(in srgb, var(--tone) 9%, transparent); }

header, aside { grid-column: 1 / -1; background: var(--panel); border-bottom: 1px solid var(--line); }
header { display: flex; align-items: center; gap: 12px; padding: 10px 16px; }
h1 { font-size: 18px; }
.brand { margin-left: auto; color: var(--faint); }
aside { padding: 6px 16px; max-height: 30vh; overflow: auto; }
aside:empty { padding: 0; border: 0; }
summary { color: var(--open); font-weight: 600; cursor: pointer; }

nav { display: flex; flex-direction: column; background: var(--panel); border-right: 1px solid var(--line); }
#filters { display: flex; flex-wrap: wrap; gap: 6px; padding: 12px 16px 8px; }
#filters button { border-radius: 14px; padding: 2px 10px; font-size: 13px; color: var(--tone, var(--text)); }
#filters [aria-pressed="true"] { background: var(--tone, var(--text)); border-color: transparent;
  color: var(--panel); }
#property-search { margin: 0 16px 10px; }
#properties { overflow: auto; border-top: 1px solid var(--line); }
#properties button { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 8px; width: 100%;
  padding: 7px 16px; border: 0; border-radius: 0; text-align: left; overflow-wrap: anywhere; }
#properties .verdict { grid-area: 1 / 2; align-self: start; }
#properties [aria-current] { background: var(--tint); box-shadow: inset 3px 0 var(--accent); }
.name { font-weight: 500; }
.place { grid-column: 1 / -1; color: var(--faint); font-size: 12px; }
#no-match { padding: 12px 16px; color: var(--faint); }

main { display: flex; flex-direction: column; padding: 16px 20px; overflow: auto; }
h2 { font-size: 17px; }
h2 .verdict { vertical-align: 2px; margin-right: 4px; }
h3 { font-size: 14px; margin-right: auto; }
#summary { margin-top: 2px; color: var(--faint); }
#trace-panel { flex: 0 1 auto; min-height: 190px; }
#source-panel { flex: 1 0 170px; min-height: 0; }
section { display: flex; flex-direction: column; margin-top: 14px; background: var(--panel); border: 1px solid var(--line); border-radius: 8px;
  overflow: hidden; }
.bar, #jumps { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 8px; }
.bar { padding: 8px 10px; }
.bar + .bar { padding-top: 0; }
.jump { padding: 1px 8px; font-size: 12px; color: var(--tone); border-color: currentColor; }
#signal-search { flex: 1 1 90px; min-width: 0; max-width: 280px; margin-right: auto; }
.zoom { display: flex; gap: 4px; }
.zoom button { min-width: 32px; }
#waves { overflow: auto; border-block: 1px solid var(--line); outline: 0; }
#waves:focus-visible { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
#extent { min-width: 100%; overflow: clip; }
#pinned { position: sticky; top: 0; left: 0; width: 0; height: 0; }
canvas { display: block; cursor: crosshair; }
#reading { margin-right: auto; min-width: 0; overflow-wrap: anywhere; }
#keys, #omitted { color: var(--faint); font-size: 12px; }
kbd { margin: 0 1px; padding: 0 4px; border: 1px solid var(--line); border-radius: 4px; }

#source { position: relative; overflow: auto; border-top: 1px solid var(--line);
  font: 12px/1.6 var(--mono); white-space: pre; }
.lines { width: max-content; min-width: 100%; padding: 4px 0; }
.lines div { padding-right: 12px; }
.lines div::before { content: attr(data-line); display: inline-block; width: 6ch; margin-right: 2ch;
  text-align: right; color: var(--faint); }
.marked { --tone: var(--good); background: color-mix(in srgb, var(--tone) 14%, transparent);
  box-shadow: inset 3px 0 var(--tone); }
[data-standing="bad"] .marked { --tone: var(--bad); }
[data-standing="open"] .marked { --tone: var(--open); }
.comment { color: var(--faint); }
.keyword { color: var(--accent); }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 2px 12px; align-items: baseline;
  margin: 14px 0 0; }
dt { color: var(--faint); }
dd { margin: 0; overflow-wrap: anywhere; }

@media (max-width: 800px) {
  body { display: block; height: auto; }
  nav { border-right: 0; border-bottom: 1px solid var(--line); }
  #properties { max-height: 26vh; }
  main { display: block; padding: 14px 8px; }
  #signal-search { flex-basis: 100%; max-width: none; }
  #radix { margin-right: auto; }
  #source { max-height: 40vh; }
  input, select { font-size: 16px; }
  .zoom button { min-height: 34px; }
  #waves { max-height: 60vh; }
  #keys { display: none; }
  .lines div::before { width: 4ch; margin-right: 1ch; }
}
`;
