import type { Domain } from "../domain/domain.js";
import type { AffineMap, CellPoint, ReferenceCell } from "../cell/reference-cell.js";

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

/**
 * An entity hangs if it lies inside a larger entity of another cell, its master. Masters may hang in turn. Here the
 * edges ab and bc and the vertex b hang, and their master is the edge ac of the large cell:
 *
 * ```text
 * +-----------c-----+
 * |           |     |
 * |           b-----+
 * |           |     |
 * +-----------a-----+
 * ```
 */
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
  /** For each facet, the cell that it belongs to. */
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
  /**
   * For each cell, a number that stands for its K. With it, a product of two meshes is recognised and solved as one.
   */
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
  /** The kind of mesh, for messages: `prism`, for example. */
  readonly name: string;
  /** The spatial domain Ω. */
  readonly domain: Domain;
  /** The end time T. */
  readonly endTime: number;
  /** The nodes in time of the first mesh, from which this one was refined. Present if its factory heeds `times`. */
  readonly timeNodes?: Float64Array;
  /** The cell of which all cells are affine images. */
  readonly reference: ReferenceCell;
  /** The number of cells. */
  readonly cellCount: number;
  /** The origin (t, x, …) of each cell, D coordinates each. */
  readonly origins: Float64Array;
  /** For each cell, an index into `jacobians`. Cells that differ by a shift should share one: work is reused by it. */
  readonly shapes: Int32Array;
  /** The Jacobian of each shape, D × D entries by rows: entry (i, j) is ∂xᵢ/∂ξⱼ. Some shapes may be unused. */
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
   * Numbers the entities with these indices in the reference cell. Entities of one kind are asked for together. The two
   * sides of the seams in `cut`, which are indices into {@link Domain.boundaries}, get different numbers.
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
