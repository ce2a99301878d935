import { type DataFunction, isPrism, type Mesh } from "@st/core";
import { Axes, axesOf, dependsOnTime, range, TupleTable } from "@st/core/internal";
import { simplexModes } from "../features/moment-sums.js";
import { factorsOf, type Pieces, type ProjectedData } from "../features/pieces.js";
import { cellFrame, createFrame, type Frame } from "../sample-data.js";
import { composeFrame } from "./piece-projector.js";
import { projectPieces } from "./project-pieces.js";
import type { ModalSampling } from "./sampling.js";

/** The cells on which to project. */
export interface ProjectionDomain {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  /** Each one's share of the measure of the cylinder, or of its face. */
  readonly shares: Float64Array;
  /** The highest degree in time that counts as slow. */
  readonly slowDegree: number;
  /** Scales the numbers of points that are spent beyond the smallest rule. */
  readonly effort: number;
}

/** The projection of one factor of the data on the distinct intervals, or simplices, of some prisms. */
interface Factor extends ProjectedData {
  /** The number of moments. */
  readonly size: number;
  /** For each prism, the index of its interval or simplex. */
  readonly indices: Int32Array;
}

function projectFactor(data: DataFunction | undefined, prisms: Pieces, factor: number): Factor {
  const dimension = factorsOf(prisms)[factor];
  const modes = simplexModes(dimension, prisms.modes.degrees[factor]);
  const size = modes.count;
  const indices = new Int32Array(prisms.shares.length);
  if (!data) return { size, indices, moments: modes.one, rests: new Float64Array(1), slowRests: new Float64Array(1) };

  // A factor is told by the entries of a frame that belong to it: those of t, or those of x, y and z.
  const d = prisms.mesh.domain.dimension;
  const columns = factor === 0 ? [0, 1] : [0, ...range(dimension).map((j) => j + 2)];
  const entries = columns.flatMap((column) =>
    (factor === 0 ? [0] : range(d).map((i) => i + 1)).map((i) => 4 * column + i),
  );
  const key = new Float64Array(entries.length);
  const bits = new Int32Array(key.buffer);
  const table = new TupleTable(bits.length);
  const frame = createFrame();
  const firstPrisms: number[] = [];
  const shares: number[] = [];
  for (let k = 0; k < indices.length; k++) {
    prisms.frameOf(k, frame);
    for (let e = 0; e < entries.length; e++) key[e] = frame[entries[e]];
    const index = (indices[k] = table.add(bits));
    firstPrisms[index] ??= k;
    shares[index] = (shares[index] ?? 0) + prisms.shares[k];
  }
  const frameOf = (index: number, own: Frame): Frame => {
    prisms.frameOf(firstPrisms[index], own);
    return factor === 0 ? own.fill(0, 8) : own.copyWithin(4, 8).fill(0, 16);
  };
  return { size, indices, ...projectPieces(data, { ...prisms, modes, shares: Float64Array.from(shares), frameOf }) };
}

function sumOfSquares(values: Float64Array, first: number, count: number): number {
  let sum = 0;
  for (let k = first; k < first + count; k++) sum += values[k] * values[k];
  return sum;
}

/**
 * Projects g(t) s(x) on prisms. Each interval and each simplex is integrated once, however many prisms it belongs to.
 */
function projectProduct(g: DataFunction | undefined, s: DataFunction | undefined, prisms: Pieces): ProjectedData {
  const time = projectFactor(g, prisms, 0);
  const space = projectFactor(s, prisms, 1);
  const count = prisms.shares.length;
  const slowCount = Math.min(prisms.slowDegree + 1, time.size);
  const moments = new Float64Array(count * time.size * space.size);
  const rests = new Float64Array(count);
  const slowRests = new Float64Array(count);
  for (let k = 0, mode = 0; k < count; k++) {
    const interval = time.indices[k];
    const simplex = space.indices[k];
    const inTime = interval * time.size;
    const inSpace = simplex * space.size;
    for (let i = inTime; i < inTime + time.size; i++) {
      for (let j = inSpace; j < inSpace + space.size; j++) moments[mode++] = time.moments[i] * space.moments[j];
    }
    const squareInSpace = sumOfSquares(space.moments, inSpace, space.size) + space.rests[simplex];
    rests[k] =
      time.rests[interval] * squareInSpace + sumOfSquares(time.moments, inTime, time.size) * space.rests[simplex];
    slowRests[k] = sumOfSquares(time.moments, inTime, slowCount) * space.rests[simplex];
  }
  return { moments, rests, slowRests };
}

/** That entity of each cell to which a sampling belongs. */
export function piecesOf(modes: ModalSampling, domain: ProjectionDomain): Pieces {
  const { mesh, cells } = domain;
  const entity = mesh.reference.entities[modes.entity];
  const whole = createFrame();
  const isCell = entity.dimension === mesh.reference.dimension;
  const frameOf = (k: number, frame: Frame): Frame =>
    isCell ? cellFrame(mesh, cells[k], frame) : composeFrame(cellFrame(mesh, cells[k], whole), entity, frame);
  return { ...domain, modes, frameOf };
}

/** Projects data onto the polynomials of a sampling, on that entity of each cell. */
export function projectData(data: DataFunction, modes: ModalSampling, domain: ProjectionDomain): ProjectedData {
  const pieces = piecesOf(modes, domain);
  const factors = factorsOf(pieces);
  const onPrisms = isPrism(modes.cell);
  if (onPrisms && factors.every((n) => n > 0)) {
    if (axesOf(data) === Axes.time) return projectProduct(data, undefined, pieces);
    if (!dependsOnTime(data)) return projectProduct(undefined, data, pieces);
    if (data.factors) return projectProduct(data.factors.time, data.factors.space, pieces);
  }
  const projected = projectPieces(data, pieces);
  // In one dimension a lateral facet is an interval of time, so the whole projection error is fast in time.
  if (onPrisms && factors[1] === 0) projected.slowRests.fill(0);
  return projected;
}
