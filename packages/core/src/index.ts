export { type AssignedCondition, assignBoundaries } from "./boundary-conditions.js";
export { boxDomain, lShape, unitBox, unitCube, unitInterval, unitSquare } from "./box-domain.js";
export {
  added,
  byRegion,
  type Coefficient,
  combine,
  type Data,
  type DataFunction,
  inRegion,
  multiplied,
  type RegionalData,
  valueAt,
} from "./coefficient.js";
export type { PointFormula } from "./composition.js";
export { atFieldValues, dependingOn, dependsOnFields, type FieldFunction, fieldValue, pointwise } from "./dependent.js";
export { diffusiveBalance, type DiffusiveScales } from "./diffusive-balance.js";
export { createDomain, type Domain, type DomainDescription, type PeriodicSides, type Symmetry } from "./domain.js";
export type { Continuity, Degree, Element, Elements, Functionals } from "./element.js";
export {
  type BoundaryDensity,
  type BoundaryPart,
  type Cylinder,
  type Equation,
  type ExactSolution,
  firstOrderSystem,
  matrix,
  type Output,
  type Rank,
  periodicState,
  scalar,
  steadyState,
  vector,
} from "./equation.js";
export { InputError } from "./errors.js";
export {
  apply,
  asCoefficients,
  asExpression,
  curl,
  deviator,
  div,
  dot,
  dt,
  type Expression,
  grad,
  identity,
  minus,
  normal,
  outer,
  sum,
  tangential,
  type Term,
  times,
  trace,
  transpose,
} from "./expression.js";
export { joinPeriodicSides, type PeriodicCondition, periodicSetting } from "./joints/conditions.js";
export { joinSides } from "./joints/periodic.js";
export { onSeam, openSeams } from "./joints/seams.js";
export { bodyFactor, revolve } from "./revolution.js";
export type { LocalWeights, PartWeights, WeightedCell } from "./local-weights.js";
export {
  type BoundaryFacets,
  type CellPoint,
  type Coarsening,
  type EntityNumbering,
  Face,
  type HangingEntities,
  type Mesh,
  type MeshFactory,
  type MeshOptions,
  type Refinement,
  resolveMeshOptions,
  type SpatialAncestors,
  type SpatialHierarchy,
  Split,
} from "./mesh.js";
export { physicalPoint, refineTowards, refineUniformly, shapeSizes } from "./mesh-tools.js";
export {
  type AffineMap,
  isPrism,
  mapPoints,
  type ReferenceCell,
  referenceCell,
  type ReferenceEntity,
} from "./reference-cell.js";
export {
  atEnd,
  atStart,
  type Balance,
  balanceLaw,
  type BalanceOptions,
  type BoundarySelector,
  everywhere,
  inCylinder,
  onBoundary,
  type OscillationWeight,
  prescribe,
  type Prescription,
  type Residual,
  type ResidualOptions,
  type Source,
} from "./residual.js";
export {
  type EquationPlugin,
  equationPlugin,
  type ExpressionReader,
  type NumberBounds,
  type Setting,
  setting,
  type Settings,
  type SettingValues,
} from "./settings.js";
export type { DataBounds } from "./data-bounds.js";
export { type NamedFeatures, withFeatures } from "./with-features.js";
