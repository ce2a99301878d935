import { productSystemOf } from "../product/product-system.js";
import type { Space } from "../space/space.js";
import { assemble, type DiscreteSystem } from "./assemble.js";
import { defect } from "./defect.js";

/** A system that assembles its matrix only when that is read, since some solvers never need it. */
export interface LazySystem extends DiscreteSystem {
  /** Whether the matrix has been needed so far. */
  hasMatrix(): boolean;
  /** The seconds that assembly has taken so far. */
  assemblySeconds(): number;
}

/** The system of a space, assembled on first use. Spreading it reads, and so assembles, everything. */
export function lazySystem(space: Space, guess?: DiscreteSystem["guess"]): LazySystem {
  let assembled: DiscreteSystem | undefined;
  let seconds = 0;
  let load: Float64Array | undefined;
  const timed = <Result>(work: () => Result): Result => {
    const start = performance.now();
    const result = work();
    seconds += (performance.now() - start) / 1000;
    return result;
  };
  const whole = (): DiscreteSystem => (assembled ??= timed(() => assemble(space)));
  // Any other system needs its matrix anyway, and the load comes with that at no cost.
  const loadAlone = (): Float64Array | undefined =>
    productSystemOf(space) && defect(space, new Float64Array(space.dofs));
  return {
    space,
    get matrix() {
      return whole().matrix;
    },
    get load() {
      return (load ??= timed(loadAlone) ?? whole().load);
    },
    boxes: () => (whole().boxes as NonNullable<DiscreteSystem["boxes"]>)(),
    guess,
    hasMatrix: () => assembled !== undefined,
    assemblySeconds: () => seconds,
  };
}

/** The entries of a system's matrix that are in memory. Asking assembles nothing. */
export function assembledEntries(system: DiscreteSystem | LazySystem): number {
  return "hasMatrix" in system && !system.hasMatrix() ? 0 : system.matrix.values.length;
}
