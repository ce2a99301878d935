export { heat } from "./heat.js";
export type { HeatCondition, HeatOptions, RobinData } from "./options.js";
export { heatPlugin } from "./plugin.js";
