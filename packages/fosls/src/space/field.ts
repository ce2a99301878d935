import type { Element } from "@st/core";

/** A field in a space. In a cell, basis function i of copy c of its element has the index `offset + c * size + i`. */
export interface Field {
  readonly name: string;
  readonly rank: number;
  readonly element: Element;
  /** The number of the field's components over that of the element's. */
  readonly copies: number;
  readonly offset: number;
  /** The seams across which it may jump, as indices into the boundaries of the domain. */
  readonly jumpsAcross?: readonly number[];
  /** Present for the companion of a field, which exists only on these seams; see `onSeam`. */
  readonly livesOn?: readonly number[];
  /** Present if it lives on this region alone. */
  readonly region?: string;
}
