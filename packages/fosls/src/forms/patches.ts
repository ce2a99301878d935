import {
  type Data,
  type Degree,
  Face,
  InputError,
  type Mesh,
  referenceCell,
  type Residual,
  shapeSizes,
} from "@st/core";
import { isComposed, leavesOf, range, selectBoundaries } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import { rowSource, vanishes } from "../sample-data.js";
import type { Formulation } from "../space/formulation.js";
import { cellwiseOf } from "./cell-sampler.js";
import type { Patch, Row } from "./local-form.js";
import { projectData, type ProjectionDomain } from "./project-data.js";
import { RowOperator } from "./row-operator.js";
import { type ModalSampling, modalSampling, type PointSampling, pointSampling } from "./sampling.js";
import { sharedProjection } from "./shared-projections.js";
import { sourceParts } from "./source-parts.js";
import { cancelledDegrees } from "./weighting.js";

/** Cells are sorted by shape within runs of this many, which keeps both local matrices and memory caches warm. */
const RUN_LENGTH = 8192;
/** By d: the least number of points along the cylinder's edges at which varying coefficients are sampled. */
const POINTS_ACROSS = [0, 96, 28, 12];
/** Meshes with fewer cells than this get two more points a direction for varying coefficients. */
const FEW_CELLS = 1100;

interface Integration extends Pick<ProjectionDomain, "slowDegree" | "effort"> {
  /** Whether all rows may be moments. */
  readonly prefersMoments: boolean;
}

/** Some cells of one region, or the same facet of each. */
export type Site = Pick<Patch, "mesh" | "cells" | "entity" | "place">;

/** Groups the numbers below `count` by a key that may be negative to leave one out. */
function groupBy(count: number, keyOf: (index: number) => number): Map<number, Int32Array> {
  const keys = new Int32Array(count);
  const sizes: number[] = [];
  for (let k = 0; k < count; k++) {
    const key = (keys[k] = keyOf(k));
    if (key >= 0) sizes[key] = (sizes[key] ?? 0) + 1;
  }
  const groups = sizes.map((size) => new Int32Array(size));
  for (let k = count - 1; k >= 0; k--) if (keys[k] >= 0) groups[keys[k]][--sizes[keys[k]]] = k;
  return new Map(groups.flatMap((group, key) => [[key, group]]));
}

/** Sorts in place. */
function sortByShape({ shapes, jacobians, reference }: Mesh, cells: Int32Array): Int32Array {
  const sorted = new Int32Array(Math.min(cells.length, RUN_LENGTH));
  const next = new Int32Array(jacobians.length / reference.dimension ** 2);
  for (let start = 0; start < cells.length; start += RUN_LENGTH) {
    const end = Math.min(start + RUN_LENGTH, cells.length);
    const present: number[] = [];
    for (let k = start; k < end; k++) if (next[shapes[cells[k]]]++ === 0) present.push(shapes[cells[k]]);
    let filled = 0;
    for (const shape of present) [next[shape], filled] = [filled, filled + next[shape]];
    for (let k = start; k < end; k++) sorted[next[shapes[cells[k]]]++] = cells[k];
    for (const shape of present) next[shape] = 0;
    cells.set(sorted.subarray(0, end - start), start);
  }
  return cells;
}

const FACES = { start: Face.initial, end: Face.final };

const cylinderSites = new WeakMap<Mesh, Site[]>();

/** The cells or facets of a place, by region and entity. */
export function sitesOf(mesh: Mesh, where: Residual["place"]): Site[] {
  const width = mesh.reference.entities.length;
  if (where === "cylinder") {
    return memo(cylinderSites, mesh, () => {
      const groups = [...groupBy(mesh.cellCount, (cell) => mesh.regions[cell]).values()];
      return groups.map((cells): Site => ({ mesh, cells: sortByShape(mesh, cells), entity: width - 1, place: where }));
    });
  }
  const { cells, entities, parts } = mesh.boundaryFacets();
  const selected = new Set(typeof where === "string" ? [FACES[where]] : selectBoundaries(mesh.domain, where.boundary));
  const groups = groupBy(cells.length, (k) =>
    selected.has(parts[k]) ? mesh.regions[cells[k]] * width + entities[k] : -1,
  );
  return [...groups].map(([key, facets]) => ({
    mesh,
    cells: sortByShape(
      mesh,
      facets.map((k) => cells[k]),
    ),
    entity: key % width,
    place: typeof where === "string" ? where : "lateral",
  }));
}

/** Each cell's share of the measure of its place; roughly so on the lateral boundary. */
export function sharesOf({ mesh, cells, entity, place }: Site): Float64Array {
  const { domain, endTime, reference, shapes } = mesh;
  const extent = { cylinder: endTime, start: 1, end: 1, lateral: (2 * domain.dimension * endTime) / domain.diameter }[
    place
  ];
  const unit = referenceCell(reference.entities[entity].factors).measure / (extent * domain.measure);
  const geometry = new CellGeometry(mesh);
  return Float64Array.from(cells, (cell, k) => {
    if (k === 0 || shapes[cell] !== shapes[cells[k - 1]]) geometry.setShape(shapes[cell], entity, place === "lateral");
    return unit * geometry.scale;
  });
}

function highestDegrees({ mesh }: Site, rows: readonly Row[]): number[] {
  const elements = rows.flatMap(({ operator }) => operator.targets.map(({ element }) => element));
  return range(mesh.reference.factors.length).map((f) => Math.max(0, ...elements.map(({ degrees }) => degrees[f])));
}

/** The rows with their sources projected onto these polynomials, where they vary. */
function withProjectedSources(site: Site, rows: readonly Row[], modes: ModalSampling, integration: Integration): Row[] {
  let shares: Float64Array | undefined;
  return rows.map((row): Row => {
    const { plain } = sourceParts(row.source);
    if (typeof plain === "number") return row;
    shares ??= sharesOf(site);
    const project = integration.prefersMoments && site.place === "cylinder" ? sharedProjection : projectData;
    return { ...row, projected: project(plain, modes, { ...site, ...integration, shares }) };
  });
}

/** The coefficients and the source of a row that depend on a solution. */
function composedData({ operator, source }: Row): Data[] {
  return [...operator.coefficients, source].filter(isComposed);
}

/**
 * Whether a row with varying coefficients becomes moments rather than values at points. Local weights act on moments. They are
 * also far fewer, at the price that the solve ignores a rest of higher order.
 */
function isModal(row: Row, { prefersMoments }: Integration): boolean {
  return prefersMoments || row.weighting !== undefined || composedData(row).length > 0;
}

/** The least number of Gauss points along each direction of each factor. */
function leastPoints(site: Site, rows: readonly Row[], effort: number): number[] {
  const degrees = highestDegrees(site, rows);
  const leaves = rows.flatMap(composedData).flatMap(leavesOf);
  // Newton's method samples the cells many times, so only far coarser meshes get more points, and fewer of them.
  const [fewCells, extraOnFew] = leaves.length > 0 ? [FEW_CELLS / 8, 3] : [FEW_CELLS, 4];
  const extra = site.mesh.cellCount < effort * fewCells ? extraOnFew : 2;
  const counts = degrees.map((degree) => degree + extra);
  counts[0] = Math.max(counts[0], ...leaves.map((leaf) => cellwiseOf(leaf)?.pointsInTime?.(degrees[0]) ?? 0));
  return counts;
}

function patchOn(
  site: Site,
  rows: readonly Row[],
  cellSize: number,
  integration: Integration,
  quadrature?: PointSampling,
): Patch {
  const modes = modalSampling(site.mesh.reference, site.entity, highestDegrees(site, rows));
  const sampling = quadrature && !isModal(rows[0], integration) ? quadrature : modes;
  return { ...site, cellSize, sampling, modes, quadrature, rows: withProjectedSources(site, rows, modes, integration) };
}

/** Large cells get more points than small ones. */
function pointPatches(site: Site, rows: readonly Row[], cellSize: number, integration: Integration): Patch[] {
  const { effort } = integration;
  const { mesh, cells, entity } = site;
  const { domain, endTime, reference, shapes } = mesh;
  const least = leastPoints(site, rows, effort);
  const across = POINTS_ACROSS[domain.dimension] * effort ** (1 / reference.dimension);
  const sizes = shapeSizes(mesh);
  const length = domain.measure ** (1 / domain.dimension);
  const countsOf = (shape: number): number[] => {
    const [inTime, inSpace] = [sizes[2 * shape] / endTime, sizes[2 * shape + 1] / length];
    const relative = least.length === 2 ? [inTime, inSpace] : [Math.sqrt(inTime * inSpace)];
    // Powers of two keep the number of rules small.
    return least.map((count, f) =>
      Math.max(count, Math.ceil(across * 2 ** Math.round(Math.log2(Math.min(relative[f], 0.5))))),
    );
  };
  const keys = new Map<number, number>();
  const keyOf = (shape: number): number => countsOf(shape).reduce((key, count) => 64 * key + count, 0);
  const groups = groupBy(cells.length, (k) => memo(keys, shapes[cells[k]], () => keyOf(shapes[cells[k]])));
  return [...groups.values()].map((indices) => {
    const quadrature = pointSampling(reference, entity, countsOf(shapes[cells[indices[0]]]));
    return patchOn({ ...site, cells: indices.map((k) => cells[k]) }, rows, cellSize, integration, quadrature);
  });
}

/** The degrees up to which a space can cancel a residual: ℓ and k − 1 for the paper's S_{ℓ,k}. */
export function resolvedDegrees({ fields }: Formulation): Degree {
  const degrees = [...fields.values()].map(({ element }) => element.degrees);
  const [time, space] = [Math.max(...degrees.map((of) => of[0])), Math.min(...degrees.map((of) => of[of.length - 1]))];
  return { time: Math.max(0, time - 1), space: Math.max(0, space - 1) };
}

/** For norms that are only reported, and need a few digits. */
export const ROUGHLY = { effort: 0.05 };

/** Splits residuals on a mesh into patches, and integrates their sources. */
export function createPatches(
  formulation: Formulation,
  mesh: Mesh,
  residuals: readonly Residual[],
  {
    slowDegree = resolvedDegrees(formulation).time,
    effort = 1,
  }: Partial<Pick<Integration, "slowDegree" | "effort">> = {},
): Patch[] {
  const { fields, cellSize } = formulation;
  return [...new Set(residuals.map(({ place }) => place))].flatMap((where) =>
    sitesOf(mesh, where).flatMap((site) => {
      const regions = mesh.domain.regions[mesh.regions[site.cells[0]]];
      const rows = residuals
        .filter(({ place }) => place === where)
        .flatMap(({ expression, source, normalSource, regularizing, localWeights, balance }) =>
          expression.rows.map((terms, row): Row => ({
            operator: new RowOperator(terms, fields, regions),
            ...rowSource(source, normalSource, row, regions),
            regularizing,
            origin: { terms, row, balance },
            weighting: localWeights && { weights: localWeights, regions, degree: cancelledDegrees(terms, fields) },
          })),
        )
        .filter((row) => row.operator.targets.length > 0 || !vanishes(row));
      const varying = rows.filter((row) => row.operator.varies || row.alongNormal.length > 0 || isComposed(row.source));
      const constant = rows.filter((row) => !varying.includes(row));
      const integration = { slowDegree, effort, prefersMoments: formulation.cylinder.aimsAtValues ?? false };
      const varyingGroups = [true, false].map((modal) => varying.filter((row) => isModal(row, integration) === modal));
      return [
        ...(constant.length > 0 ? [patchOn(site, constant, cellSize, integration)] : []),
        ...varyingGroups.flatMap((group) => (group.length > 0 ? pointPatches(site, group, cellSize, integration) : [])),
      ];
    }),
  );
}

const functionals = new WeakMap<object, Patch[]>();

/** The patches of a space's least-squares functional, which assembly and the estimator share. */
export function functionalOf(space: { formulation: Formulation; mesh: Mesh }): Patch[] {
  if (space.formulation.nonlinearIn.length > 0) {
    throw new InputError(
      "a nonlinear equation has no matrix of its own; solve it, or assemble linearized(solution).space",
    );
  }
  return memo(functionals, space, () => createPatches(space.formulation, space.mesh, space.formulation.residuals));
}
