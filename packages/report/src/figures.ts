import type { Estimate, Solution } from "@st/fosls";
import type { ResultFile } from "@st/io";
import { convergenceFigure, type Curve, htmlReport, type ReportSection, solutionFigures } from "@st/plot";
import type { Problem, Report } from "@st/problem";
import { stringify } from "yaml";
import { stepRows } from "./table.js";
import { answerLines, conclusion, qualityLines } from "./words.js";

/** A listing stops after this many characters, as a mesh in the file would make it. */
const LONGEST_LISTING = 20_000;

/** The part of a report that shows the data of the problem file, with any changes by `--set`. */
export function problemSection(data: unknown): ReportSection {
  const text = stringify(data, { aliasDuplicateObjects: false });
  return { heading: "Problem", listing: text.length > LONGEST_LISTING ? `${text.slice(0, LONGEST_LISTING)}\n…` : text };
}

function curvesOf({ steps, rate }: Report): Curve[] {
  const errors = steps.flatMap(({ dofs, errors }) =>
    errors && Number.isFinite(errors.total) ? [{ dofs, eta: errors.total }] : [],
  );
  const oscillation = steps.map(({ dofs, eta, oscillation }) => ({
    dofs,
    eta: oscillation > 1e-6 * eta ? oscillation : 0,
  }));
  const bars = steps.flatMap(({ dofs, accuracy }) => (accuracy === undefined ? [] : [{ dofs, eta: accuracy }]));
  const others = [
    { label: "largest error bar over its scale", steps: bars },
    { label: "true error", steps: errors, dashed: true },
    { label: "oscillation of the boundary data", steps: oscillation, dashed: true },
  ];
  return [{ label: "estimator η", steps, rate }, ...others.filter((curve) => curve.steps.some(({ eta }) => eta > 0))];
}

/** The figures of a run, and the page that holds them with its numbers. */
export async function figureFiles(
  problem: Problem,
  report: Report,
  solution: Solution,
  estimate: Estimate,
): Promise<ResultFile[]> {
  const svg = await convergenceFigure(curvesOf(report), { yLabel: "error" });
  const convergence = { name: "convergence.svg", caption: "The error over the unknowns", svg };
  const figures = await solutionFigures(solution, { estimate });
  const answers = answerLines(report);
  const page = htmlReport(problem.title ?? problem.document.file ?? "Solution", [
    {
      paragraphs: [
        conclusion(report),
        ...qualityLines(report),
        ...(report.error ? [report.error] : []),
        ...(report.warnings ?? []),
        ...report.notes,
      ],
    },
    ...(answers.length > 0 ? [{ heading: "Values", paragraphs: answers }] : []),
    { heading: "Solution", figures: figures.map((figure) => ({ svg: figure.svg })) },
    { heading: "Convergence", figures: [convergence] },
    { heading: "Steps", tables: [stepRows(report.steps)] },
    problemSection(problem.document.data),
  ]);
  return [
    ...[convergence, ...figures].map(({ name, svg: content }) => ({ name, content })),
    { name: "report.html", content: page },
  ];
}
