// With the states u and the fluxes σ, the system is
//
//     ⎡ A  Bᵀ    ⎤ ⎡u⎤   ⎡f⎤
//     ⎣ B  I ⊗ F ⎦ ⎣σ⎦ = ⎣g⎦ .
//
// The fluxes are discontinuous in time, so one spatial factor of F eliminates them at all times. That leaves the Schur
// complement S = A − Bᵀ (I ⊗ F)⁻¹ B for the states.
import type { ProductSystem } from "@st/fosls/internal";
import { type Block, type ColumnMap, rowCount, type RowMap, type SparseMatrix, transposed } from "@st/linalg/internal";
import type { SpatialOperator } from "./spatial-operator.js";
import type { Workspace } from "./workspace.js";

/** A matrix in time that takes moments of the states, a block for those, and its transpose. */
interface Channel {
  readonly forth: ColumnMap;
  readonly back: ColumnMap;
  readonly moments: Block;
  readonly image: Block;
}

function withScaledRows(matrix: SparseMatrix, scales: Float64Array): SparseMatrix {
  const values = matrix.values.slice();
  scales.forEach((scale, row) => {
    for (let k = matrix.rowStarts[row]; k < matrix.rowStarts[row + 1]; k++) values[k] *= scale;
  });
  return { ...matrix, values };
}

/** The Schur complement of a product system, applied without a matrix. */
export class SchurComplement {
  /** After `apply`, this is (I ⊗ F)⁻¹ B u: what the states take away from the fluxes. */
  readonly response: Block;
  private readonly spatial: SpatialOperator;
  private readonly value: Channel;
  private readonly rate: Channel;
  /** The terms that no flux enters. */
  private readonly separate: readonly (Channel & { readonly matrix: RowMap })[];

  constructor({ time, profiles, state, flux }: ProductSystem, spatial: SpatialOperator, workspace: Workspace) {
    const blockFor = (matrix: SparseMatrix): Block => workspace.block(state.spatial.count, rowCount(matrix));
    const channel = (matrix: SparseMatrix, image = blockFor(matrix)): Channel => ({
      forth: workspace.columnMap(matrix),
      back: workspace.columnMap(transposed(matrix)),
      moments: blockFor(matrix),
      image,
    });
    this.spatial = spatial;
    this.response = workspace.block(flux.spatial.count, flux.timeCount);
    this.value = channel(time.value);
    this.rate = channel(time.rate, this.value.image);
    const top = channel(time.top);
    const tops = spatial.tops.map((matrix, k) => {
      const back = workspace.columnMap(transposed(withScaledRows(time.top, profiles[k])));
      return { ...top, back, matrix };
    });
    this.separate = [...tops, { ...channel(time.start), matrix: spatial.maps.start }];
  }

  /** Turns the loads f and g into f − Bᵀ (I ⊗ F)⁻¹ g and (I ⊗ F)⁻¹ g. */
  reduce(states: Block, fluxes: Block): void {
    const { algebra, maps, fluxFactor } = this.spatial;
    const { value, rate } = this;
    algebra.solve(fluxFactor, fluxes);
    algebra.multiply(value.image, "set", maps.valueFlux, fluxes, -1);
    algebra.mix(states, "add", value.back, value.image);
    algebra.multiply(rate.image, "set", maps.rateFlux, fluxes, -1);
    algebra.mix(states, "add", rate.back, rate.image);
  }

  /** Sets `out` to S u. */
  apply(u: Block, out: Block): void {
    const { algebra, maps, fluxFactor } = this.spatial;
    const { value, rate, response } = this;
    algebra.mix(value.moments, "set", value.forth, u);
    algebra.mix(rate.moments, "set", rate.forth, u);
    algebra.multiply(response, "set", maps.fluxValue, value.moments);
    algebra.multiply(response, "add", maps.fluxRate, rate.moments);
    algebra.solve(fluxFactor, response);

    algebra.multiply(value.image, "set", maps.valueValue, value.moments);
    algebra.multiply(value.image, "add", maps.valueRate, rate.moments);
    algebra.multiply(value.image, "add", maps.valueFlux, response, -1);
    algebra.mix(out, "set", value.back, value.image);

    algebra.multiply(rate.image, "set", maps.rateRate, rate.moments);
    algebra.multiply(rate.image, "add", maps.rateValue, value.moments);
    algebra.multiply(rate.image, "add", maps.rateFlux, response, -1);
    algebra.mix(out, "add", rate.back, rate.image);

    for (const { forth, back, moments, image, matrix } of this.separate) {
      algebra.mix(moments, "set", forth, u);
      algebra.multiply(image, "set", matrix, moments);
      algebra.mix(out, "add", back, image);
    }
  }
}
