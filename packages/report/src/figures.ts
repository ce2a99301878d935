import type { Estimate, Solution } from "@st/fosls";
import type { ResultFile } from "@st/io";
import { convergenceFigure, solutionFigures } from "@st/plot";
import { stillOf } from "@st/plot/internal";
import type { Problem, Report } from "@st/problem";
import { convergenceCurves } from "./curves.js";
import { filmOf } from "./film.js";
import { historyPlots } from "./histories.js";
import { reportPage } from "./page.js";
import type { QuantityHistories } from "./quantity-histories.js";
import { withoutRoundOff } from "./round-off.js";

/** The values in the film of a report. Each takes about a byte. */
const FILM_BUDGET = 800_000;

/** This makes the figure as wide as those of the mesh, so that two stand in a row. */
const CONVERGENCE_WIDTH = 480;

/** The last step of a run, with what was measured on it. */
interface Subject {
  readonly report: Report;
  readonly solution: Solution;
  readonly estimate: Estimate;
  readonly histories: QuantityHistories;
}

/** The figures of a run, and then the page that shows it. */
export async function* figureFiles(problem: Problem, subject: Subject): AsyncIterable<ResultFile> {
  const { solution, estimate } = subject;
  const { mesh } = solution.space;
  const { dimension } = mesh.domain;
  const report = withoutRoundOff(subject.report, problem, solution);
  const curves = convergenceCurves(report, mesh.name);
  const convergence = {
    name: "convergence.svg",
    svg: await convergenceFigure(curves, { yLabel: "error", width: CONVERGENCE_WIDTH }),
  };
  const figures = await solutionFigures(solution, { estimate });
  yield* [convergence, ...figures].map(({ name, svg }) => ({ name, content: svg }));

  const film = await filmOf(report, solution, { indicators: estimate.indicators, budget: FILM_BUDGET });
  const still = await stillOf(film);
  if (dimension === 3) yield { name: "body.svg", content: still };

  // The film takes the place of the slices. A plane through a body says little of its mesh, which the film also has.
  const isCylinder = dimension === 1 && !mesh.steady;
  const cylinder = isCylinder ? figures.filter(({ name }) => name.startsWith("solution-")) : [];
  const ofMesh = dimension < 3 ? figures.filter(({ name }) => /^(mesh|indicators)/.test(name)) : [];
  const histories = await historyPlots(problem, report, solution, subject.histories);
  const pictures = { histories, film, still, cylinder, method: [convergence, ...ofMesh] };
  yield { name: "report.html", content: await reportPage(problem, report, pictures) };
}
