// The script of a report. The build bundles it into one string; see scripts/bundle-viewer.js.
import { unpackFilm } from "../film/pack.js";
import { Viewer } from "./viewer.js";

/** Puts a viewer in the place of the still picture that an element holds. The picture stays if anything fails. */
async function start(host: HTMLElement): Promise<void> {
  const viewer = new Viewer();
  viewer.show([{ film: await unpackFilm(host.dataset.film ?? "") }]);
  host.replaceChildren(viewer.root);
}

for (const host of document.querySelectorAll<HTMLElement>("[data-film]")) void start(host);
