import { COORDINATES, inOrder, type Node, VARIABLES } from "./graph.js";
import { helpers, type Operation } from "./operations.js";

/** Longer pieces of code get a variable, so that nesting stays within what a JavaScript parser takes. */
const MAX_INLINE = 400;

/** Engines optimize only functions of moderate length, so an expression with more nodes is computed in parts. */
const MAX_NODES = 1000;
/** The characters in each such part. */
const PART_LENGTH = 4000;

/** Computes an expression at a point, for these values of its variables. */
export type Evaluate = (t: number, x: number, y: number, z: number, values: ArrayLike<number>) => number;

/** Is called in place of returning NaN or infinity. */
export type Refuse = (value: number, point: number[], values?: ArrayLike<number>) => never;

/** The callers' functions among these nodes. Generated code calls the k-th of them `fk`. */
function namedOperations(nodes: readonly Node[]): Operation[] {
  return [...new Set(nodes.flatMap(({ operation }) => (operation?.named ? [operation] : [])))];
}

function leafCode(node: Node, variables: readonly Node[]): string {
  if (node.axes === VARIABLES) return `values[${variables.indexOf(node)}]`;
  if (node.axes !== 0) return COORDINATES[node.value];
  return `(${Object.is(node.value, -0) ? "-0" : node.value})`;
}

/** The statements that compute `root` as `value`. No character of the user's text is in them: a node holds none. */
export function statements(root: Node, variables: readonly Node[] = []): string {
  const nodes = inOrder(root);
  const named = namedOperations(nodes);
  const isLong = nodes.length > MAX_NODES;
  const uses = new Map<Node, number>();
  for (const { operands } of nodes) for (const operand of operands) uses.set(operand, (uses.get(operand) ?? 0) + 1);

  const lines: string[] = [];
  const codes = new Map<Node, string>();
  for (const node of nodes) {
    const { operation, operands } = node;
    if (!operation) {
      codes.set(node, leafCode(node, variables));
      continue;
    }
    const callee = operation.named ? [`f${named.indexOf(operation)}`] : [];
    const code = operation.code(...callee, ...operands.map((operand) => codes.get(operand) as string));
    const inline = uses.get(node) === 1 && code.length <= MAX_INLINE;
    const isShared = isLong && node !== root;
    const name = node === root ? "value" : isShared ? `shared[${lines.length}]` : `v${lines.length}`;
    if (!inline) lines.push(`${isShared ? "" : "const "}${name} = ${code};`);
    codes.set(node, inline ? code : name);
  }
  return root.operation ? lines.join("\n") : `const value = ${codes.get(root)};`;
}

function inParts(lines: readonly string[]): string[] {
  const parts: string[] = [];
  for (const line of lines) {
    if (parts.length === 0 || parts[parts.length - 1].length > PART_LENGTH) parts.push("");
    parts[parts.length - 1] += line;
  }
  return parts;
}

/** Turns an expression into a JavaScript function. It takes the values of `variables` in their order, if there are any. */
export function generate(root: Node, refuse: Refuse, variables: readonly Node[] = []): Evaluate {
  const values = variables.length > 0 ? ", values" : "";
  const lines = statements(root, variables).split("\n");
  const parts = inParts(lines.filter((line) => line.startsWith("shared")));
  const source = `"use strict";
    const shared = new Float64Array(${parts.length > 0 ? lines.length : 0});
    ${parts.map((part, k) => `const part${k} = (t, x, y, z${values}) => {${part}};`).join("\n")}
    return (t, x, y, z${values}) => {
      ${parts.map((_, k) => `part${k}(t, x, y, z${values});`).join("")}
      ${lines.filter((line) => !line.startsWith("shared")).join("\n")}
      return value - value === 0 ? value : refuse(value, [t, x, y, z]${values});
    };`;
  const named = namedOperations(inOrder(root)).map(({ apply }, k) => [`f${k}`, apply] as const);
  const known = { refuse, ...helpers, ...Object.fromEntries(named) };
  // eslint-disable-next-line no-new-func -- the source is made of the fixed operations only
  return new Function(...Object.keys(known), source)(...Object.values(known)) as Evaluate;
}
