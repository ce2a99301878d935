// Conjugate gradients on the Schur complement. The fluxes follow the states, so every iterate is the best one with its states,
// and its error in the norm of the whole matrix is that of the states in the norm of S.
import type { ProductSystem } from "@st/fosls/internal";
import { NotConvergedError, NotPositiveDefiniteError } from "@st/linalg";
import { type Block, lowestRitzValue, type Steps } from "@st/linalg/internal";
import { type Layout, layoutsOf, readBlock, writeBlock } from "./layout.js";
import { type ModalPlan, Preconditioner } from "./preconditioner.js";
import { SchurComplement } from "./schur-complement.js";
import type { SpatialOperator } from "./spatial-operator.js";
import type { Workspace } from "./workspace.js";

/** An iterate, as the stopping rule sees it. */
export interface Iterate {
  /** An estimate of its error, in the norm of the matrix. */
  readonly error: number;
  /** The size of its states in the norm of the Schur complement. */
  readonly norm: number;
  /** Its unknowns. */
  values(): Float64Array;
}

/** The solve of one load. */
export class Iteration {
  iterations = 0;
  /** The estimated error of the last iterate, relative to its norm. */
  error = 0;
  private readonly workspace: Workspace;
  private readonly layouts: Record<"state" | "flux", Layout>;
  private readonly schur: SchurComplement;
  private readonly preconditioner: Preconditioner;
  private readonly blocks: Record<"states" | "fluxes" | "residual" | "direction" | "work", Block>;
  /** The blocks hold everything divided by this, so that squares stay within the range of doubles. */
  private unit = 0;
  private energy = 0;

  constructor(system: ProductSystem, spatial: SpatialOperator, plan: ModalPlan, workspace: Workspace) {
    const { state, flux } = system;
    const block = (): Block => workspace.block(state.spatial.count, state.timeCount);
    const fluxes = workspace.block(flux.spatial.count, flux.timeCount);
    this.workspace = workspace;
    this.layouts = layoutsOf(system);
    this.schur = new SchurComplement(system, spatial, workspace);
    this.preconditioner = new Preconditioner(plan, spatial, workspace);
    this.blocks = { states: block(), fluxes, residual: block(), direction: block(), work: block() };
  }

  /** Reads the load, and starts from the best multiple of a guess. */
  start(load: Float64Array, guess?: () => Float64Array | undefined): void {
    const { algebra } = this.workspace;
    const { states, fluxes, residual, direction } = this.blocks;
    const onStates = readBlock(algebra, residual, this.layouts.state, load);
    const onFluxes = readBlock(algebra, fluxes, this.layouts.flux, load);
    const largest = Math.max(onStates, onFluxes);
    if (!Number.isFinite(largest)) throw new RangeError(`An entry of the load is ${largest}.`);
    if (largest === 0) return;
    this.unit = 2 ** Math.max(-1000, Math.floor(Math.log2(largest)));
    algebra.combine(residual, 1 / this.unit, residual, 0);
    algebra.combine(fluxes, 1 / this.unit, fluxes, 0);
    if (onFluxes > 0) this.schur.reduce(residual, fluxes);
    const known = guess?.();
    if (!known || !(readBlock(algebra, direction, this.layouts.state, known) > 0)) return;
    algebra.combine(direction, 1 / this.unit, states, 0);
    this.advance(algebra.dot(direction, residual));
  }

  /** Iterates until the rule accepts an iterate. */
  *run(converged: (iterate: Iterate) => boolean, maxIterations: number): Steps<void> {
    const { algebra } = this.workspace;
    const { residual, direction, work } = this.blocks;
    const products: number[] = [];
    const decrements: number[] = [];
    const values = (): Float64Array => this.values();
    for (let previous = Infinity; ; this.iterations++) {
      this.preconditioner.apply(residual, work);
      const product = algebra.dot(residual, work);
      if (product === 0) return;
      if (!(product > 0)) throw new NotPositiveDefiniteError();
      products.push(product);
      const squaredError =
        product / Math.min(this.preconditioner.lowestEigenvalue, lowestRitzValue(products, decrements));
      const error = this.unit * Math.sqrt(squaredError);
      this.error = Math.min(1, Math.sqrt(squaredError / this.energy));
      if (converged({ error, norm: this.unit * Math.sqrt(this.energy), values })) return;
      if (this.iterations >= maxIterations) throw new NotConvergedError(this.iterations);
      algebra.combine(direction, product / previous, work, 1);
      decrements.push(this.advance(product));
      previous = product;
      yield;
    }
  }

  /** The unknowns of the current iterate. */
  values(): Float64Array {
    const { algebra } = this.workspace;
    const { state, flux } = this.layouts;
    const values = new Float64Array(state.places.length + flux.places.length);
    writeBlock(algebra, this.blocks.states, state, this.unit, values);
    writeBlock(algebra, this.blocks.fluxes, flux, this.unit, values);
    return values;
  }

  /** Minimises along the direction, whose product with the residual is given. Returns the fall of the squared error. */
  private advance(slope: number): number {
    const { algebra } = this.workspace;
    const { states, fluxes, residual, direction, work } = this.blocks;
    this.schur.apply(direction, work);
    const curvature = algebra.dot(direction, work);
    if (!(curvature > 0)) throw new NotPositiveDefiniteError();
    const step = slope / curvature;
    algebra.combine(states, 1, direction, step);
    algebra.combine(fluxes, 1, this.schur.response, -step);
    algebra.combine(residual, 1, work, -step);
    this.energy += step * slope;
    return step * slope;
  }
}
