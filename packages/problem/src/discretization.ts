import {
  type Cylinder,
  type Degree,
  type Element,
  type Elements,
  type Equation,
  InputError,
  type Mesh,
  type ReferenceCell,
  refineTowards,
  refineUniformly,
  resolveMeshOptions,
  unitBox,
} from "@st/core";
import { product } from "@st/elements";
import { createSpace } from "@st/fosls";
import type { DiscretizationValues, InitialMeshValues } from "./keys.js";
import type { Catalogue } from "./plugin.js";
import { KeyError, withKey } from "./settings/faults.js";
import { checkMemory } from "./size.js";
import { quoted, suggestion } from "./suggest.js";

type FieldValue = NonNullable<DiscretizationValues["fields"]>[string];

/** Elements up to this degree are built in a moment. */
const CHEAP_DEGREE = 5;

/** The meshes and elements of a problem. */
export interface Discretization {
  readonly degree: Degree;
  /** The elements that replace the equation's own. */
  readonly elements: Elements;
  /** Builds the mesh of the first step. */
  createMesh(): Mesh;
}

function namedElement({ elements }: Catalogue, name: string, dimension: number, key: string): Element {
  const [, prefix = name, degree] = /^(.*\D)(\d+)$/.exec(name.trim()) ?? [];
  const families = Object.keys(elements);
  const bare = prefix.replace(/[_ ]$/, "");
  const family =
    families.find((known) => known === bare) ?? families.find((known) => known.toLowerCase() === bare.toLowerCase());
  if (family === undefined || degree === undefined) {
    const message = `unknown element ${quoted(name)}; expected a family (${families.join(", ")}) and a degree, as in P2`;
    throw new InputError(message, key);
  }
  return withKey(key, () => elements[family](dimension, Number(degree)));
}

function fieldElement(catalogue: Catalogue, value: FieldValue, cell: ReferenceCell, key: string): Element {
  if (cell.factors.length === 1) {
    if (typeof value === "string") return namedElement(catalogue, value, cell.dimension, key);
    throw new InputError("simplices are no products of time and space; give one element, as in P2", key);
  }
  if (typeof value !== "string") {
    const time = namedElement(catalogue, value.time, 1, `${key}.time`);
    return withKey(key, () => product(time, namedElement(catalogue, value.space, cell.factors[1], `${key}.space`)));
  }
  const space = namedElement(catalogue, value, cell.factors[1], key);
  if (space.map === "identity" && space.components === 1) return product(namedElement(catalogue, value, 1, key), space);
  throw new InputError(`on prisms, give the element in time too, as in {time: DG0, space: ${space.name}}`, key);
}

/** The number of coefficients on a cell. Elements that do not fit the mesh, or that are too large, are refused. */
function cellSize(posed: Equation, mesh: Mesh, degree: Degree, elements: Elements): number {
  const equation = {
    fields: posed.fields,
    steady: posed.steady,
    elements: posed.elements?.bind(posed),
    residuals: () => [],
  };
  // High degrees take long to build, so see first whether a lower one is too large already.
  for (let lower = CHEAP_DEGREE; lower < degree.space; lower++) {
    try {
      const time = degree.time === degree.space ? lower : degree.time;
      createSpace({ equation, mesh, degree: { time, space: lower }, elements });
    } catch (error) {
      if (!(error instanceof InputError) || error.key !== "discretization.degree") throw error;
      throw new InputError(`even with degree ${lower} in space, ${error.message}`, error.key);
    }
  }
  return createSpace({ equation, mesh, degree, elements }).cellSize;
}

/** Chooses the elements, and checks that the first mesh can fit into memory without building it. */
export function discretize(
  catalogue: Catalogue,
  equation: Equation,
  { domain, endTime, steady }: Cylinder,
  { mesh: kind = "prism", degree: given = equation.degree ?? 1, fields = {} }: DiscretizationValues,
  initialMesh: InitialMeshValues,
  memoryLimit: number,
): Discretization {
  const { timeIntervals, uniform = 0, towards } = initialMesh;
  const factory = catalogue.meshes[steady && kind === "simplex" ? "prism" : kind];
  const d = domain.dimension;
  const sample = withKey("discretization.mesh", () => factory(unitBox(d), { timeIntervals: 1, steady }));
  const degree = typeof given === "number" ? { time: given, space: given } : given;
  const names = Object.keys(equation.fields);
  const overrides = Object.entries(fields).map(([name, value]): [string, Element] => {
    const key = `discretization.fields.${name}`;
    if (!names.includes(name)) throw new KeyError(`unknown field; ${suggestion(name, names, "fields")}`, key);
    return [
      name,
      fieldElement(
        catalogue,
        steady && typeof value === "string" ? { time: "DG0", space: value } : value,
        sample.reference,
        key,
      ),
    ];
  });
  const elements = Object.fromEntries(overrides);

  const size = withKey("discretization.degree", () => cellSize(equation, sample, degree, elements));
  const layer = domain.cellCount * Math.min(sample.cellCount / sample.domain.cellCount, d + 1);
  const intervals = resolveMeshOptions(domain, { endTime, timeIntervals, steady }).timeIntervals;
  checkMemory({ dimension: d, steady, layer, intervals, cellSize: size }, initialMesh, memoryLimit, "domain");

  return {
    degree,
    elements,
    createMesh() {
      const coarse = withKey("discretization.mesh", () => factory(domain, { endTime, timeIntervals, steady }));
      const mesh = withKey("initialMesh.uniform", () => refineUniformly(coarse, uniform));
      return towards ? withKey("initialMesh.towards", () => refineTowards(mesh, towards.point, towards.times)) : mesh;
    },
  };
}
