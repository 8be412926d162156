import { expect, test } from "vitest";
import { arrayOf, BOOL, bitVector } from "../../../src/core/sort.js";
import { Terms } from "../../../src/core/term.js";
import { VcdReader } from "../../../src/formats/vcd/read.js";
import { compareWaveform, waveform } from "../../../src/verify/evidence/waveform.js";

/** Writes `data` to address `data` of a memory of 2^32 words. */
function design(edge) {
  const terms = new Terms();
  const data = terms.variable("data", bitVector(32));
  const ram = terms.variable("ram", arrayOf(data.sort, data.sort));
  const signals = [
    { path: ["top", "data"], term: data, role: "input", range: [1, 32] },
    { path: ["top", "core", "ram"], term: ram, role: "memory" },
    { path: ["top", "core", "$end of it"], term: data, role: "wire" },
    { path: ["top", "data"], term: terms.constant(BOOL, 1n), role: "output" },
  ];
  const states = [{ variable: ram, next: terms.write(ram, data, data) }];
  const rest = { constraints: [], fairness: [], properties: [], clock: { path: ["top", "clk"], edge } };
  return { name: "top", terms, inputs: [data], states, signals, ...rest };
}

const TRACE = { initial: [{ fallback: 1n, entries: new Map() }], inputs: [[6n], [2n]] };

test("a waveform has the hierarchy, the clock and the accessed words of memories", () => {
  const text = [...waveform(design("rising"), TRACE, "note")].join("");
  expect(text.slice(text.indexOf("$scope")).split("\n")).toEqual([
    "$scope module top $end",
    "$var wire 1 % clk $end",
    "$var wire 32 & data [1:32] $end",
    "$var wire 1 ) data_2 $end",
    "$scope module core $end",
    "$var reg 32 ' ram[2] [31:0] $end",
    "$var reg 32 ( ram[6] [31:0] $end",
    "$var wire 32 & \\$_end_of_it [31:0] $end",
    ...["$upscope $end", "$upscope $end", "$enddefinitions $end"],
    ...["#0", "$dumpvars", "1%", "b110 &", "b1 '", "b1 (", "1)", "$end", "#5", "0%"],
    ...["#10", "1%", "b10 &", "b110 (", "#15", "0%", "#20", ""],
  ]);
});

test("comparing notices a clock of the other edge, and names the signals that the design lacks", () => {
  const dump = () =>
    new VcdReader(Buffer.from([...waveform(design("falling"), TRACE, "")].join("")), "a.vcd");
  expect(compareWaveform(dump(), "a.vcd", design("falling"), TRACE)).toEqual([]);
  expect(compareWaveform(dump(), "a.vcd", { ...design("falling"), clock: undefined }, TRACE)).toEqual([
    "top.clk",
  ]);
  expect(() => compareWaveform(dump(), "a.vcd", design("rising"), TRACE)).toThrow("top.clk as 0, not 1");
});
