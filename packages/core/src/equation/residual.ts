import { checkArgument, checkCoefficient, isKind, requireKind } from "../input/arguments.js";
import { added, type Coefficient, combine, multiplied, onlyIn } from "../data/coefficient.js";
import { InputError } from "../input/errors.js";
import { asCoefficients, type Expression, NO_FIELD, withCoefficients } from "./expression.js";
import type { LocalWeights } from "./local-weights.js";
import { checkOptions } from "../input/options.js";

/** A boundary's name, or a test on the names that a part of the boundary carries. */
export type BoundarySelector = string | ((names: readonly string[]) => boolean);

/** Selects the whole lateral boundary. */
export const everywhere: BoundarySelector = () => true;

/** A right-hand side: one coefficient for each component. A single one stands for all components. */
export type Source = Coefficient | readonly Coefficient[];

/** One term ‖expression − source‖² of the least-squares functional. Its weight is part of both. */
export interface Residual {
  readonly kind: "residual";
  /** Where the norm is taken: in the cylinder, at t = 0, at t = T, or on a part of the lateral boundary. */
  readonly place: "cylinder" | "start" | "end" | { readonly boundary: BoundarySelector };
  readonly expression: Expression;
  readonly source: readonly Coefficient[];
  /** None, or d coefficients for each row, whose product with the outward normal adds to its source. */
  readonly normalSource: readonly Coefficient[];
  /** A regularizing residual enters the matrix, but not the estimator. */
  readonly regularizing: boolean;
  /** Further weights, by cell and by part of the residual. A balance law that has them is enforced. */
  readonly localWeights?: LocalWeights;
  /** Present if the residual is a {@link balanceLaw}. */
  readonly balance?: Balance;
}

/** What a balance law conserves, as expression = source without any weight. */
export interface Balance {
  /** What is conserved, for messages: "heat", for example. */
  readonly name: string;
  readonly expression: Expression;
  readonly source: readonly Coefficient[];
  /** Whether a run reports how well it holds. */
  readonly reported: boolean;
}

/** The options of a residual. */
export interface ResidualOptions {
  /** The positive factor w in w ‖expression − source‖². 1 by default. */
  readonly weight?: Coefficient;
  /** Leaves the residual out of the estimator, for a term that only picks one of many solutions. False by default. */
  readonly regularizing?: boolean;
  /** The name of a region, if the residual counts only there. By default it counts everywhere. */
  readonly region?: string;
  /** On a boundary: a vector b for each row, one after the other, so that the source is source + b·n. 0 by default. */
  readonly normalSource?: readonly Coefficient[];
  /**
   * Further weights, by cell and by part of the residual. They need prisms, and a divergence or a normal component.
   * None by default.
   */
  readonly localWeights?: LocalWeights;
}

/** The options of a {@link balanceLaw}. */
export interface BalanceOptions {
  /** What is conserved, for messages. "the conserved quantity" by default. */
  readonly name?: string;
  /**
   * The weights that enforce the law on every cell, such as those of {@link diffusiveBalance}. They need prisms. By
   * default the law is not enforced.
   */
  readonly enforce?: LocalWeights;
  /** Without `enforce`, the law is a plain residual with this weight, and holds only in the limit. 1 by default. */
  readonly weight?: Coefficient;
  /** Whether a run reports how well the law holds. True by default. */
  readonly reported?: boolean;
  /** The name of a region, if the law holds only there. Such a law is not reported. By default it holds everywhere. */
  readonly region?: string;
}

/**
 * A boundary condition expression = value that the space satisfies through its degrees of freedom. The expression
 * combines the components of one field, with constant coefficients and the normal.
 */
export interface Prescription {
  readonly kind: "prescription";
  readonly boundary: BoundarySelector;
  readonly expression: Expression;
  readonly value: readonly Coefficient[];
  /** As in {@link Residual.normalSource}. */
  readonly normalSource: readonly Coefficient[];
  readonly oscillationWeight: OscillationWeight | undefined;
}

/**
 * The estimator does not see prescribed data that the mesh cannot resolve. This gives the w for which
 * w ‖expression − value‖² on a facet is of the size of the squared error that such data cause.
 */
export type OscillationWeight = (cell: {
  readonly sizeInTime: number;
  readonly sizeInSpace: number;
  readonly regions: readonly string[];
}) => number;

/** A source as one coefficient for each row of the expression. */
export function sourceRows(source: Source, { rows }: Expression): readonly Coefficient[] {
  if (!Array.isArray(source)) return rows.map(() => source as Coefficient);
  if (source.length !== rows.length)
    throw new InputError(`expected ${rows.length} components, but got ${source.length}`);
  return source;
}

function normalSourceRows({ rows, dimension }: Expression, given: readonly Coefficient[] = []): readonly Coefficient[] {
  if (given.every((entry) => entry === 0)) return [];
  if (given.length === rows.length * dimension) return given;
  throw new InputError(`expected ${rows.length * dimension} factors of the normal, but got ${given.length}`);
}

/** The two sides of e = source, with the terms that hold no field moved to the source. */
function sidesOf(e: Expression, source: Source): { expression: Expression; source: readonly Coefficient[] } {
  const given = sourceRows(source, e);
  if (!e.rows.flat().some(({ field }) => field === NO_FIELD)) return { expression: e, source: given };
  const moved = asCoefficients({ ...e, rows: e.rows.map((terms) => terms.filter(({ field }) => field === NO_FIELD)) });
  return {
    expression: { ...e, rows: e.rows.map((terms) => terms.filter(({ field }) => field !== NO_FIELD)) },
    source: given.map((row, i) => added(row, multiplied(-1, moved[i]))),
  };
}

/** Refuses the arguments of a residual that are of the wrong kind, or in the wrong order. */
function checkSides(owner: string, e: Expression, source: Source): void {
  checkArgument(owner, "an expression of the fields", e);
  const isOptions = source?.constructor === Object && !("inRegion" in (source as object));
  if (isOptions && !isKind(source, "an expression of the fields")) {
    const keys = Object.keys(source).join(", ");
    throw new InputError(
      `${owner} got {${keys}} in place of the source; options come after it, as in (…, 0, {${keys}})`,
    );
  }
  for (const entry of [source].flat()) checkCoefficient(`the source of ${owner}`, entry);
}

function checkSelector(owner: string, boundary: BoundarySelector): void {
  const isSelector = typeof boundary === "string" || typeof boundary === "function";
  requireKind(owner, "a boundary's name or `everywhere` first", boundary, isSelector);
}

const OWNERS = { cylinder: "inCylinder", start: "atStart", end: "atEnd" };

function residual(place: Residual["place"], left: Expression, right: Source, options: ResidualOptions): Residual {
  const owner = typeof place === "string" ? OWNERS[place] : "onBoundary";
  checkSides(owner, left, right);
  checkOptions(owner, options, {
    weight: true,
    regularizing: true,
    region: true,
    normalSource: true,
    localWeights: true,
  });
  checkCoefficient(`the weight of ${owner}`, options.weight ?? 1);
  const { expression: e, source } = sidesOf(left, right);
  const root = combine(Math.sqrt, options.weight ?? 1);
  const weighted = (coefficient: Coefficient): Coefficient => onlyIn(options.region, multiplied(root, coefficient));
  return {
    kind: "residual",
    place,
    expression: withCoefficients(e, weighted),
    source: source.map(weighted),
    normalSource: normalSourceRows(e, options.normalSource).map(weighted),
    regularizing: options.regularizing ?? false,
    ...(options.localWeights && { localWeights: options.localWeights }),
  };
}

/** The residual ‖e − source‖² over the space-time cylinder. */
export function inCylinder(e: Expression, source: Source = 0, options: ResidualOptions = {}): Residual {
  return residual("cylinder", e, source, options);
}

/**
 * The residual of a conservation law e = source, where e holds the divergence of a field. With `enforce`, its moments
 * vanish
 * on every cell, so nothing is made or lost however coarse the mesh is.
 *
 * @example
 * ```ts
 * import { atStart, balanceLaw, diffusiveBalance, div, dt, everywhere, firstOrderSystem, grad } from "st-fem/core";
 * import { inCylinder, normal, prescribe, refineUniformly, scalar, sum, unitInterval, vector } from "st-fem/core";
 * import { parabolicElements } from "st-fem/elements";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * const equation = firstOrderSystem({
 *   fields: { u: scalar, flux: vector },
 *   residuals: ({ u, flux }, cylinder) => [
 *     balanceLaw(sum(dt(u), div(flux)), (t, x) => 2 * x, { name: "salt", enforce: diffusiveBalance({}, cylinder) }),
 *     inCylinder(sum(flux, grad(u))),
 *     atStart(u, 0),
 *     prescribe(everywhere, normal(flux), 0),
 *   ],
 * });
 * const mesh = refineUniformly(prismMesh(unitInterval()), 1);
 * const solution = await solve(createSpace({ equation, mesh, elements: parabolicElements(1, 0, 1) }));
 * console.log(solution.mean("u", 1)); // 1: all that the source has brought
 * ```
 */
export function balanceLaw(e: Expression, source: Source = 0, options: BalanceOptions = {}): Residual {
  checkSides("balanceLaw", e, source);
  checkOptions("balanceLaw", options, { name: true, enforce: true, weight: true, reported: true, region: true });
  const { name = "the conserved quantity", enforce, weight, reported = true, region } = options;
  if (!e.rows.every((terms) => terms.some(({ inDivergence }) => inDivergence))) {
    throw new InputError("a balance law needs the divergence of a field, as in dt(u) + div(flux)");
  }
  const balance = { name, ...sidesOf(e, source), reported: reported && region === undefined };
  return { ...inCylinder(e, source, enforce ? { localWeights: enforce, region } : { weight, region }), balance };
}

/** The residual ‖e − source‖² over the domain at t = 0. */
export function atStart(e: Expression, source: Source = 0, options: ResidualOptions = {}): Residual {
  return residual("start", e, source, options);
}

/** The residual ‖e − source‖² over the domain at t = T, as a field that runs backwards in time needs it. */
export function atEnd(e: Expression, source: Source = 0, options: ResidualOptions = {}): Residual {
  return residual("end", e, source, options);
}

/** The residual ‖e − source‖² over a part of the lateral boundary. */
export function onBoundary(
  boundary: BoundarySelector,
  e: Expression,
  source: Source = 0,
  options: ResidualOptions = {},
): Residual {
  checkSelector("onBoundary", boundary);
  return residual({ boundary }, e, source, options);
}

/**
 * Builds the condition e = value on a part of the lateral boundary into the space. Where conditions meet and disagree,
 * one with the value 0 wins, and else the first.
 *
 * @param options - `oscillationWeight` lets the estimate count the part of the value that the mesh does not resolve; by
 * default it does not. `normalSource` is as in {@link ResidualOptions}.
 */
export function prescribe(
  boundary: BoundarySelector,
  e: Expression,
  value: Source = 0,
  options: { readonly oscillationWeight?: OscillationWeight } & Pick<ResidualOptions, "normalSource"> = {},
): Prescription {
  checkSelector("prescribe", boundary);
  checkSides("prescribe", e, value);
  checkOptions("prescribe", options, { oscillationWeight: true, normalSource: true });
  const { oscillationWeight } = options;
  const normalSource = normalSourceRows(e, options.normalSource);
  const { expression, source } = sidesOf(e, value);
  return {
    kind: "prescription",
    boundary,
    expression,
    value: source,
    normalSource,
    oscillationWeight,
  };
}
