import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type LinearSystem, MemoryLimitError, multiply, NotPositiveDefiniteError } from "@st/linalg";
import { PetscError } from "./errors.js";
import type { Ending } from "./job.js";

const QUOTED_LINES = 30;

/** What the driver writes; see runtime/driver.py. */
export type Report =
  | { readonly iterations: number; readonly tolerance: number }
  | { readonly failure: string; readonly indefinite?: boolean; readonly neededBytes?: number };

/** Undefined if the ranks died before they could write one. */
export async function readReport(folder: string): Promise<Report | undefined> {
  const text = await readFile(join(folder, "report.json"), "utf8").catch(() => undefined);
  return text === undefined ? undefined : (JSON.parse(text) as Report);
}

function describe({ status, signal, error }: Ending, output: string): string {
  if (error) return `could not start (${error})`;
  if (signal) return `was ended by ${signal}`;
  if (status === 0) return "ended without a result; every rank must see the scratch folder";
  // Launchers pass a rank's signal on as 128 plus its number, or only print it.
  const killed = status === 137 || /signal 9\b/.test(output);
  const cause = killed ? "was killed, which often means that memory ran out" : "died or could not start";
  return `ended with status ${status}: a rank ${cause}`;
}

/** The error for a run that gave no solution. The adaptive loop knows those of `@st/linalg` as reasons to stop. */
export function failure(
  report: Report | undefined,
  launcher: string,
  ending: Ending,
  output: string,
  quoteOutput: boolean,
): Error {
  if (report && "failure" in report) {
    if (report.indefinite) return new NotPositiveDefiniteError();
    if (report.neededBytes !== undefined) return new MemoryLimitError(report.neededBytes);
    return new PetscError(`PETSc failed: ${report.failure}`);
  }
  const lines = quoteOutput ? output.split("\n").filter((line) => /\w/.test(line)) : [];
  const shown = lines.slice(-QUOTED_LINES).map((line) => `\n  ${line}`);
  return new PetscError(`PETSc failed: ${launcher} ${describe(ending, output)}.${shown.join("")}`);
}

/**
 * Refuses values that do not solve the system. PETSc reports success for some options that solve nothing, such as
 * `-ksp_type preonly -pc_type jacobi`. The measure is the backward error of the system scaled to a unit diagonal.
 */
export function checkSolution({ matrix, load }: LinearSystem, values: Float64Array, tolerance: number): void {
  const product = new Float64Array(matrix.size);
  multiply(matrix, values, product);
  let residual = 0;
  let size = 0;
  for (let row = 0; row < matrix.size; row++) {
    const diagonal = matrix.values[matrix.rowStarts[row + 1] - 1];
    residual += (load[row] - product[row]) ** 2 / diagonal;
    size += load[row] ** 2 / diagonal + values[row] ** 2 * diagonal;
  }
  const error = Math.sqrt(residual / size);
  if (error <= Math.max(1e-9, 10 * tolerance)) return;
  throw new PetscError(
    `PETSc reported success, but its result has the relative residual ${error.toExponential(1)}. Check the PETSc options.`,
  );
}
