// The probes and quantities of a run as plots over time.
import type { Solution } from "@st/fosls";
import { historyPoints } from "@st/io/internal";
import { type History, historyFigure } from "@st/plot/internal";
import type { Problem, Report } from "@st/problem";
import { componentsOf } from "./components.js";
import { probedPlaces } from "./places.js";
import type { QuantityHistories } from "./quantity-histories.js";

/** A plot over time, with words for those who cannot see it. */
export interface HistoryPlot {
  readonly title: string;
  readonly svg: string;
}

/** The most plots of fields at the probes, and of quantities. The CSV files have all. */
const MOST_PLOTS = { probes: 4, quantities: 12 };
/** A plot cannot show more points than about this. */
const MOST_POINTS = 400;
const QUANTITY_COLOUR = "#33404f";

type Subject = readonly [title: string, histories: History[]];

/** The scalars, and the first field if it is a vector. Fluxes and stresses would crowd them out. */
function probeSubjects(report: Report, solution: Solution): Subject[] {
  const places = probedPlaces(report);
  if (places.length === 0) return [];
  const { mesh } = solution.space;
  const traces = places.map(({ place }) => {
    const points = historyPoints(solution, place);
    const stride = Math.ceil(points.length / MOST_POINTS);
    const kept = points.filter((_, k) => k % stride === 0 || k === points.length - 1);
    return kept.map((point) => ({ time: point[0], found: mesh.locate(point) }));
  });

  const shown = solution.quantities.filter(({ rank }, k) => rank === 0 || (k === 0 && rank === 1));
  return shown.slice(0, MOST_PLOTS.probes).map(({ name }): Subject => {
    const components = componentsOf(name, report.probes[0].values[name]);
    const histories = places.flatMap(({ label: letter, colour, probes }, p) => {
      const samples = traces[p].map(({ found }) => found && solution.sample(name, found.cell, found.reference));
      return components.map(({ label }, component): History => {
        const readings = probes.map(({ point, values, errors }) => ({
          time: point[0],
          ...componentsOf(name, values[name], errors?.[name])[component],
        }));
        const points = traces[p].map(({ time }, k) => [time, samples[k]?.[component] ?? NaN]);
        const words = [...(components.length > 1 ? [label] : []), ...(places.length > 1 ? [letter] : [])];
        return { label: words.join(" at "), colour, component, points, readings };
      });
    });
    return [`${name} at ${places.length > 1 ? "the probes" : `probe ${places[0].label}`}`, histories];
  });
}

function quantitySubjects(problem: Problem, report: Report, { times, series }: QuantityHistories): Subject[] {
  return series.slice(0, MOST_PLOTS.quantities).map(({ name, component, label, values }) => {
    const quantity = problem.quantities[name];
    const answer = report.quantities?.[name];
    const reading = answer && componentsOf(name, answer.value, answer.error)[component];
    // An integral or a mean over an interval of time is no point of the curve. An extreme is, at its own time.
    const asked = "time" in quantity && typeof quantity.time === "number" ? quantity.time : undefined;
    const time = asked ?? answer?.point?.[0];
    const readings = time !== undefined && reading && Number.isFinite(reading.value) ? [{ time, ...reading }] : [];
    const points = times.map((t, k) => [t, values[k] ?? NaN]);
    return [
      time === undefined ? `${label}, taken at each time` : label,
      [{ colour: QUANTITY_COLOUR, points, readings }],
    ];
  });
}

/** The fields at the places of the probes, and then the quantities. A steady state has none. */
export function historyPlots(
  problem: Problem,
  report: Report,
  solution: Solution,
  quantities: QuantityHistories,
): Promise<HistoryPlot[]> {
  const subjects = problem.steady
    ? []
    : [...probeSubjects(report, solution), ...quantitySubjects(problem, report, quantities)];
  return Promise.all(
    subjects.map(async ([title, histories]) => ({
      title,
      svg: await historyFigure(title, histories, problem.endTime),
    })),
  );
}
