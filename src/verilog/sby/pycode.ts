/** Runs a `--pycode` block in the user's Python. */
import { spawn } from "node:child_process";
import { dirname } from "node:path";
import { InputError, type SourcePosition } from "../../core/diagnostic.js";

export interface PythonJob {
  readonly code: string;
  readonly task: string | null;
  readonly tags: readonly string[];
}

/** Reads a job, and answers on the last line of its output. */
const DRIVER = `
import json, os, re, shutil, sys, traceback
job = json.load(sys.stdin)
lines = []
scope = dict(os=os, re=re, sys=sys, json=json, shutil=shutil, task=job["task"], tags=set(job["tags"]), output=lines.append)
try:
    exec(compile(job["code"], "<pycode>", "exec"), scope)
    answer = {"lines": [str(line) for line in lines]}
except BaseException as error:
    frames = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<pycode>"]
    line = frames[-1] if frames else getattr(error, "lineno", 0)
    answer = {"error": type(error).__name__ + ": " + str(getattr(error, "msg", error)), "line": line}
print("\\n" + json.dumps(answer))
`;

/** Resolves with undefined if there is no such program. */
function runWith(
  program: string,
  job: PythonJob,
  folder: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const python = spawn(program, ["-c", DRIVER], {
      cwd: folder,
      stdio: ["pipe", "pipe", "ignore"],
      signal,
      killSignal: "SIGKILL",
    });
    const output: Buffer[] = [];
    python.stdout.on("data", (bytes) => output.push(bytes));
    python.stdin.on("error", () => {});
    python.on("error", () => resolve(undefined));
    python.on("close", () => resolve(Buffer.concat(output).toString()));
    python.stdin.end(JSON.stringify(job));
  });
}

/** The lines that the block passes to `output`. `at` is the line that opens it. */
export async function runPython(job: PythonJob, at: SourcePosition, signal?: AbortSignal): Promise<string[]> {
  const folder = dirname(at.file);
  const output =
    (await runWith("python3", job, folder, signal)) ?? (await runWith("python", job, folder, signal));
  signal?.throwIfAborted();
  if (output === undefined)
    throw new InputError("this block needs Python, and python3 is not on the PATH", at);
  let answer: { lines?: string[]; error?: string; line?: number };
  try {
    answer = JSON.parse(output.trimEnd().split("\n").at(-1) ?? "");
  } catch {
    answer = { error: "it ended without an answer" };
  }
  if (answer.lines !== undefined) return answer.lines.flatMap((line) => line.split("\n"));
  throw new InputError(`the Python block failed: ${answer.error}`, {
    ...at,
    line: at.line + (answer.line ?? 0),
  });
}
