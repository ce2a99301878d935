/** Below this the series is exact to round-off, above it the continued fraction. */
const CROSSOVER = 1.5;

/** erf x = 2/√π e^(−x²) Σ 2ⁿ x^(2n+1) / (2n+1)!!, whose terms all have one sign. */
function erfSeries(x: number): number {
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Laplace's continued fraction for erfc x, x > 0. */
function erfcFraction(x: number): number {
  let tail = x;
  for (let n = 12 + Math.ceil(220 / (x * x)); n > 0; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * tail);
}

/** The error function. */
export function erf(x: number): number {
  return Math.abs(x) < CROSSOVER ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x)));
}

/** 1 − erf x, without cancellation. */
export function erfc(x: number): number {
  return x < CROSSOVER ? 1 - erf(x) : erfcFraction(x);
}
