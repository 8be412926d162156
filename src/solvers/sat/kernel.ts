/** Loads the WebAssembly kernel. Each solver or simulator has an instance of its own. */
import { readFileSync } from "node:fs";
import { LimitError } from "../../core/diagnostic.js";

/** See `kernel/sat/interface.ts` and `kernel/simulate.ts`. Addresses come back as signed numbers. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  seedRandom(seed: number): void;
  initialise(coneMode: boolean, proving: boolean): void;
  reserveBuffer(words: number): number;
  growVariables(count: number): void;
  addRecords(words: number): void;
  addLemma(size: number, frame: number): number;
  raiseLemma(handle: number, frame: number): void;
  removeLemma(handle: number): void;
  pin(literal: number): void;
  narrow(): void;
  setPhase(literal: number): void;
  beginQuery(assumed: number, size: number, frame: number): void;
  runQuery(ticks: number): number;
  modelAddress(): number;
  coreAddress(): number;
  coreSize(): number;
  coreFrame(): number;
  logAddress(): number;
  takeLog(): number;
  ticks(): number;
  conflicts(): number;
  simulateGates(fanins: number, values: number, first: number, end: number): void;
  gatherLanes(literals: number, count: number, values: number, target: number): void;
  shakeLanes(values: number, first: number, end: number, mask: number): void;
}

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  // The same path leads to the built kernel from `src/` and from `dist/`.
  compiled ??= new WebAssembly.Module(readFileSync(new URL("../../../dist/kernel.wasm", import.meta.url)));
  return compiled;
}

/** Lets a worker thread share the machine code that another thread has compiled. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

function outOfMemory(): never {
  throw new LimitError("a solver reached the 4 GiB that WebAssembly can address");
}

export function newKernel(): Kernel {
  return new WebAssembly.Instance(kernelModule(), { memory: { outOfMemory } }).exports as unknown as Kernel;
}
