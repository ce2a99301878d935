import {
  bodyFactor,
  type Degree,
  type LocalWeights,
  type Mesh,
  type PartWeights,
  physicalPoint,
  type Term,
  valueAt,
} from "@st/core";
import { centreOf, valueMapOf } from "@st/core/internal";
import type { Field } from "../space/field.js";
import type { ModalSampling } from "./sampling.js";

/** Which of a residual's local weights apply. */
export type Purpose = keyof ReturnType<LocalWeights>;

/** The local weights of one row in one region. */
export interface Weighting {
  readonly weights: LocalWeights;
  readonly regions: readonly string[];
  /** The highest degrees of the moments. */
  readonly degree: Degree;
}

/**
 * The degrees of the polynomials that the flux in these terms can cancel on every cell at once. The divergence of RT_k,
 * which has the degree k + 1, is any discontinuous P_k. That of a continuous P_k is stable only against P_{k−2}.
 */
export function cancelledDegrees(terms: readonly Term[], fields: ReadonlyMap<string, Field>): Degree {
  const degree = { time: 0, space: -1 };
  for (const { field, inDivergence, normals } of terms) {
    if (!inDivergence && normals.length === 0) continue;
    const { element } = fields.get(field) as Field;
    const { degrees } = element;
    degree.time = Math.max(degree.time, degrees[0]);
    degree.space = Math.max(degree.space, degrees[1] - (valueMapOf(element)?.keeps === "normal" ? 1 : 2));
  }
  return degree;
}

/** The part of a residual to which each of its moments belongs. */
export function partsOfModes({ modeDegrees }: ModalSampling, degree: Degree): (keyof PartWeights)[] {
  return modeDegrees.map(([inTime, inSpace]) => {
    if (inTime > degree.time) return "fastInTime";
    return inSpace > degree.space ? "fastInSpace" : "moments";
  });
}

/**
 * Local weights divided by the factor w of a body of revolution, at the centre of a cell. The squared residual holds
 * w², where the integral over the body needs w; see revolved.ts.
 */
export function perBodyFactor(
  { moments, fastInSpace, fastInTime }: PartWeights,
  mesh: Mesh,
  cell: number,
): PartWeights {
  const factor = valueAt(bodyFactor(mesh.domain), physicalPoint(mesh, cell, centreOf(mesh.reference)));
  return { moments: moments / factor, fastInSpace: fastInSpace / factor, fastInTime: fastInTime / factor };
}
