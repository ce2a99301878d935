// On a product mesh every free unknown is the product of a spatial unknown and a node or mode in time. Hanging nodes
// and prescribed values constrain only the spatial factor, so the prisms of the first interval tell all about it.
import { RowBuilder } from "../space/affine-rows.js";
import { constraintOf, isConstrained, isFree } from "../space/codes.js";
import type { ConformingSpace } from "../space/space.js";
import type { FieldGroup } from "./field-groups.js";
import type { ProductMesh } from "./product-mesh.js";
import { placesInInterval } from "./time-factor.js";

/** The linear map from the spatial unknowns of a group of fields to its coefficients on the spatial cells. */
export interface SpatialUnknowns {
  readonly count: number;
  /** The coefficients of a cell. */
  readonly size: number;
  /** Coefficient b of cell k is Σ weights[j] x[columns[j]], for j from `starts[k * size + b]` to the next start. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** The unknowns of a group of fields as a table of spatial unknowns and times. */
export interface ProductUnknowns {
  readonly spatial: SpatialUnknowns;
  /** The number of nodes or modes in time. */
  readonly timeCount: number;
  /** The unknown of the space that belongs to spatial unknown i and time j, at `i * timeCount + j`. */
  readonly places: Int32Array;
}

/**
 * Numbers the spatial unknowns entity by entity. Returns a coefficient `k * size + b` for each, and the numbers by
 * code.
 */
function numberFirstLayer(
  { unknowns, cellSize }: ConformingSpace,
  { prisms, spatialCount }: ProductMesh,
  { size, indices, byEntity }: FieldGroup,
): { owners: number[]; numbers: Int32Array } {
  const owners: number[] = [];
  // These are the numbers plus 1, so that the pages of other layers are never touched.
  const numbers = new Int32Array(unknowns.count);
  for (let k = 0; k < spatialCount; k++) {
    for (let i = 0; i < size; i++) {
      const code = unknowns.codes[prisms[k] * cellSize + indices[byEntity[i]]];
      if (isFree(code) && numbers[code] === 0) numbers[code] = owners.push(k * size + byEntity[i]);
    }
  }
  return { owners, numbers };
}

/** The factors of the unknowns of a group, unless its constraints turn out to be no product. */
export function productUnknowns(
  space: ConformingSpace,
  product: ProductMesh,
  group: FieldGroup,
): ProductUnknowns | undefined {
  const { cellSize } = space;
  const { codes, rows } = space.unknowns;
  const { prisms, spatialCount, durations } = product;
  const { size, indices, time } = group;
  const { owners, numbers } = numberFirstLayer(space, product, group);
  const map = new RowBuilder();
  for (let k = 0; k < spatialCount; k++) {
    for (let b = 0; b < size; b++) {
      const code = codes[prisms[k] * cellSize + indices[b]];
      if (isFree(code)) map.push(numbers[code] - 1, 1);
      else if (isConstrained(code)) {
        const constraint = constraintOf(code);
        for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++) {
          if (numbers[rows.columns[j]] === 0) return undefined;
          map.push(numbers[rows.columns[j]] - 1, rows.weights[j]);
        }
      }
      map.close(0);
    }
  }

  const shared = time.continuity[0] === "none" ? 0 : 1;
  const step = time.size - shared;
  const timeCount = durations.length * step + shared;
  const inInterval = placesInInterval(time);
  const places = new Int32Array(owners.length * timeCount);
  for (let i = 0; i < owners.length; i++) {
    const k = Math.floor(owners[i] / size);
    const b = owners[i] - k * size;
    for (let n = 0; n < durations.length; n++) {
      const first = prisms[n * spatialCount + k] * cellSize;
      for (let a = 0; a < time.size; a++) {
        const code = codes[first + indices[a * size + b]];
        if (!isFree(code)) return undefined;
        places[i * timeCount + n * step + inInterval[a]] = code;
      }
    }
  }
  const starts = map.starts.slice(0, map.count + 1);
  const columns = map.columns.slice(0, starts[map.count]);
  const weights = map.weights.slice(0, starts[map.count]);
  return { spatial: { count: owners.length, size, starts, columns, weights }, timeCount, places };
}
