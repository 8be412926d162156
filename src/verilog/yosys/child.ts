/**
 * The child process that runs Yosys: one request a line on standard input, one reply a line on standard output.
 * Its main thread stays free, so that it notices when the parent is gone, however that happened, and ends too.
 */
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import type { Tree } from "@yowasp/yosys";

export interface YosysRequest {
  readonly script: string;
  /** Texts by relative path. */
  readonly files: Readonly<Record<string, string>>;
}

export interface YosysReply {
  readonly status: "done" | "failed" | "crashed" | "missing";
  readonly output: string;
  readonly errors: string;
}

/** Yosys recurses on the depth of expressions and of logic. */
const STACK_MEBIBYTES = 512;

function argumentsOf({ script }: YosysRequest): string[] {
  return ["-Q", "-T", "-p", script];
}

function treeOf(files: YosysRequest["files"]): Tree {
  const root: Tree = Object.create(null);
  for (const [path, text] of Object.entries(files)) {
    const names = path.split("/");
    let folder = root;
    for (const name of names.slice(0, -1)) {
      folder[name] ??= Object.create(null);
      folder = folder[name] as Tree;
    }
    folder[names[names.length - 1]] = text;
  }
  return root;
}

/**
 * The package passes its 77 MB of files through web streams, which is a third of its start-up time. This thread runs
 * nothing else, so it can give the package a `Response` that just holds the bytes.
 */
function bypassStreams(): void {
  class Loaded {
    readonly body = { pipeThrough: () => this.bytes };
    constructor(readonly bytes: BufferSource) {}
    arrayBuffer = async (): Promise<BufferSource> => this.bytes;
  }
  Object.assign(globalThis, { Response: Loaded });
  Object.assign(WebAssembly, {
    compileStreaming: async ({ bytes }: Loaded) => new WebAssembly.Module(bytes),
  });
}

async function runPackaged(request: YosysRequest): Promise<YosysReply> {
  const output: Buffer[] = [];
  const errors: Buffer[] = [];
  let status: YosysReply["status"] = "done";
  try {
    const { runYosys } = await import("@yowasp/yosys");
    await runYosys(argumentsOf(request), treeOf(request.files), {
      stdout: (bytes) => bytes && output.push(Buffer.from(bytes)),
      stderr: (bytes) => bytes && errors.push(Buffer.from(bytes)),
      fetchProgress: () => {},
    });
  } catch (error) {
    status = typeof (error as { code?: unknown }).code === "number" ? "failed" : "crashed";
    if (status === "crashed") errors.push(Buffer.from(`\n${String(error)}\n`));
  }
  return { status, output: Buffer.concat(output).toString(), errors: Buffer.concat(errors).toString() };
}

function serve(native: string | undefined): void {
  const send = (reply: YosysReply): boolean => process.stdout.write(`${JSON.stringify(reply)}\n`);
  let running: { process: ChildProcess; folder: string } | undefined;
  const runNative = (program: string, request: YosysRequest): void => {
    const folder = mkdtempSync(join(tmpdir(), "wireproof-"));
    for (const [path, text] of Object.entries(request.files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    const output: Buffer[] = [];
    const errors: Buffer[] = [];
    let missing = false;
    const child = spawn(program, argumentsOf(request), { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
    running = { process: child, folder };
    child.stdout.on("data", (bytes) => output.push(bytes));
    child.stderr.on("data", (bytes) => errors.push(bytes));
    child.on("error", () => {
      missing = true;
    });
    child.on("close", (code) => {
      running = undefined;
      rmSync(folder, { recursive: true, force: true });
      const status = missing ? "missing" : code === 0 ? "done" : code === null ? "crashed" : "failed";
      send({ status, output: Buffer.concat(output).toString(), errors: Buffer.concat(errors).toString() });
    });
  };
  const end = (): void => {
    running?.process.kill("SIGKILL");
    if (running !== undefined) rmSync(running.folder, { recursive: true, force: true });
    process.kill(process.pid, "SIGKILL");
  };
  const worker =
    native === undefined
      ? new Worker(new URL(import.meta.url), { resourceLimits: { stackSizeMb: STACK_MEBIBYTES } })
      : undefined;
  worker?.on("message", send);
  worker?.on("error", (error) => send({ status: "crashed", output: "", errors: String(error) }));
  process.stdout.on("error", end);
  process.on("SIGTERM", end);
  // Ctrl-C reaches the whole process group. The parent decides what it means.
  process.on("SIGINT", () => {});
  createInterface({ input: process.stdin })
    .on("line", (line) => {
      const request: YosysRequest = JSON.parse(line);
      if (native === undefined) worker?.postMessage(request);
      else runNative(native, request);
    })
    .on("close", end);
}

if (isMainThread) serve(process.argv[2]);
else {
  bypassStreams();
  parentPort?.on("message", async (request) => parentPort?.postMessage(await runPackaged(request)));
}
