export { type GmshMesh, type GmshOptions, type MeshSummary, readGmsh } from "./gmsh/read-gmsh.js";
export { matrixMarket } from "./matrix-market.js";
export { type ResultFile, resultFiles, type ResultOptions } from "./results/result-files.js";
export { readSavedSolution, type SavedSolution, saveSolution, type SolutionToSave } from "./saved/saved-solution.js";
export { choicesOf, type RunChoices } from "./saved/stored-choices.js";
export { readTable, type Table, type TableOptions } from "./tables/read-table.js";
export type { Column } from "./tables/columns.js";
export type { DecimalMark } from "./tables/numbers.js";
export type { DateOrder } from "./tables/time-stamps.js";
