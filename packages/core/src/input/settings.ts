import type { Coefficient } from "../data/coefficient.js";
import type { Data } from "../data/data.js";
import type { Cylinder, Equation } from "../equation/equation.js";

/** The values that a number may take. By default there is no bound. */
export interface NumberBounds {
  /** Whether it must be a whole number. False by default. */
  readonly integer?: boolean;
  /** It must be greater than this. */
  readonly above?: number;
  /** It must be this or greater. */
  readonly atLeast?: number;
  /** It must be less than this. */
  readonly below?: number;
  /** It must be this or less. */
  readonly atMost?: number;
}

type SettingForm =
  | ({ readonly kind: "number" } & NumberBounds)
  | { readonly kind: "scalar" | "vector" | "matrix" | "flag" | "text" }
  | { readonly kind: "choice"; readonly values: readonly string[] }
  | { readonly kind: "list" | "named"; readonly of: Setting }
  | { readonly kind: "group"; readonly keys: Settings }
  | { readonly kind: "either"; readonly options: readonly Setting[] };

/**
 * What a key of a problem file may hold, as plain data; see {@link setting}. Checks, messages and the JSON Schema all
 * follow from it. `Value` is what the plugin receives.
 */
export type Setting<Value = unknown> = SettingForm & {
  readonly description?: string;
  readonly required?: boolean;
  /** The scalar fields that the expressions of a scalar, a vector or a matrix may use. */
  readonly fields?: readonly string[];
  /** Never present: it only carries the type. */
  readonly valueType?: Value;
};

/** Settings by their keys. */
export type Settings = Readonly<Record<string, Setting>>;

type ValueOf<S> = S extends { readonly valueType?: infer Value } ? Value : never;

/** The checked values of settings. Keys that the problem file leaves out are absent. */
export type SettingValues<Keys extends Settings> = {
  readonly [Key in keyof Keys as Keys[Key] extends { required: true } ? Key : never]: ValueOf<Keys[Key]>;
} & {
  readonly [Key in keyof Keys as Keys[Key] extends { required: true } ? never : Key]?: ValueOf<Keys[Key]>;
};

/** Declares the keys of a problem file. Each function takes a description for editors as its last argument. */
export const setting = {
  /** A constant: a number, or an expression in the parameters. */
  number: (bounds: NumberBounds = {}, description?: string): Setting<number> => ({
    kind: "number",
    ...bounds,
    description,
  }),
  /** An expression in t, x, y and z, or one for each region. */
  scalar: (description?: string): Setting<Coefficient> => ({ kind: "scalar", description }),
  /** A list of d such expressions. A plain 0 is the zero vector. */
  vector: (description?: string): Setting<Coefficient[]> => ({ kind: "vector", description }),
  /** d rows of d such expressions, or a single one that stands for that multiple of the identity. */
  matrix: (description?: string): Setting<Coefficient | Coefficient[][]> => ({ kind: "matrix", description }),
  /** `true` or `false`. */
  flag: (description?: string): Setting<boolean> => ({ kind: "flag", description }),
  /** Any text. */
  text: (description?: string): Setting<string> => ({ kind: "text", description }),
  /** One of these words. */
  choice: <const Word extends string>(values: readonly Word[], description?: string): Setting<Word> => ({
    kind: "choice",
    values,
    description,
  }),
  /** A list of any length. */
  list: <Value>(of: Setting<Value>, description?: string): Setting<Value[]> => ({ kind: "list", of, description }),
  /** A map from names that the user chooses, such as those of boundaries. */
  named: <Value>(of: Setting<Value>, description?: string): Setting<Record<string, Value>> => ({
    kind: "named",
    of,
    description,
  }),
  /** A map with these keys. */
  group: <Keys extends Settings>(keys: Keys, description?: string): Setting<SettingValues<Keys>> => ({
    kind: "group",
    keys,
    description,
  }),
  /** One of several forms, which must differ in their type or, for groups, in their keys. */
  either: <const Options extends readonly Setting[]>(
    options: Options,
    description?: string,
  ): Setting<ValueOf<Options[number]>> => ({ kind: "either", options, description }),
  /**
   * Lets the expressions of a scalar, a vector or a matrix use these scalar fields, which makes the equation nonlinear.
   */
  dependent: <Value>(plain: Setting<Value>, fields: readonly string[]): Setting<Value> => ({ ...plain, fields }),
  /** Makes a key of a group one that must be given. */
  required: <Value>(optional: Setting<Value>): Setting<Value> & { readonly required: true } => ({
    ...optional,
    required: true,
  }),
};

/**
 * Compiles expressions with the parameters and tables of a problem, for a plugin that takes its texts apart by itself.
 */
export interface ExpressionReader {
  /** The names of the problem's parameters. */
  readonly parameterNames: readonly string[];
  /** An expression in t, `dimension` coordinates, and the names of `inputs`. A fault in it is reported under `key`. */
  dependent(source: string, dimension: number, inputs: Readonly<Record<string, Data>>, key?: string): Data;
}

/** Makes an equation available to problem files. */
export interface EquationPlugin<Keys extends Settings = Settings> {
  /** The equation's own keys at the top level of a problem file. */
  readonly keys: Keys;
  /** Builds the equation from the checked values of its keys. */
  create(values: SettingValues<Keys>, cylinder: Cylinder, expressions?: ExpressionReader): Equation;
}

/** Defines an {@link EquationPlugin}. `create` gets the values with their types inferred from the keys. */
export function equationPlugin<Keys extends Settings>(definition: EquationPlugin<Keys>): EquationPlugin {
  return definition;
}

/** The fields that any of some settings may use. */
export function fieldsInSettings(settings: readonly Setting[]): string[] {
  const inner = (outer: Setting): readonly Setting[] => {
    if (outer.kind === "group") return Object.values(outer.keys);
    if (outer.kind === "either") return outer.options;
    return "of" in outer ? [outer.of] : [];
  };
  return [...new Set(settings.flatMap((outer) => [...(outer.fields ?? []), ...fieldsInSettings(inner(outer))]))];
}
