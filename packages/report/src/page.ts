// The page `report.html`. It leads with the answers, and ends with how they were found.
import type { Figure } from "@st/plot";
import { embedFilm, escaped, type Film, pageMarkup, sectionMarkup, tag } from "@st/plot/internal";
import type { Problem, Report } from "@st/problem";
import { ANSWERS_STYLE, answersMarkup } from "./answers.js";
import type { HistoryPlot } from "./histories.js";
import { formatCount } from "./numbers.js";
import { problemSection } from "./problem-section.js";
import { stepRows } from "./table.js";
import { conclusion, isSuccess, qualityLines } from "./words.js";

/** The pictures of a page. */
export interface Pictures {
  readonly histories: readonly HistoryPlot[];
  readonly film: Film;
  /** The SVG that stands for the film where no script runs. */
  readonly still: string;
  /** Of the solution over the whole cylinder, in 1+1D. */
  readonly cylinder: readonly Figure[];
  /** Of the convergence and the mesh. */
  readonly method: readonly Figure[];
}

const STYLE = `
.verdict, .warning { max-width: none; margin: 0.6rem 0; padding: 0.5rem 0.8rem; border-left: 4px solid #b36b00; border-radius: 4px; background: #fff6e5 }
.verdict.success { border-color: #1a7f4b; background: #eaf7ef }
.st-findings { font-size: 0.95rem }
.verdict span { color: var(--muted); display: inline-block }
@media (max-width: 30rem) { h1 { font-size: 1.45rem } .st-findings { font-size: 0.82rem } }
.still { text-align: center }
.still svg { max-width: 100%; height: auto }
`;

const TOO_LARGE = "This mesh is too large to play in a page. The VTU files beside this report open in ParaView.";

function effortOf({ steps }: Report): string {
  const seconds = steps.flatMap((step) => Object.values(step.seconds)).reduce((sum, part) => sum + part, 0);
  const dofs = formatCount(steps[steps.length - 1].dofs);
  const count = steps.length === 1 ? "1 step" : `${steps.length} steps`;
  return `${count}, up to ${dofs} unknowns, ${Number(seconds.toPrecision(2))}\u00a0s.`;
}

function verdictMarkup(report: Report): string[] {
  const kind = isSuccess(report) ? "verdict success" : "verdict";
  const warnings = (report.warnings ?? []).map((text) => `Warning: ${text}.`);
  return [
    tag("p", { class: kind }, escaped(conclusion(report)), " ", tag("span", {}, effortOf(report))),
    ...[...(report.error ? [report.error] : []), ...warnings].map((text) =>
      tag("p", { class: "warning" }, escaped(text)),
    ),
  ];
}

function answersSection(report: Report, histories: readonly HistoryPlot[]): string {
  const tables = answersMarkup(report);
  if (!tables) return "";
  const plots = histories.map(({ svg }) => svg);
  return tag(
    "section",
    {},
    tag("h2", {}, "Answers"),
    tag("div", { class: "st-findings" }, tables, tag("div", { class: "st-plots" }, ...plots)),
  );
}

/** The whole page. */
export async function reportPage(problem: Problem, report: Report, pictures: Pictures): Promise<string> {
  const { histories, film, still, cylinder, method } = pictures;
  const player = await embedFilm(film);
  const body = [
    ...verdictMarkup(report),
    answersSection(report, histories),
    tag(
      "section",
      {},
      tag("h2", {}, "Solution"),
      tag("div", { "data-film": player?.data }, tag("div", { class: "still" }, still)),
      player ? "" : tag("p", {}, TOO_LARGE),
    ),
    cylinder.length > 0 ? sectionMarkup({ heading: "The solution in space and time", figures: cylinder }) : "",
    sectionMarkup({
      heading: method.length > 1 ? "Convergence and mesh" : "Convergence",
      paragraphs: qualityLines(report),
      figures: method,
    }),
    sectionMarkup({ heading: "Steps", paragraphs: report.notes, tables: [stepRows(report.steps)] }),
    sectionMarkup(problemSection(problem.document.data)),
  ];
  const style = STYLE + ANSWERS_STYLE + (player?.style ?? "");
  return pageMarkup(problem.title ?? problem.document.file ?? "Solution", body, { style, script: player?.script });
}
