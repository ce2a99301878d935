import { type ExactSolution, inRegion, InputError } from "@st/core";
import { formatNames, sourceRows } from "@st/core/internal";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import { Solution } from "../solution/solution.js";
import type { Field } from "../space/field.js";
import { namedValues } from "../space/named-values.js";
import type { ConformingSpace } from "../space/space.js";

/** What to interpolate: the fields as functions, by name, or a finite element function on the same mesh. */
export type Interpoland = ExactSolution | Solution;

/**
 * A field at fixed reference points of a cell, as `values[point * components + component]`. Valid until the next call.
 */
export type FieldSampler = (cell: number) => Float64Array;

function solutionSampler(
  { mesh }: ConformingSpace,
  { name, rank }: Field,
  given: Solution,
  points: Float64Array,
): FieldSampler {
  if (given.space.mesh !== mesh) throw new InputError("a solution can be interpolated only on its own mesh");
  if (!given.quantities.some((quantity) => quantity.name === name && quantity.rank === rank)) {
    throw new InputError(`the solution has no quantity ${formatNames([name])} of rank ${rank}`);
  }
  return (cell) => given.sample(name, cell, points);
}

function functionSampler(
  space: ConformingSpace,
  { name }: Field,
  given: ExactSolution,
  points: Float64Array,
): FieldSampler {
  const { mesh, equation } = space;
  const { cylinder, expressions, quantities } = space.formulation;
  const unknown = Object.keys(given).filter((key) => !quantities.has(key));
  if (unknown.length > 0) {
    throw new InputError(
      `the equation has no field ${formatNames(unknown)}; it has: ${formatNames(Object.keys(expressions))}`,
    );
  }
  const source = given[name] ?? equation.completeExact?.(given, cylinder)[name];
  if (source === undefined) throw new InputError(`there is no function for the field ${formatNames([name])}`);
  const rows = sourceRows(source, expressions[name]);
  const count = points.length / mesh.reference.dimension;
  const frame = createFrame();
  const images = new Float64Array(4 * count);
  const row = new Float64Array(count);
  const values = new Float64Array(rows.length * count);
  return (cell) => {
    mapToFrame(cellFrame(mesh, cell, frame), points, count, images);
    for (let component = 0; component < rows.length; component++) {
      sampleData(mesh, inRegion(rows[component], mesh.domain.regions[mesh.regions[cell]]), images, count, row);
      for (let p = 0; p < count; p++) values[p * rows.length + component] = row[p];
    }
    return values;
  };
}

/** Samples one field of what is to be interpolated. */
export function fieldSampler(
  space: ConformingSpace,
  field: Field,
  given: Interpoland,
  points: Float64Array,
): FieldSampler {
  return given instanceof Solution
    ? solutionSampler(space, field, given, points)
    : functionSampler(space, field, namedValues(space.formulation, given), points);
}
