import { cartesianProduct, range } from "@st/core/internal";
import type { Value } from "@st/fosls";

/** One number of a value. */
export interface Component {
  /** drag_x and drag_y for a vector named drag. */
  readonly label: string;
  readonly value: number;
  readonly error?: number;
}

function labelsOf(name: string, value: Value): string[] {
  if (!Array.isArray(value)) return [name];
  const axes = [..."xyz"].slice(0, value.length);
  const rank = Array.isArray(value[0]) ? 2 : 1;
  return cartesianProduct(range(rank).map(() => axes)).map((index) => `${name}_${index.join("")}`);
}

/** The numbers of a scalar, a vector or a matrix. The error bar is one for each, or one for all. */
export function componentsOf(name: string, value: Value, error?: Value): Component[] {
  const values = [value].flat(2);
  const errors = [error].flat(2);
  return labelsOf(name, value).map((label, k) => ({ label, value: values[k], error: errors[k] ?? errors[0] }));
}
