import { describe, expect, test } from "vitest";
import { LratChecker } from "../../src/certify/lrat.js";
import { FOREVER, Solver } from "../../src/solvers/sat/solver.js";
import { seeded } from "../support/random-terms.js";

const randomClause = (random, variables, size) =>
  Array.from({ length: size }, () => 2 + random(2 * variables));

function isSatisfiable(variables, clauses) {
  const holds = (assignment) => (literal) => ((assignment >> ((literal >> 1) - 1)) & 1) !== (literal & 1);
  for (let assignment = 0; assignment < 2 ** variables; assignment++) {
    if (clauses.every((clause) => clause.some(holds(assignment)))) return true;
  }
  return false;
}

const units = (literals) => literals.map((literal) => [literal]);

/** A solver whose every answer is checked: a model against the clauses, a refutation by its proof. */
function audited(variables, options = {}) {
  const solver = new Solver({ ...options, proof: true });
  const lrat = new LratChecker();
  const clauses = [];
  solver.variables = variables + 1;
  return {
    solver,
    clauses,
    add(clause) {
      clauses.push(clause);
      lrat.give(clause);
      solver.addClause(clause);
      for (const literal of clause) solver.pin(literal);
    },
    solve(assumptions) {
      const answer = solver.solve(assumptions);
      if (answer === "sat") {
        const broken = [...clauses, ...units(assumptions)].find(
          (clause) => !clause.some((one) => solver.isTrue(one)),
        );
        expect(broken).toBeUndefined();
      }
      const core = answer === "unsat" ? solver.core() : [];
      expect(assumptions).toEqual(expect.arrayContaining(core));
      lrat.follow(solver.takeProof(), solver.variables);
      if (answer === "unsat") expect(lrat.concludes(core.map((literal) => literal ^ 1))).toBe(true);
      return answer;
    },
  };
}

describe.each([{ cones: false }, { cones: true }])("with %o", (options) => {
  test("incremental answers agree with brute force", () => {
    const answers = { sat: 0, unsat: 0 };
    for (let seed = 0; seed < 150; seed++) {
      const random = seeded(seed);
      const variables = 1 + random(9);
      const { add, solve, clauses } = audited(variables, options);
      for (let round = 0; round < 8; round++) {
        for (let count = random(variables + 1); count > 0; count--)
          add(randomClause(random, variables, 1 + random(4)));
        const assumptions = randomClause(random, variables, random(4));
        const answer = solve(assumptions);
        expect(answer === "sat").toBe(isSatisfiable(variables, [...clauses, ...units(assumptions)]));
        answers[answer]++;
      }
    }
    expect(Math.min(answers.sat, answers.unsat)).toBeGreaterThan(300);
  });

  test("models and proofs stay valid through reduction, vivification, elimination and restoring", () => {
    for (let seed = 0; seed < 3; seed++) {
      const random = seeded(seed);
      const [hard, all] = [170, 400];
      const { add, solve, solver } = audited(all, options);
      for (let count = 0; count < 3.9 * hard; count++) add(randomClause(random, hard, 3));
      // Gates that elimination can remove, and that later clauses and assumptions bring back.
      for (let gate = 2 * hard + 2; gate <= 2 * all; gate += 2) {
        const [a, b] = randomClause(random, gate / 2 - 1, 2);
        for (const clause of [
          [gate ^ 1, a],
          [gate ^ 1, b],
          [gate, a ^ 1, b ^ 1],
        ])
          add(clause);
      }
      for (let round = 0; round < 40; round++) {
        add(randomClause(random, all, 3));
        solve(randomClause(random, all, 2));
      }
      expect(solver.conflicts).toBeGreaterThan(3000);
    }
  });
});

test("lemmas count in their frames, and a temporary clause in its query", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const variables = 2 + random(7);
    const solver = new Solver({ cones: true });
    solver.variables = variables + 1;
    for (let variable = 1; variable <= variables; variable++) solver.pin(2 * variable);
    const lemmas = [];
    const inFrame = (frame) => lemmas.filter((lemma) => lemma.frame >= frame).map(({ clause }) => clause);
    for (let round = 0; round < 25; round++) {
      const added = {
        clause: randomClause(random, variables, 1 + random(3)),
        frame: [0, 1, 2, 3, FOREVER][random(5)],
      };
      lemmas.push({ ...added, handle: solver.addLemma(added.clause, added.frame) });
      const raised = lemmas[random(lemmas.length)];
      if (raised.frame < 4) solver.raiseLemma(raised.handle, ++raised.frame);
      const [frame, clause] = [random(5), randomClause(random, variables, random(4))];
      const assumptions = randomClause(random, variables, random(3));
      const answer = solver.solve(assumptions, { frame, clause });
      expect(answer === "sat").toBe(
        isSatisfiable(variables, [...inFrame(frame), clause, ...units(assumptions)]),
      );
      if (answer === "sat") continue;
      expect(solver.coreFrame()).toBeGreaterThanOrEqual(frame);
      expect(
        isSatisfiable(variables, [...inFrame(solver.coreFrame()), clause, ...units(solver.core())]),
      ).toBe(false);
    }
  }
});

test("a search can be interrupted and resumed", () => {
  const holes = 7;
  const solver = new Solver();
  const pigeons = Array.from({ length: holes + 1 }, () =>
    Array.from({ length: holes }, () => solver.newLiteral()),
  );
  for (const [place, pigeon] of pigeons.entries()) {
    solver.addClause(pigeon);
    for (const other of pigeons.slice(place + 1)) {
      for (let hole = 0; hole < holes; hole++) solver.addClause([pigeon[hole] ^ 1, other[hole] ^ 1]);
    }
  }
  let turns = 1;
  let answer = solver.solve([], { budget: 1000 });
  for (; answer === "unknown"; turns++) answer = solver.resume(1000);
  expect(answer).toBe("unsat");
  expect(turns).toBeGreaterThan(10);
});
