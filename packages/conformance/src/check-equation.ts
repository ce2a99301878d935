import { type ExactSolution, refineUniformly, type Residual } from "@st/core";
import { checkOptions, coefficientRange, fieldExpression, formatNames, pickOptions } from "@st/core/internal";
import { assemble, createSpace, estimate, solve, type Space, type SpaceOptions, trueErrors } from "@st/fosls";
import { SPACE_OPTIONS } from "@st/fosls/internal";
import { choleskySolver, NotPositiveDefiniteError } from "@st/linalg";
import { checkElement } from "./check-element.js";
import { inner, largest, randomNumbers, rounded } from "./numbers.js";
import { demand, type Rule, rulesFor } from "./rules.js";

/** An equation with smooth data, and a small mesh that begins to resolve them. */
export interface EquationCheckOptions extends SpaceOptions {
  /**
   * The exact solution for these data. None by default, but then nothing shows that the residuals describe the equation
   * that was meant.
   */
  readonly exact?: ExactSolution;
}

/** One uniform refinement halves an error of order 1. This leaves room for a coarse mesh. */
const LEAST_FALL = 0.75;
/** Relative errors below this are round-off, or the effect of a regularizing residual. */
const NEGLIGIBLE_ERROR = 1e-6;
/** The least eigenvalue of a matrix with unit diagonal that round-off does not explain. */
const SINGULAR = 1e-14;

function fieldsOf(residuals: readonly Residual[], picks: (derivative: readonly number[]) => boolean): Set<string> {
  const terms = residuals.flatMap(({ expression }) => expression.rows.flat());
  return new Set(terms.filter((term) => term.coefficient !== 0 && picks(term.derivative)).map(({ field }) => field));
}

function checkDescription({ equation, mesh }: SpaceOptions, rule: Rule): void {
  const cylinder = { domain: mesh.domain, endTime: mesh.endTime };
  const fields = rule("each field is a scalar, a vector or a matrix", () => {
    const entries = Object.entries(equation.fields);
    demand(entries.length > 0, "there are no fields");
    for (const [name, rank] of entries) demand([0, 1, 2].includes(rank), `${name} has the rank ${rank}`);
    return Object.fromEntries(
      entries.map(([name, rank]) => [name, fieldExpression(name, rank, mesh.domain.dimension)]),
    );
  });
  const residuals = rule("`residuals` returns a flat list of residuals and prescriptions", () => {
    const list = equation.residuals(fields, cylinder);
    const other = list.findIndex((entry) => !["residual", "prescription"].includes(entry?.kind));
    demand(other < 0, `entry ${other} comes from none of inCylinder, atStart, atEnd, onBoundary and prescribe`);
    return list.filter((entry) => entry.kind === "residual");
  });
  rule("every field is in a residual", () => {
    const used = fieldsOf(residuals, () => true);
    for (const name of Object.keys(fields)) demand(used.has(name), `${name} is in none`);
  });
  rule("a field with a time derivative has an initial value", () => {
    if (equation.steady || equation.periodic) return;
    // A value at the end, or one that is observed in the cylinder, can stand for an initial value.
    const isObservation = ({ place, expression }: Residual): boolean =>
      place === "cylinder" && expression.rows.flat().every(({ derivative }) => derivative.length === 0);
    const anchors = residuals.filter(
      (residual) => residual.place === "start" || residual.place === "end" || isObservation(residual),
    );
    const anchored = fieldsOf(anchors, () => true);
    for (const name of fieldsOf(residuals, (derivative) => derivative.includes(0))) {
      demand(
        anchored.has(name),
        `${name} has none; add atStart(${name}, …), atEnd(${name}, …) or an observation of it`,
      );
    }
  });
  rule("the norm has no sources", () => {
    const sources = (equation.norm?.(fields, cylinder) ?? []).flatMap(({ source }) => source);
    demand(
      sources.every((source) => source === 0),
      "one of its residuals has one",
    );
  });
  rule("outputs have names of their own", () => {
    const taken = Object.keys(equation.outputs?.(fields, cylinder) ?? {}).filter((name) => Object.hasOwn(fields, name));
    demand(taken.length === 0, `${formatNames(taken)} is a field too`);
  });
  rule("the diffusivity is positive", () => {
    const { least } = coefficientRange(equation.diffusivity?.(cylinder) ?? 1, cylinder);
    demand(least > 0, `it falls to ${rounded(least)}`);
  });
}

/** A singular matrix may factor by the luck of round-off, so this finds its least eigenvalue by inverse iteration. */
async function checkDefinite(space: Space): Promise<void> {
  const finding = "some function other than 0 makes them all vanish; a condition or a regularizing residual is missing";
  const system = assemble(space);
  const { values: entries, rowStarts } = system.matrix;
  const roots = system.load.map((_, row) => Math.sqrt(entries[rowStarts[row + 1] - 1]));
  let mode = roots.map(randomNumbers());
  for (let round = 0; round < 2; round++) {
    const length = Math.sqrt(inner(mode, mode));
    const load = mode.map((value, k) => (roots[k] * value) / length);
    const { values } = await choleskySolver()
      .solve({ ...system, load })
      .catch((error: unknown) => {
        demand(!(error instanceof NotPositiveDefiniteError), finding);
        throw error;
      });
    mode = values.map((value, k) => roots[k] * value);
  }
  demand(Math.sqrt(inner(mode, mode)) * SINGULAR < 1, finding);
}

function demandFall(what: string, [coarse, fine]: readonly number[], size: number, advice: string): void {
  const finding = `${what} goes from ${rounded(coarse)} to ${rounded(fine)} in one uniform refinement; ${advice}`;
  demand(fine <= LEAST_FALL * coarse || fine <= NEGLIGIBLE_ERROR * size, finding);
}

/**
 * Checks that an equation is complete and well-posed on a mesh, that its elements are sound and conforming, and that
 * eta
 * and the true errors fall when the mesh is refined once. Rejects with a {@link ConformanceError} if not.
 *
 * @example
 * ```ts
 * import { checkEquation } from "st-fem/conformance";
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const u = (t: number, x: number) => Math.exp(-(Math.PI ** 2) * t) * Math.sin(Math.PI * x);
 * const mesh = refineUniformly(prismMesh(unitInterval(), { endTime: 0.1 }), 2);
 * await checkEquation({ equation: heat({ initial: u }), mesh, exact: { u } });
 * console.log("the equation passes");
 * ```
 */
export async function checkEquation(options: EquationCheckOptions): Promise<void> {
  checkOptions("checkEquation", options, { ...SPACE_OPTIONS, exact: true });
  const { equation, mesh, exact } = options;
  const rule = rulesFor(equation.name === undefined ? "the equation" : `the equation ${equation.name}`);
  checkDescription(options, rule);
  const space = rule("every field has a conforming element", () => createSpace(pickOptions(options, SPACE_OPTIONS)));
  new Set(Object.values(space.elements)).forEach(checkElement);
  await rule("the residuals determine the solution", () => checkDefinite(space));
  const { solutions, norm } = await rule("eta falls under refinement", async () => {
    const solutions = [await solve(space), await solve(space.on(refineUniformly(mesh)))];
    const estimates = solutions.map(estimate);
    const advice = "the residuals contradict each other, or the data are too rough for this mesh";
    demandFall(
      "it",
      estimates.map(({ eta }) => eta),
      estimates[1].norm,
      advice,
    );
    return { solutions, norm: estimates[1].norm };
  });
  rule("the norm of a solution other than 0 is positive", () => {
    demand(norm > 0 || largest(solutions[1].cellValues) === 0, `it is ${norm}`);
  });
  if (!exact) return;
  rule("the solution converges to the exact one", () => {
    const [coarse, fine] = solutions.map((solution) => trueErrors(solution, exact));
    const advice = "check the signs, the sources and the boundary conditions";
    demandFall("the error", [coarse.relative, fine.relative], 1, advice);
    const size = largest(solutions[1].cellValues) * Math.sqrt(mesh.endTime * mesh.domain.measure);
    for (const name of Object.keys(fine.fields)) {
      demandFall(`the L2 error of ${name}`, [coarse.fields[name], fine.fields[name]], size, advice);
    }
  });
}
