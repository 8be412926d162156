import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The command that starts the built program. */
export const WIREPROOF = [process.execPath, fileURLToPath(new URL("../dist/wireproof.cjs", import.meta.url))];
const SAMPLE_MILLISECONDS = 20;

/** The most memory that a running process has held so far. Zero where there is no /proc. */
function peakMebibytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a command to its end, or kills it after `limit` seconds or on `signal`. */
export function measure([command, ...args], limit, signal) {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
    const run = { stdout: "", stderr: "", mebibytes: 0, killed: false };
    const kill = () => {
      run.killed = true;
      child.kill("SIGKILL");
    };
    const sample = () => {
      run.mebibytes = Math.max(run.mebibytes, peakMebibytes(child.pid));
    };
    const timers = [setTimeout(kill, limit * 1000), setInterval(sample, SAMPLE_MILLISECONDS)];
    signal?.addEventListener("abort", kill);
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        run[stream] += text;
      });
    }
    child.on("error", (error) => reject(new Error(`cannot run ${command}: ${error.code}`)));
    child.on("close", (code) => {
      for (const timer of timers) clearTimeout(timer);
      resolve({ ...run, code, seconds: (performance.now() - started) / 1000 });
    });
  });
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
