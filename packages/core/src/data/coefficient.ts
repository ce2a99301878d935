import { applyFormula, composedPair, formulaOf, isComposed } from "./composition.js";
import { combinedBounds } from "./data-bounds.js";
import { formatNames, InputError } from "../input/errors.js";
import { Axes, axesOf, type Data, type DataFunction, dependsOnTime } from "./data.js";

/** Data that differ from region to region; see {@link byRegion}. */
export interface RegionalData {
  /** The region names that the data mention. */
  readonly names: readonly string[];
  /** The data on the cells that belong to exactly these regions. */
  inRegion(names: readonly string[]): Data;
}

/** A coefficient or a source. */
export type Coefficient = Data | RegionalData;

/**
 * The key of `choices` that applies to a part of the domain with these names: the one that names it, else `default`,
 * else none. Two that name it are an error unless they hold the same value.
 */
export function chooseByName(choices: Readonly<Record<string, unknown>>, names: readonly string[]): string | undefined {
  const given = names.filter((name) => Object.hasOwn(choices, name));
  if (given.some((name) => choices[name] !== choices[given[0]])) {
    throw new InputError(`${formatNames(given)} overlap and each has a value; give only one of them`);
  }
  return given[0] ?? (Object.hasOwn(choices, "default") ? "default" : undefined);
}

/**
 * A coefficient with a value for each named region, and `default` for the others.
 *
 * @example
 * ```ts
 * import { byRegion, createDomain, refineUniformly } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const wall = createDomain({ vertices: [[0], [1], [2]], cells: [[0, 1], [1, 2]], regions: { brick: [0] } });
 * const equation = heat({ source: 1, diffusion: byRegion({ brick: 0.7, default: 0.04 }) });
 * const solution = await solve(createSpace({ equation, mesh: refineUniformly(prismMesh(wall), 3) }));
 * console.log(solution.scalar("u", [1, 1.5]));
 * ```
 */
export function byRegion(values: Readonly<Record<string, Data>>): RegionalData {
  return {
    names: Object.keys(values).filter((name) => name !== "default"),
    inRegion(names) {
      const name = chooseByName(values, names);
      if (name !== undefined) return values[name];
      const region = names.length > 0 ? `the region ${formatNames(names)}` : "the cells that are in no region";
      throw new InputError(`there is no value for ${region}; add one, or a default`);
    },
  };
}

/** The data of a coefficient on the cells that belong to exactly these regions. */
export function inRegion(coefficient: Coefficient, names: readonly string[]): Data {
  return typeof coefficient === "object" ? coefficient.inRegion(names) : coefficient;
}

/**
 * A coefficient in one region, and 0 in the others, where it then needs no value. Without a region it stays as it is.
 */
export function onlyIn(region: string | undefined, coefficient: Coefficient): Coefficient {
  if (region === undefined || coefficient === 0) return coefficient;
  return {
    names: [region, ...(typeof coefficient === "object" ? coefficient.names : [])],
    inRegion: (names) => (names.includes(region) ? inRegion(coefficient, names) : 0),
  };
}

/** Builds a coefficient from others, region by region. */
export function combineByRegion(inputs: readonly Coefficient[], build: (data: readonly Data[]) => Data): Coefficient {
  const regional = inputs.filter((input) => typeof input === "object");
  if (regional.length === 0) return build(inputs as readonly Data[]);
  return {
    names: [...new Set(regional.flatMap((input) => input.names))],
    inRegion: (names) => build(inputs.map((input) => inRegion(input, names))),
  };
}

/** The coefficient `formula(a, b, …)`, point by point. It is a constant wherever its inputs are. */
export function combine(formula: (...values: number[]) => number, ...inputs: readonly Coefficient[]): Coefficient {
  return combineByRegion(inputs, (data) => {
    if (data.every((item) => typeof item === "number")) return formula(...data);
    if (data.some(isComposed)) return applyFormula(formulaOf(formula, data.length), data);
    const axes = data.reduce((all: number, item) => all | axesOf(item), 0);
    return Object.assign(pointwise(formula, data), { axes, bounds: combinedBounds(formula, data) });
  });
}

function pointwise(formula: (...values: number[]) => number, data: readonly Data[]): DataFunction {
  const [a, b] = data.map((item): DataFunction => (typeof item === "number" ? () => item : item));
  if (data.length === 1) return (t, x, y, z) => formula(a(t, x, y, z));
  if (data.length === 2) return (t, x, y, z) => formula(a(t, x, y, z), b(t, x, y, z));
  const values = data.map(() => 0);
  return (t, x, y, z) => {
    for (let i = 0; i < data.length; i++) {
      const item = data[i];
      values[i] = typeof item === "number" ? item : item(t, x, y, z);
    }
    return formula(...values);
  };
}

/** Data as a factor in time and a factor in space, if they are known to be such a product. */
function factorsOf(data: Data): { time: Data; space: Data } | undefined {
  if (typeof data === "number" || data.axes === Axes.time) return { time: data, space: 1 };
  return dependsOnTime(data) ? data.factors : { time: 1, space: data };
}

/** Gives the product of p and q its factors, if both have theirs and it depends on time and on space. */
function withFactors(product: Coefficient, p: Data, q: Data): Coefficient {
  const a = factorsOf(p);
  const b = factorsOf(q);
  if (typeof product !== "function" || !a || !b) return product;
  if (product.axes === Axes.time || !dependsOnTime(product)) return product;
  return Object.assign(product, { factors: { time: multiplied(a.time, b.time), space: multiplied(a.space, b.space) } });
}

/** Gives `result` the derivative that follows from those of p and q, if both know theirs. */
function withDerivative(result: Coefficient, p: Data, q: Data, rule: (dp: Data, dq: Data) => Coefficient): Data {
  if (typeof result !== "function" || [p, q].some((data) => typeof data !== "number" && !data.derivative)) {
    return result as Data;
  }
  const along = (data: Data, axis: number): Data => differentiated(data, axis, 0) as Data;
  return Object.assign(result, { derivative: (axis: number) => rule(along(p, axis), along(q, axis)) as Data });
}

/** The product of two coefficients. */
export function multiplied(a: Coefficient, b: Coefficient): Coefficient {
  return combineByRegion([a, b], ([p, q]) => {
    if (p === 0 || q === 0) return 0;
    if (p === 1 || q === 1) return p === 1 ? q : p;
    if (isComposed(p) || isComposed(q)) return composedPair("product", p, q);
    const plain = combine((u, v) => u * v, p, q);
    const product = withFactors(plain, p, q);
    return withDerivative(product, p, q, (dp, dq) => added(multiplied(dp, q), multiplied(p, dq)));
  });
}

/** The sum of two coefficients. */
export function added(a: Coefficient, b: Coefficient): Coefficient {
  return combineByRegion([a, b], ([p, q]) => {
    if (p === 0 || q === 0) return p === 0 ? q : p;
    if (isComposed(p) || isComposed(q)) return composedPair("sum", p, q);
    const sum = combine((u, v) => u + v, p, q);
    return withDerivative(sum, p, q, added);
  });
}

/** The derivative of a coefficient along axis 0 (t), 1 (x), 2 or 3; `step` is for functions that know none. */
export function differentiated(coefficient: Coefficient, axis: number, step: number): Coefficient {
  return combineByRegion([coefficient], ([data]) => {
    if (typeof data === "number") return 0;
    if (data.derivative) return data.derivative(axis);
    // The central difference of fourth order.
    const [dt, dx, dy, dz] = [0, 1, 2, 3].map((i) => (i === axis ? step : 0));
    return (t, x, y, z) => {
      const near = data(t + dt, x + dx, y + dy, z + dz) - data(t - dt, x - dx, y - dy, z - dz);
      const far =
        data(t + 2 * dt, x + 2 * dx, y + 2 * dy, z + 2 * dz) - data(t - 2 * dt, x - 2 * dx, y - 2 * dy, z - 2 * dz);
      return (8 * near - far) / (12 * step);
    };
  });
}
