import {
  type AffineMap,
  type BoundaryFacets,
  type CellPoint,
  type Domain,
  type EntityNumbering,
  InputError,
  type Mesh,
  type MeshOptions,
  type ReferenceCell,
  referenceCell,
  type Refinement,
  resolveMeshOptions,
  Split,
} from "@st/core";
import { checkMarks, type FaceNumbers, joinFaces, range, SettingKey } from "@st/core/internal";
import { BisectionTree } from "./bisection-tree.js";
import { Bisector } from "./bisector.js";
import { Embeddings } from "./embeddings.js";
import { numberEntities } from "./entities.js";
import { Extrusion } from "./extrusion.js";
import { firstTriangulation } from "./first-triangulation.js";
import { simplexGeometry } from "./geometry.js";
import { cornerOrders, type Triangulation } from "./triangulation.js";
import { twinFacets } from "./twins.js";

/** Entities are addressed by 32-bit integers, 31 to a cell, and the roots may be bisected once. */
const MAX_ROOTS = 3e7;

class SimplexMesh implements Mesh {
  readonly name = "simplex";
  readonly directional = false;
  readonly joinsFacets = true;
  readonly periodic: boolean;
  readonly domain: Domain;
  readonly endTime: number;
  readonly timeNodes: Float64Array;
  readonly reference: ReferenceCell;
  readonly cellCount: number;
  readonly origins: Float64Array;
  readonly shapes: Int32Array;
  readonly jacobians: Float64Array;
  readonly regions: Int32Array;
  private readonly triangulation: Triangulation;
  /** For each cell, which of its corners each reference vertex is; see `cornerOf`. */
  private readonly orders: Uint16Array;
  private readonly embeddings: Embeddings;
  /** Whether this is the first mesh or a uniform refinement of it. */
  private readonly uniform: boolean;
  /** All entities of a mesh with joined facets, by the seams that are cut. */
  private readonly joined = new Map<string, FaceNumbers>();
  private knownTree: BisectionTree | undefined;
  private knownBoundary: BoundaryFacets | undefined;

  constructor(triangulation: Triangulation, embeddings: Embeddings, uniform: boolean) {
    const { extrusion } = triangulation;
    this.triangulation = triangulation;
    this.embeddings = embeddings;
    this.uniform = uniform;
    this.orders = cornerOrders(triangulation);
    this.domain = extrusion.domain;
    this.endTime = extrusion.endTime;
    this.timeNodes = extrusion.axis.nodes;
    this.periodic = extrusion.periodic;
    this.reference = referenceCell([extrusion.n]);
    this.cellCount = this.orders.length;
    const geometry = simplexGeometry(triangulation, this.orders);
    this.origins = geometry.origins;
    this.shapes = geometry.shapes;
    this.jacobians = geometry.jacobians;
    this.regions = geometry.regions;
  }

  entities(local: readonly number[], cut: readonly number[] = []): EntityNumbering {
    if (cut.length === 0 && this.triangulation.twins.length === 0)
      return numberEntities(this.triangulation, this.orders, local);
    const all = this.joined.get(cut.join()) ?? this.joinedEntities(cut);
    this.joined.set(cut.join(), all);
    const width = this.reference.entities.length;
    const ids = new Int32Array(this.cellCount * local.length);
    for (let cell = 0, k = 0; cell < this.cellCount; cell++) {
      for (const entity of local) ids[k++] = all.ids[cell * width + entity];
    }
    return { count: all.count, ids };
  }

  boundaryFacets(): BoundaryFacets {
    return (this.knownBoundary ??= this.tree().boundaryFacets());
  }

  locate(point: ArrayLike<number>): CellPoint | undefined {
    return this.tree().locate(point);
  }

  refine(marks: Uint8Array): Refinement {
    checkMarks(this, marks);
    const { cellCount, orders, embeddings } = this;
    const { extrusion, frames } = this.triangulation;
    let marked = 0;
    for (let cell = 0; cell < cellCount; cell++) if (marks[cell] !== Split.none) marked++;
    const uniform = this.uniform && marked === cellCount;
    const expected = cellCount + marked * (2 ** extrusion.n - 1);
    const bisector = new Bisector(this.triangulation, uniform ? expected : Math.ceil(1.5 * expected));
    for (let cell = 0; cell < cellCount; cell++) if (marks[cell] !== Split.none) bisector.bisect(cell, extrusion.n);
    if (!uniform) bisector.close();
    const { triangulation, parents, paths } = bisector.finish();
    const mesh = new SimplexMesh(triangulation, embeddings, uniform);
    const embedding = (cell: number): AffineMap => {
      const parent = parents[cell];
      return embeddings.get(
        extrusion.frames.generations[frames[parent]],
        orders[parent],
        paths[cell],
        mesh.orders[cell],
      );
    };
    return { mesh, parents, embedding };
  }

  private joinedEntities(cutParts: readonly number[]): FaceNumbers {
    const { triangulation, orders, reference } = this;
    const width = reference.entities.length;
    const facets = this.boundaryFacets();
    const cut = range(facets.parts.length)
      .filter((k) => cutParts.includes(facets.parts[k]))
      .map((k) => facets.cells[k] * width + facets.entities[k]);
    const glued = twinFacets(triangulation, orders, facets);
    return joinFaces(reference.dimension, numberEntities(triangulation, orders, range(width)), { cut, glued });
  }

  private tree(): BisectionTree {
    return (this.knownTree ??= new BisectionTree(this.triangulation, this.orders));
  }
}

/**
 * The cylinder over a domain as conforming (d + 1)-simplices, refined by newest vertex bisection: a marked cell becomes
 * 2^(d + 1), and others are bisected as far as conformity needs. A box starts as its Kuhn simplices, bisected once.
 *
 * @param domain - The spatial domain.
 * @param options - The time axis. By default it is (0, 1). A steady state needs prisms.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { simplexMesh } from "st-fem/mesh-simplex";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(simplexMesh(unitInterval()), 3); // triangles in (t, x)
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * console.log(mesh.cellCount, solution.scalar("u", [1, 0.5]));
 * ```
 */
export function simplexMesh(domain: Domain, options?: MeshOptions): Mesh {
  if (options?.steady) {
    throw new InputError("a steady state needs prismMesh, whose cells are then simplices in space", SettingKey.mesh);
  }
  const resolved = resolveMeshOptions(domain, options);
  const count = (resolved.timeIntervals + resolved.times.length) * domain.cellCount * (domain.dimension + 1);
  if (count > MAX_ROOTS) {
    const message = `the first mesh would have at least ${count} cells, but the limit is ${MAX_ROOTS}`;
    throw new InputError(message, SettingKey.timeIntervals);
  }
  const extrusion = new Extrusion(domain, resolved);
  return new SimplexMesh(firstTriangulation(extrusion), new Embeddings(extrusion.n), true);
}
