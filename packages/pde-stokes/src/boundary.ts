import {
  assignBoundaries,
  type Cylinder,
  type Expression,
  InputError,
  normal,
  prescribe,
  type Prescription,
  tangential,
} from "@st/core";
import { formatPoint, selectBoundaries, vectorData } from "@st/core/toolkit";
import { kinksInSlipWalls } from "./curved-slip.js";
import { enclosures, type Wall } from "./enclosures.js";
import { checkNetFlow } from "./net-flow.js";
import type { StokesCondition, StokesOptions } from "./options.js";
import type { Weights } from "./weights.js";

/** The boundary conditions on a domain. */
export interface Boundary {
  /** Whether any part has a traction. */
  readonly isOpen: boolean;
  /** The walls of each connected piece that has none. */
  readonly enclosed: readonly (readonly Wall[])[];
  /** Refuses velocities that no incompressible flow can have. */
  prescriptions(u: Expression, stress: Expression, weights: Weights): Prescription[];
  /** Sentences on conditions that may not do what was meant. */
  warnings(): string[];
}

/** Gives each part of the boundary its condition. */
export function describeBoundary({ boundary }: StokesOptions, cylinder: Cylinder): Boundary {
  const { domain } = cylinder;
  const conditions = assignBoundaries<StokesCondition>(domain, boundary ?? { default: "slip" }).map((assigned) => {
    const { name, where } = assigned;
    const condition = assigned.condition === "no-slip" ? { dirichlet: undefined } : assigned.condition;
    const data = (kind: "dirichlet" | "traction"): ReturnType<typeof vectorData> | undefined =>
      typeof condition === "object" && kind in condition
        ? vectorData(Reflect.get(condition, kind), `boundary.${name}.${kind}`, domain.dimension)
        : undefined;
    const velocity = data("dirichlet");
    const traction = data("traction");
    if (condition !== "slip" && !velocity === !traction) {
      throw new InputError('expected "slip", "no-slip", {dirichlet: […]} or {traction: […]}', `boundary.${name}`);
    }
    return { where, velocity, traction, parts: new Set(selectBoundaries(domain, where)) };
  });
  const ofParts = domain.boundaries.map((_, part) => conditions.find(({ parts }) => parts.has(part)));
  const enclosed = enclosures(domain, (part) => ofParts[part]?.traction !== undefined);
  return {
    isOpen: conditions.some(({ traction }) => traction),
    enclosed,
    warnings() {
      const kinks = kinksInSlipWalls(
        domain,
        (part) => ofParts[part] !== undefined && !ofParts[part].velocity && !ofParts[part].traction,
      );
      if (kinks.length === 0) return [];
      const d = domain.dimension;
      const place = formatPoint(domain.vertices.subarray(kinks[0] * d, (kinks[0] + 1) * d));
      const where = kinks.length > 1 ? `at ${kinks.length} vertices, such as ${place}` : `at ${place}`;
      return [
        `a wall with slip bends ${where}. The fluid cannot slip round such a bend, so a polygon that stands for a curved ` +
          "wall acts like no-slip. Prescribe the velocity or the traction there if you know it",
      ];
    },
    prescriptions(u, stress, { oscillation }) {
      const velocities = ofParts.map((condition) => condition?.velocity);
      for (const walls of enclosed) checkNetFlow(cylinder, walls, velocities);
      return conditions.flatMap(({ where, velocity, traction }) => {
        if (velocity) return prescribe(where, u, velocity, { oscillationWeight: oscillation.dirichlet });
        if (traction) return prescribe(where, normal(stress), traction, { oscillationWeight: oscillation.neumann });
        return [prescribe(where, normal(u)), prescribe(where, tangential(normal(stress)))];
      });
    },
  };
}
