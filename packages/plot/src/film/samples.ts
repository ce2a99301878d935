import { extent } from "../drawing/plane.js";
import type { Samples } from "./film.js";

/** Sixteen times as many steps as a picture has colours, so that a narrower colour scale still looks smooth. */
const STEPS = 2048;

/** Rounds numbers for a film. */
export function toSamples(values: Float64Array): Samples {
  const [least, greatest] = extent(values);
  const [low, high] = least <= greatest ? [least, greatest] : [0, 0];
  const perUnit = high > low ? STEPS / (high - low) : 0;
  const levels = new Uint16Array(values.length);
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) levels[k] = 1 + Math.round((values[k] - low) * perUnit);
  }
  return { extent: [low, high], levels };
}

/** The rounded numbers, with NaN where there was no value. */
export function fromSamples({ extent: [low, high], levels }: Samples): Float64Array {
  const step = (high - low) / STEPS;
  const values = new Float64Array(levels.length);
  for (let k = 0; k < levels.length; k++) values[k] = levels[k] === 0 ? NaN : low + (levels[k] - 1) * step;
  return values;
}
