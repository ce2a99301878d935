import { InputError, type Mesh } from "@st/core";
import { Solution } from "../solution/solution.js";
import { isFree } from "../space/codes.js";
import { type ConformingSpace, type Space, tablesOf } from "../space/space.js";
import type { Interpoland } from "./field-sampler.js";
import { localInterpolant } from "./local.js";

/** For each cell, the bit set of its facets that hang. */
function hangingFacets(mesh: Mesh): Uint8Array {
  const { facets } = mesh.reference;
  const { ids, hanging } = mesh.entities(facets);
  const sets = new Uint8Array(mesh.cellCount);
  for (let k = 0; hanging && k < ids.length; k++) {
    if (hanging.masterCells[ids[k]] >= 0) sets[Math.floor(k / facets.length)] |= 1 << (k % facets.length);
  }
  return sets;
}

/** For each coefficient of a cell, the bit set of the facets that it lies on. */
function facetsOfCoefficients({ mesh, formulation, cellSize }: ConformingSpace): Uint8Array {
  const { facets, entities } = mesh.reference;
  const sets = new Uint8Array(cellSize);
  for (const { element, copies, offset } of formulation.fields.values()) {
    for (let copy = 0, first = offset; copy < copies; copy++) {
      for (const { entity, count } of element.functionals) {
        const set = facets.reduce(
          (bits, facet, i) => bits | (Number(entities[facet].closure.includes(entity)) << i),
          0,
        );
        sets.fill(set, first, (first += count));
      }
    }
  }
  return sets;
}

/**
 * Gives each free unknown the mean of its values in the cells where it is on no hanging facet. If it is on one in every
 * cell, which only directional refinement brings about, all cells count. The space's constraints give the rest.
 */
function average({ space, cellValues }: Solution, hanging: Uint8Array): Solution {
  const tables = tablesOf(space);
  const { cellSize, dofs, unknowns } = tables;
  const facets = facetsOfCoefficients(tables);
  // Entry 2i gathers the cells that count first for unknown i, and entry 2i + 1 the others.
  const sums = new Float64Array(2 * dofs);
  const counts = new Int32Array(2 * dofs);
  for (let cell = 0, k = 0; cell < hanging.length; cell++) {
    for (let i = 0; i < cellSize; i++, k++) {
      if (!isFree(unknowns.codes[k])) continue;
      const entry = 2 * unknowns.codes[k] + Number((hanging[cell] & facets[i]) !== 0);
      sums[entry] += cellValues[k];
      counts[entry]++;
    }
  }
  const means = new Float64Array(dofs).map((_, i) => {
    const entry = counts[2 * i] > 0 ? 2 * i : 2 * i + 1;
    return sums[entry] / counts[entry];
  });
  return new Solution(space, space.expand(means));
}

/**
 * Gantner and Stevenson's projector onto a space on conforming prisms: the local interpolant, with u averaged at shared
 * nodes and the space's own values where they are prescribed.
 */
export function averagedInterpolant(space: Space, given: Interpoland): Solution {
  const hanging = hangingFacets(space.mesh);
  if (hanging.some((facets) => facets !== 0)) {
    throw new InputError(
      "the averaged interpolant needs a conforming mesh; use constrainedInterpolant for hanging facets",
    );
  }
  return average(localInterpolant(space, given), hanging);
}

/**
 * Gantner and Stevenson's projector onto a space on prisms with hanging facets: these take u and the normal flux from
 * their masters. On a prism whose neighbourhood is conforming it equals {@link averagedInterpolant}.
 */
export function constrainedInterpolant(space: Space, given: Interpoland): Solution {
  return average(localInterpolant(space, given), hangingFacets(space.mesh));
}
