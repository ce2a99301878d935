function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/**
 * The rate s in eta ~ dofs⁻ˢ. It is a least-squares fit of the logarithms over the last tenfold growth in dofs, that
 * is, from the last step with at most a tenth of the final dofs. Null if the run grew less than that, or if eta reached
 * 0.
 */
export function fittedRate(steps: readonly { readonly dofs: number; readonly eta: number }[]): number | null {
  const first = steps.findLastIndex(({ dofs }) => 10 * dofs <= steps[steps.length - 1].dofs);
  if (first < 0) return null;
  const xs = steps.slice(first).map(({ dofs }) => Math.log(dofs));
  const ys = steps.slice(first).map(({ eta }) => Math.log(eta));
  if (![...xs, ...ys].every(Number.isFinite)) return null;
  const meanX = sumOf(xs) / xs.length;
  const meanY = sumOf(ys) / ys.length;
  const covariance = sumOf(xs.map((x, k) => (x - meanX) * (ys[k] - meanY)));
  const variance = sumOf(xs.map((x) => (x - meanX) ** 2));
  return -covariance / variance;
}
