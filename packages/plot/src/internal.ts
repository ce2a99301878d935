// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { fromBase64, toBase64 } from "./base64.js";
export { cylinderBox, extent } from "./drawing/plane.js";
export { sectionOf } from "./drawing/section.js";
export { linearColours, logColours, palette } from "./figures/colours.js";
export { type History, historyFigure, type Reading } from "./figures/history.js";
export { shareOf } from "./figures/sheet.js";
export { embedFilm, stillOf } from "./film/embed.js";
export type { Film } from "./film/film.js";
export { type FilmOptions, INDICATORS, magnitudes, sampleFilm, spatialAxes } from "./film/sample-film.js";
export { escaped, tag } from "./markup.js";
export { pageMarkup, sectionMarkup } from "./report.js";
export type { CutAway, Mark, Scene, SceneAxis, Surface } from "./scene/scene.js";
export { Tessellation } from "./scene/tessellation.js";
export { element } from "./viewer/element.js";
export { Orbit } from "./viewer/orbit.js";
export { Screen } from "./viewer/screen.js";
export { VIEWER_STYLE } from "./viewer/style.js";
export { isWide, type Reel, Viewer } from "./viewer/viewer.js";
