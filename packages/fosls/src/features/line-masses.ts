import { invertSmall } from "@st/core/internal";

/** Replaces any number of point masses in [0, 1] by degree + 1 at fixed nodes, with the same moments up to that degree. */
export class LineMasses {
  /** Chebyshev's points, which keep the shares of a mass small. */
  readonly nodes: Float64Array;
  /** The sums of mass × sᵏ, where s = 2x − 1. */
  private readonly moments: Float64Array;
  /** The inverse of the nodes' Vandermonde matrix, which takes those to the masses at the nodes. */
  private readonly toNodes: Float64Array;

  constructor(degree: number) {
    const count = degree + 1;
    this.nodes = new Float64Array(count).map((_, k) => (1 - Math.cos((Math.PI * (k + 0.5)) / count)) / 2);
    this.moments = new Float64Array(count);
    const powers = new Float64Array(count * count).map(
      (_, e) => (2 * this.nodes[e % count] - 1) ** Math.floor(e / count),
    );
    this.toNodes = new Float64Array(count * count);
    invertSmall(powers, count, this.toNodes);
  }

  clear(): void {
    for (let k = 0; k < this.moments.length; k++) this.moments[k] = 0;
  }

  add(x: number, mass: number): void {
    const { moments } = this;
    const s = 2 * x - 1;
    for (let k = 0, term = mass; k < moments.length; k++, term *= s) moments[k] += term;
  }

  massAt(node: number): number {
    const { moments, toNodes } = this;
    let mass = 0;
    for (let k = 0; k < moments.length; k++) mass += toNodes[node * moments.length + k] * moments[k];
    return mass;
  }
}
