// A run with an accuracy solves on one mesh with falling degrees. The moments of a lower degree are among those of a
// higher one, so the data are integrated only once.
import type { DataFunction } from "@st/core";
import type { ProjectedData } from "../features/pieces.js";
import { memo } from "../memo.js";
import { projectData, type ProjectionDomain } from "./project-data.js";
import type { ModalSampling } from "./sampling.js";

interface Projection extends ProjectedData {
  readonly modes: ModalSampling;
  readonly effort: number;
}

const known = new WeakMap<Int32Array, WeakMap<DataFunction, Projection>>();

/** Moves the moments that these modes lack into the rests. */
function truncated(from: Projection, modes: ModalSampling, slowDegree: number): ProjectedData {
  const rests = from.rests.slice();
  const slowRests = from.slowRests.slice();
  const moments = new Float64Array(rests.length * modes.count);
  const { count, modeDegrees } = from.modes;
  let kept = 0;
  modeDegrees.forEach((degrees, mode) => {
    if (degrees.every((degree, f) => degree <= modes.degrees[f])) {
      for (let k = 0; k < rests.length; k++) moments[k * modes.count + kept] = from.moments[k * count + mode];
      kept++;
      return;
    }
    for (let k = 0; k < rests.length; k++) {
      const square = from.moments[k * count + mode] ** 2;
      rests[k] += square;
      if (degrees[0] <= slowDegree) slowRests[k] += square;
    }
  });
  return { moments, rests, slowRests };
}

/** Like {@link projectData} on prisms, but it uses a projection of the same data on the same cells if there is one. */
export function sharedProjection(data: DataFunction, modes: ModalSampling, domain: ProjectionDomain): ProjectedData {
  const byData = memo(known, domain.cells, () => new WeakMap<DataFunction, Projection>());
  const earlier = byData.get(data);
  const suffices =
    earlier?.modes.entity === modes.entity &&
    earlier.effort >= domain.effort &&
    modes.degrees.every((degree, f) => degree <= earlier.modes.degrees[f]);
  if (suffices) return truncated(earlier, modes, domain.slowDegree);
  const projected = projectData(data, modes, domain);
  byData.set(data, { ...projected, modes, effort: domain.effort });
  return projected;
}
