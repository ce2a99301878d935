import type { Coefficient } from "../data/coefficient.js";
import type { Domain } from "../domain/domain.js";
import type { Degree, Elements } from "../cell/element.js";
import type { Expression } from "./expression.js";
import type { ReferenceCell } from "../cell/reference-cell.js";
import type { Prescription, Residual, Source } from "./residual.js";
import type { EquationTraits } from "./traits.js";

/** The rank of a field: {@link scalar}, {@link vector} or {@link matrix}. */
export type Rank = 0 | 1 | 2;

/** A field with one component. */
export const scalar: Rank = 0;
/** A field with d components. */
export const vector: Rank = 1;
/** A field with d × d components, counted by rows. */
export const matrix: Rank = 2;

/** The cylinder on which an equation is posed. */
export interface Cylinder {
  /** The spatial domain Ω. */
  readonly domain: Domain;
  /** The end time T. */
  readonly endTime: number;
  /** The kind of cell that fills it, once that is known. Balance laws can be enforced only on prisms. */
  readonly cell?: ReferenceCell;
  /**
   * True in a run that aims at an accuracy of values. An equation may then choose the form that gives the best ones.
   */
  readonly aimsAtValues?: boolean;
  /** True if the steady state is sought. `endTime` then has no meaning, and no weight should depend on it. */
  readonly steady?: boolean;
  /** True if the solution is to end as it starts. Errors then outlast the end time. */
  readonly periodic?: boolean;
}

/** A quantity that is reported like a field. */
export interface Output {
  readonly expression: Expression;
  /**
   * Whether to subtract the mean over the domain at each time, for a quantity that is fixed only up to it. False by
   * default.
   */
  readonly meanFree?: boolean;
}

/** The part of the boundary for which a flow or a force is asked. */
export interface BoundaryPart {
  /** The names that its facets carry. */
  readonly names: readonly string[];
  /** Whether the value at one time is asked for, rather than the total over an interval. */
  readonly atInstant: boolean;
}

/** What crosses or acts on a boundary, per area and time: expression + offset. */
export interface BoundaryDensity {
  /** It may hold the outward normal, as `normal(flux)` does. */
  readonly expression: Expression;
  /** The part that does not depend on the fields. 0 by default. */
  readonly offset?: Source;
}

/** Known values of fields or outputs, by name. */
export type ExactSolution = Readonly<Record<string, Source>>;

/**
 * A first-order system. The matrix, the load and the estimator all follow from its residuals. It is nonlinear if one of
 * their coefficients or sources depends on the fields.
 */
export interface Equation<Field extends string = string> {
  /** A name for messages and reports. None by default. */
  readonly name?: string;
  /** The unknown fields by name, each with its rank. */
  readonly fields: Readonly<Record<Field, Rank>>;
  /**
   * For each field that lives on one region alone, the name of that region. Elsewhere it has no unknowns, and counts as
   * 0.
   */
  readonly fieldRegions?: Readonly<Partial<Record<Field, string>>>;
  /**
   * Whether the steady state is sought. The elements are then constant in time, so time derivatives vanish, and
   * residuals at the start are left out. The mesh must be steady too; see {@link steadyState}.
   */
  readonly steady?: boolean;
  /** Whether the solution ends as it starts. Residuals at the start are then left out; see {@link periodicState}. */
  readonly periodic?: boolean;
  /**
   * Revolves or joins a domain as the equation's options ask. Make the mesh on the result. A domain that is prepared
   * already comes back as it is.
   */
  prepareDomain?(domain: Domain): Domain;
  /** For each field, the names of the seams across which it may jump. */
  jumps?(cylinder: Cylinder): Readonly<Partial<Record<Field, readonly string[]>>>;
  /** The terms of the least-squares functional, and the boundary conditions that are built into the space. */
  residuals(fields: Readonly<Record<Field, Expression>>, cylinder: Cylinder): readonly (Residual | Prescription)[];
  /** The default elements on a reference cell. */
  elements?(cell: ReferenceCell, degree: Degree, cylinder?: Cylinder): Elements;
  /** The degree of the default elements if the user gives none. 1 by default. */
  readonly degree?: number;
  /**
   * The norm for relative and true errors, as residuals without sources. By default each field's part of each residual.
   */
  norm?(fields: Readonly<Record<Field, Expression>>, cylinder: Cylinder): readonly Residual[];
  /** Further quantities to report. */
  outputs?(fields: Readonly<Record<Field, Expression>>, cylinder: Cylinder): Readonly<Record<string, Output>>;
  /** The value that the key `weights` comes to, for an equation that has this key and offers `conservative` in it. */
  functional?(cylinder: Cylinder): string;
  /** What the quantity `flow` integrates: the scalar that leaves through a part of the boundary. */
  flow?(fields: Readonly<Record<Field, Expression>>, cylinder: Cylinder, part: BoundaryPart): BoundaryDensity;
  /** What the quantity `force` integrates: what the medium exerts on a part of the boundary. */
  force?(fields: Readonly<Record<Field, Expression>>, cylinder: Cylinder, part: BoundaryPart): BoundaryDensity;
  /** The names that have a boundary condition of their own. In a quantity, `default` means all other parts. */
  readonly boundaryNames?: readonly string[];
  /**
   * For a parabolic equation, the κ that relates its scales by t ~ x²/κ. It guides directional refinement, and sets the
   * defaults of `traits`.
   */
  diffusivity?(cylinder: Cylinder): Coefficient;
  /**
   * How the equation behaves, which decides the methods that are used on it. By default this follows from
   * `diffusivity`.
   */
  readonly traits?: EquationTraits;
  /**
   * Whether the strategy `auto` keeps one spatial mesh for all times, as a mixed derivative ∂ₜ∂ₓ needs. False by
   * default.
   */
  readonly prefersProductMeshes?: boolean;
  /** Sentences for the user on why the problem, as it is posed, may not give what was meant. */
  warnings?(cylinder: Cylinder): readonly string[];
  /** Where the iteration for a nonlinear equation starts. By default a field keeps its initial value, or else is 0. */
  firstGuess?(cylinder: Cylinder): Readonly<Record<string, Source>>;
  /** Adds the fields that follow from the given ones, such as a flux from its potential. */
  completeExact?(given: ExactSolution, cylinder: Cylinder): ExactSolution;
}

/**
 * Defines an equation. The callbacks get the fields by name, with their types inferred.
 *
 * @example
 * ```ts
 * import { atStart, div, dt, everywhere, firstOrderSystem, grad, inCylinder, prescribe } from "st-fem/core";
 * import { refineUniformly, scalar, sum, unitInterval, vector } from "st-fem/core";
 * import { parabolicElements } from "st-fem/elements";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * const equation = firstOrderSystem({
 *   fields: { u: scalar, flux: vector },
 *   residuals: ({ u, flux }) => [
 *     inCylinder(sum(dt(u), div(flux)), 1), // ∂ₜu + div flux = 1
 *     inCylinder(sum(flux, grad(u))), // flux + ∇u = 0
 *     atStart(u, 0),
 *     prescribe(everywhere, u, 0),
 *   ],
 *   diffusivity: () => 1,
 * });
 * const mesh = refineUniformly(prismMesh(unitInterval()), 4);
 * const solution = await solve(createSpace({ equation, mesh, elements: parabolicElements(1, 0, 1) }));
 * console.log(solution.scalar("u", [1, 0.5])); // near the steady value 1/8
 * ```
 */
export function firstOrderSystem<Field extends string>(definition: Equation<Field>): Equation {
  return definition;
}

/**
 * The steady state of any equation. Solve it on a mesh that was made with `steady: true`.
 *
 * @example
 * ```ts
 * import { steadyState, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = prismMesh(unitInterval(), { steady: true });
 * const solution = await solve(createSpace({ equation: steadyState(heat({ source: 1 })), mesh, degree: 2 }));
 * console.log(solution.scalar("u", [0.5])); // 1/8
 * ```
 */
export function steadyState(equation: Equation): Equation {
  return changedEquation(equation, { steady: true });
}

/**
 * The solution of any equation that ends as it starts, in place of one with initial values. Solve it on a mesh that was
 * made
 * with `periodic: true`.
 *
 * @example
 * ```ts
 * import { periodicState, refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const equation = periodicState(heat({ source: (t) => Math.sin(2 * Math.PI * t) }));
 * const mesh = refineUniformly(prismMesh(unitInterval(), { periodic: true }), 3);
 * const solution = await solve(createSpace({ equation, mesh, degree: 2 }));
 * console.log(solution.scalar("u", [0, 0.5]), solution.scalar("u", [1, 0.5])); // the same
 * ```
 */
export function periodicState(equation: Equation): Equation {
  return changedEquation(equation, { periodic: true });
}

/** A copy of an equation with some members replaced. It keeps the methods of one that is an instance of a class. */
export function changedEquation(equation: Equation, changes: Partial<Equation>): Equation {
  const inherited = Object.create(Object.getPrototypeOf(equation) as object) as object;
  return Object.assign(inherited, equation, changes);
}
