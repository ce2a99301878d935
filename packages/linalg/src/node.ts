import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Job, ThreadPool } from "./cholesky/threads.js";
import { workerProgram } from "./generated/worker.js";
import { freeAddressSpace } from "./node/address-space.js";

export { freeAddressSpace };

/** The megabytes of addresses that a thread reserves for compiled code. Its program is small. */
const CODE_RANGE = 32;
/** The addresses to leave for each thread: for its code, stack and heap, and for its WebAssembly memory. */
const THREAD_ADDRESSES = 1e9;

/** The system refuses a thread in this way when it has no memory or no more processes for the user. */
function couldNotStart(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "ERR_WORKER_INIT_FAILED";
}

/**
 * Worker threads for the Cholesky solver. `count` includes the calling thread, and is the number of cores by default.
 *
 * Workers start only for a large factorisation and end with it, because an idle one would never collect its references
 * to the factor. They do not keep the process alive, so closing the pool is optional. The work goes on without a thread
 * that the system has no room for.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { choleskySolver } from "st-fem/linalg";
 * import { nodeThreads } from "st-fem/linalg/node";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const space = createSpace({ equation: heat({ source: 1 }), mesh });
 * const solution = await solve(space, choleskySolver({ threads: nodeThreads(2) }));
 * console.log(solution.at([1, 0.5, 0.5]).u);
 * ```
 */
export function nodeThreads(count: number = availableParallelism()): ThreadPool {
  if (!Number.isInteger(count) || count < 1) {
    throw new RangeError(`The number of threads must be a positive integer, not ${count}.`);
  }
  const running = new Set<Worker>();
  let closed = false;

  const startWorker = (job: Job): Promise<void> =>
    new Promise((resolve, reject) => {
      // The caller's command-line options, such as loaders and --input-type, are not meant for this program.
      const worker = new Worker(workerProgram, {
        eval: true,
        execArgv: [],
        workerData: job,
        resourceLimits: { codeRangeSizeMb: CODE_RANGE },
      });
      running.add(worker);
      worker.on("error", reject).on("exit", (status) => {
        running.delete(worker);
        if (status === 0 && !closed) resolve();
        else reject(new Error(closed ? "The threads were closed during a factorisation." : "A worker thread failed."));
      });
      worker.unref();
    });

  return {
    count,
    async start(job, helpers) {
      // A thread that finds no addresses for its code would end the whole process.
      const fitting = Math.min(helpers, Math.floor(freeAddressSpace() / THREAD_ADDRESSES));
      const ignoreRefusal = (error: unknown): void => {
        if (!couldNotStart(error)) throw error;
      };
      await Promise.all(Array.from({ length: closed ? 0 : fitting }, () => startWorker(job).catch(ignoreRefusal)));
    },
    async close() {
      closed = true;
      await Promise.all([...running].map((worker) => worker.terminate()));
    },
  };
}
