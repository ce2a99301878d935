import type { Coefficient } from "../data/coefficient.js";
import { coefficientRange } from "../data/coefficient-range.js";
import type { Cylinder } from "./equation.js";
import type { LocalWeights } from "./local-weights.js";

/** The penalty on the moments, in units of T/c. About its inverse is the share of an error in u that may leak. */
const PENALTY = 1e4;
/**
 * The penalty is at most this many times h_x²/a, which is the weight of the flux's own L2 term in the same units. The
 * matrix holds their sum, so a larger ratio would leave too few digits of that term. Cells so small hold too little to
 * leak much.
 */
const LARGEST_RATIO = 1e9;

/**
 * The memory of a steady or periodic state, in diffusion times L²/κ. An error there lasts for ever, but is damped
 * within the time of the slowest mode. Together with the penalty, this covers that time for a winding path or a Biot
 * number down to 10⁻⁶.
 */
const STEADY_MEMORY = 100;

/** The scales of a balance c ∂ₜu + div flux = f whose flux is about −a∇u. */
export interface DiffusiveScales {
  /** The positive capacity c. 1 by default. */
  readonly capacity?: Coefficient;
  /** The positive conductivity a. 1 by default. */
  readonly diffusion?: Coefficient;
  /**
   * The longest time for which an error lasts. By default the end time, which is always safe, or many diffusion times
   * in a steady or periodic state.
   */
  readonly memory?: number;
  /** The weight of the moments in the solve, in units of memory / c. 10,000 by default. */
  readonly penalty?: number;
}

/**
 * The weights that enforce a diffusive {@link balanceLaw}, which has an example. They suit a functional with the
 * further terms ‖flux + a∇u‖²/a and c ‖u(0) − u₀‖². A residual that oscillates n times across a cell causes only a
 * small error, so its weight is h_x²/(π²n²a) in space and h_t/(πnc) in time.
 */
export function diffusiveBalance(scales: DiffusiveScales, cylinder: Cylinder): LocalWeights {
  const { capacity = 1, diffusion = 1, penalty = PENALTY } = scales;
  const capacities = coefficientRange(capacity, cylinder);
  const diffusions = coefficientRange(diffusion, cylinder);
  const { diameter, dimension } = cylinder.domain;
  const defaultMemory = (c: number, sizeInTime: number): number => {
    const diffusionTime = (c * diameter ** 2) / dimension / diffusions.least;
    const endless = STEADY_MEMORY * diffusionTime;
    if (cylinder.steady) return endless;
    if (!cylinder.periodic) return cylinder.endTime;
    // Only conduction fixes the mean over a period, and the penalty on ∂ₜu must not drown it in round-off.
    const affordable = (LARGEST_RATIO * sizeInTime ** 2) / (penalty * diffusionTime);
    return Math.max(cylinder.endTime, Math.min(endless, affordable));
  };
  return ({ sizeInTime, sizeInSpace, regions, degree }) => {
    const c = capacities.typical(regions);
    const a = diffusions.typical(regions);
    // All of these weights are a time over c.
    const ofMemory = (scales.memory ?? defaultMemory(c, sizeInTime)) / c;
    const acrossCell = sizeInSpace ** 2 / a;
    const acrossDomain = diameter ** 2 / dimension / a;
    const fastInSpace = Math.min(ofMemory, acrossCell / (Math.PI * Math.max(1, degree.space + 1)) ** 2);
    const fastInTime = cylinder.steady ? fastInSpace : sizeInTime / (Math.PI * (degree.time + 1) * c);
    const enforced = Math.min(penalty * ofMemory, LARGEST_RATIO * acrossCell);
    return {
      solve: { moments: enforced, fastInSpace, fastInTime },
      estimate: { moments: Math.min(enforced, ofMemory, acrossDomain), fastInSpace, fastInTime },
    };
  };
}
