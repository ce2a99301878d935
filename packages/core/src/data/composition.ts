// Data that depend on the fields, or on a solution, cannot be sampled from coordinates alone. Such a function carries a
// record of how it is composed, so that the engine can differentiate it and sample it cell by cell.
import { InputError } from "../input/errors.js";
import type { Data, DataFunction } from "./data.js";

/** A function of the coordinates and of some further values. */
export interface PointFormula {
  /** The value at a point. It may throw an `InputError` where it is not defined. */
  evaluate(t: number, x: number, y: number, z: number, values: ArrayLike<number>): number;
  /** The exact derivative by `values[index]`. Without it, finite differences are used. */
  partial?(index: number): PointFormula;
  /** False if it depends on the values alone. True by default. */
  readonly usesCoordinates?: boolean;
}

/** A derivative of one component of a field. */
export interface FieldValue {
  /** The name of the field. */
  readonly field: string;
  /** The index of the component. Matrices count by rows. */
  readonly component: number;
  /** The axes to differentiate along: 0 is t, 1 is x, and so on. */
  readonly derivative: readonly number[];
  /** Whether the spatial derivative is part of the field's divergence, which needs only normal continuity. */
  readonly inDivergence: boolean;
  /** Whether it is part of the curl of a vector field, which needs only tangential continuity. */
  readonly inCurl?: boolean;
}

/** How a function is made of others. The last three kinds are leaves; `cellwise` is one that the engine samples. */
export type Composition =
  | { readonly kind: "sum" | "product"; readonly inputs: readonly Data[] }
  | { readonly kind: "formula"; readonly inputs: readonly Data[]; readonly formula: PointFormula }
  | { readonly kind: "field"; readonly value: FieldValue }
  | { readonly kind: "normal"; readonly component: number }
  | { readonly kind: "cellwise" };

/** How data are composed; nothing for a constant or a plain function of the coordinates. */
export function compositionOf(data: Data): Composition | undefined {
  return typeof data === "number" ? undefined : (data as { composition?: Composition }).composition;
}

/** Whether data depend on the fields or on a solution. */
export function isComposed(data: Data): boolean {
  return compositionOf(data) !== undefined;
}

/** Marks a function as composed in this way. */
export function composed(atPoint: DataFunction, composition: Composition): DataFunction {
  return Object.assign(atPoint, { composition });
}

/**
 * The data `formula(t, x, y, z, inputs)`. They are a constant if the inputs are, and the formula uses no coordinate.
 */
export function applyFormula(formula: PointFormula, inputs: readonly Data[]): Data {
  if (formula.usesCoordinates === false && inputs.every((input) => typeof input === "number")) {
    return formula.evaluate(0, 0, 0, 0, inputs);
  }
  const values = new Float64Array(inputs.length);
  const atPoint: DataFunction = (t, x, y, z) => {
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      values[i] = typeof input === "number" ? input : input(t, x, y, z);
    }
    return formula.evaluate(t, x, y, z, values);
  };
  return inputs.some(isComposed) ? composed(atPoint, { kind: "formula", inputs, formula }) : atPoint;
}

/** A function of `count` numbers as a formula. */
export function formulaOf(f: (...values: number[]) => number, count: number): PointFormula {
  const usesCoordinates = false;
  if (count === 1) return { usesCoordinates, evaluate: (_t, _x, _y, _z, values) => f(values[0]) };
  if (count === 2) return { usesCoordinates, evaluate: (_t, _x, _y, _z, values) => f(values[0], values[1]) };
  return { usesCoordinates, evaluate: (_t, _x, _y, _z, values) => f(...Array.from(values)) };
}

/** The sum or the product of two data, of which at least one is composed. */
export function composedPair(kind: "sum" | "product", p: Data, q: Data): DataFunction {
  const [a, b] = [p, q].map((data): DataFunction => (typeof data === "number" ? () => data : data));
  const atPoint: DataFunction =
    kind === "sum" ? (t, x, y, z) => a(t, x, y, z) + b(t, x, y, z) : (t, x, y, z) => a(t, x, y, z) * b(t, x, y, z);
  return composed(atPoint, { kind, inputs: [p, q] });
}

const leaves = new Map<string, DataFunction>();

/** Equal leaves are one object, so that they can be told by identity. */
function leaf(key: string, composition: Composition, name: string): DataFunction {
  const refuse = (): never => {
    throw new InputError(`this value may not depend on ${name}`);
  };
  const known = leaves.get(key) ?? composed(refuse, composition);
  leaves.set(key, known);
  return known;
}

/** A derivative of a component of an unknown field, as data. */
export function fieldLeaf({ field, component, derivative, inDivergence, inCurl }: FieldValue): DataFunction {
  const value = { field, component, derivative, inDivergence, ...(inCurl && { inCurl }) };
  return leaf(JSON.stringify(value), { kind: "field", value }, `the field ${field}`);
}

/** A component of the outward normal, as data. */
export function normalLeaf(component: number): DataFunction {
  return leaf(String(component), { kind: "normal", component }, "the normal");
}

/** The distinct leaves of composed data. */
export function leavesOf(data: Data): DataFunction[] {
  if (!isComposed(data)) return [];
  const found: DataFunction[] = [];
  const nodes = new Set([data]);
  for (const node of nodes) {
    const composition = compositionOf(node);
    if (!composition) continue;
    if ("inputs" in composition) for (const input of composition.inputs) nodes.add(input);
    else found.push(node as DataFunction);
  }
  return found;
}

/** The value of a field that a leaf stands for, if it stands for one. */
export function fieldValueOf(data: Data): FieldValue | undefined {
  const composition = compositionOf(data);
  return composition?.kind === "field" ? composition.value : undefined;
}
