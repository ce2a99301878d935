import { type Domain, InputError } from "@st/core";
import { formatPoint } from "@st/core/internal";
import { COORDINATES } from "@st/expression/internal";
import { isMap } from "./document/source.js";
import { LengthError } from "./settings/faults.js";

/** The keys that concern time alone. */
const TIME_KEYS = ["endTime", "initialMesh.timeIntervals", "initialMesh.times", "discretization.degree.time"];

/** Refuses a point of a steady problem that has a time, or lies outside the domain. */
export function checkPlace(point: readonly number[], domain: Domain, key: string): void {
  const d = domain.dimension;
  if (point.length !== d) {
    const names = COORDINATES.slice(1, d + 1).join(", ");
    throw new LengthError(
      `a steady problem has no time, so expected the coordinates (${names}), but got ${point.length}`,
      key,
    );
  }
  if (!domain.locate(point)) throw new InputError(`the point ${formatPoint(point)} is not in the domain`, key);
}

/** Notes on the keys of a steady problem that have no effect. They are no fault, so that `--set steady=true` works. */
export function timeKeysIgnored(data: unknown): string[] {
  const valueOf = (key: string): unknown =>
    key.split(".").reduce((map, name) => (isMap(map) ? map[name] : undefined), data);
  const notes = TIME_KEYS.filter((key) => valueOf(key) !== undefined).map(
    (key) => `${key} has no effect in a steady problem`,
  );
  if (valueOf("discretization.mesh") !== "simplex") return notes;
  return [...notes, "discretization.mesh has no effect in a steady problem, whose cells are always simplices in space"];
}

/** Whether a problem says `initial: periodic`, which any equation understands; and its data without that key. */
export function takePeriodic(data: Record<string, unknown>): { periodic: boolean; rest: Record<string, unknown> } {
  const { initial, ...rest } = data;
  const isParameter = isMap(data.parameters) && Object.hasOwn(data.parameters, "periodic");
  const periodic = typeof initial === "string" && initial.trim().toLowerCase() === "periodic" && !isParameter;
  return { periodic, rest: periodic ? rest : data };
}

/** A message with the time taken out of the places that it names. The solver gives a steady problem one of its own. */
export function withoutTime(message: string): string {
  return message.replaceAll(/\(t, ([xyz, ]+)\) = \([^,)]+, /g, "($1) = (");
}
