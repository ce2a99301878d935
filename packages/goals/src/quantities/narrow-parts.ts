// A window such as abs(x − 0.7) < 1e-4 can lie between all points of a rule, and its quantity would then be 0 with no sign
// of an error. The bounds of the formula's parts show where such a feature hides, and those pieces are bisected beforehand.
import { type DataFunction, InputError, type Mesh } from "@st/core";
import { axesOf, Bound, Features } from "@st/core/internal";
import { cellFrame, createFrame, mapToFrame } from "@st/fosls/internal";
import { type Batch, pieceCount } from "./cover.js";

/** Kinks are left to the rules, which notice them. */
const WANTED = Features.all & ~Features.kink;
/** A piece is bisected at most so often. */
const MOST_LEVELS = 30;
/** Bisection ends before there are more new batches or new pieces than this. */
const MOST_BATCHES = 400;
const MOST_PIECES = 20_000;
/** Corners move this share of the way to the middle, so that a jump along a side is not inside. */
const INWARD = 1e-9;
/** The corners have seen a feature if their values differ by this share of its height. */
const SEEN = 0.01;

/** The pieces in which a feature may hide, and the others. */
interface Sorted {
  readonly rough: Batch[];
  readonly smooth: Batch[];
  /** Whether the values at the corners of the rough pieces show the feature. */
  readonly isSeen: boolean;
}

function innerCorners({ reference }: Mesh, { piece }: Batch): Float64Array {
  const n = reference.dimension;
  const corners = piece.lattice(reference.factors.map(() => 1));
  const middle = new Float64Array(n);
  corners.forEach((coordinate, k) => (middle[k % n] += (coordinate * n) / corners.length));
  return corners.map((coordinate, k) => coordinate + INWARD * (middle[k % n] - coordinate));
}

function sortPieces(mesh: Mesh, batches: readonly Batch[], part: DataFunction): Sorted {
  const frame = createFrame();
  const bounds = new Float64Array(Bound.size);
  const sorted = { rough: [] as Batch[], smooth: [] as Batch[] };
  let [least, largest, height] = [Infinity, -Infinity, 0];
  for (const batch of batches) {
    const corners = innerCorners(mesh, batch);
    const count = corners.length / mesh.reference.dimension;
    const images = new Float64Array(4 * count);
    const cells = { rough: [] as number[], smooth: [] as number[] };
    for (const cell of batch.cells) {
      mapToFrame(cellFrame(mesh, cell, frame), corners, count, images);
      part.bounds?.over(images, count, WANTED, bounds);
      const hidden = bounds[Bound.hidden];
      // A part without finite bounds may have no value here, and may not be needed here either.
      const isRough = hidden > 0 && Number.isFinite(bounds[Bound.upper] - bounds[Bound.lower]);
      cells[isRough ? "rough" : "smooth"].push(cell);
      if (!isRough) continue;
      height = Math.max(height, hidden);
      for (let k = 0; k < images.length; k += 4) {
        const value = valueOrNaN(part, images.subarray(k, k + 4));
        least = Math.min(least, value);
        largest = Math.max(largest, value);
      }
    }
    for (const kind of ["rough", "smooth"] as const) {
      if (cells[kind].length > 0) sorted[kind].push({ ...batch, cells: cells[kind] });
    }
  }
  return { ...sorted, isSeen: !(largest - least < SEEN * height) };
}

function valueOrNaN(part: DataFunction, [t, x, y, z]: Float64Array): number {
  try {
    return part(t, x, y, z);
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

function bisectAround(mesh: Mesh, batches: readonly Batch[], part: DataFunction): readonly Batch[] {
  const { factors } = mesh.reference;
  const axes = axesOf(part);
  const varies = factors.map((_, factor) => factors.length === 1 || (factor === 0 ? axes & 1 : axes >> 1) !== 0);
  const done: Batch[] = [];
  let open = batches;
  let [newBatches, newPieces] = [0, 0];
  for (let level = 0; level < MOST_LEVELS && open.length > 0; level++) {
    const { rough, smooth, isSeen } = sortPieces(mesh, open, part);
    done.push(...smooth);
    open = rough.flatMap((batch) => batch.piece.halves(varies).map((piece) => ({ ...batch, piece })));
    newBatches += open.length;
    newPieces += pieceCount(open);
    if (newBatches <= MOST_BATCHES && newPieces <= MOST_PIECES) continue;
    if (isSeen) return [...done, ...rough];
    throw new InputError(
      "the expression has a feature that is too narrow to find; use a probe, a region or time instead",
    );
  }
  return [...done, ...open];
}

/** The same place in pieces that follow the narrow features and the jumps of these functions. */
export function followParts(mesh: Mesh, batches: readonly Batch[], parts: readonly DataFunction[]): readonly Batch[] {
  const featured = parts.filter(({ bounds }) => (bounds?.features ?? 0) & (Features.jump | Features.steep));
  return featured.reduce((pieces, part) => bisectAround(mesh, pieces, part), batches);
}
