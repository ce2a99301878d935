import { range, withRoom } from "@st/core/internal";
import { childCorners, tagOf } from "./bisection.js";

/**
 * The shapes that bisection makes, up to a shift. A frame is a simplex in coordinates in which its prism is a part of
 * the unit cube. These are dyadic and hence exact, so congruent cells get the very same Jacobian however small or far
 * away they are. Frame i < n is the root that passes from the bottom of the prism to its top at the spatial vertex i.
 */
export class Frames {
  /** For each frame, its corners relative to the first. */
  readonly corners: (readonly (readonly number[])[])[] = [];
  /** For each frame, the number of bisections since the root. */
  generations = new Int32Array(16);
  /** For each frame, its children on side 0 and on side 1; 0 until they are needed. */
  private children = new Int32Array(32);
  private readonly ids = new Map<string, number>();
  private readonly n: number;

  constructor(n: number) {
    this.n = n;
    for (const rise of range(n)) {
      const corner = (j: number): number[] => {
        const spatial = j > rise ? j - 1 : j;
        const time = j > rise ? 1 : 0;
        // The spatial vertex aᵢ has its first i coordinates equal to 1.
        return [time, ...range(n - 1).map((axis) => (axis < spatial ? 1 : 0))];
      };
      this.intern(range(n + 1).map(corner), 0);
    }
  }

  child(frame: number, side: number): number {
    const known = this.children[2 * frame + side];
    if (known > 0) return known;
    const generation = this.generations[frame];
    const child = this.intern(childCorners(this.corners[frame], tagOf(this.n, generation), side), generation + 1);
    this.children[2 * frame + side] = child;
    return child;
  }

  private intern(corners: readonly (readonly number[])[], generation: number): number {
    const shifted = corners.map((corner) => corner.map((value, i) => value - corners[0][i]));
    const key = shifted.join();
    const frame = this.ids.get(key) ?? this.corners.push(shifted) - 1;
    this.ids.set(key, frame);
    this.generations = withRoom(this.generations, frame + 1);
    this.children = withRoom(this.children, 2 * frame + 2);
    this.generations[frame] = generation;
    return frame;
  }
}
