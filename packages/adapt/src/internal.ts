// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { guidedRun } from "./adapt.js";
export type { Assessment, Guide } from "./guide.js";
export { ADAPT_OPTIONS, resolveStrategy } from "./options.js";
export { isTooSmall } from "./precision.js";
export { productClasses, productSplits } from "./product-splits.js";
