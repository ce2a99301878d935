// On a product mesh the fields fall into two groups. States, such as a temperature, are continuous P_m in time. Fluxes
// are discontinuous P_{m−1} in time. Each group has its own spatial basis functions on a cell, numbered field after
// field.
import type { Element } from "@st/core";
import { range } from "@st/core/internal";
import { discontinuous, lagrange } from "@st/elements";
import { factorsOf } from "@st/elements/internal";
import type { Formulation } from "../space/formulation.js";

/** The fields that share an element in time. */
export interface FieldGroup {
  readonly time: Element;
  /** The number of spatial basis functions on a cell. */
  readonly size: number;
  /** The index in a prism of the product of function a in time and function b in space, at `a * size + b`. */
  readonly indices: Int32Array;
  /** The spatial functions, sorted by the entity that they belong to. */
  readonly byEntity: Int32Array;
  /**
   * For each copy of an element, by its offset in a prism: its spatial factor and the first of its spatial functions.
   */
  readonly copies: ReadonlyMap<number, { readonly element: Element; readonly first: number }>;
}

/** Both groups of fields. */
export interface FieldGroups {
  readonly state: FieldGroup;
  readonly flux: FieldGroup;
}

function groupOf({ fields }: Formulation, time: Element): FieldGroup {
  const copies = new Map<number, { element: Element; first: number }>();
  const indices = range(time.size).map((): number[] => []);
  const entities: number[] = [];
  for (const field of fields.values()) {
    const factors = factorsOf(field.element);
    if (factors?.time !== time) continue;
    const { space } = factors;
    for (let copy = 0; copy < field.copies; copy++) {
      const offset = field.offset + copy * field.element.size;
      copies.set(offset, { element: space, first: entities.length });
      for (const { entity, count } of space.functionals) entities.push(...range(count).map(() => entity));
      factors.indices.forEach((index, k) => indices[Math.floor(k / space.size)].push(offset + index));
    }
  }
  const byEntity = Int32Array.from(range(entities.length).sort((a, b) => entities[a] - entities[b]));
  return { time, size: entities.length, indices: Int32Array.from(indices.flat()), byEntity, copies };
}

/** The states and the fluxes of a formulation, if there are both and nothing else. */
export function fieldGroupsOf(formulation: Formulation): FieldGroups | undefined {
  const degree = Math.max(...[...formulation.fields.values()].map(({ element }) => element.degrees[0]));
  if (degree < 1) return undefined;
  const state = groupOf(formulation, lagrange(1, degree));
  const flux = groupOf(formulation, discontinuous(1, degree - 1));
  const isComplete = state.indices.length + flux.indices.length === formulation.cellSize;
  return isComplete && state.size > 0 && flux.size > 0 ? { state, flux } : undefined;
}
