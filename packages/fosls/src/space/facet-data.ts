import type { Data, Element, Functionals, Mesh, Prescription } from "@st/core";
import { invertSmall, valueMapOf } from "@st/core/internal";
import { projectData } from "../forms/project-data.js";
import { type ModalSampling, modalSampling } from "../forms/sampling.js";
import { sharesOf, sitesOf } from "../forms/sites.js";
import { memo } from "../memo.js";
import { rowSource } from "../sample-data.js";

interface Projected {
  readonly modes: ModalSampling;
  readonly moments: Float64Array;
}

const knownModes = new WeakMap<Functionals, Float64Array>();

/** The polynomials of a facet at the points of functionals, which are given in the coordinates of the cell. */
function modesAtPoints(modes: ModalSampling, { points, pointCount }: Functionals): Float64Array {
  const { origin, axes } = modes.cell.entities[modes.entity];
  const n = axes.length;
  const dot = (axis: readonly number[], entry: (i: number) => number): number =>
    axis.reduce((sum, own, i) => sum + own * entry(i), 0);
  const inverse = new Float64Array(n * n);
  invertSmall(
    axes.flatMap((a) => axes.map((b) => dot(a, (i) => b[i]))),
    n,
    inverse,
  );
  const own = new Float64Array(pointCount * n).map((_, e) => {
    const offset = (i: number): number => points[Math.floor(e / n) * origin.length + i] - origin[i];
    return axes.reduce((sum, axis, j) => sum + inverse[(e % n) * n + j] * dot(axis, offset), 0);
  });
  return modes.modesAt(own, new Float64Array(pointCount).fill(1));
}

function hasBounds(data: Data): data is Exclude<Data, number> {
  return typeof data !== "number" && data.bounds !== undefined;
}

/**
 * One row of a prescribed flux, projected onto the polynomials of each facet with error control. The element's own
 * points could miss a pulse, and with it the heat that it brings.
 */
export class FacetData {
  private readonly width: number;
  private readonly byFacet = new Map<number, Projected>();

  constructor(mesh: Mesh, { boundary, value, normalSource }: Prescription, row: number, element: Element) {
    const { reference, domain, regions } = mesh;
    this.width = reference.entities.length;
    if (valueMapOf(element)?.keeps !== "normal" || typeof value[row] === "number") return;
    for (const site of sitesOf(mesh, { boundary })) {
      const { source } = rowSource(value, normalSource, row, domain.regions[regions[site.cells[0]]]);
      if (!hasBounds(source)) continue;
      const modes = modalSampling(reference, site.entity, element.degrees);
      const { moments } = projectData(source, modes, { ...site, shares: sharesOf(site), slowDegree: 0, effort: 1 });
      site.cells.forEach((cell, k) => {
        const own = moments.subarray(k * modes.count, (k + 1) * modes.count);
        this.byFacet.set(cell * this.width + site.entity, { modes, moments: own });
      });
    }
  }

  /** The projection at the points of functionals that belong to a whole facet, if there is one. */
  at(cell: number, functionals: Functionals): Float64Array | undefined {
    const projected = this.byFacet.get(cell * this.width + functionals.entity);
    if (!projected) return undefined;
    const { modes, moments } = projected;
    const table = memo(knownModes, functionals, () => modesAtPoints(modes, functionals));
    const values = new Float64Array(functionals.pointCount);
    for (let p = 0; p < values.length; p++) {
      for (let mode = 0; mode < modes.count; mode++) values[p] += table[p * modes.count + mode] * moments[mode];
    }
    return values;
  }
}
