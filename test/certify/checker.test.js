import { describe, expect, test, vi } from "vitest";
import { CertificateError } from "../../src/certify/certificate.js";
import { Checker } from "../../src/certify/checker.js";
import { LratChecker } from "../../src/certify/lrat.js";
import { BOOL, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { Solver } from "../../src/solvers/sat/solver.js";
import { runLane } from "../support/lane.js";
import { explicitDepths, randomSystem, systemOf } from "../support/random-systems.js";
import { seeded } from "../support/random-terms.js";

/** A counter that waits for its input and wraps after `last`. It must never be 13. */
function counterUpTo(last) {
  const terms = new Terms();
  const [enable, count] = [terms.variable("enable", BOOL), terms.variable("count", bitVector(4))];
  const following = terms.ite(
    terms.eq(count, terms.bv(4, last)),
    terms.bv(4, 0),
    terms.add(count, terms.bv(4, 1)),
  );
  return systemOf(terms, {
    inputs: [enable],
    states: [{ variable: count, init: terms.bv(4, 0), next: terms.ite(enable, following, count) }],
    properties: [{ kind: "assert", name: "not_13", target: terms.eq(count, terms.bv(4, 13)) }],
  });
}

function follow(system, steps) {
  const checker = new Checker(system);
  return steps.flatMap((step) => checker.check(step));
}

/** Node 1 is the input and nodes 2 to 5 are the counter's bits. */
const notBit = (bit) => 2 * (2 + bit) + 1;
const model = { kind: "model", id: "m", reductions: [] };
const belowTen = {
  kind: "invariant",
  id: "i",
  parent: "m",
  depth: 1,
  gates: [],
  clauses: [1, 2].map((bit) => [notBit(3), notBit(bit)]),
  proves: [0],
  assumes: [],
};

describe("a certificate written by hand", () => {
  test("is accepted", () => {
    expect(follow(counterUpTo(9), [model, belowTen])).toEqual(["not_13"]);
  });

  const merge = { kind: "merge", id: "g", parent: "m", depth: 1, gates: [] };
  test.each([
    ["a weakened invariant", [{ ...belowTen, clauses: belowTen.clauses.slice(1) }], "not inductive"],
    ["no invariant", [{ ...belowTen, clauses: [] }], "not inductive"],
    ["an invariant that is inductive but not initial", [{ ...belowTen, clauses: [[]] }], "false in step 0"],
    ["depth 0", [{ ...belowTen, depth: 0 }], "not inductive"],
    ["a dead end that is none", [{ ...belowTen, clauses: [], deadEnd: true }], "a run goes on"],
    ["a step that assumes itself", [{ ...belowTen, clauses: [], assumes: ["i"] }], "has not been shown"],
    ["a missing parent", [{ ...belowTen, parent: "x" }], "before its parent"],
    ["a missing node", [{ ...belowTen, clauses: [[999]] }], "does not exist"],
    ["a missing property", [{ ...belowTen, proves: [1] }], "does not exist"],
    ["a repeated id", [{ ...belowTen, id: "m" }], "one id"],
    ["a merge that holds only at first", [{ ...merge, pairs: [notBit(3), 1] }], "not inductive"],
    ["a merge that does not hold at first", [{ ...merge, pairs: [notBit(3), 0] }], "differ in step 0"],
    ["a merge of an input", [{ ...merge, pairs: [2, 0] }], "differ in step 0"],
    ["a merge into a later node", [{ ...merge, pairs: [notBit(0), notBit(1)] }], "a later one"],
  ])("is rejected with %s", (_, steps, complaint) => {
    expect(() => follow(counterUpTo(9), [model, ...steps])).toThrow(complaint);
  });

  test("is rejected for another design", () => {
    expect(() => follow(counterUpTo(14), [model, belowTen])).toThrow(CertificateError);
  });

  test.each([{ kind: "loop" }, { kind: "rounds", limit: 1 }])(
    "must rule out the finite witnesses of an infinite property too, under $kind",
    (reduction) => {
      const withRecurrence = (system) => ({
        ...system,
        properties: [{ ...system.properties[0], recurring: [system.terms.false] }],
      });
      // The loop adds an input, and flags after the counter: one for the saved state, one for the condition.
      const shift = reduction.kind === "loop" ? 2 : 0;
      const neverSeen = [notBit(4) + 2 * shift];
      const clauses = [...belowTen.clauses.map((clause) => clause.map((bit) => bit + shift)), neverSeen];
      const reduced = { ...model, reductions: [reduction] };
      expect(follow(withRecurrence(counterUpTo(9)), [reduced, { ...belowTen, clauses }])).toEqual(["not_13"]);
      expect(() =>
        follow(withRecurrence(counterUpTo(14)), [reduced, { ...belowTen, clauses: [neverSeen] }]),
      ).toThrow("not inductive");
    },
  );

  test("is rejected when the solver answers without a proof", () => {
    const lie = vi.spyOn(Solver.prototype, "solve").mockReturnValue("unsat");
    expect(() => follow(counterUpTo(14), [model, belowTen])).toThrow(CertificateError);
    lie.mockRestore();
  });
});

test("no change to a certificate or its design makes the checker accept a false property", () => {
  const tally = { accepted: 0, rejected: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const system = randomSystem(random);
    const { views } = runLane(system, { engines: [] });
    const { steps } = runLane(
      system,
      { name: "1", engines: [seed % 3 ? "ic3" : "induction"], maxSteps: 20 },
      3e7,
      views,
    );
    const unconstrained = { ...system, constraints: [] };
    for (const design of [system, unconstrained]) {
      const failing = design.properties.filter((_, goal) => explicitDepths(design)[goal] !== undefined);
      const damaged = structuredClone(steps);
      for (const step of damaged.filter(({ kind }) => kind !== "model" && random(2))) {
        if (step.kind === "invariant") step.proves = [...step.proves, random(design.properties.length)];
        const numbers = [step.gates, step.pairs ?? [], ...(step.clauses ?? [])].filter(
          (list) => list.length > 0,
        );
        const list = numbers[random(2 * numbers.length + 1)];
        if (list !== undefined) list[random(list.length)] ^= 1 + random(3);
      }
      const checker = new Checker(design);
      for (const step of damaged) {
        let names = [];
        try {
          names = checker.check(step);
          tally.accepted++;
        } catch (error) {
          expect(error).toBeInstanceOf(CertificateError);
          tally.rejected++;
        }
        expect(failing.filter(({ name }) => names.includes(name))).toEqual([]);
      }
    }
  }
  expect(Math.min(tally.accepted, tally.rejected)).toBeGreaterThan(100);
});

describe("an LRAT proof", () => {
  // All four clauses over variables 1 and 2. The first step derives variable 1, and the second the empty clause.
  const proof = [1, 2, 1, 2, 0, 0, -1, 3, 4, 0];
  const refutes = (log) => {
    const lrat = new LratChecker();
    for (const clause of [
      [2, 4],
      [2, 5],
      [3, 4],
      [3, 5],
    ])
      lrat.give(clause);
    lrat.follow(Int32Array.from(log), 3);
    return lrat.concludes([]);
  };

  test("is accepted whole, and shows nothing before its end", () => {
    expect([refutes(proof), refutes(proof.slice(0, 5))]).toEqual([true, false]);
  });

  test.each([
    ["a wrong literal", proof.with(1, 3)],
    ["a wrong hint", proof.with(3, 4)],
    ["a missing hint", proof.toSpliced(6, 1)],
    ["a hint from the future", proof.with(6, -2)],
    ["a deleted hint", proof.toSpliced(5, 0, -1, 3)],
    ["an unknown variable", proof.with(1, 6)],
    ["no end", proof.slice(0, -1)],
  ])("is rejected with %s", (_, damaged) => {
    expect(() => refutes(damaged)).toThrow(CertificateError);
  });
});
