// Prints the closing line of a CI run: the tests of all Vitest JSON reports together.
// Usage: node scripts/count-tests.js FAILED_STEPS REPORT...
import { existsSync, readFileSync } from "node:fs";

const [failedSteps, ...paths] = process.argv.slice(2);
const reports = paths
  .filter((path) => existsSync(path))
  .map((path) => JSON.parse(readFileSync(path, "utf8")));
const total = (field) => reports.reduce((sum, report) => sum + report[field], 0);
// A step can fail without a failing test, as when the linter objects or a test file does not load.
const failed = Math.max(total("numFailedTests"), Number(failedSteps));
const skipped = total("numPendingTests");
console.log(
  `${total("numPassedTests")} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`,
);
