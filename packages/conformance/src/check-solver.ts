import {
  atStart,
  type Coefficient,
  div,
  dt,
  type Equation,
  everywhere,
  firstOrderSystem,
  grad,
  inCylinder,
  multiplied,
  prescribe,
  refineTowards,
  refineUniformly,
  scalar,
  sum,
  unitBox,
  vector,
} from "@st/core";
import { checkOptions } from "@st/core/internal";
import { parabolicElements } from "@st/elements";
import { assemble, createSpace, type DiscreteSystem, type Solver, type Space } from "@st/fosls";
import { choleskySolver, multiply, type SymmetricMatrix } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { distance, inner, largest, randomNumbers, rounded } from "./numbers.js";
import { demand, type Rule, rulesFor } from "./rules.js";

/** What {@link checkSolver} tries a solver on. */
export interface SolverCheckOptions {
  /**
   * The spaces whose systems are solved. By default those of the heat equation on small meshes with hanging facets, in
   * 1+1 and 2+1 dimensions.
   */
  readonly spaces?: readonly Space[];
  /** The relative error that is allowed in the energy norm; 1e-6 by default. */
  readonly tolerance?: number;
}

function defaultSpaces(): Space[] {
  const equation = firstOrderSystem({
    fields: { u: scalar, flux: vector },
    residuals: ({ u, flux }) => [
      inCylinder(sum(dt(u), div(flux)), 1),
      inCylinder(sum(flux, grad(u))),
      atStart(u, 1),
      prescribe(everywhere, u),
    ],
    diffusivity: () => 1,
  });
  return [1, 2].map((d) => {
    const mesh = refineTowards(refineUniformly(prismMesh(unitBox(d)), 3 - d), [0.1, 0.2, 0.3].slice(0, d + 1), 2);
    return createSpace({ equation, mesh, elements: parabolicElements(d, 0, 1) });
  });
}

/**
 * The system with all data multiplied by a factor. A solver may read them from the space, so the load alone would not
 * do.
 */
function scaledSystem({ equation, mesh, elements }: Space, factor: number): DiscreteSystem {
  const scaled = (data: readonly Coefficient[]): Coefficient[] => data.map((entry) => multiplied(factor, entry));
  const residuals: Equation["residuals"] = (fields, cylinder) =>
    equation.residuals(fields, cylinder).map((entry) => ({
      ...entry,
      ...(entry.kind === "residual" ? { source: scaled(entry.source) } : { value: scaled(entry.value) }),
      normalSource: scaled(entry.normalSource),
    }));
  return assemble(createSpace({ equation: { ...equation, residuals }, mesh, elements }));
}

function energy(matrix: SymmetricMatrix, x: Float64Array): number {
  const image = new Float64Array(x.length);
  multiply(matrix, x, image);
  return Math.sqrt(Math.abs(inner(x, image)));
}

async function checkOnSpace(solver: Solver, space: Space, tolerance: number, rule: Rule): Promise<void> {
  const system = assemble(space);
  const { matrix, load } = assemble(space);
  const { values: exact } = await choleskySolver().solve({ matrix, load, boxes: system.boxes });
  const demandAccuracy = (values: Float64Array, scale = 1): void => {
    const error =
      energy(
        matrix,
        exact.map((value, k) => values[k] / scale - value),
      ) / energy(matrix, exact);
    demand(error <= tolerance, `the relative error in the energy norm is ${rounded(error)}, above ${tolerance}`);
  };
  const valuesWith = async (changes: Partial<DiscreteSystem>): Promise<Float64Array> =>
    (await solver.solve({ ...system, ...changes })).values;
  const rejects = (changes: Partial<DiscreteSystem>, signal?: AbortSignal): Promise<boolean> =>
    (async () => solver.solve({ ...system, ...changes }, signal))().then(
      () => false,
      () => true,
    );

  const first = await rule("it resolves to {values, solver, iterations}", async () => {
    const { values, solver: name, iterations } = await solver.solve(system);
    demand(
      values instanceof Float64Array && values.length === space.dofs,
      `\`values\` is no Float64Array(${space.dofs})`,
    );
    demand(typeof name === "string" && name !== "", "`solver` is not a name");
    demand(Number.isInteger(iterations) && iterations >= 0, `\`iterations\` is ${iterations}; a direct solver gives 0`);
    return values;
  });
  rule("it leaves the system as it is", () => {
    demand(distance(system.load, load) === 0, "the load changed");
    for (const key of ["rowStarts", "columns", "values"] as const) {
      demand(distance(system.matrix[key], matrix[key]) === 0, `matrix.${key} changed`);
    }
  });
  rule("it solves the system, of whose symmetric matrix only the lower triangle is stored", () =>
    demandAccuracy(first),
  );
  await rule("its tolerances are relative, so that units do not matter", async () => {
    for (const scale of [2 ** -64, 2 ** 64]) demandAccuracy(await valuesWith(scaledSystem(space, scale)), scale);
  });
  await rule("a zero load has the solution 0", async () => {
    const size = largest(await valuesWith(scaledSystem(space, 0)));
    demand(size === 0, `it has an entry of size ${rounded(size)}`);
  });
  await rule("a guess is only a hint", async () => {
    const random = randomNumbers();
    for (const guess of [undefined, exact.slice(), exact.map((value) => 2 * random() * value)]) {
      demandAccuracy(await valuesWith({ guess: () => guess }));
    }
  });
  await rule("it rejects rather than return what is no solution", async () => {
    const singular = { ...matrix, values: matrix.values.map(() => 0) };
    demand(await rejects({ matrix: singular }), "it returned values for the zero matrix");
  });
  await rule("it stops for an aborted signal", async () => {
    demand(await rejects({}, AbortSignal.abort()), "it returned values; call signal?.throwIfAborted()");
  });
}

/**
 * Checks that a solver solves, in any units and from any guess, leaves the system alone, and rejects where it must.
 * Rejects with a {@link ConformanceError} if not.
 *
 * @example
 * ```ts
 * import { checkSolver } from "st-fem/conformance";
 * import { choleskySolver } from "st-fem/linalg";
 *
 * await checkSolver(choleskySolver());
 * console.log("the solver passes");
 * ```
 */
export async function checkSolver(solver: Solver, options: SolverCheckOptions = {}): Promise<void> {
  checkOptions("checkSolver", options, { spaces: true, tolerance: true });
  const { spaces = defaultSpaces(), tolerance = 1e-6 } = options;
  for (const space of spaces) {
    await checkOnSpace(solver, space, tolerance, rulesFor(`on ${space.dofs} unknowns, the solver ${solver.name}`));
  }
}
