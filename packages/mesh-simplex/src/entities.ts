import type { EntityNumbering } from "@st/core";
import { maskMembers, range, TupleTable } from "@st/core/internal";
import { cornerOf, type Triangulation } from "./triangulation.js";

/** Numbers the given local entities of all cells: those of each dimension in a range of their own. */
export function numberEntities(
  { extrusion: { n }, vertices, corners }: Triangulation,
  orders: Uint16Array,
  local: readonly number[],
): EntityNumbering {
  const members = local.map((entity) => maskMembers(entity + 1));
  const ids = new Int32Array(orders.length * local.length);
  let count = 0;
  for (let size = 1; size <= n + 1; size++) {
    const places = range(local.length).filter((place) => members[place].length === size);
    if (places.length === 0) continue;
    const wanted = Int32Array.from(places.flatMap((place) => members[place]));
    // A vertex and a whole cell have their numbers already. All other entities are numbered by their vertices.
    const isVertex = size === 1;
    const isCell = size === n + 1;
    const table = isVertex || isCell ? undefined : new TupleTable(size, (orders.length * places.length) / 6);
    const tuple = new Int32Array(size);
    for (let cell = 0; cell < orders.length; cell++) {
      for (let p = 0; p < places.length; p++) {
        for (let i = 0; i < size; i++) {
          tuple[i] = corners[cell * (n + 1) + cornerOf(orders[cell], wanted[p * size + i])];
        }
        const ownNumber = isVertex ? tuple[0] : cell;
        ids[cell * local.length + places[p]] = count + (table ? table.add(tuple) : ownNumber);
      }
    }
    if (table) count += table.count;
    else count += isVertex ? vertices.length / (n + 1) : orders.length;
  }
  return { count, ids };
}
