export { compileExpression, compileFormula, type ExpressionOptions } from "./compile.js";
export type { Formula } from "./compiled.js";
export { ExpressionError } from "./errors.js";
export type { NamedFunction } from "./operations.js";
export { type Parameters, Scope, type ScopeOptions } from "./scope.js";
export { interpolateTable, type TableRows } from "./table.js";
export { isName, type Token, tokenize } from "./tokens.js";
