export { adapt } from "./adapt.js";
export { type Direction, type MarkedCell, parabolicDirection } from "./direction.js";
export { fittedRate } from "./fitted-rate.js";
export { dorfler, type Marking, maximum } from "./marking.js";
export type { AdaptOptions, Progress, Resumption, Strategy } from "./options.js";
export type { AdaptiveRun, Step, StopReason } from "./step.js";
export type { StepMemory } from "./step-memory.js";
