// In a balance law, c(u) ∂ₜu is the rate of a stored amount H(u) = ∫ c du. Gauss points may miss a peak of c, such as a
// latent heat, and the amount would then get lost. So the moments of ∂ₜH are integrated by parts: what a prism stores
// is exactly H at its end less H at its start.
import {
  added,
  type Data,
  type DataFunction,
  fieldValue,
  multiplied,
  type PointFormula,
  referenceCell,
  type Term,
  valueAt,
} from "@st/core";
import { applyFormula, compositionOf, isComposed, substitution } from "@st/core/internal";
import { orthonormalBasis } from "@st/elements";
import { cellwise } from "../forms/cell-sampler.js";
import { combineRows } from "../forms/dense.js";
import type { TensorPoints } from "../forms/tensor-points.js";
import { memo } from "../memo.js";
import { antiderivative } from "./antiderivative.js";

/** The term factor × capacity(u) × ∂ₜu, where the factor depends on no field. */
export interface Storage {
  readonly factor: Data;
  readonly u: DataFunction;
  readonly capacity: Data;
  /** H(u). */
  readonly amount: Data;
}

function factorsOf(data: Data): Data[] {
  const composition = compositionOf(data);
  return composition?.kind === "product" ? composition.inputs.flatMap(factorsOf) : [data];
}

/** Whether data depend on this leaf and on nothing else. */
function isFunctionOf(leaf: Data, data: Data): boolean {
  if (data === leaf || typeof data === "number") return true;
  const composition = compositionOf(data);
  if (!composition || !("inputs" in composition)) return false;
  if (composition.kind === "formula" && composition.formula.usesCoordinates !== false) return false;
  return composition.inputs.every((input) => isFunctionOf(leaf, input));
}

/** The integral of a capacity that depends on one value alone, as a function of that value. */
function amountOf(capacity: Data): PointFormula {
  // The capacity needs the place only for its messages.
  const place = new Float64Array(4);
  let argument = 0;
  const plain = substitution(() => () => argument)(capacity);
  const integral = antiderivative((value) => {
    argument = value;
    return valueAt(plain, place);
  });
  return {
    usesCoordinates: false,
    evaluate(t, x, y, z, values) {
      place[0] = t;
      place[1] = x;
      place[2] = y;
      place[3] = z;
      return integral(values[0]);
    },
  };
}

/** A term as a rate of storage, if it is one. `coefficient` is its coefficient in one region. */
export function asStorage({ field, component, derivative }: Term, coefficient: Data): Storage | undefined {
  if (derivative.length !== 1 || derivative[0] !== 0) return undefined;
  const u = fieldValue(field, component);
  const factors = factorsOf(coefficient);
  const ofU = factors.filter((factor) => isComposed(factor) && isFunctionOf(u, factor));
  const others = factors.filter((factor) => !ofU.includes(factor));
  if (ofU.length === 0 || others.some(isComposed)) return undefined;
  const capacity = ofU.reduce((a, b) => multiplied(a, b) as Data);
  const amount = applyFormula(amountOf(capacity), [u]);
  return { factor: others.reduce((a, b) => multiplied(a, b) as Data, 1), u, capacity, amount };
}

/**
 * The amount and the capacity at t = 0, with H linearised around the initial value u₀. The computed u(0) wiggles around
 * u₀. If H bends there, as it does in a body that is about to melt, the wiggles would else bring heat of their own.
 */
export function startOf({ u, capacity, amount }: Storage, initial: Data): Pick<Storage, "capacity" | "amount"> {
  const atInitial = substitution(() => initial);
  const misfit = added(u, multiplied(-1, initial));
  return {
    capacity: atInitial(capacity),
    amount: added(atInitial(amount), multiplied(atInitial(capacity), misfit)) as Data,
  };
}

const knownRates = new WeakMap<TensorPoints, Float64Array>();

/**
 * Takes the values of g at the n Gauss points in time and at 1, if g(0) = 0, to the values at those points of the
 * polynomial whose moments are [g φ] − ∫ g φ′.
 */
function rateMatrix({ time: { points, weights } }: TensorPoints): Float64Array {
  const n = weights.length;
  const basis = orthonormalBasis(referenceCell([1]), [n - 1]);
  const values = basis.tabulate(points, n);
  const slopes = basis.tabulate(points, n, [0]);
  const atEnd = basis.tabulate([1], 1);
  const moment = (mode: number, k: number): number => (k < n ? -weights[k] * slopes[k * n + mode] : atEnd[mode]);
  const matrix = new Float64Array(n * (n + 1));
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n + 1; k++) {
      for (let mode = 0; mode < n; mode++) matrix[i * (n + 1) + k] += values[i * n + mode] * moment(mode, k);
    }
  }
  return matrix;
}

/**
 * The rate ∂ₜg, integrated by parts on each prism. Outside of assembly, `atPoint` gives its values. `atStart` replaces
 * g at t = 0.
 */
export function rateOf(g: Data, atPoint: Data, atStart?: Data): DataFunction {
  return cellwise((t, x, y, z) => (typeof atPoint === "number" ? atPoint : atPoint(t, x, y, z)), {
    // With these, c ∂ₜv + rateOf(c) v is exactly the derivative of rateOf(H) in the direction v.
    pointsInTime: (degree) => 2 * degree + 1,
    prepare(sampler) {
      const matrix = memo(knownRates, sampler.points, () => rateMatrix(sampler.points));
      const n = sampler.points.time.weights.length;
      const stride = sampler.points.count / n;
      const rises = new Float64Array((n + 1) * stride);
      return (values) => {
        const inside = sampler.values(g);
        const atEnds = sampler.atEnds().values(g);
        const { mesh, cell } = sampler;
        const isFirst = atStart !== undefined && mesh.origins[cell * mesh.reference.dimension] === 0;
        const starts = isFirst ? sampler.atEnds().values(atStart) : atEnds;
        const duration = sampler.geometry.jacobian[0];
        // Differences from the start keep the round-off of a large constant out.
        for (let k = 0; k <= n; k++) {
          const from = k < n ? inside : atEnds;
          const first = k < n ? k * stride : stride;
          for (let q = 0; q < stride; q++) rises[k * stride + q] = (from[first + q] - starts[q]) / duration;
        }
        combineRows(matrix, n, n + 1, rises, stride, values);
      };
    },
  });
}
