import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { InputError } from "@st/core";

/**
 * How PETSc runs on this machine. None of this may come from a problem file. Text in place of a list is split at spaces,
 * except between quotes; no shell sees it.
 */
export interface PetscSetup {
  /** The launcher with its arguments; `-n RANKS` follows them. By default `ST_PETSC_LAUNCHER`, or `mpiexec`. */
  readonly launcher?: string | readonly string[];
  /** Options for PETSc, such as `-pc_type bjacobi`. By default `ST_PETSC_OPTIONS`. */
  readonly options?: string | readonly string[];
  /** A Python that has petsc4py. By default `ST_PETSC_PYTHON`, or the first of `python3` and `/usr/bin/python3` with it. */
  readonly python?: string;
  /** A folder that every rank can read and write. By default `ST_PETSC_SCRATCH`, or the temporary folder. */
  readonly scratch?: string;
  /** Gets all that the launcher and the ranks print. Without it, that shows only in the message of a failure. */
  readonly onOutput?: (text: string) => void;
  /**
   * Gets a sentence for each of the launcher's checks that is lifted, such as the one against running as root. By
   * default these are dropped.
   */
  readonly onNote?: (note: string) => void;
}

/** Settings of {@link petscSolver}. */
export interface PetscOptions extends PetscSetup {
  /** The number of MPI ranks; 1 by default. */
  readonly ranks?: number;
}

/** {@link PetscOptions} merged with the environment. */
export interface Settings {
  readonly ranks: number;
  /** Empty unless the user chose one. */
  readonly launcher: readonly string[];
  readonly options: readonly string[];
  readonly python: string | undefined;
  readonly scratch: string;
}

export function splitWords(text: string | readonly string[], what: string): readonly string[] {
  if (typeof text !== "string") return text;
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ""))) throw new InputError(`a quote is not closed in ${what}: ${text}`);
  const words = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, "$1$2"));
}

export function resolveSettings(
  given: PetscOptions,
  environment: Record<string, string | undefined> = process.env,
): Settings {
  const { ranks = 1 } = given;
  if (!Number.isSafeInteger(ranks) || ranks < 1)
    throw new InputError(`expected a positive integer, but got ${ranks}`, "ranks");
  return {
    ranks,
    launcher: splitWords(given.launcher ?? environment.ST_PETSC_LAUNCHER ?? "", "the PETSc launcher"),
    options: splitWords(given.options ?? environment.ST_PETSC_OPTIONS ?? "", "the PETSc options"),
    python: given.python || environment.ST_PETSC_PYTHON || undefined,
    scratch: resolve(given.scratch || environment.ST_PETSC_SCRATCH || tmpdir()),
  };
}
