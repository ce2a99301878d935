// Inside a cell, the error of a solution swings about its mean, like the first polynomial that the element lacks. A value at a
// point may lie on a crest of that swing or on a zero. The change with the degree swings too, but has its zeros elsewhere. So
// its value at the point says little, and its standard deviation over the cell says much.
import { cartesianProduct, range } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { locateFromBefore } from "../quantities/locate.js";
import type { Measurement } from "../quantities/measure.js";
import type { Quantity } from "../quantities/quantity.js";

/** The samples lie on a lattice with so many steps along each edge of the cell. */
const DIVISIONS = 6;

/** A lattice on the simplex of a prism at one time, in reference coordinates. */
function latticeAt(time: number, dimension: number): Float64Array {
  const steps = cartesianProduct(range(dimension).map(() => range(DIVISIONS + 1)));
  const inside = steps.filter((point) => point.reduce((sum, step) => sum + step) <= DIVISIONS);
  return Float64Array.from(inside.flatMap((point) => [time, ...point.map((step) => step / DIVISIONS)]));
}

function standardDeviation(values: Float64Array): number {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

/** The point (t, x, …) at which a probe or an extreme is taken. */
export function pointOf(quantity: Quantity, measurement: Measurement): readonly number[] | undefined {
  return quantity.kind === "point" ? quantity.point : measurement.point;
}

/**
 * For each component of a field that is taken at one point, the standard deviation of a change over the point's cell, at the
 * point's time. Other quantities have none.
 */
export function variationNear(change: Solution, quantity: Quantity, measurement: Measurement): number[] | undefined {
  const point = pointOf(quantity, measurement);
  if (!point || !("of" in quantity)) return undefined;
  const field = change.quantities.find(({ name }) => name === quantity.of);
  // The extreme of a vector is that of its length.
  if (field?.components !== measurement.components.length) return undefined;
  const { mesh } = change.space;
  const { cell, reference } = locateFromBefore(mesh, point);
  const samples = change.sample(field.name, cell, latticeAt(reference[0], mesh.domain.dimension));
  const { components } = field;
  return range(components).map((c) => standardDeviation(samples.filter((_, k) => k % components === c)));
}
