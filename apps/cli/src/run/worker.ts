// Solves in a worker thread, so that the main thread can answer Ctrl-C at any moment and outlives a lack of memory.
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { createSpace, Solution } from "@st/fosls";
import { choicesOf, readSavedSolution, type SavedSolution } from "@st/io";
import { nodeThreads } from "@st/linalg/node";
import { createProblem, parseProblem, type Problem, solveProblem, spaceOptionsOf } from "@st/problem";
import { defaultMemoryLimit, filesIn } from "@st/problem/node";
import { withoutRoundOff } from "@st/report/internal";
import { describeFailure } from "../failure.js";
import { SAVED_SOLUTION } from "../output/names.js";
import { loadPlugins } from "../plugins.js";
import { readAs } from "../read-file.js";
import { largeStepNote } from "./first-step.js";
import type { Job, Message, Task } from "./job.js";

function tell(message: Message): void {
  parentPort?.postMessage(message);
}

/** The problem of a job, and the paths of all files that it was read from. */
async function loadProblem(job: Job): Promise<{ problem: Problem; inputs: string[] }> {
  const { source, set = [], plugin = [], memory = defaultMemoryLimit() } = job;
  const document = parseProblem(source.content, source.name, { memoryLimit: memory }).with(set);
  const inputs = source.path === undefined ? [...plugin] : [source.path, ...plugin];
  const readFromDisk = filesIn(source.folder, (path) => inputs.push(path));
  const readFile = (name: string): Uint8Array => source.files?.get(name) ?? readFromDisk(name);
  const plugins = await loadPlugins(plugin, job);
  return { problem: createProblem(document, { plugins, readFile, memoryLimit: memory }), inputs };
}

function loadSaved(path: string): SavedSolution {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  return readAs(isFolder ? join(path, SAVED_SOLUTION) : path, readSavedSolution);
}

async function run(job: Job, signal: AbortSignal): Promise<void> {
  const { problem, inputs } = await loadProblem(job);
  const resume = job.resume === undefined ? undefined : loadSaved(job.resume);
  const writes = job.out !== undefined || job.exportMatrix !== undefined;
  const outputs = writes ? new (await import("./outputs.js")).Outputs(job, problem, inputs) : undefined;
  await outputs?.check();
  tell({ type: "started", title: problem.title, notes: problem.notes, inputs });
  let warned = false;
  const warnOnce = (error: Error): void => {
    if (!warned) tell({ type: "warning", text: `the run goes on, but ${error.message}` });
    warned = true;
  };
  let isFirst = true;
  let toldNotes = problem.notes.length;
  const threads = nodeThreads(job.threads);
  const { report, last, marks, failure } = await solveProblem(problem, {
    signal,
    threads,
    resume,
    onProgress(progress) {
      const note = isFirst ? largeStepNote(progress, problem.memoryLimit) : undefined;
      isFirst = false;
      if (note) tell({ type: "note", text: note });
      tell({ type: "progress", progress });
    },
    async onStep({ solution }, { report, marks }) {
      // A resumed run adds notes on what it could not keep.
      for (const text of report.notes.slice(toldNotes)) tell({ type: "note", text });
      toldNotes = report.notes.length;
      tell({
        type: "step",
        report,
        snapshot: outputs && { marks, choices: choicesOf(solution.space), cellValues: solution.cellValues },
      });
      await outputs?.checkpoint({ report, marks, solution }).catch(warnOnce);
    },
  }).finally(() => threads.close());
  tell({
    type: "solved",
    report,
    readable: last && withoutRoundOff(report, problem, last.solution),
    failure: report.stopped === "failed" ? describeFailure(failure) : undefined,
  });
  if (last) await outputs?.write({ ...last, report, marks });
}

async function rescue(job: Job, { report, marks, choices, cellValues }: NonNullable<Task["rescue"]>): Promise<void> {
  const { problem, inputs } = await loadProblem(job);
  const first = spaceOptionsOf(problem, choices);
  const mesh = marks.reduce((coarse, splits) => coarse.refine(splits).mesh, first.mesh);
  const solution = new Solution(createSpace({ ...first, mesh }), cellValues);
  const { Outputs } = await import("./outputs.js");
  await new Outputs(job, problem, inputs).write({ solution, report, marks });
}

const task = workerData as Task;
const interruption = new AbortController();
parentPort?.once("message", () => {
  interruption.abort();
  tell({ type: "stopping" });
});
// Waiting for that message must not hide a promise that can never settle.
parentPort?.unref();
const work = task.rescue ? rescue(task.job, task.rescue) : run(task.job, interruption.signal);
// No await here: the pack holds this module as a plain script.
work.then(
  () => tell({ type: "finished" }),
  (error: unknown) => tell({ type: "finished", failure: describeFailure(error) }),
);
