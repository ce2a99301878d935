/** Lists of integers in flat form: list i is `items[starts[i]]` up to, and without, `items[starts[i + 1]]`. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Reads a table with `width` entries a row as lists. */
export function tableAdjacency(items: Int32Array, width: number): Adjacency {
  const starts = new Int32Array(items.length / width + 1);
  for (let i = 0; i < starts.length; i++) starts[i] = i * width;
  return { starts, items };
}

/** For each item below `itemCount`, the ascending list of the lists that hold it. */
export function transposeAdjacency({ starts, items }: Adjacency, itemCount: number): Adjacency {
  const listCount = starts.length - 1;
  const transposedStarts = new Int32Array(itemCount + 1);
  for (let k = 0; k < starts[listCount]; k++) transposedStarts[items[k] + 1]++;
  for (let i = 0; i < itemCount; i++) transposedStarts[i + 1] += transposedStarts[i];
  const next = transposedStarts.slice();
  const lists = new Int32Array(starts[listCount]);
  for (let list = 0; list < listCount; list++) {
    for (let k = starts[list]; k < starts[list + 1]; k++) lists[next[items[k]]++] = list;
  }
  return { starts: transposedStarts, items: lists };
}
