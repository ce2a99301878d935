import { checkArgument, checkCoefficient, isKind } from "../input/arguments.js";
import { added, type Coefficient, combine, multiplied } from "../data/coefficient.js";
import { range } from "../util/combinatorics.js";
import { fieldLeaf, type FieldValue, normalLeaf } from "../data/composition.js";
import { InputError } from "../input/errors.js";

/** The `field` of a term that is its coefficient alone. A residual moves such terms to its source. */
export const NO_FIELD = "";

/** coefficient × (components of the outward normal) × a derivative of one component of a field. */
export interface Term extends FieldValue {
  /** The factor in front of the field. */
  readonly coefficient: Coefficient;
  /** The components of the spatial unit normal to multiply by: 0 is x. Only on a boundary. */
  readonly normals: readonly number[];
}

/** A scalar, spatial vector or spatial matrix in the fields. It is linear unless a coefficient depends on them. */
export interface Expression {
  /** The dimension d of space. */
  readonly dimension: number;
  /** 0 for a scalar, 1 for a vector, 2 for a matrix. */
  readonly rank: number;
  /** The components, each a sum of terms. There are d^rank of them, and matrices count by rows. */
  readonly rows: readonly (readonly Term[])[];
}

function requireExpression(name: string, e: Expression): void {
  if (typeof e === "number" || typeof e === "function") {
    throw new InputError(
      `${name} takes only expressions of the fields; known data are the source, as in inCylinder(e, f)`,
    );
  }
  checkArgument(name, "an expression of the fields", e);
}

function build(like: Expression, rank: number, row: (index: number) => readonly Term[]): Expression {
  return { dimension: like.dimension, rank, rows: range(like.dimension ** rank).map(row) };
}

/** Sums over the last index of `e`, changing the terms with that index on the way. */
function contract(name: string, e: Expression, change: (term: Term, index: number) => Term): Expression {
  requireExpression(name, e);
  if (e.rank === 0) throw new InputError(`${name} needs a vector or a matrix, but got a scalar`);
  const d = e.dimension;
  return build(e, e.rank - 1, (row) => range(d).flatMap((j) => e.rows[row * d + j].map((term) => change(term, j))));
}

/** Gives `e` a further index, changing the terms with that index on the way. */
function extend(e: Expression, change: (term: Term, index: number) => Term): Expression {
  const d = e.dimension;
  return build(e, e.rank + 1, (row) => e.rows[Math.floor(row / d)].map((term) => change(term, row % d)));
}

function scaled(term: Term, factor: Coefficient): Term {
  return { ...term, coefficient: multiplied(factor, term.coefficient) };
}

function differentiatedTerm(term: Term, axis: number): Term {
  if (term.field === NO_FIELD) {
    if (typeof term.coefficient === "number") return { ...term, coefficient: 0 };
    throw new InputError(
      "cannot differentiate a function; use the chain rule, or make the function a field of its own",
    );
  }
  if (typeof term.coefficient !== "number" || term.normals.length > 0) {
    throw new InputError(
      `cannot differentiate ${term.field} times a varying coefficient; differentiate the field first`,
    );
  }
  return { ...term, derivative: [...term.derivative, axis].sort() };
}

function withNormal(term: Term, index: number): Term {
  return { ...term, normals: [...term.normals, index] };
}

function requireRank(name: string, e: Expression, rank: number): void {
  requireExpression(name, e);
  const kinds = ["a scalar", "a vector", "a matrix"];
  if (e.rank !== rank) throw new InputError(`${name} needs ${kinds[rank]}, but got ${kinds[e.rank] ?? "a tensor"}`);
}

/** Whether the expression comes before its coefficient. Types forbid that, but the meaning is plain. */
function isSwapped(coefficient: unknown, e: unknown): boolean {
  return isKind(coefficient, "an expression of the fields") && !isKind(e, "an expression of the fields");
}

/** The field with this name and rank, as an expression. */
export function fieldExpression(field: string, rank: number, dimension: number): Expression {
  const term = { coefficient: 1, field, derivative: [], normals: [], inDivergence: false };
  return { dimension, rank, rows: range(dimension ** rank).map((component) => [{ ...term, component }]) };
}

function asCoefficient(terms: readonly Term[]): Coefficient {
  const valueOf = (term: Term): Coefficient => {
    const factors = [term.field === NO_FIELD ? 1 : fieldLeaf(term), ...term.normals.map(normalLeaf)];
    return factors.reduce<Coefficient>(multiplied, term.coefficient);
  };
  return terms.map(valueOf).reduce(added, 0);
}

/** The components of an expression as coefficients, which depend on its fields. Matrices count by rows. */
export function asCoefficients(e: Expression): Coefficient[] {
  return e.rows.map(asCoefficient);
}

/** dimension^rank coefficients as an expression, so that they can stand in a sum. They may depend on the fields. */
export function asExpression(components: readonly Coefficient[], rank: number, dimension: number): Expression {
  if (components.length !== dimension ** rank) {
    throw new InputError(`expected ${dimension ** rank} components, but got ${components.length}`);
  }
  const term = { field: NO_FIELD, component: 0, derivative: [], normals: [], inDivergence: false };
  return {
    dimension,
    rank,
    rows: components.map((coefficient) => (coefficient === 0 ? [] : [{ ...term, coefficient }])),
  };
}

/**
 * The scalar f(a, b, …), where f gets the components of these expressions one after the other. The engine linearises
 * it.
 *
 * @example
 * ```ts
 * import { apply, atStart, dt, firstOrderSystem, inCylinder, refineUniformly, scalar, sum, unitInterval } from "st-fem/core";
 * import { continuousElement } from "st-fem/elements";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * const decay = firstOrderSystem({
 *   fields: { u: scalar },
 *   residuals: ({ u }) => [inCylinder(sum(dt(u), apply((value) => value ** 2, u))), atStart(u, 1)],
 *   elements: (cell, degree) => ({ u: continuousElement(cell, degree) }),
 * });
 * const mesh = refineUniformly(prismMesh(unitInterval()), 2);
 * const solution = await solve(createSpace({ equation: decay, mesh, degree: 2 }));
 * console.log(solution.scalar("u", [1, 0.5])); // ∂ₜu = −u² gives 1 / (1 + t)
 * ```
 */
export function apply(f: (...values: number[]) => number, first: Expression, ...others: Expression[]): Expression {
  return asExpression([combine(f, ...[first, ...others].flatMap(asCoefficients))], 0, first.dimension);
}

/** An expression with each coefficient changed. */
export function withCoefficients(e: Expression, change: (coefficient: Coefficient) => Coefficient): Expression {
  return build(e, e.rank, (row) => e.rows[row].map((term) => ({ ...term, coefficient: change(term.coefficient) })));
}

function isExpression(value: unknown): value is Expression {
  return typeof value === "object" && value !== null && "rows" in value;
}

/** The time derivative ∂ₜe. */
export function dt(e: Expression): Expression {
  requireExpression("dt", e);
  return build(e, e.rank, (row) => e.rows[row].map((term) => differentiatedTerm(term, 0)));
}

/** The spatial gradient. Row i of a vector's gradient is the gradient of its component i. */
export function grad(e: Expression): Expression {
  requireExpression("grad", e);
  return extend(e, (term, j) => differentiatedTerm(term, j + 1));
}

/**
 * Whether entry j of each row holds component j of the same vector fields, with the same coefficients for all j. Only
 * then is its divergence or curl one of those fields, which needs less than full continuity.
 */
function isWholeVectorField(e: Expression): boolean {
  const d = e.dimension;
  return e.rows.every((terms, row) => {
    const first = e.rows[row - (row % d)];
    const matches = (term: Term, k: number): boolean =>
      term.field === first[k].field &&
      term.coefficient === first[k].coefficient &&
      term.component === first[k].component + (row % d) &&
      first[k].component % d === 0;
    return terms.length === first.length && terms.every(matches);
  });
}

/** The spatial divergence; of a matrix, row by row. */
export function div(e: Expression): Expression {
  requireExpression("div", e);
  const inDivergence = isWholeVectorField(e);
  return contract("div", e, (term, j) => ({ ...differentiatedTerm(term, j + 1), inDivergence }));
}

/** The curl. In two dimensions, that of a vector is the scalar ∂ₓv_y − ∂ᵧv_x, and that of a scalar B is (∂ᵧB, −∂ₓB). */
export function curl(e: Expression): Expression {
  requireExpression("curl", e);
  const d = e.dimension;
  if (d < 2) throw new InputError("curl needs two or three dimensions of space");
  if (d === 2 && e.rank === 0) {
    const [alongX, alongY] = grad(e).rows;
    return build(e, 1, (row) => (row === 0 ? alongY : alongX.map((term) => scaled(term, -1))));
  }
  requireRank("curl", e, 1);
  const inCurl = isWholeVectorField(e);
  const slope = (component: number, axis: number): Term[] =>
    e.rows[component].map((term) => ({ ...differentiatedTerm(term, axis + 1), inCurl }));
  const rotation = (i: number, j: number): Term[] => [...slope(j, i), ...slope(i, j).map((term) => scaled(term, -1))];
  if (d === 2) return build(e, 0, () => rotation(0, 1));
  return build(e, 1, (row) => rotation((row + 1) % 3, (row + 2) % 3));
}

/** The sum of expressions of one rank. */
export function sum(first: Expression, ...others: readonly Expression[]): Expression {
  for (const e of [first, ...others]) requireExpression("sum", e);
  for (const other of others) requireRank("this sum", other, first.rank);
  return build(first, first.rank, (row) => [first, ...others].flatMap((e) => e.rows[row]));
}

/** The difference a − b. */
export function minus(a: Expression, b: Expression): Expression {
  requireExpression("minus", b);
  return sum(a, times(-1, b));
}

/** The identity matrix in d dimensions. `times(p, identity(d))` is the matrix p I. */
export function identity(dimension: number): Expression {
  const entries = range(dimension ** 2).map((k) => (k % (dimension + 1) === 0 ? 1 : 0));
  return asExpression(entries, 2, dimension);
}

/**
 * In a product, one factor stays a sum of terms, and the other becomes their coefficient. The one with the higher
 * priority stays: first one with derivatives, then one with fields.
 */
function priorityAsTerms(terms: readonly Term[]): number {
  if (terms.some(({ derivative }) => derivative.length > 0)) return 2;
  return terms.some(({ field }) => field !== NO_FIELD) ? 1 : 0;
}

/** The product of two sums of terms. It is linear if only one of them holds fields. */
function termProduct(a: readonly Term[], b: readonly Term[]): Term[] {
  const [factor, kept] = priorityAsTerms(a) > priorityAsTerms(b) ? [b, a] : [a, b];
  const coefficient = asCoefficient(factor);
  return coefficient === 0 ? [] : kept.map((term) => scaled(term, coefficient));
}

/** Each entry of a times each entry of b. The ranks add up. */
function tensorProduct(a: Expression, b: Expression): Expression {
  const width = b.rows.length;
  return build(a, a.rank + b.rank, (row) => termProduct(a.rows[Math.floor(row / width)], b.rows[row % width]));
}

/** The matrix with the entries aᵢ bⱼ. Each vector is an expression or a list of coefficients. */
export function outer(a: Expression | readonly Coefficient[], b: Expression | readonly Coefficient[]): Expression {
  const asVector = (given: typeof a): Expression => {
    const e = Array.isArray(given) ? asExpression(given, 1, given.length) : (given as Expression);
    requireRank("outer", e, 1);
    return e;
  };
  const left = asVector(a);
  const right = asVector(b);
  if (left.dimension === right.dimension) return tensorProduct(left, right);
  throw new InputError(`outer needs vectors of one length, but got ${left.dimension} and ${right.dimension}`);
}

/** The product of two expressions, of which one is a scalar; or of a matrix and a vector. */
function productOf(a: Expression, b: Expression): Expression {
  if (a.rank === 0 || b.rank === 0) return tensorProduct(a, b);
  if (a.rank === 2 && b.rank === 1) return dot(b, a);
  throw new InputError("times needs a scalar, or a matrix and a vector; for two vectors use dot");
}

/**
 * A scalar times an expression, or a matrix times a vector. The factor is a coefficient, a matrix of coefficients by
 * rows, or another expression, as in `times(u, grad(u))`.
 */
export function times(
  factor: Coefficient | readonly (readonly Coefficient[])[] | Expression,
  e: Expression,
): Expression {
  // A matrix does not commute with a vector, so only a scalar may come second.
  if (isSwapped(factor, e) && !Array.isArray(e)) return times(e as never, factor as never);
  requireExpression("times", e);
  if (isExpression(factor)) return productOf(factor, e);
  if (!Array.isArray(factor)) {
    checkCoefficient("times", factor);
    return build(e, e.rank, (row) => e.rows[row].map((term) => scaled(term, factor as Coefficient)));
  }
  requireRank("a matrix coefficient", e, 1);
  if (factor.length !== e.dimension) throw new InputError(`expected ${e.dimension} rows, but got ${factor.length}`);
  return build(e, 1, (row) => dot(factor[row], e).rows[0]);
}

/**
 * The contraction e·b with a vector b, which is given by coefficients or as an expression. So `dot(u, grad(u))` is
 * (u·∇)u.
 */
export function dot(b: readonly Coefficient[] | Expression, e: Expression): Expression {
  if (isSwapped(b, e)) return dot(e as never, b as never);
  requireExpression("dot", e);
  if (isExpression(b)) {
    requireRank("the first factor of dot", b, 1);
    if (e.rank === 0) throw new InputError("dot needs a vector or a matrix, but got a scalar");
    const d = e.dimension;
    return build(e, e.rank - 1, (row) => range(d).flatMap((j) => termProduct(b.rows[j], e.rows[row * d + j])));
  }
  for (const entry of [b].flat()) checkCoefficient("dot", entry);
  if (b.length !== e.dimension) throw new InputError(`expected ${e.dimension} components, but got ${b.length}`);
  return contract("dot", e, (term, j) => scaled(term, b[j]));
}

/** The transpose of a matrix. */
export function transpose(e: Expression): Expression {
  requireRank("transpose", e, 2);
  return build(e, 2, (row) => e.rows[(row % e.dimension) * e.dimension + Math.floor(row / e.dimension)]);
}

/** The trace of a matrix. */
export function trace(e: Expression): Expression {
  requireRank("trace", e, 2);
  return build(e, 0, () => range(e.dimension).flatMap((i) => e.rows[i * (e.dimension + 1)]));
}

/** The trace-free part of a matrix, e − tr(e) I / d. */
export function deviator(e: Expression): Expression {
  requireRank("deviator", e, 2);
  const [mean] = times(-1 / e.dimension, trace(e)).rows;
  return build(e, 2, (row) => (row % (e.dimension + 1) === 0 ? [...e.rows[row], ...mean] : e.rows[row]));
}

/** e·n with the outward unit normal n; of a matrix, row by row. Only on a boundary. */
export function normal(e: Expression): Expression {
  return contract("normal", e, withNormal);
}

/** The part of a vector along the boundary, e − (e·n) n. */
export function tangential(e: Expression): Expression {
  requireRank("tangential", e, 1);
  return minus(e, extend(normal(e), withNormal));
}
