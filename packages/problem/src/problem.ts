import type { Marking } from "@st/adapt";
import {
  type Cylinder,
  type Domain,
  type Equation,
  type ExactSolution,
  InputError,
  periodicState,
  type Setting,
  setting,
  type Settings,
  type Source,
  steadyState,
} from "@st/core";
import { checkOptions, fieldExpression, fieldsInSettings, formatPoint } from "@st/core/internal";
import type { Solver } from "@st/fosls";
import type { Quantity } from "@st/goals";
import { goalTimes } from "@st/goals/internal";
import { readAccuracy } from "./accuracy.js";
import { builtIn } from "./built-in.js";
import { type Discretization, discretize } from "./discretization.js";
import { ProblemDocument } from "./document/document.js";
import { isMap } from "./document/source.js";
import { buildDomain } from "./domain.js";
import { COORDINATES } from "@st/expression/internal";
import { Scope } from "@st/expression";
import type { FileReader } from "./file-reader.js";
import { checkProbeCount } from "./input-size.js";
import { commonKeys, pluginKeys, type RefinementValues, solverKeys, VERSION } from "./keys.js";
import { type Catalogue, catalogueOf, checkPlugin, type Plugin, type Resources } from "./plugin.js";
import { readQuantities, withSeamsOf } from "./quantities.js";
import { KeyError, LengthError, mismatch, withKey } from "./settings/faults.js";
import { refuseUnknownKeys, SettingReader } from "./settings/read.js";
import { DEFAULT_MEMORY_LIMIT } from "./size.js";
import { checkPlace, takePeriodic, timeKeysIgnored } from "./steady.js";
import { readTables, type Tables, uncoveredTimes } from "./tables.js";

/** What {@link createProblem} needs besides the data. */
export interface ProblemOptions {
  /** Further equations, elements, meshes, marking rules and solvers that the problem may name. None by default. */
  readonly plugins?: readonly Plugin[];
  /** Reads the mesh and the CSV files that the problem names. By default a problem that names a file is refused. */
  readonly readFile?: FileReader;
  /** The bytes that the problem may take. By default 4 GB, but `defaultMemoryLimit()` for `loadProblem`. */
  readonly memoryLimit?: number;
}

/** A checked problem, ready for {@link solveProblem}. */
export interface Problem extends Cylinder, Discretization {
  /** The document that was checked. It knows the place of each key. */
  readonly document: ProblemDocument;
  /** The data of the document, with the rows of its CSV files in place of their names. Save these with a solution. */
  readonly data: Readonly<Record<string, unknown>>;
  /** The key `title`, if the file has it. */
  readonly title: string | undefined;
  /** Sentences for the user on how the input was read. */
  readonly notes: readonly string[];
  /** The equation, with its data and its boundary conditions. */
  readonly equation: Equation;
  /** The equation with `weights: auto` read as `scaled`, as a saved solution without an enforced balance needs it. */
  plainEquation(): Equation;
  /** The exact solution, if the file gives one. Each step then reports its true errors. */
  readonly exact: ExactSolution | undefined;
  /** The points (t, x, …) at which to report the solution. */
  readonly probes: readonly (readonly number[])[];
  /** What to report besides the probes, by name. `measure` of `@st/goals` evaluates them. */
  readonly quantities: Readonly<Record<string, Quantity>>;
  /** The share of their scale to which the probes and quantities are to be right, if the file asks for one. */
  readonly accuracy: number | undefined;
  /** The strategy and its limits, as `adapt` takes them. */
  readonly refinement: Omit<RefinementValues, "marking"> & { readonly marking?: Marking };
  /** The bytes that a run may take. */
  readonly memoryLimit: number;
  /** Builds the solver that the problem names. */
  createSolver(resources: Resources): Solver;
}

type Values = Record<string, unknown>;

function pick(data: Values, keys: object): Values {
  return Object.fromEntries(Object.entries(data).filter(([name]) => Object.hasOwn(keys, name)));
}

/** Refuses what would make later messages misleading: a newer format, an unknown equation, a key that is not its own. */
function chooseEquation(data: Values, catalogue: Catalogue): string {
  if (Number(data.version) > VERSION) {
    const message = `this file is of version ${String(data.version)}, but this st reads up to version ${VERSION}; update st`;
    throw new InputError(message, "version");
  }
  const keys = pluginKeys(catalogue);
  const name = new SettingReader(new Scope()).read(
    keys.equation,
    data.equation === undefined ? "heat" : data.equation,
    "equation",
  );
  const shared: Settings = { ...commonKeys, ...keys, exact: setting.scalar() };
  const own = catalogue.equations[name].keys;
  const taken = Object.keys(own).find((key) => Object.hasOwn(shared, key));
  if (taken !== undefined) throw new InputError(`the plugin declares the key ${taken}, which is taken`, "equation");
  const known = { ...shared, ...own };
  for (const key of Object.keys(data).filter((given) => !Object.hasOwn(known, given))) {
    const owner = Object.entries(catalogue.equations).find(([, other]) => Object.hasOwn(other.keys, key));
    if (owner) throw new KeyError(`the equation is ${name}, but this is a key of "equation: ${owner[0]}"`, key);
  }
  refuseUnknownKeys(known, data, "");
  return name;
}

function checkPoint(point: readonly number[], { domain, endTime, steady }: Cylinder, key: string): void {
  if (steady) return checkPlace(point, domain, key);
  const n = domain.dimension + 1;
  if (point.length !== n) {
    throw new LengthError(
      `expected ${n} coordinates (${COORDINATES.slice(0, n).join(", ")}), but got ${point.length}`,
      key,
    );
  }
  const [t, ...place] = point;
  const cause = !(t >= -1e-14 * endTime && t <= (1 + 1e-14) * endTime)
    ? `its time ${t} is not in [0, ${endTime}]`
    : !domain.locate(place) && `${formatPoint(place)} is not in the domain`;
  if (cause) throw new InputError(`the point ${formatPoint(point)} is outside the space-time cylinder: ${cause}`, key);
}

/** `exact` gives fields and outputs by name, or the first field alone. */
function readExact(value: unknown, equation: Equation, cylinder: Cylinder, reader: SettingReader): ExactSolution {
  const d = cylinder.domain.dimension;
  const fields = Object.entries(equation.fields).map(([name, rank]) => [name, fieldExpression(name, rank, d)] as const);
  const outputs = Object.entries(equation.outputs?.(Object.fromEntries(fields), cylinder) ?? {});
  const quantities = [...fields, ...outputs.map(([name, { expression }]) => [name, expression] as const)];
  const kinds = [setting.scalar(), setting.vector(), setting.matrix()];
  const keys = Object.fromEntries(quantities.map(([name, { rank }]): [string, Setting] => [name, kinds[rank]]));
  const [first] = fields[0];
  const given =
    isMap(value) && !Object.hasOwn(value, "regions")
      ? reader.read(setting.group(keys), value, "exact")
      : { [first]: reader.read(keys[first], value, "exact") };
  if (Object.keys(given).length === 0) throw mismatch(setting.group(keys), undefined, "exact");
  const flattened = Object.entries(given).map(([name, entries]) => {
    if (Array.isArray(entries)) return [name, entries.flat()];
    const diagonal = Array.from({ length: d * d }, (_, k) => (k % (d + 1) === 0 ? entries : 0));
    return [name, keys[name].kind === "matrix" ? diagonal : entries];
  });
  return Object.fromEntries(flattened) as Record<string, Source>;
}

function readSolver(value: unknown, catalogue: Catalogue, reader: SettingReader): Problem["createSolver"] {
  const names = setting.choice(Object.keys(catalogue.solvers));
  const name = isMap(value) ? reader.read(names, value.name, "solver.name") : reader.read(names, value, "solver");
  const values = reader.read(setting.group(solverKeys(catalogue, name)), isMap(value) ? value : { name }, "solver");
  const options = pick(values, catalogue.solvers[name].keys ?? {});
  return (resources) => withKey("solver", () => catalogue.solvers[name].create(options, resources));
}

/** A misspelt `--set parameters.name=…` would change nothing, and nobody would know. */
function unusedOverrides({ overridden }: ProblemDocument, scope: Scope, tables: Tables): string[] {
  const unused = scope
    .unused()
    .filter((name) => !tables.parameters.includes(name))
    .map((name) => `parameters.${name}`);
  return unused.filter((key) => overridden.includes(key)).map((key) => `${key} is set, but no expression uses it`);
}

function leavesWeightsOpen({ weights: key }: Settings, { weights = "auto" }: Values): boolean {
  return (
    weights === "auto" && key?.kind === "choice" && key.values.includes("conservative") && key.values.includes("scaled")
  );
}

function build(document: ProblemDocument, options: ProblemOptions, known?: Domain): Problem {
  const { plugins = [], readFile, memoryLimit = DEFAULT_MEMORY_LIMIT } = options;
  const { data } = document;
  if (!isMap(data)) throw mismatch(setting.group({ domain: commonKeys.domain }), data, "");
  if (Array.isArray(data.probes)) checkProbeCount(data.probes.length, memoryLimit);
  plugins.forEach((plugin) => checkPlugin(plugin));
  const catalogue = catalogueOf([builtIn, ...plugins]);
  const { periodic, rest } = takePeriodic(data);
  const plugin = catalogue.equations[chooseEquation(rest, catalogue)];

  const plain = new SettingReader(new Scope());
  const steady = plain.read(commonKeys.steady, data.steady ?? false, "steady");
  const variables = fieldsInSettings(Object.values(plugin.keys));
  const parameters = plain.read(commonKeys.parameters, data.parameters ?? {}, "parameters");
  const tables = readTables(data.tables, parameters, readFile);
  const scope = new Scope(parameters, { steady, variables, functions: tables.functions });
  const { discretization, refinement } = pluginKeys(catalogue);
  const keys = { ...commonKeys, discretization, refinement };
  const values = new SettingReader(scope).read(setting.group(keys), pick(data, keys), "");
  const { endTime = 1, probes = [], initialMesh = {}, refinement: { marking, ...limits } = {} } = values;
  const { domain, notes } = known
    ? { domain: known, notes: [] }
    : buildDomain(values.domain, {
        readFile,
        initialMesh: steady ? { ...initialMesh, timeIntervals: 1 } : initialMesh,
        memoryLimit,
      });
  document.domainNotes = notes;
  const given: Cylinder = steady ? { domain, endTime: 1, steady } : { domain, endTime, ...(periodic && { periodic }) };
  probes.forEach((point, i) => checkPoint(point, given, `probes[${i}]`));
  if (initialMesh.towards) checkPoint(initialMesh.towards.point, given, "initialMesh.towards.point");

  const reader = new SettingReader(scope, domain);
  const settings = reader.read(setting.group(plugin.keys), pick(rest, plugin.keys), "");
  const pose = (changes: Values = {}): Equation => {
    const posed = plugin.create({ ...settings, ...changes }, given, scope);
    return steady ? steadyState(posed) : periodic ? periodicState(posed) : posed;
  };
  const equation = pose();
  const cylinder = {
    ...given,
    domain: withSeamsOf(values.quantities ?? {}, equation.prepareDomain?.(domain) ?? domain),
  };
  const quantities = readQuantities(values.quantities ?? {}, equation, cylinder, scope);
  const accuracy = readAccuracy(values.accuracy, scope);
  const mesh = discretize(catalogue, equation, cylinder, values.discretization ?? {}, initialMesh, {
    memoryLimit,
    maxDofs: limits.maxDofs,
    data: scope.boundsInTime(),
    goalTimes: accuracy === undefined ? undefined : goalTimes(probes, quantities),
  });
  const problem: Problem = {
    document,
    data: isMap(data.tables) ? { ...data, tables: { ...data.tables, ...tables.fromFiles } } : data,
    title: values.title,
    ...cylinder,
    equation,
    plainEquation: () => (leavesWeightsOpen(plugin.keys, settings) ? pose({ weights: "scaled" }) : equation),
    exact: data.exact === undefined ? undefined : readExact(data.exact, equation, cylinder, reader),
    probes,
    quantities,
    accuracy,
    createSolver: readSolver(data.solver === undefined ? "auto" : data.solver, catalogue, reader),
    ...mesh,
    refinement: {
      ...limits,
      marking: marking === undefined ? undefined : catalogue.markings[marking](limits.theta ?? 0.5),
    },
    memoryLimit,
    notes: [
      ...document.notes,
      ...notes,
      ...tables.notes,
      ...uncoveredTimes(tables, data, endTime),
      ...scope.notes,
      ...mesh.meshNotes,
      ...(steady ? timeKeysIgnored(data) : []),
      ...unusedOverrides(document, scope, tables),
    ],
  };
  // A saved solution opens even if its problem has a spelling that is refused by now.
  if (!known) scope.refuseAmbiguousTime();
  return problem;
}

/**
 * Checks the result of `parseProblem`, or plain data of the same form. A fault is a `ProblemError`.
 *
 * @example
 * ```ts
 * import { createProblem } from "st-fem/problem";
 *
 * const problem = createProblem({ domain: "square", initial: "sin(pi*x)*sin(pi*y)", endTime: 0.1 });
 * console.log(problem.equation.name, problem.createMesh().cellCount);
 * ```
 */
export function createProblem(source: ProblemDocument | object, options: ProblemOptions = {}): Problem {
  checkOptions("createProblem", options, { plugins: true, readFile: true, memoryLimit: true });
  const document = source instanceof ProblemDocument ? source : new ProblemDocument(source);
  try {
    return build(document, options);
  } catch (error) {
    throw document.explain(error);
  }
}

/** A problem whose domain is at hand already, so that no mesh file is read. */
export function problemOn(domain: Domain, data: object, options: ProblemOptions): Problem {
  return build(new ProblemDocument(data), options, domain);
}
