import { createDomain, type Domain, type DomainDescription, InputError } from "@st/core";
import { checkOptions, formatNames, NonConformingError, range, requireKind } from "@st/core/internal";
import { boundaryGroups, countOuterQuadrilaterals } from "./boundaries.js";
import { notesOnMissingParts, refusePartition, refuseUnfilled } from "./completeness.js";
import { groupByEntity, groupElements, numberedNote } from "./groups.js";
import type { MshFile } from "./msh-file.js";
import { parseMsh } from "./parse-msh.js";
import { linkedFacets } from "./periodic.js";
import { toSimplices } from "./simplices.js";

/** What a mesh file holds. */
export interface MeshSummary {
  /** The highest dimension of an element. */
  readonly dimension: number;
  /** The nodes that are a corner of a cell. */
  readonly vertices: number;
  /** As in the file: a quadrilateral or a hexahedron is one cell. */
  readonly cells: number;
  /** The length, area or volume, with straight sides. */
  readonly measure: number;
  /** The facets that belong to one cell only, whether or not the file lists them. A quadrilateral face is one. */
  readonly boundaryFacets: number;
  /** The names of the regions, in the order of their tags. A group without a name goes by its tag. */
  readonly regions: readonly string[];
  /** The names of the boundaries, in the same order. */
  readonly boundaries: readonly string[];
}

/** The options of {@link readGmsh}. */
export interface GmshOptions {
  /** The factor by which all coordinates are multiplied: 1e-3 turns millimetres into metres. 1 by default. */
  readonly scale?: number;
}

/** The result of {@link readGmsh}. */
export interface GmshMesh {
  /** The mesh as a domain of simplices, with its regions and boundaries. */
  readonly domain: Domain;
  /** The counts, the size and the names that the file holds. */
  readonly summary: MeshSummary;
  /** Sentences for the user on all that was changed or left out. */
  readonly notes: readonly string[];
}

function meshDimension({ elements, sections }: MshFile): number {
  const dimension = elements.findLastIndex(({ count }) => count > 0);
  if (dimension > 0) return dimension;
  const cause = sections.has("Elements")
    ? "mesh it first, and put the domain into a physical group if there are any: Gmsh saves nothing else"
    : "the file has no $Elements section, so it is truncated or holds only a geometry";
  throw new InputError(`the mesh has no cells; ${cause}`, "domain");
}

function noteUnused(file: MshFile, dimension: number, notes: string[]): void {
  const lower = range(dimension - 1).flatMap((lesser) => [...groupElements(file, lesser, []).groups.keys()]);
  if (lower.length > 0) {
    const kind = dimension === 2 ? "points" : "points or curves";
    notes.push(`Groups of ${kind} are neither regions nor boundaries, and are not used: ${formatNames(lower)}.`);
  }
}

/** Gmsh meshes each shape by itself unless it is told to join them, which is the usual cause of such a fault. */
function createJoinedDomain(description: DomainDescription): Domain {
  try {
    return createDomain(description);
  } catch (error) {
    if (!(error instanceof NonConformingError) || description.dimension === 1) throw error;
    const kind = description.dimension === 3 ? "Volume" : "Surface";
    const remedy = `BooleanFragments{ ${kind}{:}; Delete; }{}`;
    throw new InputError(
      `${error.message}. If shapes touch or overlap, join them before meshing: \`${remedy}\` with OpenCASCADE, else \`Coherence;\``,
      error.key,
    );
  }
}

/**
 * Reads a Gmsh file: MSH 2.2 or 4.1, ASCII or binary. Physical groups of the highest dimension become regions, and those
 * of one less become boundaries. Where a dimension has no groups, the numbers of its entities serve as names.
 * A file that is damaged or that cannot be used is an `InputError` that gives the reason.
 *
 * @example
 * ```ts
 * import { readGmsh } from "st-fem/io";
 * import { examples } from "st-fem/problem/examples";
 *
 * // Your own mesh would come from readFileSync("part.msh").
 * const pipe = examples.find(({ name }) => name === "insulated-pipe")!;
 * const { domain, summary } = readGmsh(pipe.readFile("insulated-pipe.msh"));
 * console.log(domain.cellCount, summary.regions, summary.boundaries);
 * ```
 */
export function readGmsh(bytes: Uint8Array, options: GmshOptions = {}): GmshMesh {
  requireKind("readGmsh", "the bytes of a file, as from readFileSync(path)", bytes, ArrayBuffer.isView(bytes));
  checkOptions("readGmsh", options, { scale: true });
  const { scale = 1 } = options;
  if (!(scale > 0 && scale < Infinity))
    throw new InputError(`the scale must be a positive number, but is ${scale}`, "domain.scale");
  const file = parseMsh(bytes);
  const dimension = meshDimension(file);
  refusePartition(file, dimension);
  const notes: string[] = [];
  const { elements, groups: physical } = groupElements(file, dimension, notes);
  const groups = physical.size > 0 ? physical : groupByEntity(file, dimension, elements);
  refuseUnfilled(file, dimension);
  const mesh = toSimplices(file, dimension, elements, notes);
  const { boundaries, interior } = boundaryGroups(file, mesh, notes);
  noteUnused(file, dimension, notes);
  const hasNumberedRegions = physical.size === 0 && groups.size > 1;
  if (hasNumberedRegions) notes.push(numberedNote("regions"));
  notes.push(...notesOnMissingParts(file, dimension));

  const cellsOf = (members: readonly number[]): number[] => {
    const cells: number[] = [];
    for (const member of members)
      for (let cell = mesh.starts[member]; cell < mesh.starts[member + 1]; cell++) cells.push(cell);
    return cells;
  };
  const plain = createJoinedDomain({
    dimension,
    vertices: mesh.vertices.map((coordinate) => scale * coordinate),
    cells: mesh.cells,
    cellLabels: mesh.cellLabels,
    regions: Object.fromEntries([...groups].map(([name, members]) => [name, cellsOf(members)])),
    boundaries: Object.fromEntries([...boundaries, ...interior]),
  });
  const links = linkedFacets(file, mesh.nodeVertices, plain);
  const domain = links.length > 0 ? { ...plain, linkedFacets: links } : plain;
  if (links.length > 0) {
    notes.push("Periodic links join the sides that `boundary` leaves without any condition, even a default one.");
  } else if (file.sections.has("Periodic")) {
    notes.push("Periodic links are not used, since none of them shifts one part of the boundary onto another.");
  }
  const outerFacets = domain.facetBoundaries.reduce((count, part) => count + Number(part >= 0), 0);
  const summary = {
    dimension,
    vertices: mesh.vertexCount,
    cells: elements.length,
    measure: domain.measure,
    boundaryFacets: outerFacets - countOuterQuadrilaterals(mesh),
    regions: [...groups.keys()],
    boundaries: [...boundaries.keys()],
  };
  return { domain, summary, notes };
}
