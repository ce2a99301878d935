import type { Mesh, ReferenceCell, Term } from "@st/core";
import { centreOf, crossProduct, invertSmall } from "@st/core/internal";

/**
 * The outward normal of a facet of a reference cell. Its length is the volume of the parallelepiped of the facet's
 * axes.
 */
function referenceNormal(cell: ReferenceCell, facet: number): number[] {
  const { origin, axes } = cell.entities[facet];
  const normal = crossProduct(axes);
  const centre = centreOf(cell);
  const outward = normal.reduce((total, entry, i) => total + entry * (origin[i] - centre[i]), 0) > 0;
  return normal.map((entry) => (outward ? entry : -entry));
}

/** The affine map of one shape at a time, with what derivatives, Piola maps and integrals need of it. */
export class CellGeometry {
  /** D × D by rows, as in the mesh. */
  readonly jacobian: Float64Array;
  readonly inverse: Float64Array;
  /** The determinant of the spatial part of a prism's Jacobian. */
  spaceDeterminant = 0;
  /** The outward unit normal in space of the chosen entity, if that is a lateral facet. */
  readonly normal: Float64Array;
  /** The measure of the chosen entity over that of its own reference cell. */
  scale = 0;
  private readonly mesh: Mesh;
  private readonly scaled: Float64Array;
  private readonly normals: readonly (readonly number[] | undefined)[];

  constructor(mesh: Mesh) {
    const { reference } = mesh;
    const n = reference.dimension;
    this.mesh = mesh;
    this.jacobian = new Float64Array(n * n);
    this.inverse = new Float64Array(n * n);
    this.scaled = new Float64Array(n * n);
    this.normal = new Float64Array(n - 1);
    this.normals = reference.entities.map(({ dimension }, entity) =>
      dimension === n - 1 ? referenceNormal(reference, entity) : undefined,
    );
  }

  /**
   * Moves to a shape, and in it to the cell itself or to a facet. `lateral` tells a facet on the lateral boundary from
   * one at a fixed time. `duration` replaces the length of a prism's time interval.
   */
  setShape(shape: number, entity = -1, lateral = false, duration?: number): void {
    const { jacobian, inverse, scaled } = this;
    const n = this.normal.length + 1;
    // Time and space have unrelated units, so bring their rows to one size before pivoting.
    let length = 0;
    let width = 0;
    for (let k = 0; k < n * n; k++) {
      jacobian[k] = k === 0 && duration !== undefined ? duration : this.mesh.jacobians[shape * n * n + k];
      if (k < n) length = Math.max(length, Math.abs(jacobian[k]));
      else width = Math.max(width, Math.abs(jacobian[k]));
    }
    for (let k = 0; k < n * n; k++) scaled[k] = jacobian[k] / (k < n ? length : width);
    const determinant = invertSmall(scaled, n, inverse) * length * width ** (n - 1);
    for (let k = 0; k < n * n; k++) inverse[k] /= k % n === 0 ? length : width;
    this.spaceDeterminant = determinant / jacobian[0];
    this.scale = Math.abs(determinant);
    const reference = entity < 0 ? undefined : this.normals[entity];
    if (reference) this.scale *= this.mapNormal(reference, lateral);
  }

  /** The product of the components of the normal that a term carries. */
  normalFactor({ normals }: Term): number {
    let factor = 1;
    for (let k = 0; k < normals.length; k++) factor *= this.normal[normals[k]];
    return factor;
  }

  /** Sets `normal` and returns the length of J⁻ᵀ n̂, leaving out the components that are zero but for round-off. */
  private mapNormal(reference: readonly number[], lateral: boolean): number {
    const n = reference.length;
    let square = 0;
    for (let i = lateral ? 1 : 0; i < (lateral ? n : 1); i++) {
      let component = 0;
      for (let j = 0; j < n; j++) component += this.inverse[j * n + i] * reference[j];
      if (lateral) this.normal[i - 1] = component;
      square += component * component;
    }
    const length = Math.sqrt(square);
    for (let i = 0; lateral && i < n - 1; i++) this.normal[i] /= length;
    return length;
  }
}
