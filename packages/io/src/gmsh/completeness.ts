// Finds out whether a file holds the whole model. Gmsh often saves less, and does not warn.
import { InputError } from "@st/core";
import { formatNames, range } from "@st/core/internal";
import { entityOf, groupElements } from "./groups.js";
import type { MshFile } from "./msh-file.js";

const ENTITIES = ["Point", "Curve", "Surface", "Volume"];

/** A message lists at most this many tags. */
const MAX_LISTED = 10;

function listed(tags: readonly number[]): string {
  return tags.slice(0, MAX_LISTED).join(", ") + (tags.length > MAX_LISTED ? ", …" : "");
}

/** The tags of the geometry's entities of one dimension that have no elements. */
function emptyEntities(file: MshFile, dimension: number): number[] {
  const empty = new Set(Array.from(file.entities[dimension].values(), ({ original }) => original));
  empty.delete(0);
  for (let element = 0; element < file.elements[dimension].count && empty.size > 0; element++)
    empty.delete(entityOf(file, dimension, element));
  return [...empty];
}

/** Refuses one of the files of a mesh that was saved partition by partition. */
export function refusePartition({ partitions }: MshFile, dimension: number): void {
  const { count, present, mentioned } = partitions;
  const held = present[dimension].size;
  // Gmsh says nothing about partitions unless there are several.
  const isOneOfSeveral = held === 1 && count !== 1;
  if (!(isOneOfSeveral || (held > 0 && held < mentioned.size))) return;
  throw new InputError(
    `this file holds only ${held} of ${count ?? "several"} partitions of a mesh; save the whole mesh in one file, ` +
      "without -part_split (Mesh.PartitionSplitMeshFiles)",
    "domain",
  );
}

/** Refuses a mesh of faces or edges of a geometry of a higher dimension. */
export function refuseUnfilled(file: MshFile, dimension: number): void {
  const highest = file.entities.findLastIndex(({ size }) => size > 0);
  if (highest <= dimension) return;
  const kind = ENTITIES[highest];
  throw new InputError(
    `$Entities lists a ${kind.toLowerCase()} that has no elements (${listed(emptyEntities(file, highest))}), so the file ` +
      `holds only a ${dimension}D part of the model. Add a Physical ${kind}, since Gmsh saves only what is in a group, and ` +
      `mesh with \`gmsh -${highest}\`. If you do want the ${dimension}D problem, delete the ${kind.toLowerCase()} from the geometry`,
    "domain",
  );
}

/** The names of the groups that have no elements in any dimension. */
function emptyGroups(file: MshFile): string[] {
  const names = new Set(file.names.flatMap((byTag) => [...byTag.values()]));
  for (const dimension of names.size > 0 ? range(4) : [])
    for (const name of groupElements(file, dimension, []).groups.keys()) names.delete(name);
  return [...names];
}

/** Sentences on the parts of the geometry and on the named groups that have no elements. */
export function notesOnMissingParts(file: MshFile, dimension: number): string[] {
  const notes: string[] = [];
  const kind = ENTITIES[dimension];
  const missing = emptyEntities(file, dimension);
  if (missing.length > 0) {
    notes.push(
      `These ${kind.toLowerCase()}s of the geometry have no elements, and are not part of the domain: ${listed(missing)}. ` +
        `If they should be, put them into a Physical ${kind}.`,
    );
  }
  const empty = emptyGroups(file);
  if (empty.length === 0) return notes;
  const isUngrouped = ({ groups }: MshFile["elements"][number]): boolean => groups.every((group) => group === 0);
  if (file.version === 2 && file.elements.every(isUngrouped)) {
    notes.push(
      `The groups ${formatNames(empty)} are empty, because -save_all (Mesh.SaveAll) drops all groups in MSH 2.2. ` +
        "Save without it, or with -format msh41.",
    );
  } else notes.push(`The mesh is ${dimension}D, and these groups have no elements: ${formatNames(empty)}.`);
  return notes;
}
