import { sceneFigure } from "../scene/scene-figure.js";
import type { PageExtras } from "../report.js";
import { VIEWER_STYLE } from "../viewer/style.js";
import type { Film } from "./film.js";
import { openingOf } from "./opening.js";
import { packFilm } from "./pack.js";
import { captionOf, sceneOf } from "./shot.js";

/** A film of more words than this would add over 10 MB to a page. */
const MOST_WORDS = 10e6;

function wordCount({ tilings, frames }: Film): number {
  const arrays = [
    ...tilings.map(({ corners }) => corners),
    ...frames.flatMap(({ layers }) => layers.map(({ values }) => values.levels)),
  ];
  return arrays.reduce((sum, { length }) => sum + length, 0);
}

/** An SVG file of the opening of a film. */
export function stillOf(film: Film): Promise<string> {
  const { shot, camera } = openingOf(film);
  return sceneFigure(sceneOf(film, shot), camera, captionOf(film, shot));
}

/** What makes a film play in a page: the attribute `data-film` of an element, and the page's extras. Nothing if it is too large. */
export async function embedFilm(film: Film): Promise<({ data: string } & Required<PageExtras>) | undefined> {
  if (wordCount(film) > MOST_WORDS) return undefined;
  // The build writes this module; so does `node packages/plot/scripts/bundle-viewer.js` on its own.
  const [data, { code, hash }] = await Promise.all([packFilm(film), import("../generated/viewer-script.js")]);
  return { data, style: VIEWER_STYLE, script: { code, hash } };
}
