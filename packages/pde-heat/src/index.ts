export { heat } from "./heat.js";
export type { ContactCondition, HeatCondition, HeatOptions, RobinData } from "./options.js";
export { heatPlugin } from "./plugin.js";
