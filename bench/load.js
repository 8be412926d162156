// Reads one design and preprocesses it, and prints the time and the memory that this alone took.
import { circuitOf, mergeNodes, prune } from "../dist/engines/circuit/circuit.js";
import { PASSES } from "../dist/engines/portfolio/strategies.js";
import { findEqualNodes } from "../dist/engines/simplify/correspondence.js";
import { readDesign } from "../dist/verify/read.js";

const [started, before] = [performance.now(), process.resourceUsage().maxRSS];
const { system } = await readDesign([process.argv[2]]);
let circuit = prune(circuitOf(system));
for (const pass of PASSES) {
  const search = findEqualNodes(circuit, { ...pass, seed: 1 });
  let progress = search.next();
  while (!progress.done) progress = search.next();
  circuit = mergeNodes(circuit, progress.value);
}
const mebibytes = (process.resourceUsage().maxRSS - before) / 1024;
console.log(JSON.stringify({ seconds: (performance.now() - started) / 1000, mebibytes }));
