/** The entry point of a worker thread: it runs one lane until that has nothing left to do. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { type PackedSystem, unpackSystem } from "../../core/pack.js";
import { adoptKernelModule } from "../../solvers/sat/kernel.js";
import { Lane } from "./lane.js";
import type { LaneMessage, LaneSettings, News } from "./messages.js";
import { allowThreadsToEnd } from "./threads.js";

export interface WorkerSetup {
  readonly kernel: WebAssembly.Module;
  readonly system: PackedSystem;
  readonly settings: LaneSettings;
  /** What was found before the thread started. */
  readonly news: readonly News[];
}

const { kernel, system, settings, news } = workerData as WorkerSetup;
const port = parentPort as MessagePort;
adoptKernelModule(kernel);

/** Progress can come thousands of times a second. Only the latest of each kind is sent, this often. */
const PROGRESS_MILLISECONDS = 10;
const progress = new Map<string, LaneMessage>();
let lastSent = 0;

function sendProgress(): void {
  for (const message of progress.values()) port.postMessage(message);
  progress.clear();
  lastSent = performance.now();
}

const lane = new Lane(unpackSystem(system), settings, (message) => {
  if (message.type === "depth") progress.set(message.engine, message);
  else if (message.type === "clear") progress.set(String(message.goals), message);
  else port.postMessage(message);
});
for (const earlier of news) lane.receive(earlier);
do {
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
    lane.receive(next.message);
  if (performance.now() - lastSent > PROGRESS_MILLISECONDS) sendProgress();
} while (lane.takeTurn());
sendProgress();
allowThreadsToEnd();
