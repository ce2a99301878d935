// The time axis of a product. With m the degree, interval n holds the states' nodes n m to (n + 1) m, and the fluxes'
// modes n m to (n + 1) m − 1, which are Legendre polynomials of norm 1.
import { type Element, referenceCell } from "@st/core";
import { range } from "@st/core/internal";
import { fromRuns, type SparseMatrix } from "@st/linalg/internal";
import { modalSampling } from "../forms/sampling.js";

/** What the residuals need of a state, as matrices that act on its values at the nodes. */
export interface TimeFactor {
  readonly degree: number;
  readonly durations: Float64Array;
  /** Its moments against the fluxes' modes. */
  readonly value: SparseMatrix;
  /** Those of its time derivative. */
  readonly rate: SparseMatrix;
  /** On each interval, its moment against the mode of degree m, which no flux has. */
  readonly top: SparseMatrix;
  /** Its value at t = 0, times the root of `startWeight`. */
  readonly start: SparseMatrix;
  /** 1, or a penalty that holds the initial values. */
  readonly startWeight: number;
}

/**
 * The place within its interval of each basis function of an element in time. The two ends come first in a Lagrange
 * element.
 */
export function placesInInterval({ continuity, size }: Element): number[] {
  return continuity[0] === "none" ? range(size) : [0, size - 1, ...range(size - 2).map((i) => i + 1)];
}

/** The matrices of a Lagrange element on intervals of these lengths. */
export function timeFactor(element: Element, durations: Float64Array, startWeight: number): TimeFactor {
  const { size } = element;
  const degree = size - 1;
  const nodeCount = durations.length * degree + 1;
  const interval = referenceCell([1]);
  const modes = modalSampling(interval, interval.entities.length - 1, [degree]);
  const places = placesInInterval(element);
  const moments = (order: number, wanted: readonly number[]): SparseMatrix => {
    const table = modes.table(element, order === 0 ? [] : [0], 0);
    const runs = [...durations].flatMap((duration, n) =>
      wanted.map((mode) => {
        const entries = new Float64Array(size);
        places.forEach((place, a) => (entries[place] = table[mode * size + a] * duration ** (0.5 - order)));
        return { first: n * degree, entries };
      }),
    );
    return fromRuns(nodeCount, runs);
  };
  return {
    degree,
    durations,
    value: moments(0, range(degree)),
    rate: moments(1, range(degree)),
    top: moments(0, [degree]),
    start: fromRuns(nodeCount, [{ first: 0, entries: [Math.sqrt(startWeight)] }]),
    startWeight,
  };
}
