/**
 * The clauses of eliminated variables. They give those variables their values in a model, and come back when
 * the host mentions one again (Fazekas, Biere and Scholl, 2019), so the host need not freeze anything.
 */
import { ARCHIVED, discard, FOREVER, storeDraft, WatchList } from "../sat/clauses";
import { offer } from "../sat/order";
import { attach } from "../sat/root";
import { ABSENT, draft, FALSE, setBothValues, TRUE, values } from "../sat/state";
import { VECTOR_BYTES, Vector } from "../vector";

/** By literal, as `values`. */
export const model = changetype<Vector<i8>>(memory.data(VECTOR_BYTES));
/** For each elimination: the variable, clauses as `size, id, literals...`, and a 0. */
const archive = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** Where each elimination starts in the archive, in order. A restored one has its variable set to 0. */
const entries = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
/** By variable: where its latest elimination starts. */
const entryOf = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));
const restoring = changetype<Vector<u32>>(memory.data(VECTOR_BYTES));

function archiveClauses(list: WatchList): void {
  for (let index: u32 = 0; index < list.length; index++) {
    const clause = list.clauseAt(index);
    archive.push(clause.size);
    archive.push(clause.id);
    for (let place: u32 = 0; place < clause.size; place++) archive.push(clause[place]);
    clause.flags |= ARCHIVED;
    discard(clause);
  }
}

export function archiveVariable(variable: u32, positive: WatchList, negative: WatchList): void {
  if (entryOf.length <= variable) entryOf.resize(values.length >> 1);
  entryOf[variable] = archive.length;
  entries.push(archive.length);
  archive.push(variable);
  archiveClauses(positive);
  archiveClauses(negative);
  archive.push(0);
  setBothValues(variable, ABSENT);
}

function revive(literal: u32): void {
  if (values[literal] !== ABSENT) return;
  setBothValues(literal >> 1, 0);
  offer(literal >> 1);
  restoring.push(entryOf[literal >> 1]);
}

/** Restores the eliminated variables among some literals, and those that their clauses mention. */
export function restoreAll(literals: Vector<u32>, first: u32, end: u32): void {
  for (let place = first; place < end; place++) revive(literals[place]);
  while (restoring.length > 0) {
    const entry = restoring.pop();
    archive[entry] = 0;
    for (let next = entry + 1; archive[next] !== 0; next += 2 + archive[next]) {
      draft.length = 0;
      for (let place: u32 = 0; place < archive[next]; place++) {
        revive(archive[next + 2 + place]);
        draft.push(archive[next + 2 + place]);
      }
      attach(storeDraft(archive[next + 1], FOREVER, 0));
    }
  }
}

function setInModel(literal: u32): void {
  model[literal] = TRUE;
  model[literal ^ 1] = FALSE;
}

export function extendModel(): void {
  model.resize(values.length);
  memory.copy(model.data, values.data, values.length);
  for (let index = entries.length; index > 0; index--) {
    const entry = entries[index - 1];
    const variable = archive[entry];
    if (variable === 0) continue;
    setInModel(2 * variable + 1);
    for (let next = entry + 1; archive[next] !== 0; next += 2 + archive[next]) {
      let place: u32 = 0;
      while (place < archive[next] && model[archive[next + 2 + place]] !== TRUE) place++;
      if (place < archive[next]) continue;
      setInModel(2 * variable);
      break;
    }
  }
}
