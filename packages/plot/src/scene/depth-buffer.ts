// Draws triangles and lines into pixels, and keeps what is nearest. It needs no graphics card and no browser, so one code
// makes the picture that a report shows without scripts and the pictures of the viewer.
import type { Colour } from "../figures/image.js";
import { shareOf } from "../figures/sheet.js";
import type { Projection } from "./projection.js";
import type { Colouring, CutAway, Surface } from "./scene.js";

const GREY: Colour = [226, 232, 240];
/** The direction of the light on the page: from the upper left, in front. */
const LIGHT = [-0.35, -0.55, 0.758];
/** The brightness of a face that the light only grazes. Darker shades would be hard to match with the colour bar. */
const AMBIENT = 0.72;
/** Triangles grow by so many pixels, which closes the cracks that rounding leaves at hanging vertices. */
const OVERLAP = 0.06;
/** A line shows if it is at most so many pixels behind the surface, in which it lies up to rounding. */
const LINE_DEPTH = 4;
/** On a colour darker than this, the side of a cell is drawn lighter instead of darker. */
const DARK = 95;

/** How to draw lines. Without a colour they stand out from whatever is under them. */
export interface Pen {
  readonly colour?: Colour;
  /** In pixels. */
  readonly width: number;
}

/** For each point, how far it lies inside the half-space with this index. It is cut away if both distances are positive. */
function cutDistances(points: Float32Array, cutAway: CutAway, index: number): Float32Array {
  const distances = new Float32Array(points.length / 3);
  if (cutAway.length === 0) return distances;
  const { axis, level, side } = cutAway[index] ?? cutAway[0];
  return distances.map((_, k) => side * (points[3 * k + axis] - level));
}

/** An image with the nearness of each pixel. */
export class DepthBuffer {
  readonly columns: number;
  readonly rows: number;
  /** Red, green, blue and alpha, by rows from the top. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  private readonly nearness: Float32Array;
  private readonly projection: Projection;
  private readonly density: number;

  /** The image has `density` pixels for each pixel of the page, along each side. */
  constructor([width, height]: readonly [number, number], density: number, projection: Projection) {
    this.columns = Math.ceil(width * density);
    this.rows = Math.ceil(height * density);
    this.pixels = new Uint8ClampedArray(4 * this.columns * this.rows);
    this.nearness = new Float32Array(this.columns * this.rows).fill(-Infinity);
    this.projection = projection;
    this.density = density;
  }

  /** Whether a surface lies more than `slack` pixels in front of a projected point. */
  hides([x, y, nearness]: readonly number[], slack: number): boolean {
    const pixel = Math.floor(y * this.density) * this.columns + Math.floor(x * this.density);
    return this.nearness[pixel] > (nearness + slack) * this.density;
  }

  fill({ positions, indices, values, cutAway }: Surface, colouring: Colouring | undefined, isShaded: boolean): void {
    const { columns, rows, pixels, nearness } = this;
    const [xs, ys, zs] = this.projected(positions);
    const first = cutDistances(positions, cutAway, 0);
    const second = cutDistances(positions, cutAway, 1);
    const palette = Uint8Array.from((colouring?.palette ?? [GREY]).flat());
    const levelCount = palette.length / 3;
    const levels = values.map((value) => (colouring ? levelCount * shareOf(colouring.scale, value) : 0));
    const span = new Float64Array(2);

    for (let k = 0; k < indices.length; k += 3) {
      const a = indices[k];
      const b = indices[k + 1];
      const c = indices[k + 2];
      const [bx, by, bz] = [xs[b] - xs[a], ys[b] - ys[a], zs[b] - zs[a]];
      const [cx, cy, cz] = [xs[c] - xs[a], ys[c] - ys[a], zs[c] - zs[a]];
      const area = bx * cy - by * cx;
      if (Math.abs(area) < 1e-6) continue;
      const light = isShaded ? brightness(by * cz - bz * cy, bz * cx - bx * cz, area) : 1;
      const lastRow = Math.min(rows - 1, ys[a] + Math.max(0, by, cy) + OVERLAP);
      for (let row = Math.max(0, Math.ceil(ys[a] + Math.min(0, by, cy) - OVERLAP)); row <= lastRow; row++) {
        span[0] = Infinity;
        span[1] = -Infinity;
        widenSpan(span, row, xs[a], ys[a], xs[b], ys[b]);
        widenSpan(span, row, xs[b], ys[b], xs[c], ys[c]);
        widenSpan(span, row, xs[c], ys[c], xs[a], ys[a]);
        const lastColumn = Math.min(columns - 1, span[1] + OVERLAP);
        for (let column = Math.max(0, Math.ceil(span[0] - OVERLAP)); column <= lastColumn; column++) {
          // The barycentric coordinates, held within bounds in the overlap.
          const toB = Math.max(0, Math.min(1, ((column - xs[a]) * cy - (row - ys[a]) * cx) / area));
          const toC = Math.max(0, Math.min(1 - toB, (bx * (row - ys[a]) - by * (column - xs[a])) / area));
          const toA = 1 - toB - toC;
          const pixel = row * columns + column;
          const z = zs[a] + toB * bz + toC * cz;
          if (z <= nearness[pixel]) continue;
          const isCut =
            toA * first[a] + toB * first[b] + toC * first[c] > 0 &&
            toA * second[a] + toB * second[b] + toC * second[c] > 0;
          if (isCut) continue;
          nearness[pixel] = z;
          const level = toA * levels[a] + toB * levels[b] + toC * levels[c];
          const colour = 3 * (Math.max(0, Math.min(levelCount - 1, level)) | 0);
          pixels[4 * pixel] = light * palette[colour];
          pixels[4 * pixel + 1] = light * palette[colour + 1];
          pixels[4 * pixel + 2] = light * palette[colour + 2];
          pixels[4 * pixel + 3] = 255;
        }
      }
    }
  }

  /** Draws segments of six coordinates each, where no surface hides them. */
  stroke(segments: Float32Array, cutAway: CutAway, { colour, width }: Pen): void {
    if (segments.length === 0) return;
    const { columns, rows, nearness } = this;
    const [xs, ys, zs] = this.projected(segments);
    const first = cutDistances(segments, cutAway, 0);
    const second = cutDistances(segments, cutAway, 1);
    // Neighbouring cells both have their common side, which must not get darker for it.
    const isInked = new Uint8Array(columns * rows);
    for (let a = 0, b = 1; b < xs.length; a += 2, b += 2) {
      const isSteep = Math.abs(ys[b] - ys[a]) > Math.abs(xs[b] - xs[a]);
      const along = isSteep ? ys : xs;
      const end = Math.min(isSteep ? rows : columns, Math.max(along[a], along[b]));
      for (let step = Math.max(0, Math.ceil(Math.min(along[a], along[b]))); step <= end; step++) {
        const share = (step - along[a]) / (along[b] - along[a]) || 0;
        if (first[a] + share * (first[b] - first[a]) > 0 && second[a] + share * (second[b] - second[a]) > 0) continue;
        const z = zs[a] + share * (zs[b] - zs[a]) + LINE_DEPTH;
        const across = isSteep ? xs[a] + share * (xs[b] - xs[a]) : ys[a] + share * (ys[b] - ys[a]);
        for (let k = 0; k < width; k++) {
          const beside = Math.round(across - (width - 1) / 2) + k;
          const column = isSteep ? beside : step;
          const row = isSteep ? step : beside;
          const pixel = row * columns + column;
          if (column < 0 || column >= columns || !(z >= nearness[pixel]) || isInked[pixel]) continue;
          isInked[pixel] = 1;
          this.ink(pixel, colour);
        }
      }
    }
  }

  private ink(pixel: number, colour: Colour | undefined): void {
    const { pixels } = this;
    const start = 4 * pixel;
    if (!colour && pixels[start + 3] === 0) return;
    const isDark = 0.3 * pixels[start] + 0.59 * pixels[start + 1] + 0.11 * pixels[start + 2] < DARK;
    for (let k = 0; k < 3; k++) {
      const under = pixels[start + k];
      pixels[start + k] = colour ? colour[k] : isDark ? under + 0.5 * (255 - under) : 0.4 * under;
    }
    pixels[start + 3] = 255;
  }

  /** The column, the row and the nearness of each point. The centres of the pixels are whole numbers. */
  private projected(points: Float32Array): Float64Array[] {
    return this.projection.map(([x, y, z, constant]) =>
      new Float64Array(points.length / 3).map(
        (_, k) => this.density * (x * points[3 * k] + y * points[3 * k + 1] + z * points[3 * k + 2] + constant) - 0.5,
      ),
    );
  }
}

/** The brightness of a face with this normal on the page, which may point to either side. */
function brightness(x: number, y: number, z: number): number {
  const cosine = (Math.sign(z) * (x * LIGHT[0] + y * LIGHT[1] + z * LIGHT[2])) / Math.sqrt(x * x + y * y + z * z);
  return Math.min(1, AMBIENT + 0.36 * Math.max(0, cosine));
}

/** Widens an interval of columns to hold the point where a side of a triangle meets a row. */
function widenSpan(span: Float64Array, row: number, x0: number, y0: number, x1: number, y1: number): void {
  if (y0 === y1 || row < Math.min(y0, y1) - OVERLAP || row > Math.max(y0, y1) + OVERLAP) return;
  const x = x0 + Math.max(0, Math.min(1, (row - y0) / (y1 - y0))) * (x1 - x0);
  span[0] = Math.min(span[0], x);
  span[1] = Math.max(span[1], x);
}
