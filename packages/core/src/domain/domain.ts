import type { CellPoint } from "../cell/reference-cell.js";

/** `axial`: x is the radius and y the axis. `spherical`: x is the radius. */
export type Symmetry = "axial" | "spherical";

/** Two sides of a domain that differ by a shift, and count as one. */
export interface PeriodicSides {
  /** The names of the two sides. */
  readonly names: readonly [string, string];
  /**
   * A facet of the first side, then its twin, and so on, as indices into `facetBoundaries`. Their vertices match in
   * order.
   */
  readonly facets: Int32Array;
}

/** A spatial domain Ω in 1, 2 or 3 dimensions, as a conforming mesh of simplices. */
export interface Domain {
  /** The dimension d of space. */
  readonly dimension: number;
  /** The coordinates of the vertices, d for each. */
  readonly vertices: Float64Array;
  /** The vertices of the cells, d + 1 for each. They ascend within a cell, so a cell may have either orientation. */
  readonly cells: Int32Array;
  /** The number of cells. */
  readonly cellCount: number;
  /** The length, area or volume of the domain. */
  readonly measure: number;
  /** The largest distance between two of its points. */
  readonly diameter: number;
  /** The parts of the domain, each with the names that its cells carry: none, one or several. */
  readonly regions: readonly (readonly string[])[];
  /** For each cell, an index into `regions`. */
  readonly cellRegions: Int32Array;
  /** The parts of the boundary, each with the names that its facets carry: none, one or several. */
  readonly boundaries: readonly (readonly string[])[];
  /** For each cell, and in it the facet opposite each vertex: an index into `boundaries`, or −1 inside the domain. */
  readonly facetBoundaries: Int32Array;
  /** The named facets inside the domain, by name: for each, its two indices into `facetBoundaries`. */
  readonly interiorFacets?: Readonly<Record<string, Int32Array>>;
  /** For each shift by which a mesh file links parts of the boundary: a facet, then its copy, and so on. */
  readonly linkedFacets?: readonly Int32Array[];
  /** Present if the domain is the section of a body; see {@link revolve}. */
  readonly symmetry?: Symmetry;
  /** The sides that are joined to each other; see {@link joinSides}. */
  readonly periodic?: readonly PeriodicSides[];
  /** The parts of the boundary that lie inside the domain, with a cell on each side; see {@link openSeams}. */
  readonly seams?: readonly number[];
  /**
   * The parts that do not bound the body: an axis, and periodic sides. They take no condition, and only a name selects
   * them.
   */
  readonly innerParts?: readonly number[];
  /** The domain as it was given, if this one was revolved or joined. */
  readonly original?: Domain;
  /** Finds a cell that holds the spatial point. Points within round-off of the domain count as inside. */
  locate(point: ArrayLike<number>): CellPoint | undefined;
}
