import { added, type Data, multiplied, type PointFormula, pointwise } from "@st/core";
import type { Formula } from "./compiled.js";
import { COORDINATES, type Node, VARIABLES } from "./graph.js";
import { operators } from "./operations.js";

/** Sums and products are taken apart down to this depth. */
const MOST_LEVELS = 40;

function asPointFormula(formula: Formula, used: readonly string[]): PointFormula {
  return {
    evaluate: formula.evaluate,
    partial: (index) => asPointFormula(formula.partial(used[index]), used),
    usesCoordinates: COORDINATES.some((name) => formula.uses(name)),
  };
}

/**
 * A node with data in the place of its variables. Sums and products that mix coordinates and variables are taken apart. The
 * engine then integrates a summand such as a pulse with error control, and sees a capacity ρ(x) c(u) for what it is.
 */
export function dependentData(
  root: Node,
  inputs: ReadonlyMap<string, Data>,
  compile: (node: Node, variables: readonly string[]) => Formula,
): Data {
  const names = [...inputs.keys()];
  const known = new Map<Node, Data>();
  function whole(node: Node): Data {
    const formula = compile(node, names);
    if (formula.data !== undefined) return formula.data;
    const used = names.filter((name) => formula.uses(name));
    const values = used.map((name) => inputs.get(name) as Data);
    return pointwise(asPointFormula(compile(node, used), used), values) as Data;
  }
  function apart(node: Node, level: number): Data {
    const isMixed = (node.axes & VARIABLES) !== 0 && node.axes !== VARIABLES;
    if (!isMixed || level > MOST_LEVELS) return whole(node);
    const operand = (k: number): Data => convert(node.operands[k], level + 1);
    if (node.operation === operators["+"]) return added(operand(0), operand(1)) as Data;
    if (node.operation === operators["-"]) return added(operand(0), multiplied(-1, operand(1))) as Data;
    if (node.operation === operators["*"]) return multiplied(operand(0), operand(1)) as Data;
    if (node.operation === operators.negate) return multiplied(-1, operand(0)) as Data;
    return whole(node);
  }
  function convert(node: Node, level: number): Data {
    if (!known.has(node)) known.set(node, apart(node, level));
    return known.get(node) as Data;
  }
  return convert(root, 0);
}
