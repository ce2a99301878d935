import { checkLength } from "../matrix.js";
import { borrowKernels, FREE_ADDRESS } from "./kernels.js";
import type { Storage } from "./storage.js";

/** A Cholesky factor, for any number of right-hand sides. */
export interface Factor {
  /** The memory that the factor holds. */
  readonly bytes: number;
  /** Sets `out`, which may be `rhs` itself, to the solution. */
  solve(rhs: Float64Array, out: Float64Array): void;
}

/** Records that pass through the kernels' memory together. `last` is where the last of them starts. */
interface Batch {
  records: Float64Array;
  last: number;
  name: symbol;
}

/** A batch ends with the record that brings it to this length. */
const BATCH_LENGTH = 2 ** 15;
/** A factor up to this length is one batch. It is copied in once, and not at all if it was the last to be used. */
const WHOLE_LENGTH = 2 ** 19;

/** A factor that keeps nothing of its analysis but the order. */
export class StoredFactor implements Factor {
  readonly bytes: number;
  readonly order: Int32Array;
  readonly batches: Batch[] = [];
  private readonly longestBatch: number = 0;

  constructor(order: Int32Array, { chunks, chunkOf, offsets }: Storage) {
    this.order = order;
    this.bytes = chunks.reduce((sum, chunk) => sum + chunk.byteLength, order.byteLength);
    const limit = chunks[0].length <= WHOLE_LENGTH ? Infinity : BATCH_LENGTH;
    for (let panel = 0, start = 0; panel < offsets.length; panel++) {
      const chunk = chunks[chunkOf[panel]];
      const end = chunkOf[panel + 1] === chunkOf[panel] ? offsets[panel + 1] : chunk.length;
      if (end < chunk.length && end - start < limit) continue;
      this.batches.push({ records: chunk.subarray(start, end), last: offsets[panel] - start, name: Symbol() });
      this.longestBatch = Math.max(this.longestBatch, end - start);
      start = end % chunk.length;
    }
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    const { order, batches } = this;
    checkLength(rhs, order.length);
    checkLength(out, order.length);
    const x = FREE_ADDRESS / 8 + this.longestBatch;
    const kernels = borrowKernels(8 * (x + order.length + 1));
    const { doubles, run } = kernels;
    for (let i = 0; i < order.length; i++) doubles[x + i] = rhs[order[i]];
    doubles[x + order.length] = 0;
    for (let step = 0; step < 2 * batches.length; step++) {
      const { records, last, name } = batches[Math.min(step, 2 * batches.length - 1 - step)];
      if (kernels.contents !== name) doubles.set(records, FREE_ADDRESS / 8);
      kernels.contents = name;
      if (step < batches.length) run.forward(FREE_ADDRESS, FREE_ADDRESS + records.byteLength, 8 * x);
      else run.backward(FREE_ADDRESS, FREE_ADDRESS + 8 * last, 8 * x);
    }
    for (let i = 0; i < order.length; i++) out[order[i]] = doubles[x + i];
  }
}
