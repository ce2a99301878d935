// The key `quantities` of a problem file.
import { type Cylinder, type Domain, type Equation, InputError, openSeams } from "@st/core";
import { cartesianProduct, fieldExpression, range } from "@st/core/internal";
import type { Formula, Scope } from "@st/expression";
import { COORDINATES } from "@st/expression/internal";
import { checkQuantity, flow, force, type Integrand, type Place, type Quantity, type Time } from "@st/goals";
import { childKey } from "./document/source.js";
import type { QuantityValues } from "./keys.js";
import { spelledAs } from "./settings/coefficients.js";
import { withKey } from "./settings/faults.js";

const OF_EXPRESSIONS = ["integral", "mean", "max", "min"] as const;

/** A field or an output, with the names by which an expression reads its components. */
interface Readable {
  readonly name: string;
  readonly components: readonly string[];
}

/** The fields and outputs. The components of a vector u are u_x, u_y and u_z, and those of a matrix s are s_xx, s_xy, … */
function readablesOf(equation: Equation, cylinder: Cylinder): Readable[] {
  const d = cylinder.domain.dimension;
  const fields = Object.entries(equation.fields).map(([name, rank]) => [name, fieldExpression(name, rank, d)] as const);
  const outputs = Object.entries(equation.outputs?.(Object.fromEntries(fields), cylinder) ?? {});
  const axes = COORDINATES.slice(1, d + 1);
  return [...fields, ...outputs.map(([name, { expression }]) => [name, expression] as const)].map(
    ([name, { rank }]) => {
      const indices = cartesianProduct(range(rank).map(() => axes));
      return { name, components: indices.map((index) => (rank === 0 ? name : `${name}_${index.join("")}`)) };
    },
  );
}

/** A formula's value, or NaN. Whether it needs one at a point is for the quantity to tell. */
function valueOrNaN({ evaluate }: Formula, inputs: Float64Array, t: number, x: number, y: number, z: number): number {
  try {
    return evaluate(t, x, y, z, inputs);
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

/** Whether an expression is a + b·inputs with constant a and b. A jump has a constant derivative too, so comparisons and calls are ruled out. */
function isAffine(formula: Formula, source: string): boolean {
  if (COORDINATES.some((name) => formula.uses(name))) return false;
  const hasOnlyArithmetic = !/[<>=?!&|%]|[\p{L}\p{N}_]\s*\(/u.test(source);
  return hasOnlyArithmetic && formula.variables.every((name) => typeof formula.partial(name).data === "number");
}

function readIntegrand(
  source: string,
  readables: readonly Readable[],
  d: number,
  scope: Scope,
  key: string,
): Integrand {
  const whole = readables.find(({ name }) => name === source.trim());
  if (whole) return whole.name;
  const names = readables.flatMap(({ name, components }) => [name, ...components]);
  const anyName = scope.formula(source, d, [...new Set(names)], key);
  const asWhole = readables.find(({ name, components }) => !components.includes(name) && anyName.uses(name));
  if (asWhole) {
    const { name, components } = asWhole;
    throw new InputError(`${name} is no scalar; write it alone, or use its components ${components.join(", ")}`, key);
  }
  // Only the fields that the expression uses are evaluated.
  const used = readables.filter(({ components }) => components.some((name) => anyName.uses(name)));
  const variables = used.flatMap(({ components }) => components);
  const formula = scope.formula(source, d, variables, key);
  const partials = variables.map((name) => formula.partial(name));
  return {
    reads: used.map(({ name }) => name),
    value: (inputs, t, x, y, z) => valueOrNaN(formula, inputs, t, x, y, z),
    partial: (index, inputs, t, x, y, z) => valueOrNaN(partials[index], inputs, t, x, y, z),
    affine: isAffine(formula, source),
    parts: formula.parts(),
  };
}

function spelledOver(over: Place["over"], names: readonly string[]): Place["over"] {
  if (typeof over !== "object") return over === undefined ? over : spelledAs(over, names);
  if ("region" in over) return { region: spelledAs(over.region, names) };
  return { boundary: spelledAs(String(over.boundary), names) };
}

function readQuantity(
  given: QuantityValues[string],
  key: string,
  equation: Equation,
  cylinder: Cylinder,
  scope: Scope,
): Quantity {
  const { domain } = cylinder;
  const names = [...domain.regions.flat(), ...domain.boundaries.flat()];
  const time = given.time as Time | undefined;
  if ("flow" in given) return flow(spelledAs(given.flow, names), { time });
  if ("force" in given) return force(spelledAs(given.force, names), { time });
  const kind = OF_EXPRESSIONS.find((name) => name in given) as (typeof OF_EXPRESSIONS)[number];
  const source = Reflect.get(given, kind) as string;
  const of = readIntegrand(source, readablesOf(equation, cylinder), domain.dimension, scope, childKey(key, kind));
  return { kind, of, over: spelledOver(given.over, names), time };
}

/** Turns the entries of `quantities` into those of the library, and refuses any that could not be evaluated. */
export function readQuantities(
  values: QuantityValues,
  equation: Equation,
  cylinder: Cylinder,
  scope: Scope,
): Record<string, Quantity> {
  const quantities = Object.entries(values).map(([name, given]): [string, Quantity] => {
    const key = childKey("quantities", name);
    const quantity = withKey(key, () => readQuantity(given, key, equation, cylinder, scope));
    try {
      checkQuantity(quantity, equation, cylinder);
    } catch (error) {
      // A fault in the boundary conditions has its own key.
      if (!(error instanceof InputError) || (error.key ?? "time") !== "time") throw error;
      throw new InputError(error.message, childKey(key, error.key ?? ("of" in quantity ? "over" : quantity.kind)));
    }
    return [name, quantity];
  });
  return Object.fromEntries(quantities);
}

/** The domain with the seams opened over which quantities are taken. Those need no condition. */
export function withSeamsOf(values: QuantityValues, domain: Domain): Domain {
  const interior = Object.keys(domain.interiorFacets ?? {});
  const regions = domain.regions.flat();
  const names = Object.values(values).flatMap((given) => {
    const over = "over" in given ? given.over : undefined;
    if (typeof over === "string") return regions.includes(over) ? [] : [over];
    return over && "boundary" in over ? [String(over.boundary)] : [];
  });
  return openSeams(
    domain,
    names.map((name) => spelledAs(name, interior)).filter((name) => interior.includes(name)),
  );
}
