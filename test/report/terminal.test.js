import { afterEach, expect, test, vi } from "vitest";
import { Printer } from "../../src/report/terminal/printer.js";
import { scratch } from "../support/scratch.js";
import { failingBus, reportOf, resultOf } from "./fixtures.js";

const ESCAPE = "\x1b";
afterEach(() => vi.useRealTimers());

function printerOn(terminal = {}, { json = false, environment = {} } = {}) {
  const stream = () => ({
    ...terminal,
    text: "",
    write(text) {
      this.text += text;
    },
  });
  const [output, errors] = [stream(), stream()];
  return { output, errors, printer: new Printer(output, errors, { json, environment }) };
}

test("a failure shows its statement and the signals that matter", () => {
  const { result, witness } = failingBus(scratch(), 3);
  const { output, printer } = printerOn();
  printer.show({ type: "design", design: witness.design });
  printer.show({ type: "result", result, witness });
  expect(output.text.replace(result.source.file, "bus.sv")).toBe(`\
✗ failed   bus.answered  bus.sv:15  0.25 s  at cycle 2, by bmc

    15 | answered: assert property (@(posedge clk)
    16 |   req |=> ack);

    cycle        0       1       2
    req          0       1       0
    ack          0       0       0
    state     IDLE    IDLE    BUSY
    count        0       1       2
    data    0xf000  0xf111  0xf222
    log[1]     0x0     0x0  0xf111
    log[2]     0x0     0x0     0x0
                                 ^ fails
                         ^ attempt starts

    waveform   wireproof-out/bus.answered.vcd

`);
});

test("a long lasso fits the terminal and keeps the start of its loop", () => {
  const { result, witness } = failingBus(scratch(), 500);
  const { output, printer } = printerOn({ columns: 70 });
  printer.show({ type: "result", result, witness: { ...witness, trace: { ...witness.trace, loop: 17 } } });
  const lines = output.text.split("\n");
  const header = lines.find((line) => line.startsWith("    cycle"));
  expect(header).toMatch(/… +17 +… .* 498 +499$/);
  expect(header.length).toBeLessThanOrEqual(70);
  expect(lines.find((line) => line.includes("^ repeats")).indexOf("^")).toBe(header.indexOf("17") + 1);
});

test("each result and warning is printed once, whether or not an event announced it", () => {
  const results = [
    resultOf("first", "proved"),
    resultOf("second", "unknown", { depth: 9, reason: "time-out" }),
  ];
  const warnings = ["one", "two"].map((message) => ({ code: "vacuous", message }));
  const { output, errors, printer } = printerOn();
  printer.show({ type: "result", result: results[0] });
  printer.show({ type: "warning", warning: warnings[0] });
  printer.finish(reportOf(results, { warnings }));
  expect(output.text.match(/first|second/g)).toEqual(["first", "second"]);
  expect(output.text).toContain("no trace within 9 steps; time-out");
  expect(output.text).toContain("1 unknown, 1 proved, 2 warnings in");
  expect(errors.text).toBe("warning: one [vacuous]\nwarning: two [vacuous]\n");
});

test("users' text cannot drive the terminal or forge a line", () => {
  const text = `a${ESCAPE}[2J\x9b\r\u202e`;
  const source = { file: text, line: 1 };
  const { result, witness } = failingBus(scratch());
  witness.design.system.signals.at(-1).path = [text];
  const { output, errors, printer } = printerOn();
  printer.show({ type: "result", result: { ...result, name: `${text}\n✓ proved`, source }, witness });
  printer.finish(
    reportOf([], { warnings: [{ code: "x", message: text, source }], error: { message: text, ...source } }),
  );
  expect(output.text).toContain("a\\x1b[2J\\x9b\\x0d\\u202e\\x0a✓ proved");
  expect((output.text + errors.text).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  [{ isTTY: true }, {}, true],
  [{ isTTY: true }, { NO_COLOR: "1" }, false],
  [{ isTTY: true }, { TERM: "dumb" }, false],
  [{}, {}, false],
  [{}, { FORCE_COLOR: "1" }, true],
])("on %j with %j, colour is %s", (terminal, environment, coloured) => {
  const { output, printer } = printerOn(terminal, { environment });
  printer.finish(reportOf([resultOf("p", "proved")]));
  expect(output.text.includes(ESCAPE)).toBe(coloured);
});

test("progress is drawn only on a terminal, and is gone at the end", () => {
  vi.useFakeTimers();
  const [terminal, pipe] = [printerOn({ isTTY: true }), printerOn()];
  for (const { printer } of [terminal, pipe]) {
    printer.show({ type: "search", settled: 1, total: 4, depths: { bmc: 12 } });
    vi.advanceTimersByTime(500);
    printer.finish(reportOf([]));
    vi.advanceTimersByTime(500);
  }
  expect(terminal.errors.text).toContain("1 of 4 settled · bmc 12");
  expect(terminal.errors.text.endsWith(`\r${ESCAPE}[2K`)).toBe(true);
  expect(pipe.errors.text).toBe("");
});

test("with JSON, standard output holds the report and nothing else", () => {
  const { result, witness } = failingBus(scratch());
  const { output, printer } = printerOn({}, { json: true });
  printer.show({ type: "notice", message: "hello" });
  printer.show({ type: "result", result, witness });
  printer.finish(reportOf([result]));
  expect(JSON.parse(output.text)).toEqual(reportOf([result]));
});
