// How the values of a vector element pass between the reference cell and a cell. With A the spatial part of the
// Jacobian:
//
//   piola        v = A v̂ / det A    keeps normal components, for Raviart-Thomas elements
//   covariant    v = A⁻ᵀ v̂          keeps tangential components, for Nédélec elements
import type { Continuity, Element } from "./element.js";

/** A map of spatial vectors, by the entries of its matrices. `jacobian` is a space-time one of order d + 1, by rows. */
export interface ValueMap {
  /** The components that neighbours agree on. */
  readonly keeps: Continuity;
  /** Entry (i, j) of the matrix that takes reference values to the cell. `determinant` is det A. */
  push(jacobian: ArrayLike<number>, d: number, i: number, j: number, determinant: number): number;
  /** Entry (i, j) of its inverse. It divides by nothing, so A may be singular, as a map onto a facet is. */
  pull(jacobian: ArrayLike<number>, d: number, i: number, j: number): number;
}

/** Entry (i, j) of A. The indices wrap round. */
function entry(jacobian: ArrayLike<number>, d: number, i: number, j: number): number {
  return jacobian[((i % d) + 1) * (d + 1) + (j % d) + 1];
}

/** Entry (i, j) of det A · A⁻ᵀ, for d ≤ 3. */
function cofactor(jacobian: ArrayLike<number>, d: number, i: number, j: number): number {
  if (d === 1) return 1;
  const next = entry(jacobian, d, i + 1, j + 1);
  if (d === 2) return i === j ? next : -next;
  return next * entry(jacobian, d, i + 2, j + 2) - entry(jacobian, d, i + 1, j + 2) * entry(jacobian, d, i + 2, j + 1);
}

const VALUE_MAPS: Readonly<Record<Element["map"], ValueMap | undefined>> = {
  identity: undefined,
  piola: {
    keeps: "normal",
    push: (jacobian, d, i, j, determinant) => entry(jacobian, d, i, j) / determinant,
    pull: (jacobian, d, i, j) => cofactor(jacobian, d, j, i),
  },
  covariant: {
    keeps: "tangential",
    push: (jacobian, d, i, j, determinant) => cofactor(jacobian, d, i, j) / determinant,
    pull: (jacobian, d, i, j) => entry(jacobian, d, j, i),
  },
};

/** The map of an element's values; nothing if they reach a cell unchanged. */
export function valueMapOf({ map }: Pick<Element, "map">): ValueMap | undefined {
  return VALUE_MAPS[map];
}

const pullMatrix = new Float64Array(9);
const vector = new Float64Array(3);

/** Replaces values of an element on a cell with this Jacobian, one after the other, by those on the reference cell. */
export function pullBack(element: Element, jacobian: ArrayLike<number>, values: Float64Array): Float64Array {
  const map = valueMapOf(element);
  if (!map) return values;
  const d = element.components;
  for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) pullMatrix[i * d + j] = map.pull(jacobian, d, i, j);
  for (let first = 0; first < values.length; first += d) {
    for (let j = 0; j < d; j++) vector[j] = values[first + j];
    for (let i = 0; i < d; i++) {
      let value = 0;
      for (let j = 0; j < d; j++) value += pullMatrix[i * d + j] * vector[j];
      values[first + i] = value;
    }
  }
  return values;
}
