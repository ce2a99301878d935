/** The choices beside the editor, and the key of the problem file that each of them replaces. */
export const CHOICE_KEYS = {
  mesh: "discretization.mesh",
  degree: "discretization.degree",
  strategy: "refinement.strategy",
  maxDofs: "refinement.maxDofs",
} as const;

/** An empty choice leaves the problem file as it is. The mesh may also be `both`. */
export type Choices = Readonly<Record<keyof typeof CHOICE_KEYS, string>>;

export const DEFAULT_CHOICES: Choices = { mesh: "both", degree: "", strategy: "", maxDofs: "" };

/** All that the user has given. */
export interface Setup {
  /** The problem file. */
  readonly text: string;
  /** Mesh files and CSV files by their names, which have no folder. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly choices: Choices;
}

/** One of the runs that a setup asks for. */
export interface Variant {
  readonly label: string;
  /** The name of its kind of mesh, which decides its colour. */
  readonly mesh: string;
  /** Its changes to the problem file. */
  readonly set: readonly string[];
}

/** A message for the user. Lines and columns count from 1. */
export interface Fault {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** The last part of a path. A browser tells a page only this much of a file's name. */
export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? "";
}

/** The words of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
