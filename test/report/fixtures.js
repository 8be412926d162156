/** Small designs with known traces, for testing reports without a search. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { arrayOf, BOOL, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { zeroValue } from "../../src/core/value.js";

export const HOSTILE = "</script><b>";

const SOURCE = `// Answers each request, and logs its data.
module bus (input logic clk, req, input logic [15:0] data, output logic ack);
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_t;
  state_t state = IDLE;
  logic [3:0] count = 0;
  logic [15:0] log [16]; // ${HOSTILE}

  assign ack = state == DONE && log[count] != 16'hffff;
  always_ff @(posedge clk) begin
    state <= state == BUSY ? DONE : req && state == IDLE ? BUSY : IDLE;
    count <= count + 1;
    log[count] <= data;
  end

  answered: assert property (@(posedge clk)
\treq |=> ack);
  settles: assert property (@(posedge clk) state == DONE |=> state == IDLE);
endmodule
`;

export function resultOf(name, verdict, more = {}) {
  const settled = verdict !== "unknown";
  const engine = settled ? "bmc" : null;
  return { name, verdict, checked: settled, engine, seconds: 0.25, source: null, evidence: null, ...more };
}

export function reportOf(results, more = {}) {
  return { schema: 1, results, warnings: [], error: null, ...more };
}

/** The design above. Its one request comes in the last cycle but one, so `answered` fails in the last. */
export function failingBus(folder, steps = 5) {
  const file = join(folder, "bus.sv");
  writeFileSync(file, SOURCE);
  const terms = new Terms();
  const [req, spare, waiting] = ["req", "spare", "waiting"].map((name) => terms.variable(name, BOOL));
  const data = terms.variable("data", bitVector(16));
  const state = terms.variable("state", bitVector(2));
  const count = terms.variable("count", bitVector(4));
  const log = terms.variable("log", arrayOf(count.sort, data.sort));
  const [idle, busy, done] = [0, 1, 2].map((value) => terms.bv(2, value));
  const ack = terms.and(terms.eq(state, done), terms.not(terms.eq(terms.read(log, count), terms.bv(16, -1))));
  const accept = terms.ite(terms.and(req, terms.eq(state, idle)), busy, idle);
  const signal = (name, term, role, more) => ({ path: ["bus", ...name.split(".")], term, role, ...more });
  const enumeration = new Map(["IDLE", "BUSY", "DONE"].map((name, value) => [BigInt(value), name]));
  const source = { file, line: 15 };
  const target = terms.and(waiting, terms.not(ack));
  const property = { kind: "assert", name: "bus.answered", source, target, attemptStart: req };
  const system = {
    name: "bus",
    terms,
    inputs: [req, data, spare],
    states: [
      { variable: state, init: idle, next: terms.ite(terms.eq(state, busy), done, accept) },
      { variable: count, init: terms.bv(4, 0), next: terms.add(count, terms.bv(4, 1)) },
      { variable: log, next: terms.write(log, count, data) },
      { variable: waiting, init: terms.false, next: req },
    ],
    constraints: [],
    fairness: [],
    properties: [property],
    signals: [
      signal(HOSTILE, spare, "input"),
      signal("data", data, "input"),
      signal("log", log, "memory"),
      signal("count", count, "register"),
      signal("state", state, "register", { enumeration }),
      signal("inner.ack_copy", ack, "wire"),
      signal("ack", terms.toBit(ack), "output"),
      signal("req", req, "input"),
    ],
    clock: { path: ["bus", "clk"], edge: "rising" },
  };
  const inputs = Array.from({ length: steps }, (_, step) => [
    BigInt(step === steps - 2),
    BigInt((0xf000 + step * 0x111) % 0xffff),
    BigInt(step % 2),
  ]);
  const trace = { initial: [0n, 0n, zeroValue(log.sort), 0n], inputs };
  const design = { format: "verilog", system, files: [file], warnings: [] };
  const evidence = "wireproof-out/bus.answered.vcd";
  const result = resultOf(property.name, "failed", { source, depth: steps - 1, evidence });
  return { result, witness: { design, property, trace } };
}

/** A report with every verdict, and its witnesses by result. */
export function mixedRun(folder, steps) {
  const { result, witness } = failingBus(folder, steps);
  const source = { ...result.source, line: 17 };
  const passing = resultOf("bus.settles", "proved", { source, engine: "ic3" });
  const looping = resultOf("bus.progress", "failed", { source, depth: result.depth, loop: 2 });
  const results = [
    passing,
    result,
    looping,
    resultOf(`bus.${HOSTILE}`, "unknown", {
      source: { file: HOSTILE, line: 1 },
      depth: 40,
      reason: "time-out",
    }),
    resultOf("bus.full", "unreachable"),
    resultOf("bus.busy", "covered", { depth: result.depth }),
  ];
  const warnings = [{ code: "vacuous", message: `the antecedent ${HOSTILE} never matches`, source }];
  const lasso = { ...witness, trace: { ...witness.trace, loop: 2 } };
  const traces = [
    [result, witness],
    [passing, witness],
    [looping, lasso],
  ];
  return { report: reportOf(results, { warnings }), traces };
}

/** A job that plays such a run back. */
export function jobFor({ report, traces }) {
  return async ({ onProgress }) => {
    for (const [result, witness] of traces) {
      onProgress({ type: result.verdict === "proved" ? "example" : "result", result, witness });
    }
    return report;
  };
}
