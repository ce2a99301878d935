// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { withKey } from "./errors.js";
export { COORDINATES } from "./graph.js";
export { decimalComma } from "./parse.js";
export { isName, type Token, tokenize } from "./tokens.js";
export { functionNames } from "./parse.js";
