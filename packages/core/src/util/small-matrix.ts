let work = new Float64Array(64);

/**
 * Inverts a row-major matrix of order `n` into `inverse` and returns its determinant, by Gauss-Jordan elimination with
 * partial pivoting. It allocates nothing on repeated use. If the determinant is 0, `inverse` is meaningless.
 */
export function invertSmall(matrix: ArrayLike<number>, n: number, inverse: Float64Array, offset = 0): number {
  if (work.length < n * n) work = new Float64Array(n * n);
  for (let i = 0; i < n * n; i++) {
    work[i] = matrix[offset + i];
    inverse[i] = i % (n + 1) === 0 ? 1 : 0;
  }
  let determinant = 1;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(work[i * n + k]) > Math.abs(work[best * n + k])) best = i;
    const pivot = work[best * n + k];
    if (pivot === 0) return 0;
    determinant *= best === k ? pivot : -pivot;
    for (let j = 0; j < n; j++) {
      const entry = work[best * n + j];
      const inverseEntry = inverse[best * n + j];
      work[best * n + j] = work[k * n + j];
      inverse[best * n + j] = inverse[k * n + j];
      work[k * n + j] = entry / pivot;
      inverse[k * n + j] = inverseEntry / pivot;
    }
    for (let i = 0; i < n; i++) {
      const factor = work[i * n + k];
      if (i === k || factor === 0) continue;
      for (let j = 0; j < n; j++) {
        work[i * n + j] -= factor * work[k * n + j];
        inverse[i * n + j] -= factor * inverse[k * n + j];
      }
    }
  }
  return determinant;
}

const unusedInverse = new Float64Array(64);

/** The determinant of a row-major matrix of order `n` ≤ 8. */
export function determinant(matrix: ArrayLike<number>, n: number, offset = 0): number {
  return invertSmall(matrix, n, unusedInverse, offset);
}

/**
 * The vector c with c·v = det(v, e₁, …, eₙ₋₁) for all v. It is normal to the n − 1 given edges, and its length is the
 * volume of the parallelepiped that they span. With no edges it is (1).
 */
export function crossProduct(edges: readonly ArrayLike<number>[]): number[] {
  const n = edges.length + 1;
  const rows = edges.flatMap((edge) => Array.from(edge));
  return Array.from({ length: n }, (_, i) => determinant([...unitVector(n, i), ...rows], n));
}

/** The `i`-th unit vector of length `n`; the zero vector if `i` is out of range. */
export function unitVector(n: number, i: number): number[] {
  return Array.from({ length: n }, (_, j) => (j === i ? 1 : 0));
}
