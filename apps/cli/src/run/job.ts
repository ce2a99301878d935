// What passes between the main thread and the worker that solves.
import type { RunChoices } from "@st/io";
import type { Progress } from "@st/adapt";
import type { Report } from "@st/problem";
import type { Failure } from "../failure.js";
import type { PetscFlags } from "../petsc.js";

/** A problem file that has been read. */
export interface ProblemSource {
  /** For messages. */
  readonly name: string;
  readonly content: Uint8Array | string;
  /** Its path, or `-` for standard input. A bundled example has none. */
  readonly path?: string;
  /** Where its mesh file is looked for. */
  readonly folder: string;
  /** The mesh files of a bundled example. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

/** One run, with the files to write after it. */
export interface Job extends PetscFlags {
  readonly source: ProblemSource;
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
  readonly threads: number;
  readonly memory?: number;
  /** A saved solution, or its folder. */
  readonly resume?: string;
  readonly out?: string;
  readonly slices?: number;
  readonly exportMatrix?: string;
}

/** Enough to rebuild the solution of a step in another worker. */
export interface Snapshot {
  readonly choices: RunChoices;
  readonly marks: readonly Uint8Array[];
  readonly cellValues: Float64Array;
}

/** A worker runs a job; or, given what is left of a run, it only writes the job's files. */
export interface Task {
  readonly job: Job;
  readonly rescue?: Snapshot & { readonly report: Report };
}

/** What a worker tells the main thread. The only message to a worker is the request to stop. */
export type Message =
  | {
      readonly type: "started";
      readonly title: string | undefined;
      readonly notes: readonly string[];
      /** The paths of the files that the problem was read from. */
      readonly inputs: readonly string[];
    }
  | { readonly type: "note" | "warning"; readonly text: string }
  | { readonly type: "progress"; readonly progress: Progress }
  | { readonly type: "step"; readonly report: Report; readonly snapshot?: Snapshot }
  | { readonly type: "stopping" }
  | {
      readonly type: "solved";
      readonly report: Report;
      /** The report with 0 for values that are only round-off. */
      readonly readable?: Report;
      readonly failure?: Failure;
    }
  | { readonly type: "finished"; readonly failure?: Failure };
