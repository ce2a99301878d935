import type { Progress } from "@st/adapt";

/** A step with more unknowns, or a matrix of more bytes, takes seconds at least. */
const MANY_DOFS = 100_000;
const LARGE_MATRIX = 2e8;

function gigabytes(bytes: number): string {
  return `${Number((bytes / 1e9).toPrecision(2))} GB`;
}

/** A note on the size and the memory of a first step, if it is so large that the table will stay empty for a while. */
export function largeStepNote({ cells, dofs = 0, memory }: Progress, memoryLimit: number): string | undefined {
  if (!memory || (dofs <= MANY_DOFS && memory.matrix <= LARGE_MATRIX)) return undefined;
  return (
    `the first step is large, and may take long: ${cells} cells, ${dofs} dofs. Of ${gigabytes(memoryLimit)} of memory it ` +
    `needs about ${gigabytes(memory.least)}, up to ${gigabytes(memory.matrix)} more if the solver forms the matrix, and ` +
    "room for the solver's factors"
  );
}
