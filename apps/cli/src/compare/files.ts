import { fittedRate } from "@st/adapt";
import type { ResultFile } from "@st/io";
import { convergenceFigure, type Curve } from "@st/plot";
import type { Run } from "@st/problem";
import { elapsedSeconds } from "@st/problem/internal";
import { LOOKS, stepCsv } from "@st/report/internal";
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
  const valueOf = ({ set }: Run, key: string): string | undefined =>
    set.findLast((change) => change.startsWith(`${key}=`))?.split("=")[1];
  const seen = new Set<string>();
  const looks = new Map<string, number>();
  // Prisms and simplices have the colours that they have in a report and in the playground.
  const ofMeshes = new Map<string | undefined, number>([
    ["prism", LOOKS.prism],
    ["simplex", LOOKS.simplex],
  ]);
  let next = runs.some((run) => ofMeshes.has(valueOf(run, "discretization.mesh"))) ? ofMeshes.size : 0;
  const curves = runs.map((run) => {
    const strategy = valueOf(run, "refinement.strategy");
    const dashed = strategy === "uniform";
    const kind = run.set.filter((change) => !/^(refinement\.(strategy|maxDofs)|solver)\b/.test(change)).join();
    const isPaired = (dashed || strategy === "isotropic") && !seen.has(`${strategy} ${kind}`);
    seen.add(`${strategy} ${kind}`);
    const group = isPaired ? kind : run.name;
    const ofMesh = strategy === "directional" ? undefined : ofMeshes.get(valueOf(run, "discretization.mesh"));
    const isFree = ofMesh !== undefined && ![...looks.values()].includes(ofMesh);
    if (!looks.has(group)) looks.set(group, isFree ? ofMesh : next++);
    return { ...run, dashed, group, look: looks.get(group) };
  });
  return curves.filter(({ steps }) => steps.length > 0);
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
