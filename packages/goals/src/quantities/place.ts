import { type Cylinder, type Domain, type Equation, InputError } from "@st/core";
import { formatNames, selectBoundaries } from "@st/core/internal";
import type { Place, Time } from "./quantity.js";

/** A time that passes the end by no more than this share does so through round-off, as 3 × 0.1 passes 0.3. */
const TIME_SLACK = 1e-14;

/** A place by numbers. It is one time if `from` equals `to`. */
export interface Extent {
  readonly onBoundary: boolean;
  /** Indices into the domain's boundaries or into its regions. */
  readonly parts: readonly number[];
  readonly from: number;
  readonly to: number;
}

function boundaryParts(domain: Domain, name: string, { boundaryNames = [] }: Equation): number[] {
  if (name !== "default") return selectBoundaries(domain, name);
  const hasOwnCondition = (other: string): boolean => other !== "default" && boundaryNames.includes(other);
  const parts = selectBoundaries(domain, (names) => !names.some(hasOwnCondition)).filter(
    (part) => !domain.seams?.includes(part),
  );
  if (parts.length > 0) return parts;
  throw new InputError('every part of the boundary has a condition of its own, so "default" is empty');
}

function regionParts(domain: Domain, name: string): number[] {
  const parts = domain.regions.flatMap((names, part) => (names.includes(name) ? [part] : []));
  if (parts.length > 0) return parts;
  const known = formatNames(new Set(domain.regions.flat()));
  throw new InputError(`the domain has no region ${formatNames([name])}; its regions are: ${known}`);
}

function regionOrBoundary(domain: Domain, name: string): { region: string } | { boundary: string } {
  const regions = new Set(domain.regions.flat());
  const boundaries = new Set(domain.boundaries.flat());
  const quoted = formatNames([name]);
  if (regions.has(name) && boundaries.has(name)) {
    throw new InputError(
      `${quoted} is both a region and a boundary; write {region: ${quoted}} or {boundary: ${quoted}}`,
    );
  }
  if (regions.has(name)) return { region: name };
  if (boundaries.has(name) || name === "default") return { boundary: name };
  throw new InputError(
    `the domain has no region or boundary ${quoted}; its regions are: ${formatNames(regions)}; ` +
      `its boundaries are: ${formatNames(boundaries)}`,
  );
}

function partsOf(over: Place["over"], equation: Equation, domain: Domain): Pick<Extent, "onBoundary" | "parts"> {
  if (over === undefined) return { onBoundary: false, parts: domain.regions.map((_, part) => part) };
  const named = typeof over === "string" ? regionOrBoundary(domain, over) : over;
  if ("region" in named) return { onBoundary: false, parts: regionParts(domain, named.region) };
  const { boundary } = named;
  const parts =
    typeof boundary === "string" ? boundaryParts(domain, boundary, equation) : selectBoundaries(domain, boundary);
  if (parts.length === 0) throw new InputError("no part of the boundary is selected");
  return { onBoundary: true, parts };
}

function timesOf(time: Time | undefined, endTime: number): Pick<Extent, "from" | "to"> {
  if (time === undefined) return { from: 0, to: endTime };
  const ends = typeof time === "number" ? [time, time] : time;
  if (ends.length !== 2) throw new InputError("expected one time, or an interval [from, to]", "time");
  for (const end of ends) {
    if (end >= 0 && end <= endTime * (1 + TIME_SLACK)) continue;
    throw new InputError(`the time ${end} is outside the run, which goes from 0 to ${endTime}`, "time");
  }
  const [from, to] = ends.map((end) => Math.min(end, endTime));
  if (typeof time !== "number" && to - from <= 4 * TIME_SLACK * to) {
    throw new InputError(`an interval must end after it starts, but this one is [${ends.join(", ")}]`, "time");
  }
  return { from, to };
}

/** Looks up the names of a place and checks its times. */
export function extentOf({ over, time }: Place, equation: Equation, { domain, endTime }: Cylinder): Extent {
  return { ...partsOf(over, equation, domain), ...timesOf(time, endTime) };
}
