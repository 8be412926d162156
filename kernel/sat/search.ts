/** The conflict-driven search loop. */
import { analyze, analyzeDecisions, derivation } from "./analyze";
import { Clause, FOREVER, LEARNT, storeDraft, USED, watch } from "./clauses";
import { orderCone, tidy, tidyIsDue } from "./cone";
import { backtrack, pickVariable } from "./order";
import { pickLiteral, recordTargets } from "./phases";
import { beginStep, derive, endStep, log, unitIds } from "./proof";
import { propagate } from "./propagate";
import { fix, propagateAtRoot } from "./root";
import { maintain, maintenanceIsDue, recordGlue, takeRestart } from "./schedule";
import {
  assign,
  assumptions,
  decide,
  draft,
  FALSE,
  levelStarts,
  levels,
  reasons,
  solver,
  TRUE,
  trail,
  values,
} from "./state";

export const UNKNOWN = 0;
export const SATISFIABLE = 10;
export const UNSATISFIABLE = 20;

/** In cone mode, level 1 holds what the unit clauses of the query's frame imply. */
function baseLevel(): u32 {
  return <u32>solver.coneMode;
}

function learn(conflict: Clause): void {
  solver.conflicts++;
  if (solver.coneMode) orderCone();
  if (solver.stable) recordTargets();
  analyze(conflict);
  recordGlue(derivation.glue);
  const id = derive(conflict);
  backtrack(draft.length > 1 ? levels[draft[1] >> 1] : baseLevel());
  if (levelStarts.length === 0) {
    fix(draft[0], id);
    return;
  }
  const clause = storeDraft(id, derivation.frame, LEARNT | USED | derivation.flags);
  clause.glue = <u8>min<u32>(derivation.glue, 255);
  watch(clause);
  assign(clause[0], changetype<usize>(clause));
}

/** Leaves in the draft the negations of the assumptions that make `failed` false. */
function explainFailure(failed: u32): void {
  const variable = failed >> 1;
  if (levels[variable] > 0 && reasons[variable] !== 0) {
    const reason = changetype<Clause>(reasons[variable]);
    analyzeDecisions(reason, failed ^ 1);
    derive(reason);
    return;
  }
  derivation.frame = FOREVER;
  draft.length = 0;
  draft.push(failed ^ 1);
  if (levels[variable] > 0) draft.push(failed);
  if (!solver.proving) return;
  beginStep();
  if (levels[variable] === 0 && variable !== 0) log.push(unitIds[variable]);
  endStep();
}

/**
 * Searches for about `budget` ticks, and can be called again to go on. When it answers
 * `UNSATISFIABLE`, the draft holds the negated core and `derivation` the lowest frame that was used.
 */
export function search(budget: i64): i32 {
  let deadline = solver.ticks + budget;
  const assumed = baseLevel() + assumptions.length;
  while (true) {
    if (levelStarts.length === 0) {
      if (solver.coneMode && tidyIsDue()) {
        // Tidying serves all queries, and must not make an easy one give up.
        const before = solver.ticks;
        tidy();
        deadline += solver.ticks - before;
      }
      propagateAtRoot();
      if (solver.inconsistent) break;
      if (solver.coneMode) {
        levelStarts.push(trail.length);
        trail.push(1);
      }
    }
    const conflict = changetype<Clause>(propagate());
    const level = levelStarts.length;
    if (changetype<usize>(conflict) !== 0) {
      if (level > baseLevel()) {
        learn(conflict);
        continue;
      }
      analyzeDecisions(conflict, 0);
      derive(conflict);
      return UNSATISFIABLE;
    }
    if (level < assumed) {
      const literal = assumptions[level - baseLevel()];
      if (values[literal] === FALSE) {
        explainFailure(literal);
        return UNSATISFIABLE;
      }
      if (values[literal] === TRUE) levelStarts.push(trail.length);
      else decide(literal);
    } else if (solver.ticks >= deadline) {
      return UNKNOWN;
    } else if (!solver.coneMode && maintenanceIsDue()) {
      maintain();
    } else if (takeRestart()) {
      backtrack(solver.coneMode && tidyIsDue() ? 0 : assumed);
    } else {
      if (solver.coneMode) orderCone();
      const variable = pickVariable();
      if (variable === 0) return SATISFIABLE;
      decide(pickLiteral(variable));
    }
  }
  draft.length = 0;
  derivation.frame = FOREVER;
  return UNSATISFIABLE;
}
