// The keys that every problem file has. An equation adds its own.
import { setting, type Setting, type Settings, type SettingValues } from "@st/core";
import { MAX_DEGREE } from "@st/elements/internal";
import type { Catalogue } from "./plugin.js";
import { tablesSetting } from "./tables.js";

const { choice, either, flag, group, list, named, number, required, text } = setting;

/** The newest version of the format that we can read. */
export const VERSION = 1;

/** A double cannot tell the corners of a cell apart after more halvings. */
const MAX_LEVEL = 50;

const count = (atLeast: number, description?: string): Setting<number> =>
  number({ integer: true, atLeast }, description);
const degree = (description?: string): Setting<number> =>
  number({ integer: true, atLeast: 1, atMost: MAX_DEGREE }, description);
const points = (description?: string): Setting<number[][]> => list(list(number()), description);
const simplices = (description?: string): Setting<number[][]> => list(list(count(0)), description);

const time = either([number(), list(number())], "A time, or an interval [from, to]. All times by default");
const over = either(
  [text(), group({ region: required(text()) }), group({ boundary: required(text()) })],
  "A region or a boundary. The domain by default",
);
const ofFields = (what: string): Setting<string> & { required: true } =>
  required(text(`The ${what} of an expression in the fields, the outputs and the coordinates`));

/** The forms of one entry of `quantities`. */
const quantity = either([
  group({ integral: ofFields("integral"), over, time }),
  group({ mean: ofFields("average"), over, time }),
  group({ max: ofFields("largest value"), over, time }),
  group({ min: ofFields("least value"), over, time }),
  group({ flow: required(text("The boundary through which heat or fluid leaves")), time }),
  group({ force: required(text("The boundary on which the fluid acts")), time }),
]);

/** The keys whose values do not depend on the plugins. */
export const commonKeys = {
  $schema: text("The JSON Schema, for editors"),
  version: number({ integer: true, atLeast: 1, atMost: VERSION }, "The version of the format"),
  title: text("One line that says what the problem is"),
  description: text("Any remarks"),
  parameters: named(text(), "Numbers or expressions that other expressions can use by name"),
  tables: tablesSetting,
  domain: required(
    either(
      [
        choice(["interval", "square", "cube", "l-shape"]),
        group({
          box: required(points("The [lower, upper] bounds of each side")),
          divisions: list(count(1), "The number of cells along each side. By default they are near-cubes"),
        }),
        group({
          vertices: required(points()),
          cells: required(simplices("The vertices of each simplex, counted from 0")),
          regions: named(list(count(0)), "The cells of each named region"),
          boundaries: named(simplices(), "The facets of each named boundary"),
        }),
        group({
          file: required(text("A Gmsh file, relative to the problem file")),
          scale: number({ above: 0 }, "Multiplies the coordinates: 1e-3 turns millimetres into metres. Default 1"),
        }),
      ],
      "The spatial domain and its first mesh",
    ),
  ),
  endTime: number({ above: 0 }, "The end of the time interval. Default 1"),
  steady: flag("Seek the steady state. Points and expressions then have no time"),
  initialMesh: group(
    {
      timeIntervals: count(
        1,
        "Evenly spaced. By default about as many as there are cells across the domain, as far as maxDofs allows, and " +
          "the times at which data switch are nodes too",
      ),
      times: list(number(), "Further nodes in time"),
      uniform: count(0, "The number of uniform refinements"),
      towards: group(
        {
          point: required(list(number(), "(t, x, …)")),
          times: required(number({ integer: true, atLeast: 0, atMost: MAX_LEVEL })),
        },
        "Then refine the cell that holds a point, again and again",
      ),
    },
    "The mesh of the first step",
  ),
  accuracy: text("Refine until the probes and quantities are right to this share of their scale, as in 0.1% or 0.001"),
  probes: points("Points (t, x, …) at which to report the solution; (x, …) in a steady problem"),
  quantities: named(quantity, "Integrals, means, extremes, flows and forces to report, by name"),
};

const fields = named(
  either([text("An element, such as P2"), group({ time: required(text()), space: required(text()) })]),
  "Replaces the elements of fields, as in {flux: {time: DG0, space: RT2}}",
);

const discretizationKeys = {
  mesh: text(),
  degree: either([degree(), group({ time: required(degree()), space: required(degree()) })], "The degree of u"),
  fields,
};

const refinementKeys = {
  strategy: choice(["none", "uniform", "isotropic", "directional", "product", "auto"], "How to refine. Default auto"),
  marking: text(),
  theta: number({ above: 0, atMost: 1 }, "The parameter of the marking rule. Default 0.5"),
  maxDofs: number({ atLeast: 1 }, "Never refine to a larger system. Default 100000"),
  tolerance: number(
    { atLeast: 0 },
    "Stop when eta, with the oscillation, is at most this share of the solution's norm",
  ),
  maxSteps: count(1, "Stop after this many steps"),
  maxSeconds: number({ above: 0 }, "Start no further step after this time"),
};

/** The checked value of `initialMesh`. */
export type InitialMeshValues = NonNullable<SettingValues<typeof commonKeys>["initialMesh"]>;

/** The checked value of `quantities`. */
export type QuantityValues = NonNullable<SettingValues<typeof commonKeys>["quantities"]>;

/** The checked value of `discretization`. */
export type DiscretizationValues = SettingValues<typeof discretizationKeys>;

/** The checked value of `refinement`. */
export type RefinementValues = SettingValues<typeof refinementKeys>;

/** The keys that name what plugins add. */
export interface PluginKeys {
  readonly equation: Setting<string>;
  readonly discretization: Setting<DiscretizationValues>;
  readonly refinement: Setting<RefinementValues>;
  readonly solver: Setting;
}

/** The keys of `solver: {name, …}` for one solver. */
export function solverKeys({ solvers }: Catalogue, name: string): Settings {
  return { ...solvers[name].keys, name: required(choice([name])) };
}

/** The keys that name what plugins add, with the names in a catalogue. */
export function pluginKeys(catalogue: Catalogue): PluginKeys {
  const mesh = choice(Object.keys(catalogue.meshes), "The kind of cell. Default prism");
  const marking = choice(Object.keys(catalogue.markings), "Which cells to refine. Default dorfler");
  const solvers = Object.keys(catalogue.solvers);
  return {
    equation: choice(Object.keys(catalogue.equations), "Default heat"),
    discretization: group({ ...discretizationKeys, mesh }, "The mesh and the elements"),
    refinement: group({ ...refinementKeys, marking }, "The adaptive loop"),
    solver: either(
      [choice(solvers), ...solvers.map((name) => group(solverKeys(catalogue, name)))],
      "The linear solver. Default auto",
    ),
  };
}
