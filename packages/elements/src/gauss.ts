/** The coefficients of Pₘ₊₁ = (slope · x + shift) Pₘ − previous · Pₘ₋₁ for the Jacobi polynomials P^(α, 0). */
export function jacobiRecurrence(alpha: number, m: number): { slope: number; shift: number; previous: number } {
  if (m === 0) return { slope: alpha / 2 + 1, shift: alpha / 2, previous: 0 };
  const c = 2 * m + alpha;
  const divisor = 2 * (m + 1) * (m + alpha + 1) * c;
  return {
    slope: ((c + 1) * (c + 2) * c) / divisor,
    shift: ((c + 1) * alpha * alpha) / divisor,
    previous: (2 * (m + alpha) * m * (c + 2)) / divisor,
  };
}

/** The Jacobi polynomial P^(α, 0) of a degree, and its derivative, at x in [−1, 1]. */
function jacobi(alpha: number, degree: number, x: number): { value: number; derivative: number } {
  let value = 1;
  let derivative = 0;
  let lastValue = 0;
  let lastDerivative = 0;
  for (let m = 0; m < degree; m++) {
    const { slope, shift, previous } = jacobiRecurrence(alpha, m);
    const nextValue = (slope * x + shift) * value - previous * lastValue;
    const nextDerivative = (slope * x + shift) * derivative + slope * value - previous * lastDerivative;
    lastValue = value;
    lastDerivative = derivative;
    value = nextValue;
    derivative = nextDerivative;
  }
  return { value, derivative };
}

/** The Gauss rule with `count` points for ∫₀¹ f(x) (1 − x)^α dx, by Newton's method with deflation. */
export function gaussJacobi(alpha: number, count: number): { point: number; weight: number }[] {
  const roots: number[] = [];
  for (let k = 0; k < count; k++) {
    // Start between Chebyshev's point and the last root. Dividing by the known roots keeps the iteration from them.
    let x = -Math.cos(((2 * k + 1) * Math.PI) / (2 * count));
    if (k > 0) x = (x + roots[k - 1]) / 2;
    for (let iteration = 0, step = 1; iteration < 100 && Math.abs(step) > 1e-15; iteration++) {
      const { value, derivative } = jacobi(alpha, count, x);
      step = value / (derivative - value * roots.reduce((total, root) => total + 1 / (x - root), 0));
      x -= step;
    }
    roots.push(x);
  }
  return roots.map((x) => ({
    point: (x + 1) / 2,
    weight: 1 / ((1 - x * x) * jacobi(alpha, count, x).derivative ** 2),
  }));
}
