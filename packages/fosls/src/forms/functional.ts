import { type Data, type Degree, InputError, isPrism, type Mesh, type Residual, shapeSizes } from "@st/core";
import { isComposed, leavesOf, range } from "@st/core/internal";
import { memo } from "../memo.js";
import { rowSource, vanishes } from "../sample-data.js";
import type { Formulation } from "../space/formulation.js";
import { cellwiseOf } from "./cell-sampler.js";
import { projectData, type ProjectionDomain } from "./project-data.js";
import { RowOperator } from "./row-operator.js";
import { type ModalSampling, modalSampling, type PointSampling, pointSampling } from "./sampling.js";
import { sharedProjection } from "./shared-projections.js";
import { groupBy, sharesOf, type Site, sitesOf } from "./sites.js";
import { sourceParts } from "./source-parts.js";
import { cancelledDegrees } from "./weighting.js";
import type { Row, Workset } from "./workset.js";

/** By d: the least number of points along the cylinder's edges at which varying coefficients are sampled. */
const POINTS_ACROSS = [0, 96, 28, 12];
/** Meshes with fewer cells than this get two more points a direction for varying coefficients. */
const FEW_CELLS = 1100;

interface Integration extends Pick<ProjectionDomain, "slowDegree" | "effort"> {
  /** Whether all rows may be moments. */
  readonly prefersMoments: boolean;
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
 * Whether a row with varying coefficients becomes moments rather than values at points. Local weights act on moments.
 * They are also far fewer, at the price that the solve ignores a rest of higher order.
 */
function isModal(row: Row, { prefersMoments }: Integration): boolean {
  return prefersMoments || row.weighting !== undefined || composedData(row).length > 0;
}

/** The least number of Gauss points along each direction of each factor. */
function leastPoints(site: Site, rows: readonly Row[], effort: number): number[] {
  const degrees = highestDegrees(site, rows);
  const leaves = rows.flatMap(composedData).flatMap(leavesOf);
  // Newton's method samples the cells many times, so only far coarser meshes get more points, and fewer of them.
  const isNonlinear = leaves.length > 0;
  const fewCells = isNonlinear ? FEW_CELLS / 8 : FEW_CELLS;
  const extraIfFew = isNonlinear ? 3 : 4;
  const extra = site.mesh.cellCount < effort * fewCells ? extraIfFew : 2;
  const counts = degrees.map((degree) => degree + extra);
  // Raviart-Thomas and Nédélec elements have only a few functions of their highest degree, which Newton's method need not
  // pay for with a further point.
  const plain = rows.flatMap(({ operator }) => operator.targets).filter(({ element }) => element.map === "identity");
  const last = degrees.length - 1;
  const isMappedHighest = plain.length > 0 && plain.every(({ element }) => element.degrees[last] < degrees[last]);
  if (isNonlinear && isMappedHighest) counts[last]--;
  counts[0] = Math.max(counts[0], ...leaves.map((leaf) => cellwiseOf(leaf)?.pointsInTime?.(degrees[0]) ?? 0));
  return counts;
}

function worksetOn(
  site: Site,
  rows: readonly Row[],
  cellSize: number,
  integration: Integration,
  quadrature?: PointSampling,
): Workset {
  const modes = modalSampling(site.mesh.reference, site.entity, highestDegrees(site, rows));
  const sampling = quadrature && !isModal(rows[0], integration) ? quadrature : modes;
  return { ...site, cellSize, sampling, modes, quadrature, rows: withProjectedSources(site, rows, modes, integration) };
}

/**
 * Groups the cells by the Gauss rule that they need for varying coefficients: large cells get more points than small
 * ones.
 */
function pointWorksets(site: Site, rows: readonly Row[], cellSize: number, integration: Integration): Workset[] {
  const { effort } = integration;
  const { mesh, cells, entity } = site;
  const { domain, endTime, reference, shapes } = mesh;
  const least = leastPoints(site, rows, effort);
  const across = POINTS_ACROSS[domain.dimension] * effort ** (1 / reference.dimension);
  const sizes = shapeSizes(mesh);
  const length = domain.measure ** (1 / domain.dimension);
  const countsOf = (shape: number): number[] => {
    const inTime = sizes[2 * shape] / endTime;
    const inSpace = sizes[2 * shape + 1] / length;
    const relative = isPrism(reference) ? [inTime, inSpace] : [Math.sqrt(inTime * inSpace)];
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
    return worksetOn({ ...site, cells: indices.map((k) => cells[k]) }, rows, cellSize, integration, quadrature);
  });
}

/** The degrees up to which a space can cancel a residual: ℓ and k − 1 for the paper's S_{ℓ,k}. */
export function resolvedDegrees({ fields }: Formulation): Degree {
  const degrees = [...fields.values()].map(({ element }) => element.degrees);
  const time = Math.max(...degrees.map((byFactor) => byFactor[0]));
  const space = Math.min(...degrees.map((byFactor) => byFactor[byFactor.length - 1]));
  return { time: Math.max(0, time - 1), space: Math.max(0, space - 1) };
}

/**
 * Integrates data with a twentieth of the usual points. It is for norms that are only reported, and need a few digits.
 */
export const LOW_ACCURACY = { effort: 0.05 };

/** Splits residuals on a mesh into worksets, and integrates their sources. */
export function createWorksets(
  formulation: Formulation,
  mesh: Mesh,
  residuals: readonly Residual[],
  {
    slowDegree = resolvedDegrees(formulation).time,
    effort = 1,
  }: Partial<Pick<Integration, "slowDegree" | "effort">> = {},
): Workset[] {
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
      const asMoments = varying.filter((row) => isModal(row, integration));
      const atPoints = varying.filter((row) => !isModal(row, integration));
      return [
        ...(constant.length > 0 ? [worksetOn(site, constant, cellSize, integration)] : []),
        ...[asMoments, atPoints].flatMap((group) =>
          group.length > 0 ? pointWorksets(site, group, cellSize, integration) : [],
        ),
      ];
    }),
  );
}

const functionals = new WeakMap<object, Workset[]>();

/** The worksets of a space's least-squares functional, which assembly and the estimator share. */
export function functionalOf(space: { formulation: Formulation; mesh: Mesh }): Workset[] {
  if (space.formulation.nonlinearIn.length > 0) {
    throw new InputError(
      "a nonlinear equation has no matrix of its own; solve it, or assemble linearized(solution).space",
    );
  }
  return memo(functionals, space, () => createWorksets(space.formulation, space.mesh, space.formulation.residuals));
}
