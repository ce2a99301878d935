import { runAbortably, runNow, type Steps } from "../steps.js";
import { compileKernels, Kernels } from "./kernels.js";
import { PanelWorker, type Work } from "./panel-worker.js";
import { planSchedule, type Schedule, stop, takeTasks, waitForAll } from "./schedule.js";

/** Threads that help with large factorisations. `nodeThreads` of `@st/linalg/node` makes them. */
export interface ThreadPool {
  /** The number of threads, the calling one included. */
  readonly count: number;
  /** Ends the threads. A factorisation that is using them fails, and later ones run on the calling thread alone. */
  close(): Promise<void>;
  /** Gives the job to up to `helpers` threads, and rejects if one of them fails. @internal */
  start(job: Job, helpers: number): Promise<void>;
}

/** What a helping thread is sent. Its large arrays lie in shared memory. */
export interface Job {
  work: Work;
  schedule: Schedule;
  module: WebAssembly.Module;
}

/** The whole life of a helping thread. */
export function help({ work, schedule, module }: Job): void {
  let worker: PanelWorker;
  try {
    worker = new PanelWorker(work, (bytes) => new Kernels(module).reserve(bytes));
  } catch (error) {
    // A thread that gets no memory has claimed no task yet, so the others do its share.
    if (error instanceof RangeError) return;
    throw error;
  }
  runNow(takeTasks(schedule, work.structure, worker));
}

/** Factors on the calling thread and on others. Resolves to the unknown whose pivot was lost, or -1. */
export async function computeTogether(
  work: Work,
  worker: PanelWorker,
  pool: ThreadPool,
  threads: number,
  signal?: AbortSignal,
): Promise<number> {
  const schedule = planSchedule(work.structure, threads);
  function* lead(): Steps<number> {
    yield* takeTasks(schedule, work.structure, worker);
    return yield* waitForAll(schedule);
  }
  const failure = new AbortController();
  pool.start({ work, schedule, module: compileKernels() }, threads - 1).catch((error: unknown) => failure.abort(error));
  try {
    return await runAbortably(lead(), signal, failure.signal);
  } finally {
    stop(schedule);
  }
}
