import { FREE_ADDRESS, Kernels } from "../cholesky/kernels.js";
import { MemoryLimitError } from "../errors.js";

/** WebAssembly addresses have 32 bits. */
const ADDRESSABLE_BYTES = 2 ** 32 - 2 ** 17;
const CACHE_LINE = 64;

/** A stretch of an {@link Arena}. */
export interface Allocation {
  readonly address: number;
  readonly bytes: number;
}

/** A memory of the kernels in which data stay. It only grows, and is given back as a whole by the garbage collector. */
export class Arena {
  readonly kernels = new Kernels();
  private readonly limit: number;
  /** By address. */
  private readonly taken: Allocation[] = [];

  constructor(limit = Infinity) {
    this.limit = Math.min(limit, ADDRESSABLE_BYTES);
  }

  /** The size of the memory. */
  get bytes(): number {
    return this.kernels.doubles.byteLength;
  }

  /**
   * Takes the first gap that is large enough, with whatever it holds. Views of the memory may become invalid.
   * @throws {@link MemoryLimitError} if there is none.
   */
  allocate(wanted: number): Allocation {
    const { taken } = this;
    const bytes = CACHE_LINE * Math.max(1, Math.ceil(wanted / CACHE_LINE));
    let address = FREE_ADDRESS;
    let place = 0;
    for (; place < taken.length && taken[place].address - address < bytes; place++) {
      address = taken[place].address + taken[place].bytes;
    }
    const end = address + bytes;
    if (end > this.limit) throw new MemoryLimitError(end, this.limit);
    try {
      // Growing is slow, and pages cost nothing until they are touched.
      if (end > this.bytes) this.kernels.reserve(Math.min(Math.max(end, 1.5 * this.bytes), this.limit));
    } catch (error) {
      throw error instanceof RangeError ? new MemoryLimitError(end) : error;
    }
    const allocation = { address, bytes };
    taken.splice(place, 0, allocation);
    return allocation;
  }

  /** Makes a stretch available again. */
  release({ address }: Allocation): void {
    const place = this.taken.findIndex((allocation) => allocation.address === address);
    if (place >= 0) this.taken.splice(place, 1);
  }

  /** Copies arrays into one stretch, and tells where each starts. */
  store(arrays: readonly (Float64Array | Int32Array)[]): Allocation & { readonly starts: readonly number[] } {
    const room = ({ byteLength }: ArrayBufferView): number => 8 * Math.ceil(byteLength / 8);
    const allocation = this.allocate(arrays.reduce((sum, array) => sum + room(array), 0));
    let next = allocation.address;
    const starts = arrays.map((array) => {
      const start = next;
      if (array instanceof Float64Array) this.kernels.doubles.set(array, start / 8);
      else this.kernels.words.set(array, start / 4);
      next += room(array);
      return start;
    });
    return { ...allocation, starts };
  }
}
