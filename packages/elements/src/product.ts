import { type Element, type Functionals, InputError, isSimplex, referenceCell } from "@st/core";
import { range } from "@st/core/internal";

function productWeights(time: Functionals, space: Functionals, components: number): Float64Array {
  const run = space.pointCount * components;
  const weights = new Float64Array(time.count * space.count * time.pointCount * run);
  let filled = 0;
  for (let i = 0; i < time.count; i++) {
    for (let j = 0; j < space.count; j++) {
      for (let p = 0; p < time.pointCount; p++) {
        for (let k = 0; k < run; k++)
          weights[filled++] = time.weights[i * time.pointCount + p] * space.weights[j * run + k];
      }
    }
  }
  return weights;
}

function productFunctionals(time: Functionals, space: Functionals, { cell, components }: Element): Functionals {
  const d = cell.dimension;
  const pointCount = time.pointCount * space.pointCount;
  const points = new Float64Array(pointCount * (d + 1));
  for (let p = 0; p < pointCount; p++) {
    const q = p % space.pointCount;
    points[p * (d + 1)] = time.points[Math.floor(p / space.pointCount)];
    points.set(space.points.subarray(q * d, (q + 1) * d), p * (d + 1) + 1);
  }
  let weights: Float64Array | undefined;
  return {
    entity: time.entity * cell.entities.length + space.entity,
    count: time.count * space.count,
    pointCount,
    points,
    // Those of the interior are large for high degrees, and most runs never need them.
    get weights() {
      return (weights ??= productWeights(time, space, components));
    },
  };
}

/** Each group of an element's functionals with the indices of its basis functions. */
function indexedGroups({ functionals }: Element): { group: Functionals; indices: number[] }[] {
  let next = 0;
  return functionals.map((group) => ({ group, indices: range(group.count).map(() => next++) }));
}

/** The two elements that a {@link product} is made of. */
export interface ElementFactors {
  readonly time: Element;
  readonly space: Element;
  /** The index of the product of function i in time and function j in space, at `i * space.size + j`. */
  readonly indices: Int32Array;
}

/** Tables are kept by element, so equal factors give the same object. */
const knownProducts = new WeakMap<Element, WeakMap<Element, Element>>();
const knownFactors = new WeakMap<Element, ElementFactors>();

/** The factors of an element, if {@link product} made it. */
export function factorsOf(element: Element): ElementFactors | undefined {
  return knownFactors.get(element);
}

/**
 * The element on a prism whose functions and functionals are the products of those in time and in space.
 *
 * @param time - A scalar element on an interval.
 * @param space - An element on a simplex.
 *
 * @example
 * ```ts
 * import { discontinuous, product, raviartThomas } from "st-fem/elements";
 *
 * const flux = product(discontinuous(1, 0), raviartThomas(2, 1));
 * console.log(flux.name, flux.size); // DG0 ⊗ RT1, with 8 functions
 * ```
 */
export function product(time: Element, space: Element): Element {
  const bySpace = knownProducts.get(time) ?? new WeakMap<Element, Element>();
  const element = bySpace.get(space) ?? buildProduct(time, space);
  knownProducts.set(time, bySpace.set(space, element));
  return element;
}

function buildProduct(time: Element, space: Element): Element {
  if (time.cell !== referenceCell([1]) || time.components !== 1 || !isSimplex(space.cell)) {
    const given = `${time.name} and ${space.name}`;
    throw new InputError(`a product needs a scalar element on an interval and an element on a simplex, not ${given}`);
  }
  const { components } = space;
  const d = space.cell.dimension;
  const groups = indexedGroups(time).flatMap((a) => indexedGroups(space).map((b) => [a, b]));
  const pairs = groups.flatMap(([a, b]) => a.indices.flatMap((i) => b.indices.map((j) => ({ i, j }))));
  let functionals: Functionals[] | undefined;
  const element: Element = {
    name: `${time.name} ⊗ ${space.name}`,
    cell: referenceCell([1, d]),
    size: pairs.length,
    components,
    map: space.map,
    degrees: [...time.degrees, ...space.degrees],
    continuity: [...time.continuity, ...space.continuity],
    inSpace: space,
    // These are large for high degrees, so they wait until a space has checked the size.
    get functionals() {
      return (functionals ??= groups.map(([a, b]) => productFunctionals(a.group, b.group, space)));
    },
    tabulate(points, derivative = []) {
      const inTime = time.tabulate(
        points.filter((_, k) => k % (d + 1) === 0),
        derivative.filter((axis) => axis === 0),
      );
      const inSpace = space.tabulate(
        points.filter((_, k) => k % (d + 1) > 0),
        derivative.filter((axis) => axis > 0).map((axis) => axis - 1),
      );
      const count = points.length / (d + 1);
      const values = new Float64Array(count * pairs.length * components);
      for (let p = 0, filled = 0; p < count; p++) {
        for (const { i, j } of pairs) {
          for (let c = 0; c < components; c++) {
            values[filled++] = inTime[p * time.size + i] * inSpace[(p * space.size + j) * components + c];
          }
        }
      }
      return values;
    },
  };
  const indices = new Int32Array(pairs.length);
  pairs.forEach(({ i, j }, index) => (indices[i * space.size + j] = index));
  knownFactors.set(element, { time, space, indices });
  return element;
}
