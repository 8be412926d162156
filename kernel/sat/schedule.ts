/** When the general solver restarts, changes mode and simplifies. The intervals follow CaDiCaL's papers. */
import { eliminate } from "../simplify/eliminate";
import { vivify } from "../simplify/vivify";
import { arena } from "./clauses";
import { collect, reduce } from "./collect";
import { backtrack, offer } from "./order";
import { rephase } from "./phases";
import { solver } from "./state";

const FIRST_MODE_CONFLICTS: i64 = 1000;
const REDUCE_INTERVAL: f64 = 25;
const REPHASE_INTERVAL: i64 = 1000;
const ELIMINATE_INTERVAL: i64 = 2000;
const STABLE_RESTART_UNIT: i64 = 1024;
const CONE_RESTART_UNIT: i64 = 100;
const RESTART_MARGIN = 1.1;

let fastGlue: f64 = 0;
let slowGlue: f64 = 0;
let lastRestart: i64 = 0;
/** Knuth's pair for the Luby sequence, whose current term is `lubyTerm`. */
let lubyIndex: i64 = 1;
let lubyTerm: i64 = 1;
let modeSwitches: i64 = 0;
let modeTicks: i64 = 0;
let nextModeSwitch: i64 = 0;
let nextReduce: i64 = 300;
let rephasings: i64 = 0;
let nextRephase: i64 = REPHASE_INTERVAL;
let eliminations: i64 = 0;
let nextEliminate: i64 = ELIMINATE_INTERVAL;
let lastEliminate: i64 = 0;
let lastVivify: i64 = 0;

export function recordGlue(glue: u32): void {
  const count = <f64>solver.conflicts;
  fastGlue += (<f64>glue - fastGlue) / min(count, 33);
  slowGlue += (<f64>glue - slowGlue) / min(count, 1e4);
}

export function resetRestarts(): void {
  lastRestart = solver.conflicts;
  lubyIndex = 1;
  lubyTerm = 1;
}

/** Whether to restart now. If so, the next interval begins. */
export function takeRestart(): bool {
  const conflicts = solver.conflicts - lastRestart;
  if (!solver.stable && !solver.coneMode) {
    if (conflicts < 2 || fastGlue <= RESTART_MARGIN * slowGlue) return false;
  } else {
    if (conflicts < lubyTerm * (solver.coneMode ? CONE_RESTART_UNIT : STABLE_RESTART_UNIT)) return false;
    if ((lubyIndex & -lubyIndex) === lubyTerm) {
      lubyIndex++;
      lubyTerm = 1;
    } else {
      lubyTerm *= 2;
    }
  }
  lastRestart = solver.conflicts;
  return true;
}

function modeSwitchIsDue(): bool {
  return modeSwitches === 0 ? solver.conflicts >= FIRST_MODE_CONFLICTS : solver.ticks >= nextModeSwitch;
}

/** Both modes get the same time, which grows with the square of the round. */
function switchMode(): void {
  if (modeSwitches === 0) modeTicks = min<i64>(solver.ticks, 1 << 24);
  modeSwitches++;
  const round = (modeSwitches + 1) >> 1;
  nextModeSwitch = solver.ticks + modeTicks * round * round;
  solver.stable = !solver.stable;
  for (let variable = solver.variables - 1; variable > 0; variable--) offer(variable);
  resetRestarts();
}

export function maintenanceIsDue(): bool {
  return (
    solver.conflicts >= nextReduce || (solver.stable && solver.conflicts >= nextRephase) || modeSwitchIsDue()
  );
}

/** Each simplifier waits until the search has cost several times what reading the clauses does. */
function reduceAndSimplify(): void {
  const readingCost = <i64>arena.bytes;
  reduce();
  if (solver.ticks - lastVivify > 4 * readingCost) {
    vivify((solver.ticks - lastVivify) / 6);
    lastVivify = solver.ticks;
  }
  collect();
  if (solver.conflicts >= nextEliminate && solver.ticks - lastEliminate > 8 * readingCost) {
    eliminate(((solver.ticks - lastEliminate) >> 2) + (1 << 22));
    lastEliminate = solver.ticks;
    nextEliminate = solver.conflicts + ELIMINATE_INTERVAL * ++eliminations;
  }
  const interval = REDUCE_INTERVAL * sqrt(<f64>solver.conflicts);
  nextReduce = solver.conflicts + max(<i64>interval, min<i64>(readingCost >> 11, 10000));
}

export function maintain(): void {
  backtrack(0);
  if (modeSwitchIsDue()) switchMode();
  if (solver.conflicts >= nextReduce) reduceAndSimplify();
  if (solver.stable && solver.conflicts >= nextRephase && !solver.inconsistent) {
    rephase();
    nextRephase = solver.conflicts + REPHASE_INTERVAL * ++rephasings;
  }
}
