// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { type Adjacency, tableAdjacency, transposeAdjacency } from "./adjacency.js";
export { checkArgument, checkCoefficient, describeArgument, isKind, requireKind } from "./arguments.js";
export { checkConditions, checkData, checkReturnValue, checkWord } from "./check-data.js";
export { derivativeIn } from "./derivative.js";
export { checkOptions, keySuggestion, type OptionNames, pickOptions, withoutOption } from "./options.js";
export { isInnerName, selectBoundaries } from "./boundary-conditions.js";
export { positive, vectorData } from "./coefficient-checks.js";
export { coefficientRange, type CoefficientRange } from "./coefficient-range.js";
export { axesOf, chooseByName, combineByRegion, differentiated, onlyIn } from "./coefficient.js";
export { cartesianProduct, factorial, maskMembers, permutations, range } from "./combinatorics.js";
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
} from "./composition.js";
export { dataInRegions, fieldLeavesOf, substitution } from "./dependent.js";
export { Bound, Features, featuresWithin } from "./data-bounds.js";
export { diffusiveOscillation } from "./diffusive-oscillation.js";
export { NonConformingError } from "./domain-checks.js";
export { edgewiseChildren, type Midpoint, midpointCoordinates } from "./edgewise.js";
export { formatNames, formatPlace, formatPoint } from "./errors.js";
export { facetNormal } from "./facet-normal.js";
export { fieldExpression, withCoefficients } from "./expression.js";
export { isPeriodic } from "./joints/conditions.js";
export { HEIGHT_SLOPES } from "./joints/heights.js";
export { type FaceNumbers, joinFaces, placeOfFacet } from "./joints/join-faces.js";
export { ON_SEAM } from "./joints/seams.js";
export { checkMarks } from "./mesh.js";
export { withTime } from "./mesh-tools.js";
export { connectedPieces } from "./pieces.js";
export { partialBy } from "./partials.js";
export { centreOf, productMap, simplexMap } from "./reference-cell.js";
export { sourceRows } from "./residual.js";
export { fieldsInSettings } from "./settings.js";
export { ShapeTable, spatialShapes } from "./shape-table.js";
export { cellCorners, clampToSimplex, edgeMatrix, facetVertices } from "./simplices.js";
export { crossProduct, determinant, invertSmall, unitVector } from "./small-matrix.js";
export { nearest, quoted, suggestion } from "./suggest.js";
export { boxCorners, switchTimes } from "./switch-times.js";
export { TimeAxis } from "./time-axis.js";
export { TupleTable, withRoom } from "./tuple-table.js";
export { pullBack, type ValueMap, valueMapOf } from "./value-map.js";
