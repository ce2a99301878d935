import type { ReferenceCell } from "./reference-cell.js";

/** The degrees of freedom on one entity. Each is a weighted sum of the values at a common set of points. */
export interface Functionals {
  /** An index into the entities of the reference cell. */
  readonly entity: number;
  /** How many functionals there are. */
  readonly count: number;
  /** How many points they share. */
  readonly pointCount: number;
  /** Reference coordinates in the cell, one point after the other. All lie on the entity. */
  readonly points: Float64Array;
  /** `weights[(functional * pointCount + point) * components + component]`. */
  readonly weights: Float64Array;
}

/** What is continuous across a facet: the whole value, its normal or its tangential part, or nothing. */
export type Continuity = "full" | "normal" | "tangential" | "none";

/**
 * A finite element on a reference cell. Its basis is dual to its functionals, in their order. Entities of one kind
 * carry the same functionals in terms of their own reference coordinates, so neighbours share them as they are.
 *
 * A field with more components than its element uses several copies of it: a matrix field has one copy of a vector
 * element for each row.
 */
export interface Element {
  /** A short name for messages, such as `P2`. */
  readonly name: string;
  /** The cell on which it is defined. */
  readonly cell: ReferenceCell;
  /** The number of basis functions. */
  readonly size: number;
  /** 1, or d for an element whose values are spatial vectors. */
  readonly components: number;
  /** How values reach a cell, with the spatial part J of the Jacobian: unchanged, as J v̂ / det J, or as J⁻ᵀ v̂. */
  readonly map: "identity" | "piola" | "covariant";
  /** The highest total degree in each factor of the cell. */
  readonly degrees: readonly number[];
  /** The continuity across the facets of each factor of the cell. */
  readonly continuity: readonly Continuity[];
  /** The factor in space, if the element is a product on a prism. A steady state uses only that factor. */
  readonly inSpace?: Element;
  /** The degrees of freedom, with at most one group for each entity. */
  readonly functionals: readonly Functionals[];
  /**
   * The basis at reference points, as `values[(point * size + function) * components + component]`, differentiated
   * once along each reference axis in `derivative`.
   */
  tabulate(points: Float64Array, derivative?: readonly number[]): Float64Array;
}

/** The polynomial degree of an equation's main field. */
export interface Degree {
  /** The degree in time. */
  readonly time: number;
  /** The total degree in space. */
  readonly space: number;
}

/** An element for each field, by the field's name. */
export type Elements = Readonly<Record<string, Element>>;
