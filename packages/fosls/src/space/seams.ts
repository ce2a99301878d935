// Fields at the seams of a domain: those that may jump there, and their companions that exist only there.
import { type Cylinder, type Equation, InputError, type Mesh, type Residual } from "@st/core";
import { ON_SEAM, selectBoundaries, SettingKey } from "@st/core/internal";
import type { Field } from "./field.js";

/** Refuses a mesh whose domain is not joined as the equation needs, or that does not know of joined facets. */
export function checkJoints(equation: Equation, { domain, joinsFacets, name }: Mesh): void {
  if ((equation.prepareDomain?.(domain) ?? domain) !== domain) {
    throw new InputError(
      "the equation has a symmetry, periodic sides or conditions inside the domain; make the mesh on equation.prepareDomain(domain)",
    );
  }
  if ((domain.periodic || domain.seams) && !joinsFacets) {
    throw new InputError(`a ${name} mesh has no periodic sides and no conditions inside the domain`, SettingKey.mesh);
  }
}

/** The fields with the seams across which they jump, and after them the companions that the residuals use. */
export function withSeamFields(
  fields: readonly Field[],
  equation: Equation,
  cylinder: Cylinder,
  residuals: readonly Residual[],
): Field[] {
  const { domain } = cylinder;
  const { seams = [] } = domain;
  const jumps = equation.jumps?.(cylinder) ?? {};
  const all = fields.map((field): Field => {
    const names = jumps[field.name] ?? [];
    return {
      ...field,
      jumpsAcross: seams.filter((part) => names.some((name) => domain.boundaries[part].includes(name))),
    };
  });
  for (const field of fields) {
    const name = field.name + ON_SEAM;
    const users = residuals.filter(({ expression }) => expression.rows.flat().some((term) => term.field === name));
    if (users.length === 0) continue;
    const livesOn = users.flatMap(({ place }) =>
      typeof place === "string" ? -1 : selectBoundaries(domain, place.boundary),
    );
    if (!livesOn.every((part) => seams.includes(part)))
      throw new InputError("onSeam can stand only in residuals on seams");
    const { offset, copies, element } = all[all.length - 1];
    all.push({ ...field, name, offset: offset + copies * element.size, livesOn });
  }
  return all;
}
