// Periodic sides and seams change which faces of a mesh of simplices count as one. Two glued facets share all their
// faces. A cut gives each side its own copy of the faces on it. The faces on its rim stay whole, as cells still meet
// round them.
//
// A face is named by its place `cell * faceCount + mask − 1`, where the bits of the mask are its vertices in the cell.
import { maskMembers, range } from "../../util/combinatorics.js";
import { DisjointSets } from "../../util/disjoint-sets.js";

/** Numbers for all faces of all cells, by their places. */
export interface FaceNumbers {
  readonly count: number;
  readonly ids: Int32Array;
}

/** What to change, by the places of facets. */
export interface FaceJoints {
  /** Both sides of each facet that is cut. */
  readonly cut: readonly number[];
  /** Pairs of facets, one after the other, whose vertices match in order. */
  readonly glued: readonly number[];
}

/** The place of the facet with this index into `facetBoundaries`, in simplices of the given dimension. */
export function placeOfFacet(dimension: number, facet: number): number {
  const faceCount = 2 ** (dimension + 1) - 1;
  const cell = Math.floor(facet / (dimension + 1));
  const opposite = facet % (dimension + 1);
  // The mask of all vertices is `faceCount`.
  const mask = faceCount - 2 ** opposite;
  return cell * faceCount + mask - 1;
}

/** Renumbers the faces of a conforming mesh of simplices of the given dimension. */
export function joinFaces(dimension: number, { count, ids }: FaceNumbers, { cut, glued }: FaceJoints): FaceNumbers {
  const faceCount = 2 ** (dimension + 1) - 1;
  // The faces of each face, in an order that depends only on the order of its vertices.
  const closures = range(faceCount).map((face) =>
    range(faceCount).filter((inner) => ((inner + 1) & ~(face + 1)) === 0),
  );
  const facesOf = (place: number): number[] =>
    closures[place % faceCount].map((face) => place - (place % faceCount) + face);

  const isOnCut = new Uint8Array(count);
  for (const facet of cut) for (const place of facesOf(facet)) isOnCut[ids[place]] = 1;
  // A face on a cut starts with a number of its own in each cell.
  const nodeCount = count + (cut.length > 0 ? ids.length : 0);
  const nodeOf = (place: number): number => (isOnCut[ids[place]] ? count + place : ids[place]);
  const sets = new DisjointSets(nodeCount);
  const glue = (facet: number, twin: number): void => {
    const twinFaces = facesOf(twin);
    facesOf(facet).forEach((place, k) => sets.merge(nodeOf(place), nodeOf(twinFaces[k])));
  };

  // The facets that are not cut glue those copies together again, on each side and round the rim.
  const isFacet = range(faceCount).map((face) => maskMembers(face + 1).length === dimension);
  const firstPlaces = new Int32Array(count).fill(-1);
  for (let place = 0; cut.length > 0 && place < ids.length; place++) {
    if (!isFacet[place % faceCount] || isOnCut[ids[place]]) continue;
    if (firstPlaces[ids[place]] < 0) firstPlaces[ids[place]] = place;
    else glue(firstPlaces[ids[place]], place);
  }
  for (let k = 0; k < glued.length; k += 2) glue(glued[k], glued[k + 1]);

  const numbers = new Int32Array(nodeCount).fill(-1);
  let used = 0;
  const joined = ids.map((_, place) => {
    const node = sets.find(nodeOf(place));
    if (numbers[node] < 0) numbers[node] = used++;
    return numbers[node];
  });
  return { count: used, ids: joined };
}
