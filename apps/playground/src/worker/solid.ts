import { type Mesh, physicalPoint } from "@st/core";
import { range } from "@st/core/toolkit";
import type { Axis, Interval } from "@st/plot";
import {
  AXES,
  BAR_ROOM,
  colourBar,
  cylinderBox,
  extent,
  linearColours,
  logColours,
  palette,
  shareOf,
  sheet,
} from "@st/plot/internal";
import { type Face, hullFaces, sectionFaces } from "./faces.js";

/** Coloured triangles and the sides of the cells, in a box round the origin whose longest side is 1. */
export interface Surface {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  /** For each vertex, its place on the colour bar from 0 to 1. */
  readonly shares: Float32Array;
  /** Two vertices a segment. */
  readonly lines: Uint32Array;
}

/** A mesh in three dimensions, of which the part above one plane and in front of another is to be cut away. */
export interface Solid {
  /** To the right, to the back, and upwards. */
  readonly axes: readonly { readonly name: Axis; readonly range: Interval; readonly length: number }[];
  /** Where the cuts cross the second and the third axis. */
  readonly cuts: readonly number[];
  readonly hull: Surface;
  /** The sections along the two cuts. */
  readonly caps: readonly Surface[];
  /** Red, green, blue and alpha for each level. */
  readonly palette: Uint8Array;

  /** The colour bar as SVG. */
  readonly legend?: string;
}

/** Values to colour a solid by. */
export interface Colouring {
  readonly name: string;
  /** Whether each cell has one value, as its error indicator. Those get a logarithmic scale. */
  readonly byCell: boolean;
  values(cell: number, references: Float64Array): ArrayLike<number>;
}

/** A polynomial looks linear on a piece of this size. */
const PIECE = 1 / 32;
const TIME_LENGTH = 0.85;
const LEGEND = { left: -10, top: 24, width: 0, height: 400 };

type Placement = (cell: number, reference: ArrayLike<number>) => number[];

/** Covers each face by a fan of triangles, and each of those by a lattice. */
function tessellate(faces: readonly Face[], place: Placement, colouring: Colouring | undefined): number[][] {
  const [positions, indices, values, lines]: number[][] = [[], [], [], []];
  for (const { cell, corners } of faces) {
    const placed = corners.map((corner) => place(cell, corner));
    let longest = 0;
    placed.forEach((from, k) => {
      const to = placed[(k + 1) % placed.length];

      longest = Math.max(longest, Math.hypot(from[0] - to[0], from[1] - to[1], from[2] - to[2]));
    });
    const n = colouring?.byCell === false ? Math.ceil(longest / PIECE) || 1 : 1;
    const references: number[] = [];
    for (let b = 1; b + 1 < corners.length; b++) {
      const blend = (target: number[], points: Face["corners"], i: number, j: number): void =>
        points[0].forEach((a, k) => target.push(a + (i * (points[b][k] - a) + j * (points[b + 1][k] - a)) / n));
      for (let j = 0; j <= n; j++) {
        for (let i = 0; i + j <= n; i++) {
          const here = positions.length / 3;
          const above = here + n + 1 - j;
          if (i + j < n) indices.push(here, here + 1, above);
          if (i + j < n - 1) indices.push(here + 1, above + 1, above);
          blend(positions, placed, i, j);
          blend(references, corners, i, j);
        }
      }
    }
    // The corners once more, for the sides of the face.
    const first = positions.length / 3;
    corners.forEach((corner, k) => {
      positions.push(...placed[k]);
      references.push(...corner);
      lines.push(first + k, first + ((k + 1) % corners.length));
    });
    const sampled = colouring?.values(cell, Float64Array.from(references));
    for (let k = 0; values.length < positions.length / 3; k++) values.push(sampled?.[k] ?? 0);
  }
  return [positions, indices, values, lines];
}

async function coloursOf(
  values: Float64Array,
  colouring: Colouring | undefined,
): Promise<Pick<Solid, "palette" | "legend"> & { share(value: number): number }> {
  if (!colouring) return { palette: Uint8Array.of(232, 237, 243, 255), share: () => 0 };
  const scale = colouring.byCell ? logColours(values) : linearColours(values);
  const colours = await palette(scale.scheme);
  const bar = await colourBar(LEGEND, scale, colours, extent(values), colouring.name);
  return {
    palette: Uint8Array.from(colours.flatMap((colour) => [...colour, 255])),

    legend: sheet([BAR_ROOM + LEGEND.left, LEGEND.height + 2 * LEGEND.top], LEGEND, undefined, bar),
    share: (value) => Math.max(0, Math.min(1, shareOf(scale, value) || 0)),
  };
}

/** The cylinder with time upwards in 2+1D, or the domain at the time `at.t` in 3+1D, cut open at the point `at`. */
export async function solidOf(mesh: Mesh, at: Readonly<Record<Axis, number>>, colouring?: Colouring): Promise<Solid> {
  const box = cylinderBox(mesh);
  const isSpatial = box.length > 3;
  const shown = [1, 2, isSpatial ? 3 : 0];
  const widest = Math.max(...box.slice(1).map(([low, high]) => high - low));
  const axes = shown.map((i) => ({
    name: AXES[i],
    range: box[i],
    length: i === 0 ? TIME_LENGTH : (box[i][1] - box[i][0]) / widest,
  }));
  const scaled = (k: number, value: number): number =>
    axes[k].length * (shareOf({ type: "linear", domain: axes[k].range }, value) - 0.5);
  const point = new Float64Array(box.length);
  const place: Placement = (cell, reference) => {
    physicalPoint(mesh, cell, reference, point);
    return shown.map((i, k) => scaled(k, point[i]));
  };

  const cutAxes = axes.slice(1).map(({ name }) => name);
  const faces = [
    hullFaces(mesh, isSpatial ? at.t : undefined),
    ...cutAxes.map((name) => sectionFaces(mesh, { at: { ...(isSpatial && { t: at.t }), [name]: at[name] } })),
  ];
  const parts = faces.map((each) => tessellate(each, place, colouring));
  const { share, ...colours } = await coloursOf(Float64Array.from(parts.flatMap((part) => part[2])), colouring);
  const [hull, ...caps] = parts.map(([positions, indices, values, lines]) => ({
    positions: Float32Array.from(positions),
    indices: Uint32Array.from(indices),
    shares: Float32Array.from(values, share),
    lines: Uint32Array.from(lines),
  }));
  return { axes, cuts: range(2).map((k) => scaled(k + 1, at[cutAxes[k]])), hull, caps, ...colours };
}
