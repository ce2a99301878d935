// The cylinder of a problem in 2+1D as a body, with time upwards.
import { type Mesh, physicalPoint } from "@st/core";
import {
  type CutAway,
  extent,
  linearColours,
  logColours,
  palette,
  type Scene,
  shareOf,
  spatialAxes,
  type Surface,
  Tessellation,
} from "@st/plot/internal";
import { type Face, hullFaces, sectionFaces } from "./faces.js";

/** Values to colour a cylinder by. */
export interface Paint {
  readonly name: string;
  /** Whether each cell has one value, as its error indicator. Those get a logarithmic scale. */
  readonly byCell: boolean;
  values(cell: number, references: Float64Array): ArrayLike<number>;
}

/** The part that is later than t and in front of y is cut away. */
export interface Notch {
  readonly t: number;
  readonly y: number;
}

/** A polynomial looks linear on a piece of this share of an axis. */
const PIECE = 1 / 32;
const TIME_LENGTH = 0.85;
/** The hull is cut a little beyond each section, which may lie in it. */
const OVERCUT = 2e-5;

type Placement = (cell: number, reference: ArrayLike<number>) => number[];

function surfaceOf(
  faces: readonly Face[],
  placeOf: Placement,
  paint: Paint | undefined,
  meshLines: boolean,
): Omit<Surface, "cutAway"> {
  const tessellation = new Tessellation();
  const values: number[] = [];
  for (const { cell, corners: references } of faces) {
    const corners = references.map((reference) => ({ reference, place: placeOf(cell, reference) }));
    let longest = 0;
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % corners.length];
      longest = Math.max(longest, Math.hypot(...from.place.map((start, i) => to.place[i] - start)));
      if (meshLines) tessellation.addSide(from, to);
    });
    const divisions = paint?.byCell === false ? Math.ceil(longest / PIECE) || 1 : 1;
    const points = Float64Array.from(tessellation.addPolygon(corners, divisions));
    const sampled = paint?.values(cell, points);
    for (let k = 0; k < points.length / 3; k++) values.push(sampled?.[k] ?? 0);
  }
  return { ...tessellation.finish(), values: Float64Array.from(values) };
}

async function colouringOf({ name, byCell }: Paint, surfaces: readonly Surface[]): Promise<Scene["colouring"]> {
  const values = Float64Array.from(surfaces.flatMap((surface) => [...surface.values]));
  const scale = byCell ? logColours(values) : linearColours(values);
  return { name, scale, palette: await palette(scale.scheme), extent: extent(values) };
}

/** The cylinder, cut open. Without paint it is grey. */
export async function cylinderScene(
  mesh: Mesh,
  notch: Notch,
  paint: Paint | undefined,
  meshLines: boolean,
): Promise<Scene> {
  const [x, y] = spatialAxes(mesh);
  // Over a long, thin domain a tall cylinder would leave little room for the domain itself.
  const length = TIME_LENGTH * Math.max(0.5, Math.sqrt(x.length * y.length));
  const axes = [x, y, { name: "t", range: [0, mesh.endTime] as const, length }];
  const share = (axis: number, value: number): number => shareOf({ type: "linear", domain: axes[axis].range }, value);
  const point = new Float64Array(3);
  const placeOf: Placement = (cell, reference) => {
    physicalPoint(mesh, cell, reference, point);
    return [share(0, point[1]), share(1, point[2]), share(2, point[0])];
  };
  const inFront = { axis: 1, level: share(1, notch.y) + OVERCUT, side: -1 } as const;
  const later = { axis: 2, level: share(2, notch.t) - OVERCUT, side: 1 } as const;
  const parts: [Face[], CutAway][] = [
    [hullFaces(mesh), [inFront, later]],
    [sectionFaces(mesh, { at: { y: notch.y } }), [{ ...later, side: -1 }]],
    [sectionFaces(mesh, { at: { t: notch.t } }), [{ ...inFront, side: 1 }]],
  ];
  const surfaces = parts.map(([faces, cutAway]) => ({ ...surfaceOf(faces, placeOf, paint, meshLines), cutAway }));
  return { axes, surfaces, colouring: paint && (await colouringOf(paint, surfaces)), marks: [] };
}
