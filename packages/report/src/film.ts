import type { Solution } from "@st/fosls";
import { type Film, type FilmOptions, sampleFilm } from "@st/plot/internal";
import type { Report } from "@st/problem";
import { probedPlaces } from "./places.js";

/** The film of a run's solution, with a mark at each place of a probe and a frame at each time of one. */
export function filmOf(
  report: Report,
  solution: Solution,
  options: Omit<FilmOptions, "marks" | "times">,
): Promise<Film> {
  const marks = probedPlaces(report).map(({ place, label, colour }) => ({ place, label, colour }));
  return sampleFilm(solution, { ...options, marks, times: report.probes.map(({ point }) => point[0]) });
}
