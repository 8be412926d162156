// Reads one design, and prints the time and the memory that this alone took.
import { readDesign } from "../dist/verify/read.js";

const [started, before] = [performance.now(), process.resourceUsage().maxRSS];
await readDesign([process.argv[2]]);
const mebibytes = (process.resourceUsage().maxRSS - before) / 1024;
console.log(JSON.stringify({ seconds: (performance.now() - started) / 1000, mebibytes }));
