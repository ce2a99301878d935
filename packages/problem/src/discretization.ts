import {
  boxDomain,
  type Cylinder,
  type DataBounds,
  type Degree,
  type Element,
  type Elements,
  type Equation,
  InputError,
  isSimplex,
  type Mesh,
  type MeshFactory,
  type MeshOptions,
  type ReferenceCell,
  refineTowards,
  refineUniformly,
  unitBox,
} from "@st/core";
import { factorial, range } from "@st/core/internal";
import { product } from "@st/elements";
import { createSpace } from "@st/fosls";
import { degreeForAccuracy } from "@st/goals/internal";
import { chooseTimeMesh } from "./first-mesh.js";
import type { DiscretizationValues, InitialMeshValues } from "./keys.js";
import type { Catalogue } from "./plugin.js";
import { KeyError, withKey } from "./settings/faults.js";
import { checkMemory } from "./size.js";
import { quoted, suggestion } from "./suggest.js";

type FieldValue = NonNullable<DiscretizationValues["fields"]>[string];

/** Elements up to this degree are built in a moment. */
const CHEAP_DEGREE = 5;

/** By d: the most cells along each side of the box on which the dofs of a cell are counted. */
const SAMPLE_DIVISIONS = [0, 32, 12, 4];

/** Changes to the time axis of a problem's first mesh. */
export interface FirstMeshOptions {
  /** Further nodes in time, besides those that the file lists and those at which its data switch. None by default. */
  readonly times?: readonly number[];
  /** The number of evenly spaced intervals, unless the file gives it. By default st chooses it. */
  readonly timeIntervals?: number;
  /**
   * All the nodes in time, in place of everything else: the `timeNodes` of a mesh that is to be built again. By default
   * the other options decide.
   */
  readonly nodes?: ArrayLike<number>;
}

/** What a problem tells {@link discretize} besides its keys. */
export interface Limits {
  readonly memoryLimit: number;
  readonly maxDofs: number | undefined;
  /** The bounds of the data that depend on time. */
  readonly data: readonly DataBounds[];
  /** Present in a run with an accuracy: the times of its probes and quantities. */
  readonly goalTimes?: readonly number[];
}

/** The meshes and elements of a problem. */
export interface Discretization {
  /** The degree of the equation's default elements. */
  readonly degree: Degree;
  /** The elements that replace the equation's own. */
  readonly elements: Elements;
  /** `initialMesh.timeIntervals`, if the file gives it. */
  readonly fixedTimeIntervals: number | undefined;
  /** The times at which the data have a jump or a kink, ascending. Empty if there are thousands. */
  readonly switchTimes: readonly number[];
  /** Sentences for the user on how the first mesh was chosen. */
  readonly meshNotes: readonly string[];
  /** Sentences for the user on what the first mesh cannot resolve. */
  readonly meshWarnings: readonly string[];
  /** Builds the mesh of the first step. */
  createMesh(options?: FirstMeshOptions): Mesh;
}

function namedElement({ elements }: Catalogue, name: string, dimension: number, key: string): Element {
  const [, prefix = name, degree] = /^(.*\D)(\d+)$/.exec(name.trim()) ?? [];
  const families = Object.keys(elements);
  const stem = prefix.replace(/[_ ]$/, "");
  const family =
    families.find((known) => known === stem) ?? families.find((known) => known.toLowerCase() === stem.toLowerCase());
  if (family === undefined || degree === undefined) {
    const message = `unknown element ${quoted(name)}; expected a family (${families.join(", ")}) and a degree, as in P2`;
    throw new InputError(message, key);
  }
  return withKey(key, () => elements[family](dimension, Number(degree)));
}

function fieldElement(catalogue: Catalogue, value: FieldValue, cell: ReferenceCell, key: string): Element {
  if (isSimplex(cell)) {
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

/** An equation with these fields and elements, but without residuals. */
function bare(posed: Equation): Equation {
  return { fields: posed.fields, steady: posed.steady, elements: posed.elements?.bind(posed), residuals: () => [] };
}

/** About the dofs that one more time interval brings, from a count on a small box. */
function dofsPerInterval(factory: MeshFactory, { domain }: Cylinder, dofsOn: (mesh: Mesh) => number): number {
  const d = domain.dimension;
  const divisions = Math.min(SAMPLE_DIVISIONS[d], Math.ceil((domain.cellCount / factorial(d)) ** (1 / d)));
  const box = boxDomain(
    range(d).map(() => [0, 1]),
    range(d).map(() => divisions),
  );
  const [one, two] = [1, 2].map((timeIntervals) => dofsOn(factory(box, { timeIntervals })));
  return ((two - one) * domain.cellCount) / box.cellCount;
}

/** The number of coefficients on a cell. Elements that do not fit the mesh, or that are too large, are refused. */
function cellSize(posed: Equation, mesh: Mesh, degree: Degree, elements: Elements): number {
  const equation = bare(posed);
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
  { domain, endTime, steady, periodic }: Cylinder,
  { mesh: kind = "prism", degree: fixedDegree, fields = {} }: DiscretizationValues,
  initialMesh: InitialMeshValues,
  { memoryLimit, maxDofs, data, goalTimes }: Limits,
): Discretization {
  const { uniform = 0, towards } = initialMesh;
  const factory = catalogue.meshes[steady && kind === "simplex" ? "prism" : kind];
  const d = domain.dimension;
  const sample = withKey("discretization.mesh", () => factory(unitBox(d), { timeIntervals: 1, steady }));
  const aimsAtValues = goalTimes !== undefined;
  const defaultDegree = (): number | Degree => {
    if (!aimsAtValues) return equation.degree ?? 1;
    const onCells = { domain, endTime, steady, periodic, cell: sample.reference, aimsAtValues };
    return degreeForAccuracy(equation, onCells, domain.cellCount * 2 ** (d * uniform));
  };
  const given = fixedDegree ?? defaultDegree();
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
  const cylinder = { domain, endTime };
  // A plugin's mesh that ignores `times` keeps the plain default, since a saved solution could not record any other.
  const heedsTimes = sample.timeNodes !== undefined;
  if (!heedsTimes && initialMesh.times) {
    throw new InputError(`a ${kind} mesh takes only evenly spaced nodes in time`, "initialMesh.times");
  }
  const dofsOn = (mesh: Mesh): number => createSpace({ equation: bare(equation), mesh, degree, elements }).dofs;
  const time = chooseTimeMesh({
    cylinder,
    goalTimes: steady || !heedsTimes ? undefined : goalTimes,
    initialMesh: steady ? { timeIntervals: 1 } : initialMesh,
    maxDofs: heedsTimes ? maxDofs : Infinity,
    data: heedsTimes && !steady ? data : [],
    mostDofs: (domain.cellCount / sample.domain.cellCount) * sample.cellCount * size,
    dofsPerInterval: () => dofsPerInterval(factory, cylinder, dofsOn),
  });
  const intervals = time.timeIntervals + time.times.length;
  checkMemory(
    { dimension: d, steady, layer, intervals, cellSize: size, mayAvoidMatrix: aimsAtValues },
    initialMesh,
    memoryLimit,
    "domain",
  );

  return {
    degree,
    elements,
    fixedTimeIntervals: initialMesh.timeIntervals,
    switchTimes: time.switchTimes,
    meshNotes: time.notes,
    meshWarnings: time.warnings,
    createMesh({ times = [], timeIntervals = time.timeIntervals, nodes } = {}) {
      const axis: MeshOptions =
        nodes && heedsTimes
          ? { timeIntervals: 1, times: Array.from(nodes) }
          : { timeIntervals: initialMesh.timeIntervals ?? timeIntervals, times: [...time.times, ...times] };
      const coarse = withKey("discretization.mesh", () => factory(domain, { endTime, steady, periodic, ...axis }));
      const mesh = withKey("initialMesh.uniform", () => refineUniformly(coarse, uniform));
      return towards ? withKey("initialMesh.towards", () => refineTowards(mesh, towards.point, towards.times)) : mesh;
    },
  };
}
