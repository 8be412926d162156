/** Generated circuit files with known answers, and a way to check them. */
import { join } from "node:path";
import { check } from "../../src/index.js";
import { scratch } from "./scratch.js";

/** Checks one file in a folder of its own. */
export async function checkText(name, text, options = {}) {
  const folder = scratch({ [name]: text });
  const report = await check([join(folder, name)], { out: join(folder, "out"), timeout: 100, ...options });
  return { ...report, folder, verdicts: report.results.map(({ verdict }) => verdict) };
}

/** BTOR2: a counter that waits for an input and wraps after `last`, with one bad state for each of `bad`. */
export function counter(width, last, bad, extraLines = []) {
  const head = `1 sort bitvec 1
2 sort bitvec ${width}
3 input 1 enable
4 zero 2
5 state 2 count
6 init 2 5 4
7 inc 2 5
8 constd 2 ${last}
9 eq 1 5 8
10 ite 2 9 4 7
11 ite 2 3 10 5
12 next 2 5 11`;
  const properties = bad.map((value, place) => {
    const id = 100 + 3 * place;
    return `${id} constd 2 ${value}\n${id + 1} eq 1 5 ${id}\n${id + 2} bad ${id + 1} not_${value}`;
  });
  return `${[head, ...extraLines, ...properties].join("\n")}\n`;
}

/** AIGER: a latch that starts at `start` and feeds itself through `gates` gates in a row. It must stay 0. */
export function chain(gates, start) {
  const last = 2 * (gates + 3);
  const ands = Array.from(
    { length: gates },
    (_, place) => `${2 * place + 8} ${2 * place + 6} ${2 + 2 * (place % 2)}`,
  );
  return `aag ${gates + 3} 2 1 1 ${gates}\n2\n4\n6 ${last} ${start}\n${last}\n${ands.join("\n")}\n`;
}
