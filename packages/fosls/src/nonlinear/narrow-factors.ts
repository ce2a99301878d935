// In a source q(t, x) g(u), the factor q may be a pulse or a spot that slips between the Gauss points. So its moments
// on each cell are integrated with error control, as those of a plain source are, and the points get values with those
// moments.
import { added, type Data, type DataFunction, multiplied, type Residual } from "@st/core";
import { compositionOf, isComposed, range } from "@st/core/internal";
import type { ProjectedData } from "../features/pieces.js";
import { type CellSampler, cellwise, type Fill } from "../forms/cell-sampler.js";
import { projectData } from "../forms/project-data.js";
import { modalSampling } from "../forms/sampling.js";
import { sharesOf, sitesOf } from "../forms/sites.js";
import { memo } from "../memo.js";
import type { ConformingSpace } from "../space/space.js";

/** The projection of a factor on the cells of one site, and the place of each cell in it. */
interface Projection extends ProjectedData {
  readonly places: ReadonlyMap<number, number>;
}

function integrated(
  factor: DataFunction,
  place: Residual["place"],
  { elements, mesh: own }: ConformingSpace,
): DataFunction {
  const degrees = range(own.reference.factors.length).map((f) =>
    Math.max(...Object.values(elements).map((element) => element.degrees[f])),
  );
  const known = new WeakMap<object, Map<string, Projection>>();
  const projectionFor = ({ mesh, points, cell }: CellSampler): Projection =>
    memo(
      memo(known, mesh, () => new Map<string, Projection>()),
      `${points.entity} ${mesh.regions[cell]}`,
      () => {
        const isHere = (site: { entity: number; cells: Int32Array }): boolean =>
          site.entity === points.entity && mesh.regions[site.cells[0]] === mesh.regions[cell];
        const [site] = sitesOf(mesh, place).filter(isHere);
        const modes = modalSampling(mesh.reference, site.entity, degrees);
        const projected = projectData(factor, modes, { ...site, shares: sharesOf(site), slowDegree: 0, effort: 1 });
        return { ...projected, places: new Map(Array.from(site.cells, (member, k) => [member, k])) };
      },
    );
  function prepare(sampler: CellSampler): Fill {
    const transform = sampler.points.transform(degrees);
    const { count } = transform.modes;
    return (values) => {
      const { moments, rests, places } = projectionFor(sampler);
      const k = places.get(sampler.cell) as number;
      transform.toValues(moments.subarray(k * count, (k + 1) * count), values);
      transform.addRemainder(sampler.values(factor), rests[k], values);
    };
  }
  return cellwise((t, x, y, z) => factor(t, x, y, z), { prepare });
}

/**
 * A source whose factors keep their integrals however narrow they are. The moments have the degrees of the space's
 * elements.
 */
export function withIntegratedFactors(source: Data, place: Residual["place"], space: ConformingSpace): Data {
  const composition = compositionOf(source);
  if (composition?.kind !== "sum" && composition?.kind !== "product") return source;
  const isProduct = composition.kind === "product";
  const [a, b] = composition.inputs.map((input) => {
    if (isComposed(input)) return withIntegratedFactors(input, place, space);
    return isProduct && typeof input === "function" && input.bounds?.features ? integrated(input, place, space) : input;
  });
  return (isProduct ? multiplied(a, b) : added(a, b)) as Data;
}
