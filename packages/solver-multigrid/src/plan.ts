import { type Coarsening, InputError, type Mesh, type SpatialAncestors, type SpatialHierarchy } from "@st/core";
import { traitsOf } from "@st/core/internal";
import type { Space } from "@st/fosls";
import { tablesOf } from "@st/fosls/internal";

/** A level coarsens at least this share of the cells, so that all levels together cost a multiple of the finest. */
const MERGED_SHARE = 0.75;
/** By d: how many levels coarser than the coarse mesh the stars are, where the mesh is not uniform. */
const WIDENING = [0, 2, 0, 0];
/** By d: a slab holds the cells whose intervals are up to so many bisections of its own. */
const SLAB_DEPTH = [0, 2, 2, 1];

/** How to get from one level of the hierarchy to the next. */
export interface LevelPlan {
  readonly coarsening: Coarsening;
  /** The smoother works on the stars of their vertices. */
  readonly ancestors: SpatialAncestors;
  /** Whether a cell is merged into a larger one. Only stars with such a cell are smoothed. */
  isMerged(cell: number): boolean;
  /** The cells of blocks that span all space over a short time. A uniform mesh needs none. */
  slabs(): Int32Array[];
}

/** Whether an equation diffuses forwards in time, with continuous states and fluxes that live on the whole domain. */
function isLikeHeat(space: Space): boolean {
  const { equation, elements, formulation } = tablesOf(space);
  if (!traitsOf(equation).suitsMultigrid || equation.fieldRegions) return false;
  if (formulation.residuals.some(({ place }) => place === "end")) return false;
  if (Object.values(elements).some(({ continuity }) => continuity.includes("tangential"))) return false;
  return Object.values(equation.fields).every((rank) => rank < 2);
}

/** Why multigrid does not apply to a space, if it does not. */
export function obstacleTo(space: Space): InputError | undefined {
  const { mesh, equation } = space;
  const refuse = (reason: string): InputError => new InputError(`${reason}; use the solver auto or cholesky`, "solver");
  if (!mesh.spatialHierarchy) return refuse(`multigrid coarsens in space alone, which a ${mesh.name} mesh cannot do`);
  if (mesh.periodic || mesh.domain.periodic || mesh.domain.seams) {
    return refuse("multigrid handles no periodic problem, and no condition inside the domain");
  }
  if (isLikeHeat(space)) return undefined;
  return refuse(`multigrid solves scalar parabolic equations such as heat, and ${equation.name ?? "this"} is not one`);
}

/**
 * Merging keeps only the longest time intervals. Where short ones cover a long, thin region, functions that oscillate in
 * time but are smooth along it thus lie in no coarse space and in no star. Each lies in a slab.
 */
function slabsOf({ intervals, intervalParents }: SpatialHierarchy, depth: number): Int32Array[] {
  const slabs = new Map<number, { cells: number[]; needed: boolean }>();
  for (let cell = 0; cell < intervals.length; cell++) {
    let interval = intervalParents[intervals[cell]];
    for (let step = 1; step <= depth && interval >= 0; step++, interval = intervalParents[interval]) {
      let slab = slabs.get(interval);
      if (!slab) slabs.set(interval, (slab = { cells: [], needed: intervalParents[interval] < 0 }));
      slab.cells.push(cell);
      // A slab that does not reach the full depth lies inside that of its parent.
      slab.needed ||= step === depth;
    }
  }
  return [...slabs.values()].filter(({ needed }) => needed).map(({ cells }) => Int32Array.from(cells));
}

/** Plans the step below a mesh, unless none of its cells was refined in space. */
export function planLevel(mesh: Mesh): LevelPlan | undefined {
  const hierarchy = mesh.spatialHierarchy?.();
  if (!hierarchy) return undefined;
  const { levels } = hierarchy;
  const counts: number[] = [];
  for (let cell = 0; cell < levels.length; cell++) counts[levels[cell]] = (counts[levels[cell]] ?? 0) + 1;
  let level = counts.length - 1;
  if (level === 0) return undefined;
  for (let merged = 0; level > 0 && merged < MERGED_SHARE * levels.length; level--) merged += counts[level] ?? 0;

  const coarsening = hierarchy.coarsen(level);
  const d = mesh.domain.dimension;
  const uniform = counts[level + 1] === mesh.cellCount && coarsening.mesh.cellCount * 2 ** d === mesh.cellCount;
  const ancestors = hierarchy.ancestors(Math.max(0, level - (uniform ? 0 : WIDENING[d])));
  return {
    coarsening,
    ancestors,
    isMerged: (cell) => levels[cell] > level,
    slabs: () => (uniform ? [] : slabsOf(hierarchy, SLAB_DEPTH[d])),
  };
}
