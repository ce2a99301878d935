import type { Report } from "@st/problem";
import { describeProgress, missingBars, StepTable, STOPPED, summary } from "@st/report/internal";
import { Exit, reportFailure } from "../failure.js";
import type { SolveOptions } from "../options.js";
import { outputClosed, print, printJson, remark } from "../terminal.js";
import { catchInterruption } from "./interruption.js";
import type { Message } from "./job.js";
import { readSource } from "./source.js";
import { StatusLine } from "./status-line.js";
import { supervise } from "./supervise.js";

function conclude(report: Report, readable: Report, { json, quiet }: SolveOptions): void {
  if (!json) return print(["", ...summary(readable)].join("\n"));
  printJson(report);
  if (!quiet) for (const line of missingBars(report)) remark(`note: ${line}`);
  if (report.stopped === "memory" || report.stopped === "precision") remark(`st: stopped: ${STOPPED[report.stopped]}`);
}

/** Runs `st solve`. */
export async function solve(file: string, options: SolveOptions): Promise<void> {
  const { json, quiet, out, exportMatrix } = options;
  const resume = options.resume === true ? out : options.resume;
  if (options.resume && resume === undefined) {
    return reportFailure({
      status: Exit.badInput,
      message: "--resume needs a saved solution, or --out with its folder",
    });
  }
  const source = await readSource(file);
  const targets = [out, exportMatrix].filter((target) => target !== undefined).join(" and ");
  const interruption = catchInterruption();
  const status = new StatusLine(quiet);
  const table = new StepTable();

  function listen(message: Message): void {
    if (message.type === "progress") return status.show(describeProgress(message.progress));
    status.clear();
    if (message.type === "started") {
      if (!quiet) remark(`Solving ${source.name}${message.title ? `: ${message.title}` : ""}`);
      if (!quiet) for (const note of message.notes) remark(`note: ${note}`);
      status.show("building the first mesh");
    }
    if ("text" in message && !quiet) remark(`${message.type}: ${message.text}`);
    if (message.type === "step" && !json) table.lines(message.report.steps).forEach(print);
    if (message.type === "solved") {
      conclude(message.report, message.readable ?? message.report, options);
      if (!quiet) for (const warning of message.report.warnings ?? []) remark(`warning: ${warning}`);
      status.show(targets ? `writing ${targets}` : "finishing");
    }
  }

  status.show(`reading ${source.name}`);
  // With nobody to read the table and no file to write, there is no point in going on.
  const signal = targets ? interruption : AbortSignal.any([interruption, outputClosed]);
  const { report, failures } = await supervise({ ...options, source, resume }, listen, signal);
  status.close();
  failures.forEach(reportFailure);
  if (targets && report?.steps.length && failures.length === 0 && !quiet) remark(`Wrote ${targets}`);
  if (interruption.aborted) process.exitCode = interruption.reason as number;
}
