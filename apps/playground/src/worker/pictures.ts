import { range } from "@st/core/toolkit";
import { type Axis, fieldFigure, indicatorFigure, meshFigure, type PlaneOptions, profileFigure } from "@st/plot";
import { cylinderBox, whereIs } from "@st/plot/internal";
import type { Stage } from "./history.js";
import { type Colouring, type Solid, solidOf } from "./solid.js";

/** What gives a picture its colours. */
export type Subject = { readonly quantity: string } | "indicators" | "none";

/** A picture to draw of a step. */
export interface PictureRequest {
  /** A time slice; a section along time; or a 3D view. In 1+1D the first two are the cylinder up to the time `at.t`. */
  readonly kind: "slice" | "section" | "solid";
  readonly subject: Subject;
  readonly at: Readonly<Record<Axis, number>>;
  readonly meshLines: boolean;
}

/** A picture, with words for those who cannot see it. */
export type Picture = { readonly description: string } & ({ readonly svg: string } | { readonly solid: Solid });

function colouringOf({ solution, indicators }: Stage, subject: Subject): Colouring | undefined {
  if (subject === "none") return undefined;
  if (subject === "indicators") {
    const n = solution.space.mesh.reference.dimension;
    return {
      name: "η on a cell",
      byCell: true,
      values: (cell, { length }) => range(length / n).fill(Math.sqrt(indicators[cell])),
    };
  }
  const { quantity } = subject;
  const size = solution.quantities.find(({ name }) => name === quantity)?.components ?? 1;
  return {
    name: size === 1 ? quantity : `|${quantity}|`,
    byCell: false,
    values(cell, references) {
      const values = solution.sample(quantity, cell, references);
      if (size === 1) return values;
      return range(values.length / size).map((k) => Math.hypot(...values.subarray(k * size, (k + 1) * size)));
    },
  };
}

function viewOf(dimension: number, { kind, at: { t, y, z } }: PictureRequest): PlaneOptions {
  if (dimension === 1) return t > 0 ? { window: { t: [0, t] } } : {};
  return { at: { ...(kind === "slice" ? { t } : { y }), ...(dimension === 3 && { z }) } };
}

export async function pictureOf(stage: Stage, request: PictureRequest): Promise<Picture> {
  const { kind, subject, at, meshLines } = request;
  const { mesh } = stage.solution.space;
  const { dimension } = mesh.domain;
  const name = subject === "none" ? "mesh" : subject === "indicators" ? "error indicators" : subject.quantity;
  if (kind === "solid") {
    const [, , [front], upright = [0, mesh.endTime]] = cylinderBox(mesh);
    const isCut = at.y > front && (dimension === 2 ? at.t : at.z) < upright[1];
    const whole = dimension === 2 ? " in space-time" : whereIs({ at: { t: at.t } }, mesh.steady);
    return {
      description: name + whole + (isCut ? ", cut open" : ""),
      solid: await solidOf(mesh, at, colouringOf(stage, subject)),
    };
  }
  if (mesh.steady && dimension === 1 && typeof subject === "object") {
    return { description: name, svg: await profileFigure(stage.solution, { ...subject, times: [mesh.endTime] }) };
  }
  const options = { ...viewOf(dimension, request), meshLines };
  const svg = await (subject === "none"
    ? meshFigure(mesh, viewOf(dimension, request))
    : subject === "indicators"
      ? indicatorFigure(mesh, stage.indicators, options)
      : fieldFigure(stage.solution, { ...options, ...subject }));
  return { description: name + (options.at ? whereIs({ at: options.at }, mesh.steady) : " in space-time"), svg };
}
