import { FONT_FAMILY, FONT_SIZE, INK } from "../figures/sheet.js";
import { tag } from "../markup.js";
import { drawScene } from "../scene/draw-scene.js";
import type { Scene } from "../scene/scene.js";
import { element } from "./element.js";
import type { Orbit } from "./orbit.js";

/** The most pixels in height, as far as the window has room for them. */
const HEIGHT = { least: 400, most: 560, ofWindow: 0.66 };
/** Two pixels of the image for each of the page make the edges smooth. */
const DENSITY = { atRest: 2, dragged: 1 };
const NARROWEST = 200;

const HOW_TO_TURN = "Drag to turn; click, then scroll to zoom";
const KEYS = "Arrow keys turn the view, plus and minus zoom, Home resets it.";

/** A picture of a scene that is as wide as its place on the page. */
export class Screen {
  readonly root: HTMLElement;
  private readonly caption = element("figcaption");
  private readonly canvas = element("canvas");
  private readonly overlay = element("div", { className: "st-overlay", ariaHidden: "true" });
  private readonly stage = element("div", { className: "st-stage" }, this.canvas, this.overlay);
  private readonly orbit: Orbit;
  private scene?: Scene;
  private drawnWidth = 0;
  private isDue = false;

  constructor(orbit: Orbit) {
    this.orbit = orbit;
    this.root = element("figure", { className: "st-screen" }, this.caption, this.stage);
    orbit.attach(this.stage, () => this.isBody);
    orbit.addEventListener("change", () => this.isBody && this.redraw());
    new ResizeObserver(() => this.stage.clientWidth !== this.drawnWidth && this.redraw()).observe(this.stage);
  }

  private get isBody(): boolean {
    return this.scene?.axes.length === 3;
  }

  /** The caption also stands for the picture, for those who cannot see it. */
  show(scene: Scene, caption: string): void {
    this.scene = scene;
    const { stage, isBody } = this;
    this.caption.textContent = caption;
    stage.classList.toggle("st-body", isBody);
    stage.role = isBody ? "application" : "img";
    stage.ariaRoleDescription = isBody ? "3D view" : null;
    stage.ariaLabel = isBody ? `${caption}. ${KEYS}` : caption;
    stage.title = isBody ? HOW_TO_TURN : "";
    stage.tabIndex = isBody ? 0 : -1;
    this.redraw();
  }

  private redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.draw();
    });
  }

  private draw(): void {
    const width = (this.drawnWidth = this.stage.clientWidth);
    if (!this.scene || width < NARROWEST) return;
    const height = Math.max(HEIGHT.least, Math.min(HEIGHT.most, HEIGHT.ofWindow * innerHeight));
    const density = this.orbit.isDragged ? DENSITY.dragged : DENSITY.atRest;
    const { size, image, overlay } = drawScene(this.scene, this.orbit.camera, { width, height, density });
    this.canvas.hidden = !image;
    if (image) {
      const { columns, rows, pixels } = image;
      Object.assign(this.canvas, { width: columns, height: rows });
      this.canvas.getContext("2d")?.putImageData(new ImageData(pixels, columns, rows), 0, 0);
    }
    const page = { viewBox: `0 0 ${size.join(" ")}`, fill: INK, "font-family": FONT_FAMILY, "font-size": FONT_SIZE };
    // All text in this markup was escaped when it was drawn.
    this.overlay.innerHTML = tag("svg", page, overlay);
  }
}
