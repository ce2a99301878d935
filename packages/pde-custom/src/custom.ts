import {
  atEnd,
  atStart,
  balanceLaw,
  type Cylinder,
  type Domain,
  type Equation,
  type ExpressionReader,
  inCylinder,
  InputError,
  isPrism,
  joinPeriodicSides,
  onBoundary,
  prescribe,
  type Prescription,
  type Residual,
  type Term,
} from "@st/core";
import { checkOptions, describeArgument, diffusiveOscillation, positive, quoted, suggestion } from "@st/core/toolkit";
import { Scope } from "@st/expression";
import { type Diffusion, diffusionIn, diffusivityOf, enforcing } from "./diffusion.js";
import { elementFor, needsOf } from "./elements.js";
import type { CustomOptions } from "./options.js";
import { readStatements, type Statement } from "./statements.js";
import { ranksOf, vocabularyOf } from "./vocabulary.js";
import { missingConditions } from "./warnings.js";

const RESIDUAL_AT = { cylinder: inCylinder, start: atStart, end: atEnd };

function checkArguments(options: CustomOptions, domain: Domain): void {
  checkOptions("custom", options, {
    fields: true,
    residuals: true,
    coefficients: true,
    boundary: true,
    diffusivity: true,
  });
  if (typeof options?.fields !== "object" || !Array.isArray(options.residuals)) {
    throw new InputError("custom needs the fields by name, and a list of residuals");
  }
  if (!domain?.regions)
    throw new InputError(`custom needs a domain after its options, but got ${describeArgument(domain)}`);
}

function fieldRegionsOf({ fields }: CustomOptions, domain: Domain): Record<string, string> | undefined {
  const known = [...new Set(domain.regions.flat())];
  const entries = Object.entries(fields).flatMap(([name, field]) => {
    if (typeof field === "string" || field.where === undefined) return [];
    if (known.includes(field.where)) return [[name, field.where]];
    const message = `the domain has no region ${quoted(field.where)}; ${suggestion(field.where, known, "regions")}`;
    throw new InputError(message, `fields.${name}.where`);
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function checkAllUsed(names: readonly string[], statements: readonly Statement[]): void {
  const inside = statements.filter(({ place }) => place.kind === "cylinder");
  const unused = names.find((name) => !inside.some(({ uses }) => uses.some(({ field }) => field === name)));
  if (unused === undefined) return;
  const message = `no equation inside the domain holds the field ${unused}, so nothing determines it; add one, or remove the field`;
  throw new InputError(message, `fields.${unused}`);
}

/**
 * The residual or prescription of a statement. With a diffusion, it is the balance of that diffusion and is enforced.
 */
function conditionOf(
  statement: Statement,
  diffusion: Diffusion | undefined,
  cylinder: Cylinder,
): Residual | Prescription {
  const { place, expression, source, weight, regularizing } = statement;
  if (place.kind === "boundary") {
    if (!statement.exactly) return onBoundary(place.selector, expression, source, { weight, regularizing });
    const isFlux = expression.rows.flat().every(({ normals }) => normals.length === 1);
    const oscillationWeight = diffusiveOscillation(1, 1, cylinder)[isFlux ? "neumann" : "dirichlet"];
    return prescribe(place.selector, expression, source, { oscillationWeight });
  }
  const { region } = place;
  if (!statement.conserved) return RESIDUAL_AT[place.kind](expression, source, { weight, regularizing, region });
  return balanceLaw(expression, source, { weight, region, enforce: diffusion && enforcing(diffusion, cylinder) });
}

/** What leaves through a boundary by the first scalar balance law: its divergences become normal components. */
function flowOf(statements: readonly Statement[]): Equation["flow"] {
  const law = statements.find(
    ({ conserved, expression, place }) =>
      conserved && expression.rank === 0 && place.kind === "cylinder" && place.region === undefined,
  );
  if (!law) return undefined;
  const acrossBoundary = (term: Term): Term => ({
    ...term,
    derivative: term.derivative.filter((axis) => axis === 0),
    normals: term.derivative.filter((axis) => axis > 0).map((axis) => axis - 1),
    inDivergence: false,
  });
  const terms = law.expression.rows[0].filter(({ inDivergence }) => inDivergence).map(acrossBoundary);
  return () => ({ expression: { ...law.expression, rows: [terms] } });
}

/**
 * A first-order system from text, for one domain. `expressions` supplies parameters and functions, as a `Scope` of
 * `@st/expression` does.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { custom } from "st-fem/pde-custom";
 *
 * const domain = unitInterval();
 * const equation = custom(
 *   {
 *     fields: { u: "scalar", flux: "vector" },
 *     residuals: [
 *       "dt(u) + div(flux) = u - u^3",
 *       "flux + grad(u) = 0",
 *       { equation: "u = sin(pi*x)", where: "start" },
 *       { equation: "u = 0", where: "boundary", exactly: true },
 *     ],
 *   },
 *   domain,
 * );
 * const mesh = refineUniformly(prismMesh(domain, { endTime: 0.1 }), 3);
 * const solution = await solve(createSpace({ equation, mesh, degree: 2 }));
 * console.log(solution.scalar("u", [0.1, 0.5]));
 * ```
 */
export function custom(options: CustomOptions, domain: Domain, expressions: ExpressionReader = new Scope()): Equation {
  checkArguments(options, domain);
  const { dimension } = domain;
  const fields = ranksOf(options);
  const meanings = vocabularyOf(options, dimension, expressions);
  const statements = readStatements(options, domain, {
    meanings,
    names: [...meanings.keys()],
    reader: expressions,
    dimension,
  });
  checkAllUsed(Object.keys(fields), statements);
  const needs = Object.entries(fields).map(([name, rank]) => [name, needsOf(name, rank, statements)] as const);
  const diffusivity =
    options.diffusivity === undefined
      ? diffusivityOf(statements, domain)
      : positive(options.diffusivity, "diffusivity", dimension);
  const enforced = statements.map((statement) =>
    statement.conserved && statement.weight === undefined ? diffusionIn(statement, statements, domain) : undefined,
  );
  const isMixed = (derivative: readonly number[]): boolean => derivative.length > 1;
  return {
    name: "custom",
    fields,
    fieldRegions: fieldRegionsOf(options, domain),
    residuals(_, cylinder) {
      const canEnforce = cylinder.cell === undefined || isPrism(cylinder.cell);
      return statements.map((statement, k) => conditionOf(statement, canEnforce ? enforced[k] : undefined, cylinder));
    },
    elements: (cell, degree) => Object.fromEntries(needs.map(([name, own]) => [name, elementFor(own, cell, degree)])),
    prepareDomain: (given) => joinPeriodicSides(given, options.boundary),
    diffusivity: diffusivity === undefined ? undefined : () => diffusivity,
    prefersProductMeshes: statements.some(({ uses }) => uses.some(({ derivative }) => isMixed(derivative))),
    flow: flowOf(statements),
    warnings: (cylinder) => missingConditions(statements, cylinder),
  };
}
