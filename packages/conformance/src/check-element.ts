import { type Element, mapPoints, referenceCell } from "@st/core";
import { crossProduct, formatPoint, range, valueMapOf } from "@st/core/internal";
import { orthonormalBasis, quadrature } from "@st/elements";
import { applyFunctionals } from "@st/elements/internal";
import { distance, inner, largest, rounded } from "./numbers.js";
import { describeEntity, liesOn, pointInside } from "./reference-points.js";
import { demand, rulesFor } from "./rules.js";

const TOLERANCE = 1e-7;

function checkDeclaration({ cell, size, components, map, degrees, continuity, functionals }: Element): void {
  const d = cell.factors[cell.factors.length - 1];
  const count = functionals.reduce((total, group) => total + group.count, 0);
  demand(size > 0 && count === size, `its size is ${size}, and it has ${count} functionals`);
  demand(components === 1 || components === d, `it has ${components} components, not 1 or ${d}`);
  demand(
    map === "identity" || (valueMapOf({ map }) !== undefined && components === d),
    `it has the map ${map} for ${components} components`,
  );
  for (const [key, list] of Object.entries({ degrees, continuity })) {
    demand(list.length === cell.factors.length, `\`${key}\` needs one entry for each factor of the cell`);
  }
  const acrossSpace = continuity[continuity.length - 1];
  const kept = valueMapOf({ map })?.keeps ?? "full";
  demand(acrossSpace !== "normal" || kept === "normal", 'only the Piola map keeps normal components; set map: "piola"');
  demand(
    acrossSpace !== "tangential" || kept === "tangential",
    'only the covariant map keeps tangential components; set map: "covariant"',
  );
  demand(
    acrossSpace !== "full" || kept === "full" || d === 1,
    `the ${kept === "normal" ? "Piola" : map} map keeps only ${kept} components`,
  );
  functionals.forEach(({ entity, count, pointCount, points, weights }, g) => {
    demand(cell.entities[entity], `the cell has no entity ${entity}`);
    const first = functionals.findIndex((group) => group.entity === entity);
    demand(first === g, `entity ${entity} has two groups of functionals; merge them`);
    demand(points.length === pointCount * cell.dimension, `entity ${entity} has not \`pointCount\` points`);
    demand(weights.length === count * pointCount * components, `entity ${entity} has the wrong number of weights`);
  });
}

function checkPoints({ cell, functionals }: Element): void {
  for (const { entity, points, pointCount } of functionals) {
    for (let p = 0; p < pointCount; p++) {
      const point = points.subarray(p * cell.dimension, (p + 1) * cell.dimension);
      const finding = (): string => `${formatPoint(point)} is not on ${describeEntity(cell, entity)}`;
      demand(liesOn(cell, cell.entities[entity], point), finding);
    }
  }
}

function checkDuality(element: Element): void {
  const { size } = element;
  let first = 0;
  for (const group of element.functionals) {
    applyFunctionals(group, element.tabulate(group.points), size).forEach((value, k) => {
      const i = first + Math.floor(k / size);
      const j = k % size;
      const finding = (): string =>
        `functional ${i} of basis function ${j} is ${rounded(value)}, not ${Number(i === j)}`;
      demand(Math.abs(value - Number(i === j)) < TOLERANCE, finding);
    });
    first += group.count;
  }
}

/** Compares `tabulate` with the derivatives of the basis's projection onto polynomials of the declared degrees. */
function polynomialComparison(element: Element): (derivative: number[]) => number {
  const { cell, degrees } = element;
  const width = element.size * element.components;
  const modes = orthonormalBasis(cell, degrees);
  const { points, weights } = quadrature(
    cell,
    degrees.map((degree) => 2 * degree),
  );
  const values = element.tabulate(points);
  const modeValues = modes.tabulate(points, weights.length);
  const moments = range(width).map((j) =>
    range(modes.size).map((m) =>
      weights.reduce((sum, w, p) => sum + w * modeValues[p * modes.size + m] * values[p * width + j], 0),
    ),
  );
  const probes = cell.entities.map(pointInside);
  return (derivative) => {
    const found = element.tabulate(Float64Array.from(probes.flatMap((probe) => [...probe])), derivative);
    const expected = probes.flatMap((probe) => {
      const at = modes.tabulate(probe, 1, derivative);
      return moments.map((own) => inner(own, at));
    });
    return distance(found, expected) / Math.max(largest(values), largest(expected));
  };
}

/**
 * The traces of all basis functions on a facet, at the same points of the facet's own reference cell on every facet.
 * Across space, the Piola map keeps the normal component times the facet's measure, and the covariant map the
 * components along the facet's axes.
 */
function tracesOn(element: Element, facet: number, acrossSpace: boolean): number[][] {
  const { cell, size, components, degrees } = element;
  const face = cell.entities[facet];
  const rule = quadrature(
    referenceCell(face.factors),
    degrees.map((degree) => 2 * degree),
  );
  const values = element.tabulate(mapPoints(face, rule.points, rule.weights.length));
  const inSpace = face.axes.slice(face.dimension + 1 - components).map((axis) => axis.slice(-components));
  const kept = acrossSpace ? valueMapOf(element)?.keeps : undefined;
  const directions = kept === "normal" ? [crossProduct(inSpace)] : inSpace;
  return range(size).map((j) =>
    range(rule.weights.length).flatMap((p) => {
      const value = values.subarray((p * size + j) * components, (p * size + j + 1) * components);
      return kept ? directions.map((direction) => inner(direction, value)) : [...value];
    }),
  );
}

function checkContinuity(element: Element, factor: number): void {
  const { cell, functionals, continuity } = element;
  const owners = functionals.flatMap(({ entity, count }) => range(count).map(() => entity));
  const what = continuity[factor] === "full" ? "value" : `${continuity[factor]} component`;
  const facets = cell.facets.filter((facet) => cell.entities[facet].factors[factor] < cell.factors[factor]);
  const shared = facets.map((facet) => {
    const { closure } = cell.entities[facet];
    const traces = tracesOn(element, facet, factor === cell.factors.length - 1);
    const scale = largest(traces.map(largest));
    traces.forEach((trace, j) => {
      const finding = (): string =>
        `basis function ${j} has a ${what} on the facet that is ${describeEntity(cell, facet)}, but its functional ` +
        `is on entity ${owners[j]}, which the neighbour there does not share`;
      demand(closure.includes(owners[j]) || largest(trace) <= TOLERANCE * scale, finding);
    });
    return closure.flatMap((entity) => traces.filter((_, j) => owners[j] === entity).flat());
  });
  shared.forEach((traces, k) => {
    const finding = (): string =>
      `the ${what}s of the basis on the facets ${facets[0]} and ${facets[k]} differ; entities of one kind need the ` +
      "same functionals, in the same order, in terms of their own reference coordinates";
    demand(distance(traces, shared[0]) <= TOLERANCE * largest(traces), finding);
  });
}

/**
 * Checks that an element is what it declares: that its basis is dual to its functionals, has the declared degrees and
 * the right derivatives, and is as continuous as it says. Throws a {@link ConformanceError} if not.
 *
 * @example
 * ```ts
 * import { checkElement } from "st-fem/conformance";
 * import { raviartThomas } from "st-fem/elements";
 *
 * checkElement(raviartThomas(2, 1));
 * console.log("the element passes");
 * ```
 */
export function checkElement(element: Element): void {
  const rule = rulesFor(`the element ${element.name}`);
  rule("its declarations fit each other", () => checkDeclaration(element));
  rule("functionals use only points of their entity", () => checkPoints(element));
  rule("the basis is dual to the functionals, in their order", () => checkDuality(element));
  const deviation = rule("the basis has at most the declared degrees", () => {
    const compare = polynomialComparison(element);
    demand(compare([]) < TOLERANCE, `it is not made of polynomials of degree ${element.degrees.join(" and ")}`);
    return compare;
  });
  rule("`tabulate` differentiates along the given reference axes", () => {
    const axes = range(element.cell.dimension);
    for (const derivative of [...axes.map((i) => [i]), ...axes.slice(1).map((i) => [0, i])]) {
      const error = deviation(derivative);
      demand(error < TOLERANCE, `the derivative [${derivative.join(", ")}] has the relative error ${rounded(error)}`);
    }
  });
  element.continuity.forEach((continuity, factor) => {
    if (continuity !== "none")
      rule(`it has the declared continuity, "${continuity}"`, () => checkContinuity(element, factor));
  });
}
