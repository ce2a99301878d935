/**
 * Numbers tuples of 32-bit integers 0, 1, 2, … in the order in which they are first added. It is a hash table with
 * linear probing.
 */
export class TupleTable {
  /** How many tuples have been added. */
  count = 0;
  /** Tuple `id` starts at `id * width`. The array is replaced as the table grows. */
  tuples: Int32Array;
  readonly width: number;
  /** For each slot, the number of its tuple plus 1, or 0 if it is empty. At most half of them are in use. */
  private slots: Int32Array;

  constructor(width: number, expected = 16) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(expected, 16)));
    this.width = width;
    this.tuples = new Int32Array(capacity * width);
    this.slots = new Int32Array(2 * capacity);
  }

  /** The number of a tuple, or −1 if it was never added. */
  find(tuple: Int32Array): number {
    return this.slots[this.slotOf(tuple, 0)] - 1;
  }

  /** The number of a tuple, which is added if it is new. */
  add(tuple: Int32Array): number {
    const slot = this.slotOf(tuple, 0);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    for (let i = 0; i < this.width; i++) this.tuples[this.count * this.width + i] = tuple[i];
    this.count++;
    this.slots[slot] = this.count;
    if (2 * this.count === this.slots.length) this.grow();
    return this.count - 1;
  }

  /** The slot that holds the tuple which starts at `offset`, or else the empty one where it belongs. */
  private slotOf(tuple: Int32Array, offset: number): number {
    const { width, slots, tuples } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ tuple[offset + i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * width;
      let equal = 0;
      while (equal < width && tuples[start + equal] === tuple[offset + equal]) equal++;
      if (equal === width) return slot;
    }
  }

  private grow(): void {
    this.tuples = withRoom(this.tuples, 2 * this.tuples.length);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let id = 0; id < this.count; id++) this.slots[this.slotOf(this.tuples, id * this.width)] = id + 1;
  }
}

/** The array itself if it holds `length` entries, else a copy that does and is at least twice as long. */
export function withRoom<Values extends Int32Array | Float64Array | Uint8Array>(array: Values, length: number): Values {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Values)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
