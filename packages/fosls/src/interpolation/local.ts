import { type Element, InputError, isPrism } from "@st/core";
import { pullBack, valueMapOf } from "@st/core/internal";
import { discontinuous, product, raviartThomas } from "@st/elements";
import { applyFunctionals } from "@st/elements/internal";
import { CellGeometry } from "../cell-geometry.js";
import { Solution } from "../solution/solution.js";
import type { Field } from "../space/field.js";
import { type ConformingSpace, type Space, tablesOf } from "../space/space.js";
import { fieldSampler, type Interpoland } from "./field-sampler.js";

/**
 * A field's polynomials with the functionals that make interpolation commute with the divergence. A factor that is
 * differentiated, time for u and space for the flux, has those of Raviart and Thomas; the other has moments.
 */
function commutingElement({ name, element }: Field): Element {
  const { cell, degrees, continuity } = element;
  if (!isPrism(cell)) throw new InputError("these interpolants are defined on prisms, not on simplices");
  const factor = (f: number, differentiated: boolean): Element =>
    differentiated ? raviartThomas(cell.factors[f], degrees[f] - 1) : discontinuous(cell.factors[f], degrees[f]);
  const commuting = product(factor(0, continuity[0] === "full"), factor(1, valueMapOf(element)?.keeps === "normal"));
  if (commuting.size === element.size && commuting.map === element.map && commuting.components === element.components)
    return commuting;
  throw new InputError(`cannot interpolate the field ${name}: ${element.name} is no product of P, DG and RT elements`);
}

/**
 * Sets `results` to all functionals of an element, applied to one of the copies that `samples` holds at their points.
 */
export function applyToCopy(
  element: Element,
  samples: Float64Array,
  copy: number,
  copies: number,
  results: Float64Array,
): void {
  const { components } = element;
  const stride = copies * components;
  let first = copy * components;
  let filled = 0;
  for (const { count, pointCount, weights } of element.functionals) {
    for (let i = 0, k = 0; i < count; i++) {
      let value = 0;
      for (let p = 0; p < pointCount; p++) {
        for (let c = 0; c < components; c++) value += weights[k++] * samples[first + p * stride + c];
      }
      results[filled++] = value;
    }
    first += pointCount * stride;
  }
}

function interpolateField(space: ConformingSpace, field: Field, given: Interpoland, cellValues: Float64Array): void {
  const { mesh, cellSize } = space;
  const { element, copies, offset } = field;
  const { size } = element;
  const commuting = commutingElement(field);
  const changeOfBasis = Float64Array.from(
    element.functionals.flatMap((group) => [...applyFunctionals(group, commuting.tabulate(group.points), size)]),
  );
  const points = Float64Array.from(commuting.functionals.flatMap((group) => [...group.points]));
  const sample = fieldSampler(space, field, given, points);
  const geometry = new CellGeometry(mesh);
  const moments = new Float64Array(size);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const samples = sample(cell);
    if (valueMapOf(element)) {
      geometry.setShape(mesh.shapes[cell]);
      pullBack(element, geometry.jacobian, samples);
    }
    for (let copy = 0; copy < copies; copy++) {
      applyToCopy(commuting, samples, copy, copies, moments);
      for (let i = 0; i < size; i++) {
        let value = 0;
        for (let j = 0; j < size; j++) value += changeOfBasis[i * size + j] * moments[j];
        cellValues[cell * cellSize + offset + copy * size + i] = value;
      }
    }
  }
}

/**
 * Gantner and Stevenson's local interpolant I, prism by prism. It commutes with the space-time divergence: div I v is
 * the L2 projection of div v. The result is not conforming: u jumps in space, and boundary conditions play no part.
 */
export function localInterpolant(space: Space, given: Interpoland): Solution {
  const tables = tablesOf(space);
  const cellValues = new Float64Array(space.mesh.cellCount * space.cellSize);
  for (const field of tables.formulation.fields.values()) interpolateField(tables, field, given, cellValues);
  return new Solution(space, cellValues);
}
