import type { Solution } from "@st/fosls";
import { cylinderBox } from "../drawing/plane.js";
import { fieldFigure, indicatorFigure, meshFigure } from "./plane-figures.js";
import { profileFigure } from "./profiles.js";

/** The stem of a figure's file name, and the function that draws it. */
type Drawing = [stem: string, draw: () => Promise<string>];

/** The figures of a steady state: a curve for each quantity in one dimension; else pictures, also of the mesh. */
export function steadyFigures(solution: Solution, indicators?: Float64Array): Drawing[] {
  const { mesh } = solution.space;
  const { dimension } = mesh.domain;
  const names = solution.quantities.map(({ name }) => name);
  if (dimension === 1) {
    const times = [mesh.endTime];
    return names.map((quantity) => [`solution-${quantity}`, () => profileFigure(solution, { quantity, times })]);
  }
  const drawings = names.map((quantity): Drawing => [
    `solution-${quantity}`,
    () => fieldFigure(solution, { quantity }),
  ]);
  if (dimension === 3) {
    const [front, back] = cylinderBox(mesh)[2];
    drawings.splice(1, 0, [
      `solution-${names[0]}-upright`,
      () => fieldFigure(solution, { at: { y: (front + back) / 2 } }),
    ]);
  }
  drawings.push(["mesh", () => meshFigure(mesh)]);
  if (indicators) drawings.push(["indicators", () => indicatorFigure(mesh, indicators)]);
  return drawings;
}
