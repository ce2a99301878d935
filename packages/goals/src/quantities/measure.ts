import { InputError, physicalPoint } from "@st/core";
import { checkArgument, range, unitVector } from "@st/core/internal";
import { linearized, type Solution, type Value } from "@st/fosls";
import { tablesOf } from "@st/fosls/internal";
import { resolveQuantity } from "./check.js";
import { cover } from "./cover.js";
import { findExtreme, type Spot } from "./extremes.js";
import { fieldRange } from "./field-range.js";
import { type Integral, integrate, notFinite } from "./integrate.js";
import { locateFromBefore } from "./locate.js";
import { followParts } from "./narrow-parts.js";
import type { Quantity } from "./quantity.js";
import { rippleAt } from "./ripples.js";
import { Sampler, type Subject } from "./sampler.js";
import { MeansOf } from "./spatial-means.js";

/** A quantity of one solution. */
export interface Measurement {
  /** A number, a vector, or a matrix by rows. */
  readonly value: Value;
  /** The same numbers in one list, which has one entry for a scalar. */
  readonly components: readonly number[];
  /** For an extreme, the point (t, x, …) where it is attained. */
  readonly point?: readonly number[];
  /** For an extreme or a value at a point, the cell in which it is taken. */
  readonly cell?: number;
  /** An estimate of the error from quadrature. It is 0 where the rule is exact, as for anything linear in the fields. */
  readonly quadratureError: number;
  /**
   * For an extreme, about how far it is off because the first field misses its initial or boundary values there. Beside a
   * jump in those, no refinement lowers this.
   */
  readonly overshoot: number;
  /**
   * What an accuracy is a share of. For an integral, a flow or a force it is the integral of the integrand's size. For the
   * others it is max − min over the cylinder, or the largest length of a vector.
   */
  scale(): number;
  /** The derivative of one component by the free unknowns of the space: the load of its adjoint problem. */
  load(component?: number): Float64Array;
}

/** The numbers of a quantity, and their derivative. */
interface Functional extends Pick<Integral, "components" | "addLoad"> {
  readonly error?: number;
  readonly ripple?: number;
  readonly size?: number;
  readonly cell?: number;
  readonly point?: readonly number[];
}

function average({ components, measure, error, addLoad }: Integral): Functional {
  if (measure === 0) throw new InputError("a mean over the axis has no area to divide by; use a probe, or max and min");
  const divided = (values: readonly number[]): number[] => values.map((value) => value / measure);
  return {
    components: divided(components),
    error: error / measure,
    addLoad: (direction, load) => addLoad(divided(direction), load),
  };
}

function valueAt(subject: Subject, { site, cell, reference }: Spot): Functional {
  const sampler = new Sampler(subject, site, reference);
  sampler.sample(cell);
  if (!Number.isFinite(sampler.lengthAt(0))) throw notFinite(sampler, 0);
  return {
    components: sampler.values.map(([value]) => value),
    cell,
    addLoad: (direction, load) => sampler.addLoad(cell, [1], direction, false, load),
  };
}

function lengthOf({ components, addLoad }: Functional): Functional {
  const length = Math.hypot(...components);
  const unit = components.map((component) => (length > 0 ? component / length : 0));
  const scaled = (factor: number): number[] => unit.map((entry) => factor * entry);
  return { components: [length], addLoad: ([factor], load) => addLoad(scaled(factor), load) };
}

/** Components as a number, a vector, or a matrix by rows. */
export function shaped(components: readonly number[], rank: number, d: number): Value {
  if (rank === 0) return components[0];
  return rank === 1 ? [...components] : range(components.length / d).map((i) => components.slice(i * d, (i + 1) * d));
}

/**
 * Evaluates a quantity on a solution.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { flow, max, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, flow("xmax", { time: 1 })).value); // Near 0.5: half of what the source gives.
 * const { value, point } = measure(solution, max("u"));
 * console.log(value, point); // Near 0.125, in the middle of the rod.
 * ```
 */
export function measure(given: Solution, quantity: Quantity): Measurement {
  checkArgument("measure", "a solution", given);
  const solution = linearized(given);
  const { mesh, equation, formulation, dofs } = tablesOf(solution.space);
  const { extent, density, densityOn } = resolveQuantity(quantity, equation, formulation.cylinder);
  const means = new MeansOf(solution);
  const subject = { solution, densityOn, means };
  const isExtreme = quantity.kind === "max" || quantity.kind === "min";

  const evaluate = (): Functional => {
    if (quantity.kind === "point") return valueAt(subject, locateFromBefore(mesh, quantity.point));
    const batches = followParts(mesh, cover(mesh, extent), density.formula?.parts ?? []);
    if (batches.length === 0) throw new InputError("no cell of the mesh lies in the place of this quantity");
    if (isExtreme) {
      const spot = findExtreme(subject, batches, quantity.kind === "max" ? 1 : -1);
      const there = valueAt(subject, spot);
      const point = [...physicalPoint(mesh, spot.cell, spot.reference)];
      return {
        ...(density.rank === 0 ? there : lengthOf(there)),
        point,
        cell: spot.cell,
        ripple: rippleAt(solution, spot),
      };
    }
    const total = integrate(subject, batches, density.components);
    return quantity.kind === "mean" ? average(total) : total;
  };

  const { components, error = 0, ripple = 0, size, point, cell, addLoad } = evaluate();
  const scale = (): number => {
    if (size !== undefined || !("of" in quantity)) return size ?? 0;
    const sampled = fieldRange(solution, quantity.of);
    // The few samples of the range can miss a narrow feature that the quantity has found.
    const isMissed = sampled.scale === 0 && density.formula?.parts?.length;
    return isMissed ? Math.abs(components[0] - sampled.min) : sampled.scale;
  };
  const rangeOfField = ripple > 0 ? fieldRange(solution, solution.quantities[0].name).scale : 0;
  return {
    value: shaped(components, isExtreme ? 0 : density.rank, mesh.domain.dimension),
    components,
    ...(point && { point }),
    ...(cell !== undefined && { cell }),
    quadratureError: error,
    overshoot: rangeOfField > 0 ? (ripple / rangeOfField) * scale() : 0,
    scale,
    load(component = 0) {
      if (!(component in components)) {
        throw new InputError(`the components are 0 to ${components.length - 1}, so there is no component ${component}`);
      }
      const load = new Float64Array(dofs);
      addLoad(unitVector(components.length, component), load);
      means.addDeferred(load);
      return load;
    },
  };
}
