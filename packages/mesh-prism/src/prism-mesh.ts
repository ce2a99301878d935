// A mesh of prisms is a list of pairs: an interval from a forest of bisections in time, and a simplex from a forest of
// red refinements in space. A prism is split by going down in either forest, or in both:
//
//     t   +-------+      +-------+      +---+---+      +---+---+
//     ^   |       |      |       |      |   |   |      |   |   |
//     |   |       |      +-------+      |   |   |      +---+---+
//     |   |       |      |       |      |   |   |      |   |   |
//     |   +-------+      +-------+      +---+---+      +---+---+
//     +-> x             Split.time     Split.space    Split.both
//
// Neighbours may then differ in size. topology.ts finds the entities that hang, and closure.ts limits the difference.
import {
  type BoundaryFacets,
  type CellPoint,
  createDomain,
  type Domain,
  type EntityNumbering,
  InputError,
  type Mesh,
  type MeshOptions,
  type ReferenceCell,
  referenceCell,
  type Refinement,
  resolveMeshOptions,
  type SpatialHierarchy,
  Split,
} from "@st/core";
import { checkMarks, SettingKey, TimeAxis, TupleTable } from "@st/core/internal";
import { closeMarks } from "./closure.js";
import { mergePrisms, spatialAncestors } from "./coarsen.js";
import { Forest } from "./forest.js";
import { joinedFaces } from "./joined-faces.js";
import { CoarsenedTopology } from "./coarsened-topology.js";
import { prismBoundary, prismGeometry } from "./prism-geometry.js";
import { isProduct, type Prisms } from "./prisms.js";
import { splitPrisms } from "./split-prisms.js";
import { numberEntities, Topology } from "./topology.js";

/** Entities are addressed by 32-bit integers, 45 to a prism. */
const MAX_CELLS = 4e7;

class PrismMesh implements Mesh {
  readonly name = "prism";
  readonly directional = true;
  readonly joinsFacets = true;
  readonly domain: Domain;
  readonly endTime: number;
  readonly steady: boolean;
  readonly timeNodes: Float64Array;
  readonly periodic: boolean;
  readonly reference: ReferenceCell;
  readonly cellCount: number;
  readonly origins: Float64Array;
  readonly shapes: Int32Array;
  readonly jacobians: Float64Array;
  readonly regions: Int32Array;
  protected readonly prisms: Prisms;
  private readonly axis: TimeAxis;
  /** By the seams that are cut. */
  private readonly topologies = new Map<string, Topology>();
  private knownBoundary: BoundaryFacets | undefined;
  private cellTable: TupleTable | undefined;

  constructor(prisms: Prisms, axis: TimeAxis) {
    this.prisms = prisms;
    this.domain = prisms.space.domain;
    this.axis = axis;
    this.timeNodes = axis.nodes;
    this.endTime = axis.nodes[axis.count];
    this.steady = prisms.steady ?? false;
    this.periodic = prisms.time.domain.periodic !== undefined;
    this.reference = prisms.reference;
    this.cellCount = prisms.intervals.length;
    const geometry = prismGeometry(prisms, axis);
    this.origins = geometry.origins;
    this.shapes = geometry.shapes;
    this.jacobians = geometry.jacobians;
    this.regions = prisms.simplices.map((simplex) => this.domain.cellRegions[prisms.space.roots[simplex]]);
  }

  entities(local: readonly number[], cut: readonly number[] = []): EntityNumbering {
    if (isProduct(this.prisms)) {
      const { table, ids } = numberEntities(this.prisms, local, joinedFaces(this.prisms, cut));
      return { count: table.count, ids };
    }
    const hanging = this.topology(cut);
    const width = this.reference.entities.length;
    const ids = new Int32Array(this.cellCount * local.length);
    for (let cell = 0, k = 0; cell < this.cellCount; cell++) {
      for (let i = 0; i < local.length; i++) ids[k++] = hanging.ids[cell * width + local[i]];
    }
    return { count: hanging.count, ids, hanging };
  }

  boundaryFacets(): BoundaryFacets {
    return (this.knownBoundary ??= prismBoundary(this.prisms));
  }

  locate(point: ArrayLike<number>): CellPoint | undefined {
    const { time, space, reference } = this.prisms;
    if (point.length !== reference.dimension) return undefined;
    const inTime = time.descend([this.axis.positionOf(point[0])]);
    const inSpace = space.descend(Array.from(point).slice(1));
    // Of all the intervals and simplices that hold the point, exactly one pair is a prism of this mesh.
    const whole = reference.entities.length - 1;
    this.cellTable ??= numberEntities(this.prisms, [whole]).table;
    const pair = new Int32Array(2);
    for (const interval of inTime) {
      pair[0] = time.faces[(interval.simplex + 1) * time.faceCount - 1];
      for (const simplex of inSpace) {
        pair[1] = space.faces[(simplex.simplex + 1) * space.faceCount - 1];
        const cell = this.cellTable.find(pair);
        if (cell >= 0) return { cell, reference: Float64Array.of(...interval.reference, ...simplex.reference) };
      }
    }
    return undefined;
  }

  refine(given: Uint8Array): Refinement {
    checkMarks(this, given);
    const marks = this.steady ? given.map((mark) => mark & Split.space) : given;
    const isUniform = marks.every((mark) => mark === marks[0]);
    const splits = isUniform ? marks : closeMarks(this.prisms, this.topology(), marks);
    const { prisms, parents, embedding } = splitPrisms(this.prisms, splits);
    return { mesh: new PrismMesh(prisms, this.axis), parents, embedding };
  }

  spatialHierarchy(): SpatialHierarchy {
    const { prisms, axis } = this;
    return {
      levels: prisms.simplices.map((simplex) => prisms.space.levels[simplex]),
      intervals: prisms.intervals,
      simplices: prisms.simplices,
      intervalParents: prisms.time.parents,
      ancestors: (level) => spatialAncestors(prisms, level),
      coarsen(level) {
        const { prisms: merged, parents, embeddings } = mergePrisms(prisms, level);
        return { mesh: new CoarsenedMesh(merged, axis), parents, embeddings };
      },
    };
  }

  protected topology(cut: readonly number[] = []): Topology {
    const topology = this.topologies.get(cut.join()) ?? new Topology(this.prisms, joinedFaces(this.prisms, cut));
    this.topologies.set(cut.join(), topology);
    return topology;
  }
}

/** Prisms that were merged in space, so that neighbours may differ by many levels in time. */
class CoarsenedMesh extends PrismMesh {
  private coarsenedTopology: Topology | undefined;

  override refine(): never {
    throw new InputError("a mesh that was coarsened in space cannot be refined");
  }

  protected override topology(): Topology {
    return (this.coarsenedTopology ??= new CoarsenedTopology(this.prisms));
  }
}

/**
 * The time axis as a circle. The facet t = 0 is opposite vertex 1 of the first interval, and t = T opposite vertex 0 of
 * the last.
 */
function withEndsJoined(axis: Domain): Domain {
  return { ...axis, periodic: [{ names: ["start", "end"], facets: Int32Array.of(1, 2 * axis.cellCount - 2) }] };
}

/**
 * The cylinder over a domain as prisms J × K. Each prism has its own level in time and in space; it is refined by
 * bisecting J, by splitting K into 2^d, or both.
 *
 * @param domain - The spatial domain.
 * @param options - The time axis. By default it is (0, 1).
 *
 * @example
 * ```ts
 * import { Split, unitSquare } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * const mesh = prismMesh(unitSquare(), { endTime: 2, timeIntervals: 4 });
 * const marks = new Uint8Array(mesh.cellCount);
 * marks[0] = Split.time;
 * console.log(mesh.cellCount, mesh.refine(marks).mesh.cellCount); // 8, then 9
 * ```
 */
export function prismMesh(domain: Domain, options?: MeshOptions): Mesh {
  const resolved = resolveMeshOptions(domain, options);
  const most = (resolved.timeIntervals + resolved.times.length) * domain.cellCount;
  if (most > MAX_CELLS) {
    throw new InputError(
      `the first mesh would have ${most} cells, but the limit is ${MAX_CELLS}`,
      SettingKey.timeIntervals,
    );
  }
  const axis = new TimeAxis(resolved);
  const count = axis.count * domain.cellCount;
  const timeAxis = createDomain({
    dimension: 1,
    vertices: new Float64Array(axis.count + 1).map((_, i) => i),
    // Interval i has the vertices i and i + 1.
    cells: new Int32Array(2 * axis.count).map((_, k) => (k + 1) >> 1),
  });
  const prisms = {
    reference: referenceCell([1, domain.dimension]),
    time: new Forest(resolved.periodic ? withEndsJoined(timeAxis) : timeAxis),
    space: new Forest(domain),
    intervals: new Int32Array(count).map((_, cell) => Math.floor(cell / domain.cellCount)),
    simplices: new Int32Array(count).map((_, cell) => cell % domain.cellCount),
    steady: resolved.steady,
  };
  return new PrismMesh(prisms, axis);
}
