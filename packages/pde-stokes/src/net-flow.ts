// Prescribed velocities round an enclosure must carry no net flow. They may jump, so Gauss rules would not tell their
// own error. Evenly spread points do: a coarse scan finds the most suspect time, and several fine passes, whose scatter
// is the error of the rule, decide there.
import { type Coefficient, type Cylinder, type Data, inRegion, InputError, valueAt } from "@st/core";
import { cellCorners, crossProduct, factorial, range, simplexMap } from "@st/core/toolkit";
import type { Wall } from "./enclosures.js";

/** The net flow that is tolerated, as a share of the largest gross flow. */
const TOLERANCE = 1e-3;
const SCAN = { points: 1000, mostTimes: 200, leastTimes: 16 };
const FINE = { points: 30_000, passes: 8 };
/** Multiples of these fill the unit interval and the unit square most evenly: 1/φ, and powers of the plastic number. */
const STEPS = [[], [0.6180339887498949], [0.7548776662466927, 0.5698402909980532]];

/** A facet with a prescribed velocity. */
interface Opening {
  readonly origin: readonly number[];
  readonly axes: readonly (readonly number[])[];
  readonly measure: number;
  /** Outward, and as long as the facet is large. */
  readonly normal: readonly number[];
  readonly velocity: readonly Data[];
}

/** The integrals of g·n, |g·n| and Σ|gᵢ|. */
type Flows = Record<"net" | "gross" | "speed", number>;

function opening({ domain }: Cylinder, { cell, opposite }: Wall, velocity: readonly Coefficient[]): Opening {
  const { dimension: d, regions, cellRegions } = domain;
  const corners = cellCorners(domain, cell);
  const { origin, axes } = simplexMap(corners.filter((_, v) => v !== opposite));
  const across = crossProduct(axes);
  const inward = across.reduce((total, entry, i) => total + entry * (corners[opposite][i] - origin[i]), 0);
  const normal = across.map((entry) => (-Math.sign(inward) * entry) / factorial(d - 1));
  const local = velocity.map((component) => inRegion(component, regions[cellRegions[cell]]));
  return { origin, axes, measure: Math.hypot(...normal), normal, velocity: local };
}

/** Integrates at time t with about so many points, which differ from pass to pass. */
function flowsAt(openings: readonly Opening[], t: number, points: number, pass = 0): Flows {
  const d = openings[0].normal.length;
  const total = openings.reduce((all, { measure }) => all + measure, 0);
  const point = Float64Array.of(t, 0, 0, 0);
  const flows = { net: 0, gross: 0, speed: 0 };
  let sample = pass * (points + openings.length);
  for (const { origin, axes, measure, normal, velocity } of openings) {
    const count = Math.ceil((points * measure) / total);
    for (let p = 0; p < count; p++) {
      sample++;
      const a = (sample * STEPS[d - 1][0]) % 1;
      const b = d === 3 ? (sample * STEPS[2][1]) % 1 : 0;
      // The far half of the unit square folds onto the triangle.
      const folds = a + b > 1;
      for (let i = 0; i < d; i++) {
        point[i + 1] = origin[i] + (folds ? 1 - a : a) * axes[0][i] + (folds ? 1 - b : b) * axes[d - 2][i];
      }
      let outflow = 0;
      for (let i = 0; i < d; i++) {
        const value = valueAt(velocity[i], point) / count;
        outflow += value * normal[i];
        flows.speed += Math.abs(value) * measure;
      }
      flows.net += outflow;
      flows.gross += Math.abs(outflow);
    }
  }
  return flows;
}

/** Refuses prescribed velocities, given by boundary part, that at some time carry a net flow through these walls. */
export function checkNetFlow(
  cylinder: Cylinder,
  walls: readonly Wall[],
  velocities: readonly (readonly Coefficient[] | undefined)[],
): void {
  const openings = walls.flatMap((wall) => {
    const velocity = velocities[wall.part];
    return velocity?.some((component) => component !== 0) ? [opening(cylinder, wall, velocity)] : [];
  });
  if (openings.length === 0) return;
  const count = Math.max(SCAN.leastTimes, (SCAN.mostTimes * SCAN.points) / (SCAN.points + openings.length));
  // Data that are not finite are refused later, with the point at which they are needed.
  const scan = range(Math.ceil(count))
    .map((k) => cylinder.endTime * (1 - ((k * STEPS[1][0]) % 1)))
    .map((t) => ({ t, ...flowsAt(openings, t, SCAN.points) }))
    .filter(({ speed }) => Number.isFinite(speed));
  // Velocities along a slanted wall have a normal part of the size of the round-off in its vertices.
  const allowed = Math.max(0, ...scan.map(({ gross, speed }) => TOLERANCE * gross + 1e-6 * speed));
  const [worst] = scan.filter(({ net }) => Math.abs(net) > allowed).sort((a, b) => Math.abs(b.net) - Math.abs(a.net));
  if (!worst) return;
  const nets = range(FINE.passes).map((pass) => flowsAt(openings, worst.t, FINE.points, pass).net);
  const net = nets.reduce((a, b) => a + b) / nets.length;
  if (!(Math.abs(net) > allowed + 2 * (Math.max(...nets) - Math.min(...nets)))) return;
  const [way, back] = net < 0 ? ["inflow", "outflow"] : ["outflow", "inflow"];
  const size = Number(Math.abs(net).toPrecision(3));
  const time = Number(worst.t.toPrecision(3));
  const when = cylinder.steady ? "" : ` at t = ${time}`;
  throw new InputError(
    `the prescribed velocities have a net ${way} of ${size}${when}, but the fluid is incompressible and has no ` +
      `${back}; balance them, or open a part of the boundary with a traction`,
    "boundary",
  );
}
