import { type Coefficient, combine, dependsOnFields, inRegion } from "@st/core";
import { pullBack, range, sourceRows, valueMapOf } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { applyToCopy } from "../interpolation/local.js";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import type { Field } from "../space/field.js";
import type { Formulation } from "../space/formulation.js";
import type { ConformingSpace } from "../space/space.js";

/** Sets a field on some cells to the function with the same degrees of freedom as these components. */
export function interpolateField(
  { mesh, cellSize }: ConformingSpace,
  { element, copies, offset }: Field,
  components: readonly Coefficient[],
  cells: Iterable<number>,
  cellValues: Float64Array,
): void {
  const points = Float64Array.from(element.functionals.flatMap((group) => [...group.points]));
  const count = points.length / mesh.reference.dimension;
  const images = new Float64Array(4 * count);
  const row = new Float64Array(count);
  const samples = new Float64Array(count * components.length);
  const frame = createFrame();
  const geometry = new CellGeometry(mesh);
  const inRegions = mesh.domain.regions.map((names) => components.map((component) => inRegion(component, names)));
  for (const cell of cells) {
    mapToFrame(cellFrame(mesh, cell, frame), points, count, images);
    inRegions[mesh.regions[cell]].forEach((data, component) => {
      sampleData(mesh, data, images, count, row);
      for (let p = 0; p < count; p++) samples[p * components.length + component] = row[p];
    });
    if (valueMapOf(element)) {
      geometry.setShape(mesh.shapes[cell]);
      pullBack(element, geometry.jacobian, samples);
    }
    for (let copy = 0; copy < copies; copy++) {
      applyToCopy(element, samples, copy, copies, cellValues.subarray(cell * cellSize + offset + copy * element.size));
    }
  }
}

/** The same coefficient at t = 0, for all times. */
function atTimeZero(coefficient: Coefficient): Coefficient {
  if (typeof coefficient === "number") return coefficient;
  if (typeof coefficient === "function") return (_, x, y, z) => coefficient(0, x, y, z);
  return { names: coefficient.names, inRegion: (names) => atTimeZero(coefficient.inRegion(names)) as number };
}

/** The initial values of the fields, from the residuals at the start that hold one component alone. */
export function initialValues({ equation, expressions, cylinder }: Formulation): Map<string, Coefficient[]> {
  const values = new Map<string, Coefficient[]>();
  // A steady formulation has dropped these residuals.
  for (const residual of equation.residuals(expressions, cylinder)) {
    if (residual.kind !== "residual" || residual.place !== "start") continue;
    residual.expression.rows.forEach(([term, ...others], row) => {
      if (!term || others.length > 0 || term.derivative.length > 0) return;
      const value = combine(
        (source, weight) => (weight === 0 ? 0 : source / weight),
        residual.source[row],
        term.coefficient,
      );
      if (dependsOnFields(value, cylinder.domain)) return;
      const components = values.get(term.field) ?? expressions[term.field].rows.map((): Coefficient => 0);
      // Residuals on single regions give 0 outside them, so a later one fills in what the earlier ones left.
      const earlier = components[term.component];
      components[term.component] =
        earlier === 0 ? atTimeZero(value) : combine((old, next) => next || old, earlier, atTimeZero(value));
      values.set(term.field, components);
    });
  }
  return values;
}

/** The free unknowns from which Newton's method starts when it has no solution to go by. */
export function firstGuess(space: ConformingSpace): Float64Array {
  const { formulation, mesh, cellSize } = space;
  const { equation, expressions, cylinder, fields } = formulation;
  const initial = initialValues(formulation);
  const given = equation.firstGuess?.(cylinder) ?? {};
  const cellValues = new Float64Array(mesh.cellCount * cellSize);
  for (const field of fields.values()) {
    const { name } = field;
    const components = Object.hasOwn(given, name) ? sourceRows(given[name], expressions[name]) : initial.get(name);
    if (components) interpolateField(space, field, components, range(mesh.cellCount), cellValues);
  }
  return space.restrict(cellValues);
}
