/** The entry point of a worker thread: it runs one lane until that has nothing left to do. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { type PackedSystem, unpackSystem } from "../../core/pack.js";
import { adoptKernelModule } from "../../solvers/sat/kernel.js";
import { Lane } from "./lane.js";
import type { LaneSettings, News } from "./messages.js";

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
const lane = new Lane(unpackSystem(system), settings, (message) => port.postMessage(message));
for (const earlier of news) lane.receive(earlier);
do {
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
    lane.receive(next.message);
} while (lane.takeTurn());
