export { type AssignedCondition, assignBoundaries } from "./equation/boundary-conditions.js";
export { boxDomain, lShape, unitBox, unitCube, unitInterval, unitSquare } from "./domain/box-domain.js";
export {
  added,
  byRegion,
  type Coefficient,
  combine,
  inRegion,
  multiplied,
  type RegionalData,
} from "./data/coefficient.js";
export { type Data, type DataFunction, valueAt } from "./data/data.js";
export type { PointFormula } from "./data/composition.js";
export {
  atFieldValues,
  dependingOn,
  dependsOnFields,
  type FieldFunction,
  fieldValue,
  pointwise,
} from "./data/dependent.js";
export { diffusiveBalance, type DiffusiveScales } from "./equation/diffusive-balance.js";
export type { Domain, PeriodicSides, Symmetry } from "./domain/domain.js";
export { createDomain, type DomainDescription } from "./domain/create-domain.js";
export type { Continuity, Degree, Element, Elements, Functionals } from "./cell/element.js";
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
} from "./equation/equation.js";
export type { EquationTraits } from "./equation/traits.js";
export { InputError } from "./input/errors.js";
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
} from "./equation/expression.js";
export { joinPeriodicSides, type PeriodicCondition, periodicSetting } from "./domain/joints/conditions.js";
export { joinSides } from "./domain/joints/periodic.js";
export { onSeam, openSeams } from "./domain/joints/seams.js";
export { bodyFactor, revolve } from "./domain/revolution.js";
export type { LocalWeights, PartWeights, WeightedCell } from "./equation/local-weights.js";
export {
  type BoundaryFacets,
  type Coarsening,
  type EntityNumbering,
  Face,
  type HangingEntities,
  type Mesh,
  type Refinement,
  type SpatialAncestors,
  type SpatialHierarchy,
  Split,
} from "./mesh/mesh.js";
export { type MeshFactory, type MeshOptions, resolveMeshOptions } from "./mesh/mesh-options.js";
export { physicalPoint, refineTowards, refineUniformly, shapeSizes } from "./mesh/mesh-tools.js";
export {
  type AffineMap,
  type CellPoint,
  isPrism,
  isSimplex,
  mapPoints,
  type ReferenceCell,
  referenceCell,
  type ReferenceEntity,
} from "./cell/reference-cell.js";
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
} from "./equation/residual.js";
export {
  type EquationPlugin,
  equationPlugin,
  type ExpressionReader,
  type NumberBounds,
  type Setting,
  setting,
  type Settings,
  type SettingValues,
} from "./input/settings.js";
export type { DataBounds } from "./data/data-bounds.js";
export { type NamedFeatures, withFeatures } from "./data/with-features.js";
