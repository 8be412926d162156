import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/core/diagnostic.js";
import { compile, lower } from "./harness.js";

const clocked = (property) => `assert property (@(posedge clk) ${property});`;
const formulaOf = (items) => lower(`module m; ${items} endmodule`).sites[0].formula;

test.each([
  ["a ##1 b [*2] ##2 c", "(a ##1 (b [*2])) ##2 c"],
  ["a && b [*2]", "(a && b) [*2]"],
  ["##1 a ##2 b", "(##1 a) ##2 b"],
  ["a throughout b ##1 c within d", "(a throughout (b ##1 c)) within d"],
  ["a or b and c intersect d within e", "a or (b and (c intersect (d within e)))"],
  ["not a intersect b and c", "(not (a intersect b)) and c"],
  ["a |-> b |=> c or d", "a |-> (b |=> (c or d))"],
  ["a |-> b until c iff d or e", "a |-> (b until (c iff (d or e)))"],
  ["a until b implies c", "a until (b implies c)"],
  ["nexttime a and b", "(nexttime a) and b"],
  ["a and always b |-> c", "a and (always (b |-> c))"],
  ["if (a) if (b) c else d", "if (a) (if (b) c else d)"],
  ["a [+] ##[*] b [*] ##[+] c", "a [*1:$] ##[0:$] b [*0:$] ##[1:$] c"],
])("%s groups as the standard says", (written, grouped) => {
  expect(formulaOf(clocked(written))).toEqual(formulaOf(clocked(grouped)));
});

test("Verilog that uses the keywords of assertions as names is left alone", () => {
  const text = "module m(input clocking); reg [3:0] sequence, property; endmodule";
  expect(
    lower(text)
      .tokens.map((token) => token.text)
      .join(""),
  ).toBe(text.replaceAll(" ", ""));
});

test("an action block that assigns gets a warning, and an else after a semicolon is the if's", () => {
  const { sites, warnings } = lower(`module m; always @(posedge clk)
    if (a) assert property (b); else assume property (c) else errors++; endmodule`);
  expect(sites.map(({ kind, enables }) => [kind, enables.length])).toEqual([
    ["assert", 1],
    ["assume", 1],
  ]);
  expect(warnings).toMatchObject([{ code: "action-block", source: { line: 2 } }]);
});

test.each([
  ["a |-> b", 0],
  ["a |=> b", 1],
  ["a |-> ##[1:20] b ##20 c", 40],
  ["a |-> b until c", 1],
  ["a |-> s_eventually b", 2],
])("the monitor of %s is small", (property, registers) => {
  const { states } = compile(clocked(property));
  expect(states.filter(({ variable }) => !/\$(example|trigger)/.test(variable.name))).toHaveLength(registers);
});

describe("bad input is refused at its line", () => {
  const local = (kind, body) =>
    `property p; logic x; @(posedge clk) ${body}; endproperty\n${kind} property (p);`;
  test.each([
    [`\n${clocked("a |->")}`, /expected an expression/],
    [`\n${clocked("a ## |-> b")}`, /number of cycles/],
    [`\n${clocked("a ##[3:1] b")}`, /range \[3:1\] is empty/],
    [`\n${clocked("a ##[$:1] b")}`, /expected a number/],
    [`\n${clocked("a ##20000 b")}`, /more than 10000 states/],
    [`\n${clocked("(a [*9000]) [*9000]")}`, /needs more than/],
    [`\n${clocked("first_match(##[1:$] a ##30 b) |-> c")}`, /needs more than/],
    [`\n${clocked(`${"(".repeat(5000)}a${")".repeat(5000)}`)}`, /nests more than/],
    [`\n${clocked("(a |-> b) |-> c")}`, /needs a sequence/],
    [`\n${clocked("(a ##1 b) [->2]")}`, /Boolean expression/],
    [`\n${clocked("!(a ##1 b)")}`, /unexpected '##'/],
    [`\n${clocked("a |-> b [*0:2]")}`, /no cycles/],
    [`\n${clocked("(a ##1 b) intersect c |-> a")}`, /no match/],
    [`\n${clocked("a |-> eventually b")}`, /write s_eventually/],
    [`\n${clocked("a |-> disable iff (b) c")}`, /cannot be nested/],
    [`\n${clocked("disable iff (a dist {1}) b")}`, /dist cannot/],
    [`\n${clocked("$past(a, 1, b, c, d)")}`, /takes 1 to 4/],
    [`\n${clocked("(a, b = c) ##1 b")}`, /local variable/],
    [`\n${clocked("(a ##1 b) and (@(posedge clk iff c) b)")}`, /start on one clock/],
    ["\nassert property (@(a) b);", /expected a clock/],
    ["\nassert property (a |-> b)", /expected ';'/],
    ["\nassert property (a)\nchild u (.a(a));", /expected ';'/],
    ["\nassert property (a |-> (b);", /never closed/],
    ["\nproperty p; a;\nassert property (p);", /no 'endproperty'/],
    ["\nproperty p; a and nexttime p; endproperty\nassert property (p);", /recursive/],
    ["sequence s(x); x; endsequence\nassert property (s);", /needs a value/],
    ["sequence s(x); x; endsequence\nassert property (s(a, b));", /takes 1 arg/],
    ["sequence s(x); x; endsequence\nassert property (s(.y(a)));", /no argument y/],
    ["sequence s; a; endsequence\nassert property (s && b);", /part of an expression/],
    ["wire a;\nsequence s; a; endsequence\nif (1) begin wire a; assert property (s); end", /declared again/],
    ["default disable iff (a);\ndefault disable iff (b);", /already has/],
    ["function f;\nassert property (a); endfunction", /cannot be here/],
    ["checker c;\nassert property (a); endchecker", /only in a module/],
    ["always @(posedge clk) begin t = a;\nif (t) assert property (b); end", /assigns with '='/],
    [
      "task get(output o); o = a; endtask always @(posedge clk) begin get(t);\nif (t) assert property (b); end",
      /a call in its block/,
    ],
    [
      "task set; t = a; endtask task run; set; endtask always @(posedge clk) begin run;\nif (t) assert property (b); end",
      /a call in its block/,
    ],
    ["always @(posedge clk)\nassert property (a |=> b == const'(b));", /const' is not/],
    ["assert property (@(posedge clk) a);\nwire up = $rose(a);", /needs one clock edge/],
    ["always @(posedge clk) begin logic t;\nassert property (t); end", /declared in its block/],
    ["always @(posedge clk)\nwhile (a) assert property (b);", /for or foreach/],
    [
      "always @(posedge clk) for (int i = 0; i < 2; i++) begin\nif (a) break; assert property (b); end",
      /'break'/,
    ],
    ["assert property (a)\nelse assert (b);", /in an action block/],
    ["\ninitial expect (@(posedge clk) a);", /expect is not/],
    ["\nglobal clocking @(posedge clk); endclocking", /global clocking/],
    ["\nwire wireproof_sva_0_w0;", /reserved/],
    [local("assert", "a |-> x"), /before it is assigned/],
    [local("assert", "((a, x = b) or c) |=> x"), /before it is assigned/],
    [local("assume", "(a, x = b) |-> ##[1:$] x"), /kept at once/],
    [local("assert", "a |-> ##[1:$] (b, x = c) ##[1:$] x"), /kept at once/],
    [local("assert", "(a, x = b) and (##1 x)"), /one operand/],
    [local("assert", "(a, x = b) |=> $stable(x)"), /sampled-value/],
  ])("case %#", (items, message) => {
    expect(() => compile(items)).toThrow(
      expect.objectContaining({ name: "InputError", line: 3, message: expect.stringMatching(message) }),
    );
  });
});

test("damaged text gives tokens or an input error", () => {
  const words =
    `module m ; default clocking cb @ ( posedge clk iff e ) ; endclocking default disable iff ( r ) ;
    sequence s ( int n , local input logic y = 1 ) ; logic x ; ( a , x = b , x ++ ) ## [ n : $ ] $past ( c , 2 ) [ * 2 ] ; endsequence
    always @ ( posedge clk ) begin : b for ( int i = 0 ; i < 2 ; i ++ ) case ( a ) 1 : if ( b ) l : assert property
    ( s ( . n ( 1 ) ) |-> case ( a ) default : s_eventually b ; endcase ) else $error ( ) ; endcase end
    function f ; endfunction if ( 1 ) cover sequence ( first_match ( s ( 1 ) . triggered ) ) ; endmodule`.split(
      /\s+/,
    );
  expect(lower(words.join(" ")).sites).toHaveLength(2);
  const edit = fc.tuple(fc.nat(words.length - 1), fc.nat(3), fc.constantFrom("", ...words));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const damaged = edits.reduce((list, [place, count, word]) => list.toSpliced(place, count, word), words);
    try {
      lower(damaged.join(" "));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.line).toBe(1);
    }
  });
  fc.assert(property, { seed: 3, numRuns: Number(process.env.SVA_FORMULAS ?? 250) * 6 });
});
