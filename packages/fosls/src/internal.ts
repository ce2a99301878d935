// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { assembledEntries, lazySystem, type LazySystem } from "./assembly/lazy-system.js";
export { prepareSolver } from "./assembly/prepare.js";
export { solvePrepared } from "./assembly/round-off.js";
export { cellBalances } from "./solution/cell-balances.js";
export { cellEnergies } from "./solution/cell-energies.js";
export { hasLocalWeights } from "./forms/weighting.js";
export { memo } from "./memo.js";
export { functionalValue } from "./solution/functional-value.js";
export { restrictionMatrix } from "./solution/transfer.js";
export { RowBuilder } from "./space/affine-rows.js";
export { homogeneousSpace } from "./space/homogeneous.js";
export { checkSpaceOptions, type ConformingSpace, SPACE_OPTIONS, tablesOf } from "./space/space.js";
export { type Unknowns, ZERO } from "./space/unknowns.js";
export { CellGeometry } from "./cell-geometry.js";
export { type ReferenceTerm, RowOperator } from "./forms/row-operator.js";
export { cellFrame, createFrame, mapToFrame, sampleData } from "./sample-data.js";
export { addCellLoad } from "./space/unknowns.js";
