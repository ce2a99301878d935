import { Bisector } from "./bisector.js";
import type { Extrusion } from "./extrusion.js";
import type { Triangulation } from "./triangulation.js";
import { rootTwins } from "./twins.js";

/** A copy of the domain's vertices for each node in time, in the layout of {@link Triangulation.vertices}. */
function rootVertices(extrusion: Extrusion, layerSize: number): Float64Array {
  const { n, domain, timeIntervals } = extrusion;
  const d = domain.dimension;
  const vertices = new Float64Array((timeIntervals + 1) * layerSize * (n + 1));
  for (let node = 0, filled = 0; node <= timeIntervals; node++) {
    for (let vertex = 0; vertex < layerSize; vertex++) {
      vertices[filled++] = node;
      for (let i = 0; i < d; i++) vertices[filled++] = domain.vertices[vertex * d + i];
      vertices[filled++] = extrusion.height(vertex);
    }
  }
  return vertices;
}

/** The roots of an extrusion, as a mesh. */
function rootTriangulation(extrusion: Extrusion): Triangulation {
  const { n, domain, timeIntervals } = extrusion;
  const layerSize = domain.vertices.length / domain.dimension;
  const roots = new Int32Array(timeIntervals * domain.cellCount * n).map((_, root) => root);
  const corners = new Int32Array(roots.length * (n + 1));
  for (const root of roots) {
    const bottom = extrusion.interval(root) * layerSize;
    const top = bottom + layerSize;
    const cell = extrusion.spatialCell(root);
    const rise = root % n;
    for (let j = 0; j <= rise; j++) corners[root * (n + 1) + j] = bottom + extrusion.vertex(cell, j);
    for (let j = rise; j < n; j++) corners[root * (n + 1) + j + 1] = top + extrusion.vertex(cell, j);
  }
  const vertices = rootVertices(extrusion, layerSize);
  const frames = roots.map((root) => root % n);
  return { extrusion, vertices, corners, frames, roots, twins: rootTwins(extrusion) };
}

/**
 * The first mesh: the roots, each bisected once if the result is conforming, as it is on every box. Else the roots
 * themselves. Either mesh refines uniformly without a closure.
 */
export function firstTriangulation(extrusion: Extrusion): Triangulation {
  const roots = rootTriangulation(extrusion);
  const bisector = new Bisector(roots, 2 * roots.frames.length);
  for (let root = 0; root < roots.frames.length; root++) bisector.bisect(root, 1);
  return bisector.isConforming() ? bisector.finish().triangulation : roots;
}
