import { withRoom } from "@st/core/internal";

/** A growing list of simplices, each with the tag of the element from which it came. */
export class CellList {
  count = 0;
  /** `width` vertices a cell. */
  vertices: Int32Array;
  labels: Float64Array;
  private readonly width: number;

  constructor(width: number, expected: number) {
    this.width = width;
    this.vertices = new Int32Array(width * expected);
    this.labels = new Float64Array(expected);
  }

  /** Adds the cell whose vertices are the first entries of `corners`. */
  add(corners: ArrayLike<number>, label: number): void {
    const { width, count } = this;
    this.vertices = withRoom(this.vertices, width * (count + 1));
    this.labels = withRoom(this.labels, count + 1);
    for (let i = 0; i < width; i++) this.vertices[width * count + i] = corners[i];
    this.labels[count] = label;
    this.count++;
  }
}
