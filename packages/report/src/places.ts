import type { Mark } from "@st/plot/internal";
import type { ProbeReport, Report } from "@st/problem";

/** Dark enough for white letters. Blue and orange come last, since they stand for prisms and simplices. */
const COLOURS = ["#00875f", "#b5508c", "#b87d00", "#5b4fc7", "#c4342b", "#0072b2", "#d55e00"];

/** A point of the domain that has probes. It has the same letter and colour in the table, the plots and the pictures. */
export interface ProbedPlace extends Mark {
  readonly probes: readonly ProbeReport[];
}

/** The first few places of a report's probes: as many as can be told apart by their colours. */
export function probedPlaces({ probes, steady }: Report): ProbedPlace[] {
  const places = new Map<string, Mark & { probes: ProbeReport[] }>();
  for (const probe of probes) {
    const place = steady ? probe.point : probe.point.slice(1);
    const { size } = places;
    if (!places.has(place.join()) && size < COLOURS.length) {
      places.set(place.join(), { place, label: "ABCDEFG"[size], colour: COLOURS[size], probes: [] });
    }
    places.get(place.join())?.probes.push(probe);
  }
  return [...places.values()];
}
