import { InputError } from "@st/core";
import { TupleTable } from "@st/core/internal";
import type { MshFile } from "./msh-file.js";

const MAX_GROUPS = 1e5;
/** An element in k groups counts k times. Without a limit, a small file could ask for any amount of memory. */
const MAX_MEMBERSHIPS = 3e7;
/** More entities than this are no geometry: some programs give each element one of its own. */
const MAX_ENTITY_NAMES = 5000;

/** The elements of one dimension, each once. */
export interface GroupedElements {
  /** Indices into the file's list. */
  readonly elements: Int32Array;
  /** For each physical group, in the order of their tags, indices into `elements`. */
  readonly groups: ReadonlyMap<string, readonly number[]>;
}

/** Copies `key.length` entries from `start` on into `key`, in ascending order. */
export function sortInto(key: Int32Array, source: ArrayLike<number>, start: number): Int32Array {
  for (let k = 0; k < key.length; k++) {
    const entry = source[start + k];
    let place = k;
    for (; place > 0 && key[place - 1] > entry; place--) key[place] = key[place - 1];
    key[place] = entry;
  }
  return key;
}

/** For each element, the first one with its corners. MSH 2 repeats an element for each group that holds it. */
function originals(file: MshFile, dimension: number): Int32Array {
  const { count, width, corners, groups: owners } = file.elements[dimension];
  const first = new Int32Array(count).map((_, element) => element);
  if (file.version !== 2 || first.every((element) => owners[element] === owners[0])) return first;
  const table = new TupleTable(width, count);
  const key = new Int32Array(width);
  const firstById: number[] = [];
  return first.map((element) => {
    const original = (firstById[table.add(sortInto(key, corners, width * element))] ??= element);
    return owners[original] === owners[element] ? element : original;
  });
}

/** Names the groups. One without a name goes by its tag, and groups with the same name become one. */
function named(byTag: Map<number, number[]>, names: Map<number, string>, notes: string[]): Map<string, number[]> {
  const taken = new Set(names.values());
  const groups = new Map<string, number[]>();
  for (const [tag, members] of [...byTag].sort(([a], [b]) => a - b)) {
    let name = names.get(tag) ?? String(tag);
    if (!names.has(tag) && taken.has(name)) {
      while (taken.has(name)) name = `tag ${name}`;
      notes.push(`The group with the tag ${tag} is called "${name}", since another group has the name "${tag}".`);
    }
    const namesakes = groups.get(name);
    if (namesakes) for (const member of members) namesakes.push(member);
    else groups.set(name, members);
  }
  return groups;
}

/** Sorts the elements of one dimension into their physical groups. */
export function groupElements(file: MshFile, dimension: number, notes: string[]): GroupedElements {
  // Version 2 gives each element its group, and version 4 each entity.
  const owners = file.elements[dimension][file.version === 2 ? "groups" : "entities"];
  const first = originals(file, dimension);
  const indices = new Int32Array(first.length);
  const byTag = new Map<number, number[]>();
  const listsOf = (owner: number): number[][] =>
    (file.version === 2 ? [owner] : (file.entities[dimension].get(owner)?.groups ?? []))
      .filter((tag) => tag !== 0)
      .map((tag) => byTag.get(tag) ?? (byTag.set(tag, []).get(tag) as number[]));
  let lists: number[][] = [];
  let count = 0;
  let memberships = 0;
  for (let element = 0; element < first.length; element++) {
    indices[element] = first[element] === element ? count++ : indices[first[element]];
    if (owners[element] !== owners[element - 1]) lists = listsOf(owners[element]);
    memberships += lists.length;
    if (byTag.size > MAX_GROUPS || memberships > MAX_MEMBERSHIPS) {
      const limits = `${MAX_GROUPS} physical groups with ${MAX_MEMBERSHIPS} members in all`;
      throw new InputError(`the mesh is beyond the limit of ${limits}`, "domain");
    }
    for (const list of lists) list.push(indices[element]);
  }
  const elements = first.filter((original, element) => original === element);
  return { elements, groups: named(byTag, file.names[dimension], notes) };
}

/** The tag in the geometry of the entity that holds an element; 0 if there is none. */
export function entityOf(file: MshFile, dimension: number, element: number): number {
  const tag = file.elements[dimension].entities[element];
  return file.entities[dimension].get(tag)?.original ?? tag;
}

/** Groups elements by their entities, each of which goes by its number. This stands in for missing physical groups. */
export function groupByEntity(file: MshFile, dimension: number, elements: Int32Array): GroupedElements["groups"] {
  const byTag = new Map<number, number[]>();
  for (let index = 0; index < elements.length; index++) {
    const tag = entityOf(file, dimension, elements[index]);
    if (tag <= 0) continue;
    if (!byTag.has(tag)) byTag.set(tag, []);
    if (byTag.size > MAX_ENTITY_NAMES) return new Map();
    byTag.get(tag)?.push(index);
  }
  return named(byTag, new Map(), []);
}

/** The note that goes with {@link groupByEntity}. */
export function numberedNote(parts: "regions" | "boundaries"): string {
  return `No physical groups name the ${parts}, so they go by Gmsh's entity numbers, which \`st inspect\` lists.`;
}
