import { functions, type Operation, operators } from "./operations.js";

/** The names of the coordinates, by axis. */
export const COORDINATES = ["t", "x", "y", "z"];

/** The bit of {@link Node.axes} that stands for all variables. */
export const VARIABLES = 1 << COORDINATES.length;

/** A constant, a coordinate, a variable, or an operation on earlier nodes. */
export interface Node {
  /** Larger than the ids of its operands. */
  readonly id: number;
  /** One bit for each coordinate that it depends on, and {@link VARIABLES}; 0 for a constant. */
  readonly axes: number;
  /** A constant's value, or a coordinate's axis. */
  readonly value: number;
  readonly operation?: Operation;
  readonly operands: readonly Node[];
}

/** Whether the node is this constant. */
export function is(node: Node, value: number): boolean {
  return node.axes === 0 && node.value === value;
}

/** The nodes that `root` needs, each after its operands. Nothing recurses on nodes, so long sums are safe. */
export function inOrder(root: Node): Node[] {
  const found = new Set([root]);
  for (const node of found) for (const operand of node.operands) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}

/** Makes nodes. It folds constants and keeps one copy of each subexpression, which is then computed only once. */
export class Graph {
  private readonly nodes = new Map<Operation | undefined, Map<string, Node>>();
  private count = 0;

  constant(value: number): Node {
    return this.shared(Object.is(value, -0) ? "-0" : String(value), { axes: 0, value, operands: [] });
  }

  coordinate(axis: number): Node {
    return this.shared(COORDINATES[axis], { axes: 1 << axis, value: axis, operands: [] });
  }

  variable(name: string): Node {
    return this.shared(`variable ${name}`, { axes: VARIABLES, value: NaN, operands: [] });
  }

  operator(symbol: keyof typeof operators, ...operands: Node[]): Node {
    return this.apply(operators[symbol], operands);
  }

  apply(operation: Operation, operands: readonly Node[]): Node {
    const axes = operands.reduce((all, operand) => all | operand.axes, 0);
    if (axes === 0) return this.constant(operation.apply(...operands.map(({ value }) => value)));
    return (
      this.simplified(operation, operands) ??
      this.shared(operands.map(({ id }) => id).join(), { axes, value: NaN, operation, operands })
    );
  }

  private simplified(operation: Operation, [a, b, c]: readonly Node[]): Node | undefined {
    switch (operation) {
      case operators["+"]:
        return is(a, 0) ? b : is(b, 0) ? a : undefined;
      case operators["-"]:
        return is(b, 0) ? a : undefined;
      case operators["*"]:
        return is(a, 0) || is(b, 1) ? a : is(b, 0) || is(a, 1) ? b : undefined;
      case operators["/"]:
        return is(b, 1) ? a : undefined;
      case operators["^"]:
        return b.axes === 0 ? this.simplePower(a, b.value) : undefined;
      case operators.select:
        return b === c ? b : a.axes === 0 ? (a.value !== 0 ? b : c) : undefined;
      default:
        return undefined;
    }
  }

  /** Products and roots are several times faster than `Math.pow`. */
  private simplePower(base: Node, exponent: number): Node | undefined {
    if (exponent === 0) return this.constant(1);
    if (exponent === 0.5) return this.apply(functions.sqrt, [base]);
    // As the square of a square, a fourth power has tight bounds.
    if (exponent === 4) return this.simplePower(this.operator("*", base, base), 2);
    if (![1, 2, 3].includes(exponent)) return undefined;
    let power = base;
    for (let k = 1; k < exponent; k++) power = this.operator("*", power, base);
    return power;
  }

  private shared(key: string, fields: Omit<Node, "id">): Node {
    const known = this.nodes.get(fields.operation) ?? new Map<string, Node>();
    const node = known.get(key) ?? { id: this.count++, ...fields };
    this.nodes.set(fields.operation, known.set(key, node));
    return node;
  }
}
