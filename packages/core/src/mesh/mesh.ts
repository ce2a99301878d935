import { checkArgument } from "../input/arguments.js";
import { SettingKey } from "../input/setting-keys.js";
import { factorial } from "../util/combinatorics.js";
import type { Domain } from "../domain/domain.js";
import { checkOptions } from "../input/options.js";
import type { AffineMap, CellPoint, ReferenceCell } from "../cell/reference-cell.js";
import { InputError } from "../input/errors.js";

/** How to refine a cell. The values are bit flags: `both` is `time | space`. */
export const Split = { none: 0, time: 1, space: 2, both: 3 } as const;

/** The values of {@link BoundaryFacets.parts} for the faces t = 0 and t = T. */
export const Face = { initial: -1, final: -2 } as const;

/** Global numbers for some of the entities of every cell. */
export interface EntityNumbering {
  /** Every id is below this. Some ids below it may be unused. */
  readonly count: number;
  /** `ids[cell * n + i]` belongs to the `i`-th of the `n` local entities that were asked for. */
  readonly ids: Int32Array;
  /** Absent on a conforming mesh. */
  readonly hanging?: HangingEntities;
}

/** An entity hangs if it lies inside a larger entity of another cell, its master. Masters may hang in turn. */
export interface HangingEntities {
  /** By id: a cell that has the master among its entities, or −1 if the entity does not hang. */
  readonly masterCells: Int32Array;
  /** By id: the master's local index in that cell. */
  readonly masterEntities: Uint8Array;
  /**
   * The map from the reference coordinates of `cell` to those of the master cell of its local entity `entity`. It need
   * only be right on that entity. Return the same object for the same situation: constraints are cached by it.
   */
  embedding(cell: number, entity: number): AffineMap;
}

/** The facets on the boundary of the cylinder. */
export interface BoundaryFacets {
  readonly cells: Int32Array;
  /** The facet's index among the entities of the reference cell. */
  readonly entities: Uint8Array;
  /** An index into {@link Domain.boundaries} for a lateral facet, else one of {@link Face}. */
  readonly parts: Int32Array;
}

/** A refined mesh and how it lies in the mesh that it came from. */
export interface Refinement {
  readonly mesh: Mesh;
  /** For each new cell, the old cell that holds it. */
  readonly parents: Int32Array;
  /** The map from a new cell's reference coordinates to its parent's; the same object for the same situation. */
  embedding(cell: number): AffineMap;
}

/** A mesh that was coarsened in space, and how the finer mesh lies in it. */
export interface Coarsening {
  /** Its cells may differ from their neighbours by many levels in time, and it need not support `refine`. */
  readonly mesh: Mesh;
  /** For each fine cell, the coarse cell that holds it. */
  readonly parents: Int32Array;
  /**
   * The maps that lead, one after the other, from a fine cell's reference coordinates to its parent's. Each is one of a
   * few objects, and the list is the same object for the same situation.
   */
  embeddings(cell: number): readonly AffineMap[];
}

/** The spatial simplices of one level that lie under the cells of a mesh. */
export interface SpatialAncestors {
  /** For each cell, its simplex; or −1 if the cell is coarser in space than the level. */
  readonly ofCells: Int32Array;
  /** d + 1 vertices for each simplex. */
  readonly vertices: Int32Array;
  readonly vertexCount: number;
}

/** The levels in space of a mesh whose cells are products J × K. Multigrid is built on them. */
export interface SpatialHierarchy {
  /** For each cell, how often a cell of the domain was split to give its K. */
  readonly levels: Int32Array;
  /** For each cell, a number that stands for its J. */
  readonly intervals: Int32Array;
  /** For each cell, a number that stands for its K. With it, a product of two meshes is recognised and solved as one. */
  readonly simplices?: Int32Array;
  /** By the number of a J: the interval that was bisected to give this one, or −1 for those of the first mesh. */
  readonly intervalParents: Int32Array;
  /** The ancestors in space of the cells, on a level. */
  ancestors(level: number): SpatialAncestors;
  /** Merges the cells above a level into the simplices of that level, over the longest time intervals among them. */
  coarsen(level: number): Coarsening;
}

/**
 * An immutable partition of the cylinder (0, T) × Ω into affine images of one reference cell. With D = d + 1, cell c is
 * ξ ↦ origin + J ξ, where J may have a negative determinant.
 *
 * Cells that share an entity list its vertices in the same order, so they agree on its reference coordinates.
 */
export interface Mesh {
  readonly name: string;
  readonly domain: Domain;
  readonly endTime: number;
  /** The nodes in time of the first mesh, from which this one was refined. Present if its factory heeds `times`. */
  readonly timeNodes?: Float64Array;
  readonly reference: ReferenceCell;
  readonly cellCount: number;
  /** D coordinates (t, x, …) a cell. */
  readonly origins: Float64Array;
  /** For each cell, an index into `jacobians`. Cells that differ by a shift should share one: work is reused by it. */
  readonly shapes: Int32Array;
  /** D × D entries a shape, by rows: entry (i, j) is ∂xᵢ/∂ξⱼ. Some shapes may be unused. */
  readonly jacobians: Float64Array;
  /** For each cell, an index into {@link Domain.regions}. */
  readonly regions: Int32Array;
  /** Whether `refine` accepts `Split.time` and `Split.space` on their own. */
  readonly directional: boolean;
  /** True for the mesh of a steady state: one time interval (0, 1) that `refine` never splits. */
  readonly steady?: boolean;
  /** True if the faces t = 0 and t = T count as one. */
  readonly periodic?: boolean;
  /** Whether `entities` and `refine` respect the periodic sides and the seams of the domain. */
  readonly joinsFacets?: boolean;
  /**
   * Numbers the entities with these indices in the reference cell. Entities of one kind are asked for together. The two sides
   * of the seams in `cut`, which are indices into {@link Domain.boundaries}, get different numbers.
   */
  entities(local: readonly number[], cut?: readonly number[]): EntityNumbering;
  /** The facets on the lateral boundary, at t = 0 and at t = T. */
  boundaryFacets(): BoundaryFacets;
  /** Finds a cell that holds the point (t, x, …). Points within round-off of the cylinder count as inside. */
  locate(point: ArrayLike<number>): CellPoint | undefined;
  /** Applies one {@link Split} to each cell, and refines further as far as the mesh's own rules need. */
  refine(marks: Uint8Array): Refinement;
  /** Present if the mesh can be coarsened in space alone. */
  spatialHierarchy?(): SpatialHierarchy;
}

/** The time axis of a first mesh. */
export interface MeshOptions {
  /** T; 1 by default. */
  readonly endTime?: number;
  /** By default about as many as there are cells across the domain. */
  readonly timeIntervals?: number;
  /** Makes the mesh of a steady state, which is refined only in space. The other options then have no effect. */
  readonly steady?: boolean;
  /** Further nodes in time, such as those at which data switch. Each replaces an evenly spaced node that is close to it. */
  readonly times?: readonly number[];
  /** Joins t = 0 to t = T, for a solution that ends as it starts. */
  readonly periodic?: boolean;
}

/** Makes the first mesh over a domain. */
export type MeshFactory = (domain: Domain, options?: MeshOptions) => Mesh;

/** Checks the options of a first mesh and fills in their defaults. */
export function resolveMeshOptions(domain: Domain, options: MeshOptions = {}): Required<MeshOptions> {
  checkArgument("a mesh", "a domain", domain);
  checkOptions("a mesh", options, { endTime: true, timeIntervals: true, steady: true, times: true, periodic: true });
  if (options.steady) return { endTime: 1, timeIntervals: 1, times: [], steady: true, periodic: false };
  const across = (domain.cellCount / factorial(domain.dimension)) ** (1 / domain.dimension);
  const { endTime = 1, timeIntervals = Math.max(1, Math.floor(across + 1e-9)) } = options;
  if (!(endTime > 0 && Number.isFinite(endTime))) {
    throw new InputError(`the end time must be positive and finite, but is ${endTime}`, "endTime");
  }
  if (!(Number.isInteger(timeIntervals) && timeIntervals > 0)) {
    const message = `the number of time intervals must be a positive integer, but is ${timeIntervals}`;
    throw new InputError(message, SettingKey.timeIntervals);
  }
  const { times = [] } = options;
  if (!Array.isArray(times)) throw new InputError("the times must be a list of numbers", SettingKey.times);
  const outside = times.findIndex((time) => !(time >= 0 && time <= (1 + 1e-14) * endTime));
  if (outside >= 0) {
    throw new InputError(`the time ${times[outside]} is not in [0, ${endTime}]`, `${SettingKey.times}[${outside}]`);
  }
  return { endTime, timeIntervals, times, steady: false, periodic: options.periodic ?? false };
}

/** Throws unless `marks` holds, for each cell, a split that the mesh can do. */
export function checkMarks(mesh: Mesh, marks: Uint8Array): void {
  if (marks.length !== mesh.cellCount) {
    throw new InputError(`there are ${marks.length} marks for ${mesh.cellCount} cells`);
  }
  for (const mark of marks) {
    if (mark > Split.both) throw new InputError(`${mark} is no split; use the values of Split`);
    if (!mesh.directional && (mark === Split.time || mark === Split.space)) {
      throw new InputError(`a ${mesh.name} mesh cannot split a cell in time or in space alone; use Split.both`);
    }
  }
}
