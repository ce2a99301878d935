import type { DataBounds } from "@st/core";
import { Bound, Features } from "@st/core/internal";
import { inOrder, type Node, VARIABLES } from "./graph.js";
import { type IntervalRule, intervalRule } from "./interval-rules.js";
import { operators } from "./operations.js";

/** Affine parts are bounded this far inside their range, so that a jump on a face of a cell is not taken to be in it. */
const ROUND_OFF = 4 * Number.EPSILON;
/** So much more may an argument vary if `Features.lenient` is asked for. */
const LEEWAY = 4;
/** The index of the constant term, after the slopes along t, x, y and z. */
const OFFSET = 4;

type Affine = readonly number[];

/** The slopes and the constant term of a node, if it is affine in the coordinates. */
function affineForm({ operation, operands, axes, value }: Node, known: Map<Node, Affine>): Affine | undefined {
  if (axes & VARIABLES) return undefined;
  if (!operation)
    return [0, 1, 2, 3, OFFSET].map((k) => (axes === 0 ? (k === OFFSET ? value : 0) : Number(k === value)));
  const [a, b] = operands.map((operand) => known.get(operand));
  if (a && operation === operators.negate) return a.map((entry) => -entry);
  if (!a || !b) return undefined;
  if (operation === operators["+"]) return a.map((entry, k) => entry + b[k]);
  if (operation === operators["-"]) return a.map((entry, k) => entry - b[k]);
  if (operation === operators["*"] && operands[0].axes === 0) return b.map((entry) => entry * a[OFFSET]);
  if (operation === operators["*"] && operands[1].axes === 0) return a.map((entry) => entry * b[OFFSET]);
  if (operation === operators["/"] && operands[1].axes === 0) return a.map((entry) => entry / b[OFFSET]);
  return undefined;
}

/** The bits of the type and the coordinates of the feature that this node makes; 0 if it makes none. */
function featureOf({ operation, operands, axes }: Node, { type }: IntervalRule): number {
  // Only the denominator of a quotient can make a peak.
  const along = operation === operators["/"] ? operands[1].axes : axes;
  return type === 0 || along === 0 || along & VARIABLES ? 0 : type | (1 << along);
}

interface Step {
  readonly apply: IntervalRule["apply"];
  readonly feature: number;
  /** The registers of the result and of the operands. */
  readonly to: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

/** Interval arithmetic on an expression. Its affine parts are bounded exactly, from the corners. Variables may be anything. */
export class ExpressionBounds implements DataBounds {
  readonly features: number;
  private readonly registers: Float64Array;
  /** The affine parts: their registers, and five coefficients each. */
  private readonly affineRegisters: number[] = [];
  private readonly coefficients: Float64Array;
  private readonly steps: Step[] = [];
  private readonly root: number;

  constructor(root: Node) {
    const nodes = inOrder(root);
    const forms = new Map<Node, Affine>();
    const needed = new Set([root]);
    for (const node of nodes) {
      const form = affineForm(node, forms);
      if (form) forms.set(node, form);
      else for (const operand of [node, ...node.operands]) needed.add(operand);
    }
    const places = new Map<Node, number>();
    const coefficients: number[] = [];
    let featureCount = 0;
    this.registers = new Float64Array(Bound.size * needed.size);
    for (const node of nodes.filter((candidate) => needed.has(candidate))) {
      const to = Bound.size * places.size;
      const form = forms.get(node);
      places.set(node, to);
      if (node.axes === 0) this.registers.set([node.value, node.value], to);
      else if (form) {
        this.affineRegisters.push(to);
        coefficients.push(...form);
      } else if (node.operation) {
        const rule = intervalRule(node.operation);
        const [a, b = 0, c = 0] = node.operands.map((operand) => places.get(operand) as number);
        const kind = featureOf(node, rule);
        const feature = kind && kind | (Features.firstGroup << (featureCount++ % Features.groupCount));
        this.steps.push({ apply: rule.apply, feature, to, a, b, c });
      } else this.registers.set([-Infinity, Infinity], to);
    }
    this.coefficients = Float64Array.from(coefficients);
    this.root = places.get(root) as number;
    this.features = this.steps.reduce((all, { feature }) => all | feature, 0);
  }

  over(points: Float64Array, count: number, wanted: number, result: Float64Array): void {
    const { registers, steps, root } = this;
    const leeway = wanted & Features.lenient ? LEEWAY : 1;
    for (let part = 0; part < this.affineRegisters.length; part++) this.boundAffine(part, points, count);
    for (let s = 0; s < steps.length; s++) {
      const { apply, feature, to, a, b, c } = steps[s];
      apply(registers, to, a, b, c, feature !== 0 && (wanted & feature) === feature ? leeway : 0);
    }
    for (let k = 0; k < Bound.size; k++) result[k] = registers[root + k];
  }

  private boundAffine(part: number, points: Float64Array, count: number): void {
    const { coefficients } = this;
    const first = (OFFSET + 1) * part;
    let lower = Infinity;
    let upper = -Infinity;
    for (let k = 0; k < 4 * count; k += 4) {
      let value = 0;
      for (let i = 0; i < 4; i++) value += coefficients[first + i] * points[k + i];
      if (value < lower) lower = value;
      if (value > upper) upper = value;
    }
    const offset = coefficients[first + OFFSET];
    const margin = Math.min((upper - lower) / 4, ROUND_OFF * (Math.max(-lower, upper) + Math.abs(offset)));
    this.registers[this.affineRegisters[part] + Bound.lower] = lower + offset + margin;
    this.registers[this.affineRegisters[part] + Bound.upper] = upper + offset - margin;
  }
}
