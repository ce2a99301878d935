import { type Data, type DataBounds, InputError } from "@st/core";
import { quoted, suggestion } from "@st/core/internal";
import { ExpressionBounds } from "./bounds.js";
import { compileData, compileNode, type Formula, notFinite, type Origin } from "./compiled.js";
import { dependentData } from "./dependent.js";
import { ExpressionError, withKey } from "./errors.js";
import { COORDINATES, Graph, inOrder, type Node, VARIABLES } from "./graph.js";
import { wordHint } from "./hints.js";
import { type NamedFunction, namedOperation, type Operation } from "./operations.js";
import { functionNames, parse } from "./parse.js";
import { isName, type Token, tokenize } from "./tokens.js";

/** The most parameters of a problem. */
const MAX_PARAMETERS = 1000;

const AMBIGUOUS_TIME =
  "T could be the temperature, the time or the end time; write u for the solution and t for the time, or define a parameter T";

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

/** Numbers or expressions by name. */
export type Parameters = Readonly<Record<string, number | string>>;

/** What the expressions of a {@link Scope} may use besides its parameters. */
export interface ScopeOptions {
  /** Further functions of one argument that the expressions may call, by name. None by default. */
  readonly functions?: Readonly<Record<string, NamedFunction>>;
  /**
   * The variables that parameters may use. Such a parameter can stand only in a formula that has them. None by default.
   */
  readonly variables?: readonly string[];
  /** Whether the problem has no time, so that t is refused. False by default. */
  readonly steady?: boolean;
}

/**
 * The expressions of one problem, with the parameters that they share.
 *
 * @example
 * ```ts
 * import { Scope } from "st-fem/expression";
 *
 * const scope = new Scope({ radius: 2, area: "pi*radius^2", spare: 1 });
 * console.log(scope.constant("area/pi")); // 4
 * console.log(scope.unused()); // spare
 * ```
 */
export class Scope {
  /** Remarks on how expressions were read. */
  readonly notes = new Set<string>();
  private readonly graph = new Graph();
  private readonly parameters = new Map<string, Node>();
  private readonly compiled = new Set<Node>();
  /** The error for the first T that was read as the time. */
  private firstCapitalTime: ExpressionError | undefined;
  private readonly used = new Set<string>();
  private readonly declared: Map<string, number | string>;
  private readonly functions: Map<string, Operation>;
  private readonly variables: readonly string[];
  private readonly steady: boolean;

  constructor(parameters: Parameters = {}, { functions = {}, variables = [], steady = false }: ScopeOptions = {}) {
    this.functions = new Map(Object.entries(functions).map(([name, f]) => [name.normalize(), namedOperation(f)]));
    this.variables = variables;
    this.declared = new Map(Object.entries(parameters).map(([name, value]) => [name.normalize(), value]));
    if (this.declared.size > MAX_PARAMETERS) {
      throw new InputError(
        `there are ${this.declared.size} parameters, but the limit is ${MAX_PARAMETERS}`,
        "parameters",
      );
    }
    for (const name of this.declared.keys()) this.define(name, []);
    // Parameters may use t as long as nothing uses them, so that one file serves for both kinds of run.
    this.steady = steady;
  }

  /** The names of the parameters. */
  get parameterNames(): string[] {
    return [...this.declared.keys()];
  }

  /** The value of an expression that may not depend on the coordinates. */
  constant(source: number | string, key?: string): number {
    return withKey(key, () => this.finite(this.node(source, -1, key))).value;
  }

  /** An expression in t and `dimension` spatial coordinates: a number if it is constant, else a function. */
  data(source: number | string, dimension: number, key?: string): Data {
    const node = withKey(key, () => this.finite(this.node(source, dimension, key)));
    this.compiled.add(node);
    return compileData(node, this.origin(source, dimension, key));
  }

  /** An expression in the coordinates and these variables, which hide constants and parameters of the same name. */
  formula(source: number | string, dimension: number, variables: readonly string[], key?: string): Formula {
    const node = withKey(key, () => this.finite(this.node(source, dimension, key, variables)));
    this.compiled.add(node);
    return compileNode(node, this.origin(source, dimension, key), variables);
  }

  /** The bounds of all the expressions so far that depend on time. */
  boundsInTime(): DataBounds[] {
    return [...this.compiled].filter(({ axes }) => axes & 1).map((node) => new ExpressionBounds(node));
  }

  /** Refuses a T that was read as the time, unless the expressions so far write all their coordinates in capitals. */
  refuseAmbiguousTime(): void {
    const isUsed = (name: string): boolean => this.used.has(name) && !this.declared.has(name);
    const inCapitals = ["X", "Y", "Z"].some(isUsed) && !COORDINATES.some(isUsed);
    if (this.firstCapitalTime && !inCapitals) throw this.firstCapitalTime;
  }

  /**
   * An expression with data in the place of its variables, such as the values of fields. A parameter hides a variable of the
   * same name.
   */
  dependent(source: number | string, dimension: number, inputs: Readonly<Record<string, Data>>, key?: string): Data {
    const given = new Map(Object.entries(inputs).filter(([name]) => !this.declared.has(name)));
    if (given.size === 0) return this.data(source, dimension, key);
    const node = withKey(key, () => this.finite(this.node(source, dimension, key, [...given.keys()])));
    const origin = this.origin(source, dimension, key);
    if (!(node.axes & VARIABLES)) return this.data(source, dimension, key);
    this.compiled.add(node);
    return dependentData(node, given, (part, variables) => compileNode(part, origin, variables));
  }

  /** The parameters that no expression has named so far. */
  unused(): string[] {
    return [...this.declared.keys()].filter((name) => !this.used.has(name));
  }

  private origin(source: number | string, dimension: number, key: string | undefined): Origin {
    return { graph: this.graph, dimension, key, label: quoted(String(source)) };
  }

  private finite(node: Node): Node {
    if (node.axes === 0 && !Number.isFinite(node.value)) throw new InputError(`the value is ${notFinite(node.value)}`);
    return node;
  }

  /** Defines a parameter after those that it uses. `waiting` are the ones that led to it. */
  private define(name: string, waiting: readonly string[]): void {
    const source = this.declared.get(name);
    if (source === undefined || this.parameters.has(name)) return;
    const key = `parameters.${name}`;
    if (!isName(name)) throw new InputError("a name is a letter followed by letters, digits and _", key);
    if (COORDINATES.includes(name)) throw new InputError(`${name} is a coordinate; choose another name`, key);
    if (waiting.includes(name)) {
      const circle = [...waiting.slice(waiting.indexOf(name)), name].join(" → ");
      throw new InputError(`the parameter depends on itself: ${circle}`, key);
    }
    const tokens = typeof source === "string" ? withKey(key, () => tokenize(source)) : [];
    for (let k = 0; k < tokens.length; k++) {
      if (tokens[k].kind === "name" && tokens[k + 1].text !== "(") this.define(tokens[k].text, [...waiting, name]);
    }
    const variables = this.variables.filter((variable) => !this.declared.has(variable));
    const node = withKey(key, () => this.finite(this.node(source, 3, key, variables)));
    this.parameters.set(name, node);
  }

  /** `dimension` is −1 where not even t is allowed. */
  private node(
    source: number | string,
    dimension: number,
    key: string | undefined,
    variables: readonly string[] = [],
  ): Node {
    if (typeof source === "number") return this.graph.constant(source);
    let tokens: Token[] | undefined;
    let hasSmallCoordinate: boolean | undefined;
    const meaning = (name: string): Node | string => {
      if (variables.includes(name)) return this.graph.variable(name);
      this.used.add(name);
      const node = this.parameters.get(name) ?? this.builtIn(name.toLowerCase());
      if (!node) return this.unknown(name, dimension, variables);
      const foreign = this.variablesIn(node).find((variable) => !variables.includes(variable));
      if (foreign !== undefined) return `${name} depends on ${foreign}, which this value may not`;
      const lacking = COORDINATES.find((_, axis) => axis > dimension && node.axes & (1 << axis));
      if (lacking !== undefined) {
        const use = this.parameters.has(name) ? `${name} depends on ${lacking}` : `${name} is a coordinate`;
        if (dimension < 0) return `${use}, but this value must be a constant`;
        const names = COORDINATES.slice(0, dimension + 1).join(", ");
        return `${use}, but a problem in ${dimension}D has only the coordinates ${names}`;
      }
      if (this.steady && node.axes & 1) {
        return `${name} ${this.parameters.has(name) ? "depends on" : "is"} the time, but a steady problem has none`;
      }
      if (name === "T" && !this.parameters.has(name)) {
        tokens ??= tokenize(source);
        hasSmallCoordinate ??= tokens.some(({ text }) => COORDINATES.includes(text));
        if (hasSmallCoordinate) return AMBIGUOUS_TIME;
        this.firstCapitalTime ??= new ExpressionError(
          AMBIGUOUS_TIME,
          source,
          tokens.find(({ text }) => text === "T")?.offset ?? 0,
          key,
        );
        this.notes.add(`${key ?? quoted(source)}: T is read as the time t`);
      }
      return node;
    };
    return parse(this.graph, source, meaning, this.functions);
  }

  private variablesIn(node: Node): string[] {
    if (!(node.axes & VARIABLES)) return [];
    const needed = new Set(inOrder(node));
    return this.variables.filter((name) => needed.has(this.graph.variable(name)));
  }

  private builtIn(name: string): Node | undefined {
    if (COORDINATES.includes(name)) return this.graph.coordinate(COORDINATES.indexOf(name));
    const value = CONSTANTS.get(name);
    return value === undefined ? undefined : this.graph.constant(value);
  }

  private unknown(name: string, dimension: number, variables: readonly string[]): string {
    if (this.functions.has(name) || functionNames.includes(name.toLowerCase()))
      return `${name} is a function; write ${name}(…)`;
    const known = [...variables, ...COORDINATES.slice(0, dimension + 1), "pi", "e", ...this.declared.keys()];
    return `unknown name ${quoted(name)}; ${wordHint(name) ?? suggestion(name, known, "names here")}`;
  }
}
