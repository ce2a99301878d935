// Names the fields that a singular system leaves open. Inverse iteration with a slightly shifted matrix finds a
// function that makes all residuals vanish, and the fields in which it lies are the undetermined ones.
import { choleskySolver, multiply } from "@st/linalg";
import { firstGuess } from "../nonlinear/first-guess.js";
import { isNonlinear, linearized } from "../nonlinear/linearized.js";
import { Solution } from "../solution/solution.js";
import { isFree } from "../space/codes.js";
import { type Space, tablesOf } from "../space/space.js";
import { assemble } from "./assemble.js";

/** The shift, as a share of the diagonal. It is far above round-off, so the shifted matrix can be factored. */
const SHIFT = 1e-10;
/** With unit diagonal, a Rayleigh quotient below this is round-off. */
const SINGULAR = 1e-14;
/** A field with less than this share of the function's squared norm is not named. */
const LEAST_SHARE = 1e-6;
const ROUNDS = 3;
/** A larger system is not worth another factorisation for the sake of a message. */
const MOST_DOFS = 100_000;

/** A first guess may be special, as 0 is for u². So it is moved at random by this much, and by this share of itself. */
const PERTURBATION = 0.01;

/** Numbers in [−1, 1] without a pattern that a mesh could share. */
function pseudoRandom(index: number): number {
  return Math.sin((index + 1) ** 2);
}

/** The space of a nonlinear equation's linearisation near its first guess. */
function linearizedNearGuess(space: Space): Space {
  const state = firstGuess(tablesOf(space)).map(
    (value, k) => value + PERTURBATION * (1 + Math.abs(value)) * pseudoRandom(k),
  );
  return linearized(new Solution(space, space.expand(state))).space;
}

/** The fields that can change without changing any residual, to working precision. */
async function undeterminedFields(given: Space): Promise<string[]> {
  if (given.dofs > MOST_DOFS) return [];
  const space = isNonlinear(given) ? linearizedNearGuess(given) : given;
  const system = assemble(space);
  const { matrix } = system;
  const diagonalAt = (row: number): number => matrix.rowStarts[row + 1] - 1;
  // An unknown that is in no residual has the diagonal entry 0.
  const scales = system.load.map((_, row) => matrix.values[diagonalAt(row)] || 1);
  const shifted = { ...matrix, values: matrix.values.slice() };
  scales.forEach((scale, row) => (shifted.values[diagonalAt(row)] += SHIFT * scale));

  let mode: Float64Array = scales.map((scale, row) => pseudoRandom(row) / Math.sqrt(scale));
  for (let round = 0; round < ROUNDS; round++) {
    const load = mode.map((value, row) => scales[row] * value);
    const { values } = await choleskySolver().solve({ ...system, matrix: shifted, load });
    const length = Math.sqrt(values.reduce((total, value, row) => total + scales[row] * value ** 2, 0));
    mode = values.map((value) => value / length);
  }
  const image = new Float64Array(mode.length);
  multiply(matrix, mode, image);
  if (!(mode.reduce((total, value, row) => total + value * image[row], 0) < SINGULAR)) return [];

  const { formulation, unknowns, cellSize } = tablesOf(space);
  const open = [...formulation.fields.values()].filter(({ offset, copies, element }) => {
    const isOwn = (k: number): boolean => k % cellSize >= offset && k % cellSize < offset + copies * element.size;
    const own = new Set(unknowns.codes.filter((code, k) => isFree(code) && isOwn(k)));
    return [...own].reduce((total, row) => total + scales[row] * mode[row] ** 2, 0) > LEAST_SHARE;
  });
  return open.map(({ name }) => name);
}

/** A sentence on the fields that a singular system leaves undetermined, if any can be found. */
export async function describeUndetermined(space: Space): Promise<string | undefined> {
  // The caller has an error to report already, which a failed search must not replace.
  const names = await undeterminedFields(space).catch((): string[] => []);
  if (names.length === 0) return undefined;
  const fields = names.length === 1 ? `the field ${names[0]}` : `the fields ${names.join(", ")}`;
  return `the residuals do not determine ${fields}; add an equation, an initial value or a boundary condition`;
}
