import { createDomain, type Domain } from "@st/core";
import type { NumberArray } from "../bytes.js";
import { demand, type Unpacked } from "./container.js";

/** The header's entry and the arrays that hold a domain as it was given. Its equation revolves or joins it again. */
export function storeDomain(domain: Domain): { header: object; arrays: Record<string, NumberArray> } {
  const {
    dimension,
    regions,
    boundaries,
    vertices,
    cells,
    cellRegions,
    facetBoundaries,
    interiorFacets,
    linkedFacets,
  } = domain.original ?? domain;
  const interior = interiorFacets && Object.entries(interiorFacets).map(([name, facets]) => [name, [...facets]]);
  return {
    header: { dimension, regions, boundaries, interior, linked: linkedFacets?.map((facets) => [...facets]) },
    arrays: {
      "domain.vertices": vertices,
      "domain.cells": cells,
      "domain.cellRegions": cellRegions,
      "domain.facetBoundaries": facetBoundaries,
    },
  };
}

function isParts(parts: unknown): parts is string[][] {
  return (
    Array.isArray(parts) &&
    parts.every((names) => Array.isArray(names) && names.every((name) => typeof name === "string"))
  );
}

function loadInterior(stored: unknown, { facetBoundaries }: Domain): Record<string, Int32Array> {
  const isNamedFacets = (entry: unknown): entry is [string, number[]] =>
    Array.isArray(entry) &&
    typeof entry[0] === "string" &&
    Array.isArray(entry[1]) &&
    entry[1].every((facet: number) => facetBoundaries[facet] === -1);
  demand(Array.isArray(stored) && stored.every(isNamedFacets), "its named interior facets are damaged");
  return Object.fromEntries(stored.map(([name, facets]) => [name, Int32Array.from(facets)]));
}

function loadLinks(stored: unknown, { facetBoundaries }: Domain): Int32Array[] {
  const areOuterFacets = (facets: unknown): facets is number[] =>
    Array.isArray(facets) && facets.every((facet: number) => facetBoundaries[facet] >= 0);
  demand(Array.isArray(stored) && stored.every(areOuterFacets), "its periodic links are damaged");
  return stored.map((facets) => Int32Array.from(facets));
}

/** Checks and rebuilds the domain of a file, with its parts in their old order. */
export function loadDomain({ header, array }: Unpacked): Domain {
  const { dimension, regions, boundaries, interior, linked } = (header.domain ?? {}) as Record<string, unknown>;
  demand(typeof dimension === "number" && isParts(regions) && isParts(boundaries), "its domain is incomplete");
  const bare = createDomain({
    dimension,
    vertices: array("domain.vertices", "float64"),
    cells: array("domain.cells", "int32"),
  });
  const cellRegions = array("domain.cellRegions", "int32", bare.cellCount);
  const facetBoundaries = array("domain.facetBoundaries", "int32", bare.cells.length);
  demand(
    cellRegions.every((part) => part in regions),
    "a cell has an unknown region",
  );
  demand(
    facetBoundaries.every((part, k) => (bare.facetBoundaries[k] < 0 ? part === -1 : part in boundaries)),
    "a facet has an unknown boundary",
  );
  const domain = { ...bare, regions, boundaries, cellRegions, facetBoundaries };
  return {
    ...domain,
    ...(interior !== undefined && { interiorFacets: loadInterior(interior, bare) }),
    ...(linked !== undefined && { linkedFacets: loadLinks(linked, bare) }),
  };
}
