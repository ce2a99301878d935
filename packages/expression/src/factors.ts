import type { Graph, Node } from "./graph.js";
import { operators } from "./operations.js";

const TIME = 1;
/** Longer products are left whole. */
const MAX_VISITS = 200;

/** An expression as a factor that depends on time alone and one that does not depend on it, if its form shows them. */
export function factorize(
  graph: Graph,
  node: Node,
  visits = { left: MAX_VISITS },
): { time: Node; space: Node } | undefined {
  const one = graph.constant(1);
  if (!(node.axes & TIME)) return { time: one, space: node };
  if (node.axes === TIME) return { time: node, space: one };
  const { operation, operands } = node;
  const isNegation = operation === operators.negate;
  if (visits.left-- <= 0 || !operation) return undefined;
  if (!isNegation && operation !== operators["*"] && operation !== operators["/"]) return undefined;
  const a = factorize(graph, operands[0], visits);
  if (a && isNegation) return { time: graph.operator("negate", a.time), space: a.space };
  const b = a && factorize(graph, operands[1], visits);
  if (!a || !b) return undefined;
  return { time: graph.apply(operation, [a.time, b.time]), space: graph.apply(operation, [a.space, b.space]) };
}
