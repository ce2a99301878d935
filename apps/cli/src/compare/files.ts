import { fittedRate } from "@st/adapt";
import type { ResultFile } from "@st/io";
import { convergenceFigure, type Curve } from "@st/plot";
import type { Run } from "@st/problem";
import { elapsedSeconds } from "@st/problem/internal";
import { stepCsv } from "@st/report/internal";
import { REPORT } from "../output/names.js";
import { errorCurve } from "./tables.js";

/** The JSON document, and a table of steps for each run that has any. These come first, since figures take longer. */
export function dataFiles(document: object, runs: readonly Run[]): ResultFile[] {
  const tables = runs
    .filter(({ steps }) => steps.length > 0)
    .map((run) => ({ name: `${run.name}.csv`, content: stepCsv(run) }));
  return [{ name: REPORT, content: `${JSON.stringify(document, null, 2)}\n` }, ...tables];
}

/** As in the paper, a uniform run is dashed and shares its colour with the isotropic run of the same kind. */
function curvesOf(runs: readonly Run[]): (Run & Curve)[] {
  const isStrategy = (change: string): boolean => change.startsWith("refinement.strategy=");
  const looks = new Set<string>();
  return runs
    .filter(({ steps }) => steps.length > 0)
    .map((run) => {
      const strategy = run.set.findLast(isStrategy)?.split("=")[1];
      const dashed = strategy === "uniform";
      const kind = run.set.filter((change) => !/^(refinement\.(strategy|maxDofs)|solver)\b/.test(change)).join();
      const isPaired = (dashed || strategy === "isotropic") && !looks.has(`${strategy} ${kind}`);
      looks.add(`${strategy} ${kind}`);
      return { ...run, dashed, group: isPaired ? kind : run.name };
    });
}

/** The estimators of runs over their dofs. */
export function dofsFigure(runs: readonly Run[], title: string | undefined): Promise<string> {
  return convergenceFigure(curvesOf(runs), { title });
}

/** The true errors of runs over their dofs. */
export function errorFigure(runs: readonly Run[]): Promise<string> {
  const curves = curvesOf(runs).map((run) => ({ ...run, steps: errorCurve(run), rate: fittedRate(errorCurve(run)) }));
  return convergenceFigure(
    curves.filter(({ steps }) => steps.length > 0),
    { yLabel: "true error" },
  );
}

/** The estimators of runs over their seconds. */
export function secondsFigure(runs: readonly Run[], title: string | undefined): Promise<string> {
  const curves = curvesOf(runs).map((run) => ({
    ...run,
    rate: null,
    steps: elapsedSeconds(run.steps).map((seconds, k) => ({ dofs: seconds, eta: run.steps[k].eta })),
  }));
  return convergenceFigure(curves, { title, xLabel: "seconds" });
}
