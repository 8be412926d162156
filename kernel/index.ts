export { allocate } from "./memory";
export { seedRandom } from "./random";
export * from "./sat/interface";
export { gatherLanes, shakeLanes, simulateGates } from "./simulate";
