import { Worker } from "node:worker_threads";
import type { Report } from "@st/problem";
import { describeFailure, Exit, type Failure } from "../failure.js";
import type { Job, Message, Snapshot, Task } from "./job.js";

/** The milliseconds that a worker has to notice the request to stop. If it is in a long stage, it is ended. */
const TIME_TO_NOTICE = 200;
/** The milliseconds that it then has to clean up, such as to end the programs that a solver started. */
const TIME_TO_STOP = 5000;

/** What became of a job. */
export interface Outcome {
  /** Absent if the job failed before its first step was finished. */
  readonly report?: Report;
  /** What went wrong in the run, and in writing its files. */
  readonly failures: readonly Failure[];
}

/** How a worker came to its end. */
interface Ending {
  readonly failure?: Failure;
  readonly outOfMemory?: boolean;
}

/** Runs a worker until it has finished or died. `signal` stops it, unless it is already writing its files. */
async function work(task: Task, listen: (message: Message) => void, signal?: AbortSignal): Promise<Ending> {
  const entry = new URL("packed" in import.meta ? "./packed-worker.js" : "./worker.js", import.meta.url);
  const worker = new Worker(entry, { workerData: task, stdout: true });
  // Standard output belongs to the table or the JSON, whatever a plugin prints.
  worker.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
  let deadline: NodeJS.Timeout | undefined;
  let solved = false;
  const allow = (milliseconds: number): void => {
    clearTimeout(deadline);
    if (!solved) deadline = setTimeout(() => void worker.terminate(), milliseconds);
  };
  const stop = (): void => {
    worker.postMessage("stop");
    allow(TIME_TO_NOTICE);
  };
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);

  let ending: Ending | undefined;
  worker.on("message", (message: Message) => {
    solved ||= message.type === "solved";
    if (message.type === "stopping" || message.type === "solved") allow(TIME_TO_STOP);
    if (message.type !== "finished") return listen(message);
    ending = { failure: message.failure };
    // It ends by itself once its output is flushed, unless a plugin has left a timer or a socket open.
    deadline = setTimeout(() => void worker.terminate(), TIME_TO_NOTICE).unref();
  });
  worker.on("error", (error: NodeJS.ErrnoException) => {
    ending ??= { failure: describeFailure(error), outOfMemory: error.code === "ERR_WORKER_OUT_OF_MEMORY" };
  });
  await new Promise((resolve) => worker.once("exit", resolve));
  clearTimeout(deadline);
  signal?.removeEventListener("abort", stop);
  const vanished = { status: Exit.failed, message: "the run ended without a result; a plugin may have left it" };
  return ending ?? (signal?.aborted ? {} : { failure: vanished });
}

/**
 * Runs a job in a worker thread. However that ends, `listen` gets one `solved` message with every finished step, unless
 * the job failed before the first; and the job's files are written for the last of them.
 */
export async function supervise(job: Job, listen: (message: Message) => void, signal: AbortSignal): Promise<Outcome> {
  const known: { report?: Report; snapshot?: Snapshot; solved?: Message & { type: "solved" } } = {};
  const record = (message: Message): void => {
    if (message.type === "step") Object.assign(known, { report: message.report, snapshot: message.snapshot });
    if (message.type === "solved") known.solved = message;
    listen(message);
  };
  const { failure, outOfMemory } = await work({ job }, record, signal);
  const present = (...failures: (Failure | undefined)[]): Failure[] => failures.filter((item) => item !== undefined);
  if (known.solved) return { report: known.solved.report, failures: present(known.solved.failure, failure) };
  if (!known.report && failure) return { failures: [failure] };

  const fatal = outOfMemory ? undefined : failure;
  const report: Report = {
    ...(known.report ?? { version: 1, steps: [], rate: null, stopped: "interrupted", probes: [], notes: [] }),
    ...(outOfMemory && { stopped: "memory" }),
    ...(fatal && { stopped: "failed", error: fatal.message }),
  };
  listen({ type: "solved", report });
  const rescued = known.snapshot && (await work({ job, rescue: { ...known.snapshot, report } }, () => {}));
  return { report, failures: present(fatal, rescued?.failure) };
}
