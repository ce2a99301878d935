import type { SupportBoxes } from "@st/linalg";
import { supportBoxes } from "../assembly/support-boxes.js";
import { functionalOf } from "../forms/functional.js";
import { spatialShapesOf } from "../forms/spatial-shapes.js";
import { memo } from "../memo.js";
import { type ConformingSpace, type Space, tablesOf } from "../space/space.js";
import { unknownsOfCells } from "./cell-coupling.js";
import { fieldGroupsOf } from "./field-groups.js";
import { productOf } from "./product-mesh.js";
import { type ProductUnknowns, productUnknowns } from "./product-unknowns.js";
import type { SpatialDescription } from "./spatial-matrices.js";
import { areSteady, separate } from "./spatial-rows.js";
import { type TimeFactor, timeFactor } from "./time-factor.js";

/** A grid has a few shapes of cells on each level of refinement. */
const MOST_SHAPES_OF_A_GRID = 100;

/**
 * The matrix of a space as a short sum of Kronecker products. It holds the recipe for the spatial factors, not those.
 */
export interface ProductSystem {
  readonly state: ProductUnknowns;
  /** Its unknowns in the space belong to modes whose norm is the root of their interval's length. */
  readonly flux: ProductUnknowns;
  readonly time: TimeFactor;
  /** For each spatial matrix of the highest mode, its weight on each interval. */
  readonly profiles: readonly Float64Array[];
  readonly spatial: SpatialDescription;
  /** Where the spatial unknowns of a group live, if that helps to order them. */
  boxes(group: "state" | "flux"): SupportBoxes | undefined;
}

function findSystem(space: ConformingSpace): ProductSystem | null {
  const { mesh } = space;
  if (mesh.periodic) return null;
  const product = productOf(mesh);
  const groups = product && fieldGroupsOf(space.formulation);
  const functional = groups && separate(functionalOf(space), product, groups);
  if (!functional) return null;
  const state = productUnknowns(space, product, groups.state);
  const flux = productUnknowns(space, product, groups.flux);
  if (!state || !flux || state.places.length + flux.places.length !== space.dofs) return null;
  const { durations, spatialCount, prisms } = product;
  const spatial = { cellCount: spatialCount, state: state.spatial, flux: flux.spatial, worksets: functional.worksets };
  return {
    state,
    flux,
    time: timeFactor(groups.state.time, durations, functional.startWeight),
    profiles: [durations.map(() => 1), ...functional.profiles],
    spatial,
    boxes(group) {
      // Straight cuts through unstructured triangles give factors that are half as large again as those of graph cuts.
      const isUnstructured = spatialShapesOf(mesh).count > MOST_SHAPES_OF_A_GRID;
      if (mesh.domain.dimension === 2 && isUnstructured) return undefined;
      const singleBlocks = new Int32Array(spatial[group].count + 1).map((_, i) => i);
      return supportBoxes(mesh, unknownsOfCells(spatial[group]), singleBlocks, prisms.subarray(0, spatialCount));
    },
  };
}

const known = new WeakMap<Space, ProductSystem | null>();

/**
 * The Kronecker structure of a space's matrix. It has one if the mesh is a product and no coefficient varies in time.
 */
export function productSystemOf(space: Space): ProductSystem | undefined {
  return (
    memo(known, space, () => {
      const tables = tablesOf(space);
      return productOf(space.mesh) && areSteady(functionalOf(tables)) ? findSystem(tables) : null;
    }) ?? undefined
  );
}

/**
 * The structure that a space's matrix would have if its coefficients kept the values that they have at about half time.
 */
export function frozenSystemOf(space: Space): ProductSystem | undefined {
  return findSystem(tablesOf(space)) ?? undefined;
}
