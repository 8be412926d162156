import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/core/diagnostic.js";
import { lex } from "../../../src/verilog/source/lexer.js";
import { preprocess } from "../../../src/verilog/source/preprocess.js";
import { print } from "../../../src/verilog/source/print.js";

function run(text, others = {}, options = {}) {
  const files = { "a.sv": text, ...others };
  return preprocess(["a.sv"], { ...options, read: (path) => files[path] });
}

const words = (tokens) => tokens.map(({ text }) => text).join(" ");

describe("the preprocessor", () => {
  test.each([
    ["`define W 8\n`W'hF_f `W", "8 'hF_f 8"],
    ["`define F(a, b = 2) a+b\n`F(1) `F((x,y), {p,q}) `F(,) `F(3,)", "1 + 2 ( x , y ) + { p , q } + 2 3 + 2"],
    ["`define F (a) a\n`F", "( a ) a"],
    ["`define F() x\n`F()", "x"],
    ["`define R(n) r_``n``_q n``1\n`R(ab)", "r_ab_q ab1"],
    ['`define S(x) `"x is `\\`"x`\\`"`" "x"\n`S(a + b)', '"a + b is \\"a + b\\"" "x"'],
    ["`define A_1 yes\n`define P(n) `A_``n\n`P(1)", "yes"],
    ["`define A pre\n`define P(n) `A``n\n`P(fix)", "prefix"],
    ["`define M(a) a \\\n + // note \\\n 1 // end\n`M(2) 3", "2 + 1 3"],
    ["`define M(a) a \\\r\n + 1\r\n`M(2)\r\n3", "2 + 1 3"],
    ["`define F(x) (x)\n`F(`F(1))", "( ( 1 ) )"],
    ["`define D(n) `define n 5\n`D(K)\n`K", "5"],
    ["`ifdef FORMAL a `elsif FORMAL b `else c `endif", "a"],
    ["`ifdef X `ifdef FORMAL a `else b `endif `elsif FORMAL c `else d `endif", "c"],
    ["`ifndef FORMAL\n`define E `endif\n`unknown\n`endif x", "x"],
    ["`define M `ifdef X a `else b `endif\n`M\n`define X\n`M\n`undef X\n`M", "b a b"],
    ["`timescale 1 ns / 1ps module\n`__LINE__ `__FILE__", 'module 2 "a.sv"'],
    ['"// `no" /* `no */ \\a+b  c', '"// `no" \\a+b c'],
    ["a|->##[1:$]b[*2]", "a |-> ## [ 1 : $ ] b [ * 2 ]"],
  ])("expands %j", (text, expected) => {
    expect(words(run(text).tokens)).toBe(expected);
  });

  test("keeps the user's positions through includes and macros", () => {
    const others = { "lib/m.svh": "`define M(x) one \\\n x\n\nheader" };
    const { tokens, files } = run('first\n`include "m.svh"\n\n`M(two) `N', others, {
      includeDirectories: ["lib"],
      defines: { N: "three" },
    });
    const { text, positionOf } = print(tokens);
    expect(text).toBe("first\nheader\none two three\n");
    expect([1, 2, 3].map(positionOf)).toEqual([
      { file: "a.sv", line: 1 },
      { file: "lib/m.svh", line: 4 },
      { file: "a.sv", line: 4 },
    ]);
    expect(files).toEqual(["a.sv", "lib/m.svh"]);
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `\`define M${n + 1} ${`\`M${n} `.repeat(2)}\n`).join(
    "",
  );
  test.each([
    ["\n`nothing", 2, /not defined/],
    ["`define A `B\n`define B `A\n`A", 3, /refer to itself/],
    ['\n`include "a.sv"', 2, /refer to itself/],
    [`\`define M0 ${"x ".repeat(500)}\n${doubling}\`M40`, 42, /more than \d+ tokens/],
    ['`include "b.sv"', 1, /cannot find/],
    ["\n`ifdef A\n", 2, /no `endif/],
    ["`endif", 1, /without/],
    ["`ifdef A\n`else\n`else\n`endif", 3, /after `else/],
    ["`define F(a,b) a\n`F(1)", 2, /needs a value for 'b'/],
    ["`define F(a) a\n`F(1,2)", 2, /takes 1 arg/],
    ["`define F(a) a\n`F(1\n", 2, /never closed/],
    ["`define\nx", 1, /expected a name/],
    ["\n/* open", 2, /never closed/],
  ])("refuses bad input %#", (text, line, message) => {
    expect(() => run(text)).toThrow(
      expect.objectContaining({ line, message: expect.stringMatching(message) }),
    );
  });

  test("reads byte-order marks and UTF-16", () => {
    const folder = mkdtempSync(join(tmpdir(), "wireproof-"));
    for (const encoding of ["utf8", "utf16le"]) {
      writeFileSync(join(folder, "a.sv"), "\ufeffmodule m;", encoding);
      expect(words(preprocess([join(folder, "a.sv")]).tokens)).toBe("module m ;");
    }
    expect(() => preprocess([folder])).toThrow(InputError);
    rmSync(folder, { recursive: true });
  });

  const soup = (pieces) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((list) => list.join(""));
  const plain = [
    "a",
    "1",
    "'h",
    "$",
    "\\x ",
    '"s"',
    " ",
    "\n",
    "(",
    "*",
    ")",
    "-",
    ">",
    "|",
    "#",
    "=",
    ",",
    "//c\n",
  ];

  test("printed text has the tokens and lines that went in", () => {
    const property = fc.property(soup(plain), (text) => {
      const tokens = lex(text, "a.sv");
      const printed = print(tokens);
      const again = lex(printed.text, "b.sv");
      expect(words(again)).toBe(words(tokens));
      expect(again.map(({ line }) => printed.positionOf(line).line)).toEqual(tokens.map(({ line }) => line));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("any text gives tokens or an input error", () => {
    const directives = [
      "`define a",
      "`a",
      "`ifdef ",
      "`else",
      "`endif",
      "`include",
      "``",
      '`"',
      '"',
      "`",
      "\\\n",
    ];
    const property = fc.property(soup([...plain, ...directives]), (text) => {
      try {
        run(text);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
