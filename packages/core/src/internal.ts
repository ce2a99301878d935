// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { type Adjacency, tableAdjacency, transposeAdjacency } from "./util/adjacency.js";
export { checkArgument, checkCoefficient, describeArgument, isKind, requireKind } from "./input/arguments.js";
export { checkConditions, checkData, checkReturnValue, checkWord } from "./input/check-data.js";
export { derivativeIn } from "./data/derivative.js";
export { checkOptions, keySuggestion, type OptionNames, pickOptions, withoutOption } from "./input/options.js";
export { isInnerName, selectBoundaries } from "./equation/boundary-conditions.js";
export { positive, vectorData } from "./data/coefficient-checks.js";
export { coefficientRange, type CoefficientRange } from "./data/coefficient-range.js";
export { chooseByName, combineByRegion, differentiated, onlyIn } from "./data/coefficient.js";
export { Axes, axesOf, dependsOnTime } from "./data/data.js";
export { cartesianProduct, factorial, maskMembers, permutations, range } from "./util/combinatorics.js";
export {
  applyFormula,
  composed,
  type Composition,
  compositionOf,
  fieldLeaf,
  type FieldValue,
  fieldValueOf,
  formulaOf,
  isComposed,
  leavesOf,
  normalLeaf,
} from "./data/composition.js";
export { dataInRegions, fieldLeavesOf, substitution } from "./data/dependent.js";
export { Bound, Features, featuresWithin } from "./data/data-bounds.js";
export { diffusiveOscillation } from "./equation/diffusive-oscillation.js";
export { NonConformingError } from "./domain/domain-checks.js";
export { edgewiseChildren, type Midpoint, midpointCoordinates } from "./cell/edgewise.js";
export { formatNames, formatPlace, formatPoint } from "./input/errors.js";
export { facetNormal } from "./domain/facet-normal.js";
export { fieldExpression, withCoefficients } from "./equation/expression.js";
export { isPeriodic } from "./domain/joints/conditions.js";
export { HEIGHT_SLOPES } from "./domain/joints/heights.js";
export { type FaceNumbers, joinFaces, placeOfFacet } from "./domain/joints/join-faces.js";
export { ON_SEAM } from "./domain/joints/seams.js";
export { checkMarks, withTime } from "./mesh/mesh-tools.js";
export { connectedPieces } from "./domain/connected-pieces.js";
export { partialBy } from "./data/partials.js";
export { centreOf, productMap, simplexMap } from "./cell/reference-cell.js";
export { sourceRows } from "./equation/residual.js";
export { SettingKey } from "./input/setting-keys.js";
export { changedEquation } from "./equation/equation.js";
export { traitsOf } from "./equation/traits.js";
export { fieldsInSettings } from "./input/settings.js";
export { ShapeTable, spatialShapes } from "./mesh/shape-table.js";
export { cellCorners, clampToSimplex, edgeMatrix, facetVertices } from "./domain/simplices.js";
export { crossProduct, determinant, invertSmall, unitVector } from "./util/small-matrix.js";
export { nearest, quoted, suggestion } from "./input/suggest.js";
export { boxCorners, switchTimes } from "./data/switch-times.js";
export { TimeAxis } from "./mesh/time-axis.js";
export { TupleTable, withRoom } from "./util/tuple-table.js";
export { pullBack, type ValueMap, valueMapOf } from "./cell/value-map.js";
