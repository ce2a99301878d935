// Periodic sides and seams change which faces of a mesh of simplices count as one: glued facets share all their faces, and a
// cut separates the faces on it, but for its rim, where cells still meet round the cut.
//
// A face is named by its place `cell * faceCount + mask − 1`, where the bits of the mask are its vertices in the cell.
import { maskMembers, range } from "../../util/combinatorics.js";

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
  return (Math.floor(facet / (dimension + 1)) + 1) * faceCount - 1 - 2 ** (facet % (dimension + 1));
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
  const leaders = new Int32Array(count + (cut.length > 0 ? ids.length : 0)).map((_, node) => node);
  const leader = (place: number): number => {
    let at = isOnCut[ids[place]] ? count + place : ids[place];
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  const glue = (facet: number, twin: number): void => {
    const twinFaces = facesOf(twin);
    facesOf(facet).forEach((place, k) => (leaders[leader(place)] = leader(twinFaces[k])));
  };

  const isFacet = range(faceCount).map((face) => maskMembers(face + 1).length === dimension);
  const firstPlaces = new Int32Array(count).fill(-1);
  for (let place = 0; cut.length > 0 && place < ids.length; place++) {
    if (!isFacet[place % faceCount] || isOnCut[ids[place]]) continue;
    if (firstPlaces[ids[place]] < 0) firstPlaces[ids[place]] = place;
    else glue(firstPlaces[ids[place]], place);
  }
  for (let k = 0; k < glued.length; k += 2) glue(glued[k], glued[k + 1]);

  const numbers = new Int32Array(leaders.length).fill(-1);
  let used = 0;
  const joined = ids.map((_, place) => {
    const node = leader(place);
    if (numbers[node] < 0) numbers[node] = used++;
    return numbers[node];
  });
  return { count: used, ids: joined };
}
