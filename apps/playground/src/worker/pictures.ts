// Pictures of the whole space-time cylinder: flat ones in 1+1D, and a body in 2+1D.
import { fieldFigure, indicatorFigure, meshFigure } from "@st/plot";
import { INDICATORS, magnitudes, type Scene } from "@st/plot/internal";
import { cylinderScene, type Notch, type Paint } from "./cylinder-scene.js";
import type { Stage } from "./history.js";

/** What gives a picture its colours. */
export type Subject = { readonly quantity: string } | "indicators" | "none";

/** A picture to draw of a step. */
export interface PictureRequest {
  readonly subject: Subject;
  /** In 1+1D the picture ends at the time `at.t`. */
  readonly at: Notch;
  readonly meshLines: boolean;
}

/** A picture, with its caption. */
export type Picture = { readonly caption: string } & ({ readonly svg: string } | { readonly scene: Scene });

function paintOf({ solution, indicators }: Stage, subject: Subject): Paint | undefined {
  if (subject === "none") return undefined;
  if (subject === "indicators") {
    const values: Paint["values"] = (cell, { length }) =>
      new Float64Array(length / 3).fill(Math.sqrt(indicators[cell]));
    return { name: "η on a cell", byCell: true, values };
  }
  const quantity = solution.quantities.find(({ name }) => name === subject.quantity) ?? solution.quantities[0];
  const { name, components } = quantity;
  return {
    name: components === 1 ? name : `|${name}|`,
    byCell: false,
    values: (cell, references) => magnitudes(solution.sample(name, cell, references), quantity),
  };
}

function flatFigure(
  { solution, indicators }: Stage,
  { subject, at: { t }, meshLines }: PictureRequest,
): Promise<string> {
  const { mesh } = solution.space;
  const view = { title: "", window: { t: [0, t > 0 ? t : mesh.endTime] as const } };
  if (subject === "none") return meshFigure(mesh, view);
  if (subject === "indicators") return indicatorFigure(mesh, indicators, { ...view, meshLines });
  return fieldFigure(solution, { ...view, ...subject, meshLines });
}

export async function pictureOf(stage: Stage, request: PictureRequest): Promise<Picture> {
  const { subject, at, meshLines } = request;
  const { mesh } = stage.solution.space;
  const name = subject === "none" ? "mesh" : subject === "indicators" ? INDICATORS : subject.quantity;
  const caption = `${name} in space-time`;
  if (mesh.domain.dimension === 1) return { caption, svg: await flatFigure(stage, request) };
  return { caption, scene: await cylinderScene(mesh, at, paintOf(stage, subject), meshLines || subject === "none") };
}
