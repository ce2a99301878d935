// If coefficients vary in time, the matrix is no sum of a few Kronecker products. But the product system whose coefficients
// are frozen at one time gives approximations F̃ and S̃ of the fluxes' block and of the Schur complement, and
//
//     ⎡ I  Bᵀ F̃⁻¹ ⎤ ⎡ S̃  0 ⎤ ⎡ I      0 ⎤
//     ⎣ 0  I      ⎦ ⎣ 0  F̃ ⎦ ⎣ F̃⁻¹ B  I ⎦
//
// preconditions the assembled matrix. B is the true coupling of states and fluxes. With a frozen one, every change of a
// capacity would be an error in the balance, and would count with its penalty.
import type { ProductSystem } from "@st/fosls/internal";
import { type CgProgress, conjugateGradients, type LinearSolution, multiply, type SymmetricMatrix } from "@st/linalg";
import { type Block, lowestRitzValue } from "@st/linalg/internal";
import type { Iterate } from "./iteration.js";
import { type Layout, layoutsOf, readBlock, writeBlock } from "./layout.js";
import { type ModalPlan, Preconditioner } from "./preconditioner.js";
import type { SpatialOperator } from "./spatial-operator.js";
import type { Workspace } from "./workspace.js";

/** Until the iteration has seen more, freezing is taken to lower the spectrum by this factor. */
const FREEZING = 0.1;

/** Conjugate gradients on an assembled matrix, preconditioned by a frozen product system. */
export class FrozenIteration {
  private readonly matrix: SymmetricMatrix;
  private readonly spatial: SpatialOperator;
  private readonly layouts: Record<"state" | "flux", Layout>;
  private readonly modal: Preconditioner;
  private readonly blocks: Record<"residual" | "states" | "fluxes", Block>;
  private readonly part: Float64Array;
  private readonly image: Float64Array;

  constructor(
    matrix: SymmetricMatrix,
    frozen: ProductSystem,
    spatial: SpatialOperator,
    plan: ModalPlan,
    workspace: Workspace,
  ) {
    const { state, flux } = frozen;
    const block = (): Block => workspace.block(state.spatial.count, state.timeCount);
    this.matrix = matrix;
    this.spatial = spatial;
    this.layouts = layoutsOf(frozen);
    this.modal = new Preconditioner(plan, spatial, workspace);
    this.blocks = { residual: block(), states: block(), fluxes: workspace.block(flux.spatial.count, flux.timeCount) };
    this.part = new Float64Array(matrix.size);
    this.image = new Float64Array(matrix.size);
  }

  /** Iterates until the rule accepts an iterate. */
  async solve(
    load: Float64Array,
    converged: (iterate: Iterate) => boolean,
    options: { start: Float64Array | undefined; maxIterations: number; signal: AbortSignal | undefined },
  ): Promise<LinearSolution> {
    const products: number[] = [];
    const lowest = FREEZING * this.modal.lowestEigenvalue;
    const accepts = ({ residualProduct, decrements, values }: CgProgress): boolean => {
      products.push(residualProduct);
      let energy = 0;
      for (let i = 0; i < load.length; i++) energy += load[i] * values[i];
      const error = Math.sqrt(residualProduct / Math.min(lowest, lowestRitzValue(products, decrements)));
      return converged({ error, norm: Math.sqrt(Math.max(0, energy)), values: () => values });
    };
    const { values, iterations } = await conjugateGradients(this.matrix, load, {
      ...options,
      // Without a load the solution is 0, which an iteration from elsewhere would never quite reach.
      start: load.some((entry) => entry !== 0) ? options.start : undefined,
      precondition: (residual, out) => this.precondition(residual, out),
      converged: accepts,
    });
    return { values, solver: "product", iterations };
  }

  private precondition(residual: Float64Array, out: Float64Array): void {
    const { algebra } = this.spatial;
    const { part, blocks, layouts } = this;
    this.solveForFluxes(residual, part.fill(0));
    readBlock(algebra, blocks.residual, layouts.state, this.remainder(residual, part));
    this.modal.apply(blocks.residual, blocks.states);
    writeBlock(algebra, blocks.states, layouts.state, 1, out);
    this.solveForFluxes(this.remainder(residual, out), out);
  }

  /** Sets the fluxes of a vector to F̃⁻¹ times those of a load. */
  private solveForFluxes(load: Float64Array, vector: Float64Array): void {
    const { algebra, fluxFactor } = this.spatial;
    readBlock(algebra, this.blocks.fluxes, this.layouts.flux, load);
    algebra.solve(fluxFactor, this.blocks.fluxes);
    writeBlock(algebra, this.blocks.fluxes, this.layouts.flux, 1, vector);
  }

  /** What a vector leaves of a load. */
  private remainder(load: Float64Array, vector: Float64Array): Float64Array {
    const { image } = this;
    multiply(this.matrix, vector, image);
    for (let i = 0; i < image.length; i++) image[i] = load[i] - image[i];
    return image;
  }
}
