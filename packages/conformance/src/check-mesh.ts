import { boxDomain, createDomain, type Domain, type Mesh, type MeshFactory, Split } from "@st/core";
import { checkOptions, range } from "@st/core/internal";
import { checkBoundary, checkCover, checkLocate, checkTables } from "./mesh/geometry.js";
import { checkParents, checkSplits } from "./mesh/refinement.js";
import { checkGluing, checkHanging, checkNumbering } from "./mesh/topology.js";
import { distance, randomNumbers } from "./numbers.js";
import { demand, type Rule, rulesFor } from "./rules.js";

/** What {@link checkMesh} tries a kind of mesh on. */
export interface MeshCheckOptions {
  /**
   * The domains to make meshes on. By default a slanted one in each of 1, 2 and 3 dimensions, with two regions and a
   * named boundary.
   */
  readonly domains?: readonly Domain[];
  /** How often to refine a few cells; by default 4 − d times. */
  readonly refinements?: number;
}

const END_TIME = 3;

/** A sheared box whose vertices are numbered in no useful order. */
function slantedDomain(d: number): Domain {
  const box = boxDomain(
    range(d).map(() => [0, 1]),
    [2, 1, 1].slice(0, d),
  );
  const keys = range(box.vertices.length / d).map(randomNumbers());
  const order = range(keys.length).sort((a, b) => keys[a] - keys[b]);
  const points = order.map((old) => [...box.vertices.subarray(old * d, (old + 1) * d)]);
  const cells = range(box.cellCount).map((c) => range(d + 1).map((v) => order.indexOf(box.cells[c * (d + 1) + v])));
  const wall = cells.map((cell) => cell.filter((v) => points[v][0] === 0)).filter((facet) => facet.length === d);
  const left = range(cells.length).filter((c) => cells[c].every((v) => points[v][0] < 0.75));
  const vertices = points.map((point) => point.map((x, i) => 0.7 + 1.3 * x + 0.2 * point[(i + 1) % d]));
  return createDomain({ vertices, cells, regions: { left }, boundaries: { wall } });
}

function checkOne(mesh: Mesh, domain: Domain, rule: Rule): void {
  rule("it keeps the domain and the end time that it was given", () => {
    demand(mesh.domain === domain, "`domain` is another object");
    demand(mesh.endTime === END_TIME, `\`endTime\` is ${mesh.endTime}, not ${END_TIME}`);
  });
  rule("its tables describe affine cells", () => checkTables(mesh));
  rule("the cells tile the cylinder and its regions", () => checkCover(mesh));
  rule("`locate` finds the points of the cylinder, and no others", () => checkLocate(mesh));
  rule("`boundaryFacets` lists each facet on the boundary once, with its part", () => checkBoundary(mesh));
  rule("cells that share an id agree on the entity", () => checkNumbering(mesh));
  rule("a hanging entity lies on its master where `embedding` says", () => checkHanging(mesh));
  rule("continuous elements give continuous functions", () => checkGluing(mesh));
}

function refineSome(mesh: Mesh, random: () => number, rule: Rule): Mesh {
  const marks = new Uint8Array(mesh.cellCount);
  const splits = mesh.directional ? [Split.time, Split.space, Split.both] : [Split.both];
  for (const split of splits) marks[Math.floor(random() * marks.length)] = split;
  const state = (): number[] => [mesh.cellCount, ...marks, ...mesh.origins, ...mesh.shapes, ...mesh.jacobians];
  const before = state();
  const refinement = rule("`refine` leaves the old mesh and the marks as they are", () => {
    const result = mesh.refine(marks);
    demand(distance(state(), before) === 0, "they changed");
    return result;
  });
  rule("a new cell lies in its parent where `embedding` says", () => checkParents(mesh, refinement));
  rule("`refine` splits the marked cells", () => checkSplits(mesh, marks, refinement));
  return refinement.mesh;
}

/**
 * Checks a kind of mesh, and what local refinement makes of it, against every promise of the `Mesh` interface. Throws a
 * {@link ConformanceError} if one is broken.
 *
 * @example
 * ```ts
 * import { checkMesh } from "st-fem/conformance";
 * import { unitSquare } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * checkMesh(prismMesh, { domains: [unitSquare()], refinements: 1 });
 * console.log("the mesh passes");
 * ```
 */
export function checkMesh(factory: MeshFactory, options: MeshCheckOptions = {}): void {
  checkOptions("checkMesh", options, { domains: true, refinements: true });
  const random = randomNumbers();
  for (const domain of options.domains ?? [1, 2, 3].map(slantedDomain)) {
    const d = domain.dimension;
    const { refinements = 4 - d } = options;
    let mesh = rulesFor(`for d = ${d}, the mesh`)("it can be built on any domain", () =>
      factory(domain, { endTime: END_TIME, timeIntervals: d < 3 ? 2 : 1 }),
    );
    for (let level = 0; level <= refinements; level++) {
      const rule = rulesFor(`for d = ${d} and after ${level} refinements, the mesh ${mesh.name}`);
      checkOne(mesh, domain, rule);
      if (level < refinements) mesh = refineSome(mesh, random, rule);
    }
  }
}
