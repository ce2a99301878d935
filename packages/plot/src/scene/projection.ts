import type { Frame } from "../figures/sheet.js";
import type { Camera, SceneAxis } from "./scene.js";

/**
 * An affine map from a scene to pixels, as three rows of a gradient and a constant. The rows give the distance from the
 * left, the distance from the top, and the nearness to the eye.
 */
export type Projection = readonly (readonly number[])[];

/** Where a point of the scene is on the page, and how near it is. */
export function project(projection: Projection, [x, y = 0, z = 0]: readonly number[]): number[] {
  return projection.map((row) => row[0] * x + row[1] * y + row[2] * z + row[3]);
}

/** A flat scene that fills a frame. */
export function flatProjection({ left, top, width, height }: Frame): Projection {
  return [
    [width, 0, 0, left],
    [0, -height, 0, top + height],
    [0, 0, 1, 0],
  ];
}

/** The unit vector from a body towards the eye. */
export function towardsEye({ azimuth, elevation }: Camera): number[] {
  const level = Math.cos(elevation);
  return [level * Math.sin(azimuth), -level * Math.cos(azimuth), Math.sin(elevation)];
}

/** The width and the height that the box of a body needs at an elevation, whichever way it is turned. */
export function roomFor([x, y, z]: readonly SceneAxis[], elevation: number): [number, number] {
  const diagonal = Math.hypot(x.length, y.length);
  return [diagonal, z.length * Math.cos(elevation) + diagonal * Math.abs(Math.sin(elevation))];
}

/** A parallel projection of a body into the middle of a frame. */
export function solidProjection(axes: readonly SceneAxis[], camera: Camera, frame: Frame): Projection {
  const { azimuth, elevation, zoom } = camera;
  const [across, up] = roomFor(axes, elevation);
  const scale = zoom * Math.min(frame.width / across, frame.height / up);
  const right = [Math.cos(azimuth), Math.sin(azimuth), 0];
  const down = [Math.sin(elevation) * right[1], -Math.sin(elevation) * right[0], -Math.cos(elevation)];
  const centre = [frame.left + frame.width / 2, frame.top + frame.height / 2, 0];
  return [right, down, towardsEye(camera)].map((direction, row) => {
    const gradient = direction.map((component, i) => scale * component * axes[i].length);
    return [...gradient, centre[row] - (gradient[0] + gradient[1] + gradient[2]) / 2];
  });
}
