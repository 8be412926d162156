import { type ChildProcessByStdio, spawn } from "node:child_process";
import { basename, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { InputError } from "../../core/diagnostic.js";
import type { ProgressEvent } from "../../core/result.js";
import { recall, remember } from "./cache.js";
import type { YosysReply, YosysRequest } from "./child.js";
import { capableNode } from "./runtime.js";

export interface SessionOptions {
  /** A native Yosys to run in place of the packaged one. */
  readonly yosys?: string;
  readonly onProgress?: (event: ProgressEvent) => void;
}

interface Child {
  readonly process: ChildProcessByStdio<Writable, Readable, null>;
  readonly replies: AsyncIterator<string>;
  readonly ended: Promise<unknown>;
}

/** Leads to the built file from both src/ and dist/. */
const CHILD = fileURLToPath(new URL("../../../dist/verilog/yosys/child.js", import.meta.url));

/** Runs Yosys scripts one after another in one child process, which is started on the first miss of the cache. */
export class YosysSession {
  private child: Child | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SessionOptions) {}

  /** Rejects with the signal's reason when it aborts, once the child has ended. */
  run(request: YosysRequest, signal?: AbortSignal): Promise<YosysReply> {
    const reply = this.queue.then(() => this.answer(request, signal));
    this.queue = reply.catch(() => {});
    return reply;
  }

  /** Ends the child. A later `run` starts another. */
  async close(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    child?.process.stdin.destroy();
    // Under a native Yosys the child first has to end that, which it does when its input closes.
    if (this.options.yosys === undefined) child?.process.kill("SIGKILL");
    await child?.ended;
  }

  private async answer(request: YosysRequest, signal: AbortSignal | undefined): Promise<YosysReply> {
    const { yosys } = this.options;
    const known = yosys === undefined ? await recall(request) : undefined;
    if (known !== undefined) return known;
    const reply = await this.ask(request, signal);
    if (reply.status === "missing") throw new InputError(`the program ${yosys} cannot be run; check --yosys`);
    if (reply.status === "crashed") await this.close();
    else if (yosys === undefined) await remember(request, reply);
    return reply;
  }

  private async ask(request: YosysRequest, signal: AbortSignal | undefined): Promise<YosysReply> {
    signal?.throwIfAborted();
    this.child ??= await this.start(signal);
    const { process, replies, ended } = this.child;
    const stop = (): Promise<void> => this.close();
    signal?.addEventListener("abort", stop);
    if (signal?.aborted) await stop();
    else process.stdin.write(`${JSON.stringify(request)}\n`);
    const line = await replies.next();
    signal?.removeEventListener("abort", stop);
    if (signal?.aborted) await ended;
    signal?.throwIfAborted();
    if (!line.done) return JSON.parse(line.value);
    await ended;
    return {
      status: "crashed",
      output: "",
      errors: `its process ended (${process.signalCode ?? process.exitCode})`,
    };
  }

  private async start(signal: AbortSignal | undefined): Promise<Child> {
    const { yosys, onProgress } = this.options;
    const notify = (message: string): void => onProgress?.({ type: "notice", message });
    const node = yosys === undefined ? await capableNode(notify, signal) : process.execPath;
    const native = yosys === undefined ? [] : [basename(yosys) === yosys ? yosys : resolve(yosys)];
    // The parent's flags may not suit another version of Node.
    const env = { ...process.env, NODE_OPTIONS: "" };
    const child = spawn(node, [CHILD, ...native], { env, stdio: ["pipe", "pipe", "ignore"] });
    child.on("error", () => {});
    child.stdin.on("error", () => {});
    return {
      process: child,
      replies: createInterface({ input: child.stdout })[Symbol.asyncIterator](),
      ended: new Promise((done) => child.on("close", done)),
    };
  }
}
