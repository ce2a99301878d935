import { range } from "@st/core/internal";
import { memo } from "../memo.js";

/** The margin on an error that is extrapolated from the decay of coefficients. */
const SAFETY = 4;

/** Values count as a step if this share of their total variation lies between two neighbouring points. */
const STEP_SHARE = 0.9;

function legendre(degree: number, x: number): number {
  let previous = 0;
  let value = 1;
  for (let n = 0; n < degree; n++) {
    const next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
    previous = value;
    value = next;
  }
  return value;
}

/** The Gauss-Lobatto rule on (0, 1). Its points include the ends, so it sees a jump however close to one of them. */
export class LobattoRule {
  readonly count: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /**
   * The weights that give the coefficients of the two highest Legendre polynomials, and of two with half their degree.
   */
  private readonly highest: Float64Array;

  constructor(count: number) {
    const n = count - 1;
    // Newton's method for the roots of (1 − x²) Pₙ′, from Chebyshev's points.
    const roots = range(count).map((k) => {
      let x = -Math.cos((Math.PI * k) / n);
      for (let step = 0; step < 20; step++) x -= (x * legendre(n, x) - legendre(n - 1, x)) / (count * legendre(n, x));
      return x;
    });
    this.count = count;
    this.points = Float64Array.from(roots, (x) => (x + 1) / 2);
    this.weights = Float64Array.from(roots, (x) => 1 / (n * count * legendre(n, x) ** 2));
    this.highest = Float64Array.from(
      [n, n - 1, (n >> 1) + 1, n >> 1].flatMap((k) =>
        roots.map((x, p) => this.weights[p] * Math.sqrt(2 * k + 1) * legendre(k, x)),
      ),
    );
  }

  /**
   * Estimates the error in the mean of these values from the decay of their Legendre coefficients, if they are smooth.
   */
  error(values: Float64Array, isSmooth: boolean): number {
    const last = Math.abs(this.coefficient(0, values)) + Math.abs(this.coefficient(1, values));
    const halfway = Math.abs(this.coefficient(2, values)) + Math.abs(this.coefficient(3, values));
    // The rule is exact for twice the highest degree, by which the coefficients have fallen twice more by this ratio.
    return !isSmooth || last >= halfway ? last : last * Math.min(1, SAFETY * (last / halfway) ** 2);
  }

  /** The point between which and the next these values have nearly all their change; −1 if there is none. */
  stepAfter(values: Float64Array): number {
    let variation = 0;
    for (let p = 0; p + 1 < this.count; p++) variation += Math.abs(values[p + 1] - values[p]);
    for (let p = 0; p + 1 < this.count; p++) if (Math.abs(values[p + 1] - values[p]) > STEP_SHARE * variation) return p;
    return -1;
  }

  private coefficient(k: number, values: Float64Array): number {
    let sum = 0;
    for (let p = 0; p < this.count; p++) sum += this.highest[k * this.count + p] * values[p];
    return sum;
  }
}

const known = new Map<number, LobattoRule>();

/** The rule with so many points, at least 4. It is exact up to the degree 2 · count − 3. */
export function lobattoRule(count: number): LobattoRule {
  return memo(known, count, () => new LobattoRule(count));
}
