import { Split } from "@st/core";

/** What is known of a marked cell. The first four parts add up to its squared indicator. The object is reused. */
export interface MarkedCell {
  /** The part of the residuals that varies faster in time than the space can follow. */
  readonly inTime: number;
  /** The part that is slow in time, but varies faster in space than the space can follow. */
  readonly inSpace: number;
  /** The part that is slow in both. Other cells cause it. */
  readonly smooth: number;
  /** The initial residual. */
  readonly atStart: number;
  /** The length h_t of the cell's time interval. */
  readonly sizeInTime: number;
  /** The width h_x of the cell, which is 1 on the first mesh of the unit square. */
  readonly sizeInSpace: number;
  /** The diffusivity κ at the cell's centre, if the equation has one. */
  readonly diffusivity: number | undefined;
}

/** Chooses how to split a marked cell: `Split.time`, `Split.space` or `Split.both`. */
export type Direction = (cell: MarkedCell) => number;

/** Keeps round-off from deciding a tie. */
const TIE_BREAK = 1 + 1e-9;
/** A shorter time step than this, in units of h_x²/κ, no longer helps with rough initial data. */
const THIN_CELL = 1 / 8;
/** From this time step on, in the same units, a cell counts as long. */
const LONG_CELL = 4;

/** Splits in each direction that holds at least a third of the squared indicator. */
function splitByParts({ inTime, inSpace, smooth, atStart }: MarkedCell, timePart: number): number {
  const spacePart = inTime + inSpace + smooth + atStart - timePart;
  if (2 * TIE_BREAK * timePart < spacePart) return Split.space;
  return 2 * TIE_BREAK * spacePart >= timePart ? Split.both : Split.time;
}

/**
 * The default direction. It splits in each direction that holds at least a third of the squared indicator. The initial
 * and the smooth part belong to no direction, and are shared out by the cell's Fourier number κ h_t / h_x².
 */
export const parabolicDirection: Direction = (cell) => {
  const { inTime, inSpace, smooth, atStart, sizeInTime, sizeInSpace, diffusivity } = cell;
  // Without a diffusivity nothing tells where these two parts come from, so they count for both directions alike.
  if (diffusivity === undefined) return splitByParts(cell, inTime + (atStart + smooth) / 2);

  const fourierNumber = (TIE_BREAK * sizeInTime * diffusivity) / sizeInSpace ** 2;
  // A thinner first layer lets the solution leave rough data behind, until it is thinner than the mesh can use.
  const startInTime = fourierNumber >= THIN_CELL ? atStart : 0;
  // A long cell's smooth residual may come from a neighbour that is coarser in time, or from a singularity in space.
  // Giving all of it to one direction would stall the loop in the other case.
  const smoothInTime = fourierNumber >= LONG_CELL ? smooth / 2 : 0;
  const split = splitByParts(cell, inTime + (startInTime + smoothInTime));
  if (split !== Split.time) return split;

  // A split in time alone must not make a cell thin, unless nearly all of the residual is fast in time.
  const staysThick = fourierNumber >= 2 * THIN_CELL;
  const isAllInTime = inSpace + smooth + atStart < inTime / 10;
  return staysThick || isAllInTime ? Split.time : Split.both;
};
