import type { Domain } from "../domain/domain.js";
import { checkArgument } from "../input/arguments.js";
import { InputError } from "../input/errors.js";
import { checkOptions } from "../input/options.js";
import { SettingKey } from "../input/setting-keys.js";
import { factorial } from "../util/combinatorics.js";
import type { Mesh } from "./mesh.js";

/** The time axis of a first mesh. */
export interface MeshOptions {
  /** The end time T. 1 by default. */
  readonly endTime?: number;
  /** The number of evenly spaced time intervals. By default about as many as there are cells across the domain. */
  readonly timeIntervals?: number;
  /**
   * Makes the mesh of a steady state, which is refined only in space. The other options then have no effect. False by
   * default.
   */
  readonly steady?: boolean;
  /**
   * Further nodes in time, such as those at which data switch. Each replaces an evenly spaced node that is close to it.
   * None by default.
   */
  readonly times?: readonly number[];
  /** Joins t = 0 to t = T, for a solution that ends as it starts. False by default. */
  readonly periodic?: boolean;
}

/** Makes the first mesh over a domain. */
export type MeshFactory = (domain: Domain, options?: MeshOptions) => Mesh;

/** Checks the options of a first mesh and fills in their defaults. */
export function resolveMeshOptions(domain: Domain, options: MeshOptions = {}): Required<MeshOptions> {
  checkArgument("a mesh", "a domain", domain);
  checkOptions("a mesh", options, { endTime: true, timeIntervals: true, steady: true, times: true, periodic: true });
  if (options.steady) return { endTime: 1, timeIntervals: 1, times: [], steady: true, periodic: false };
  const cellsAcross = (domain.cellCount / factorial(domain.dimension)) ** (1 / domain.dimension);
  const { endTime = 1, timeIntervals = Math.max(1, Math.floor(cellsAcross + 1e-9)) } = options;
  if (!(endTime > 0 && Number.isFinite(endTime))) {
    throw new InputError(`the end time must be positive and finite, but is ${endTime}`, "endTime");
  }
  if (!(Number.isInteger(timeIntervals) && timeIntervals > 0)) {
    const message = `the number of time intervals must be a positive integer, but is ${timeIntervals}`;
    throw new InputError(message, SettingKey.timeIntervals);
  }
  const { times = [] } = options;
  if (!Array.isArray(times)) throw new InputError("the times must be a list of numbers", SettingKey.times);
  const outside = times.findIndex((time) => !(time >= 0 && time <= (1 + 1e-14) * endTime));
  if (outside >= 0) {
    throw new InputError(`the time ${times[outside]} is not in [0, ${endTime}]`, `${SettingKey.times}[${outside}]`);
  }
  return { endTime, timeIntervals, times, steady: false, periodic: options.periodic ?? false };
}
