export { custom } from "./custom.js";
export type { CustomField, CustomOptions, CustomResidual, RankName } from "./options.js";
export { customPlugin } from "./plugin.js";
