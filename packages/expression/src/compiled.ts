import { type Data, type DataFunction, InputError } from "@st/core";
import { formatPlace, quoted } from "@st/core/internal";
import { ExpressionBounds } from "./bounds.js";
import { differentiate } from "./differentiate.js";
import { factorize } from "./factors.js";
import { type Evaluate, generate, type Refuse } from "./generate.js";
import { COORDINATES, type Graph, inOrder, type Node, VARIABLES } from "./graph.js";

/** An expression in the coordinates and in further variables, such as the fields of a solution. */
export interface Formula {
  /** The names of the variables, in the order in which `evaluate` takes their values. */
  readonly variables: readonly string[];
  /** The value at a point. One that is not finite is an `InputError`. */
  readonly evaluate: Evaluate;
  /** The same as a number or a function of the coordinates, if it uses no variable. */
  readonly data: Data | undefined;
  /** Its largest parts that depend on the coordinates and on no variable. */
  parts(): DataFunction[];
  /** Whether it uses this variable or coordinate. */
  uses(name: string): boolean;
  /** The exact partial derivative by a variable or a coordinate. It takes the same variables. */
  partial(name: string): Formula;
}

/** Where an expression comes from, for its derivatives and its messages. */
export interface Origin {
  readonly graph: Graph;
  readonly dimension: number;
  readonly key: string | undefined;
  /** What a message calls the expression. */
  readonly label: string;
}

/** Names a value that is not finite. */
export function notFinite(value: number): string {
  return Number.isNaN(value) ? "not a number (NaN)" : "infinite";
}

function refusal({ dimension, key, label }: Origin, variables: readonly string[] = []): Refuse {
  return (value, point, values = []) => {
    const place = formatPlace(point.slice(0, dimension + 1));
    const state = variables.map((name, k) => `, ${name} = ${values[k]}`).join("");
    throw new InputError(`${label} is ${notFinite(value)} at ${place}${state}`, key);
  };
}

function derivedOrigin(origin: Origin, by: string): Origin {
  return { ...origin, label: `the ${by}-derivative of ${origin.label}` };
}

/** A node without variables as a number, or as a function with exact derivatives and bounds. */
export function compileData(node: Node, origin: Origin): Data {
  if (node.axes === 0 && Number.isFinite(node.value)) return node.value;
  const { graph } = origin;
  const derivatives: Data[] = [];
  const derivative = (axis: number): Data =>
    (derivatives[axis] ??= compileData(
      differentiate(graph, node, graph.coordinate(axis)),
      derivedOrigin(origin, COORDINATES[axis]),
    ));
  const known = { derivative, axes: node.axes, bounds: new ExpressionBounds(node), factors: factorsOf(node, origin) };
  return Object.assign(generate(node, refusal(origin)) as DataFunction, known);
}

function factorsOf(node: Node, origin: Origin): DataFunction["factors"] {
  const factors = factorize(origin.graph, node);
  if (!factors || factors.time.axes === 0 || factors.space.axes === 0) return undefined;
  return {
    time: compileData(factors.time, origin) as DataFunction,
    space: compileData(factors.space, origin) as DataFunction,
  };
}

/** A node as a formula in these variables. */
export function compileNode(node: Node, origin: Origin, variables: readonly string[]): Formula {
  const { graph } = origin;
  const leaves = variables.map((name) => graph.variable(name));
  const needed = new Set(inOrder(node));
  const leaf = (name: string): Node => {
    if (variables.includes(name)) return graph.variable(name);
    if (COORDINATES.includes(name)) return graph.coordinate(COORDINATES.indexOf(name));
    throw new InputError(`${quoted(name)} is neither a variable nor a coordinate of ${origin.label}`, origin.key);
  };
  const partials = new Map<string, Formula>();
  return {
    variables,
    evaluate: generate(node, refusal(origin, variables), leaves),
    data: node.axes & VARIABLES ? undefined : compileData(node, origin),
    parts() {
      const withVariables = [...needed].filter(({ axes }) => axes & VARIABLES);
      const candidates = new Set([node, ...withVariables.flatMap(({ operands }) => operands)]);
      const parts = [...candidates].filter(({ axes }) => axes !== 0 && !(axes & VARIABLES));
      return parts.map((part) => compileData(part, origin) as DataFunction);
    },
    uses: (name) => needed.has(leaf(name)),
    partial(name) {
      const partial =
        partials.get(name) ??
        compileNode(differentiate(graph, node, leaf(name)), derivedOrigin(origin, name), variables);
      partials.set(name, partial);
      return partial;
    },
  };
}
