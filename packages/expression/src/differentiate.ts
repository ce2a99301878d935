import { type Graph, inOrder, is, type Node } from "./graph.js";
import { namedOperation, operators } from "./operations.js";
import { expand } from "./parse.js";

/** The derivative of an expression by a coordinate or a variable. At a jump or a kink it is that of one side, or their mean. */
export function differentiate(graph: Graph, root: Node, by: Node): Node {
  const zero = graph.constant(0);
  const derivatives = new Map<Node, Node>();

  function chainRule(node: Node): Node {
    const { operation, operands } = node;
    if (!operation) return node === by ? graph.constant(1) : zero;
    const inner = operands.map((operand) => derivatives.get(operand) ?? zero);
    if (operation === operators.select) return graph.operator("select", operands[0], inner[1], inner[2]);
    const slope = operation.named?.derivative;
    if (slope) return graph.operator("*", graph.apply(namedOperation(slope), operands), inner[0]);
    const bounded = operation === operators["*"];
    return (operation.partials ?? []).reduce((sum, partial, k) => {
      if (is(inner[k], 0)) return sum;
      const outer = expand(graph, partial, operands);
      const term = graph.operator("*", outer, inner[k]);
      // Where the inner function is flat, as in sqrt(max(x, 0)) for x < 0, the term is 0 and not ∞ · 0.
      const safe = bounded || outer.axes === 0 ? term : graph.operator("select", inner[k], term, zero);
      return graph.operator("+", sum, safe);
    }, zero);
  }

  for (const node of inOrder(root)) if (node.axes & by.axes) derivatives.set(node, chainRule(node));
  return derivatives.get(root) ?? zero;
}
