import { type Camera, HOME } from "../scene/scene.js";

/** The radians for each pixel of a drag, and for each press of an arrow key. */
const TURN = { byPixel: 0.009, byKey: Math.PI / 24 };
const ZOOM = { least: 0.5, most: 8, byKey: 1.15, byWheel: 0.0015 };

/** A camera that the pointer and the keyboard move. Screens that share one turn together. */
export class Orbit extends EventTarget {
  camera = HOME;
  /** Whether a drag is under way, during which a rougher picture will do. */
  isDragged = false;
  private home = HOME;

  /** Sets the camera, and the place to which the key Home brings it back. */
  reset(home: Camera): void {
    this.home = this.camera = home;
    this.dispatchEvent(new Event("change"));
  }

  /** Lets an element move the camera whenever `isActive` says so. */
  attach(target: HTMLElement, isActive: () => boolean): void {
    let last: PointerEvent | undefined;
    target.addEventListener("pointerdown", (event) => {
      if (!isActive() || !event.isPrimary || event.button !== 0) return;
      last = event;
      target.setPointerCapture(event.pointerId);
      target.focus({ preventScroll: true });
    });
    target.addEventListener("pointermove", (event) => {
      if (event.pointerId !== last?.pointerId) return;
      this.isDragged = true;
      this.move(TURN.byPixel * (last.clientX - event.clientX), TURN.byPixel * (event.clientY - last.clientY));
      last = event;
    });
    target.addEventListener("lostpointercapture", () => {
      last = undefined;
      this.isDragged = false;
      this.move(0, 0);
    });
    // The page must still scroll under the wheel, so zooming takes a click first.
    const onWheel = (event: WheelEvent): void => {
      if (!isActive() || document.activeElement !== target) return;
      event.preventDefault();
      this.move(0, 0, Math.exp(-ZOOM.byWheel * event.deltaY));
    };
    target.addEventListener("wheel", onWheel, { passive: false });
    target.addEventListener("dblclick", () => this.reset(this.home));
    target.addEventListener("keydown", (event) => {
      if (!isActive() || event.ctrlKey || event.metaKey || event.altKey) return;
      if (this.press(event.key)) event.preventDefault();
    });
  }

  /** Returns whether the key is one that moves the camera. */
  private press(key: string): boolean {
    if (key === "ArrowLeft") this.move(TURN.byKey, 0);
    else if (key === "ArrowRight") this.move(-TURN.byKey, 0);
    else if (key === "ArrowUp") this.move(0, -TURN.byKey);
    else if (key === "ArrowDown") this.move(0, TURN.byKey);
    else if (key === "+" || key === "=") this.move(0, 0, ZOOM.byKey);
    else if (key === "-") this.move(0, 0, 1 / ZOOM.byKey);
    else if (key === "Home") this.reset(this.home);
    else return false;
    return true;
  }

  private move(turn: number, tilt: number, factor = 1): void {
    const { azimuth, elevation, zoom } = this.camera;
    this.camera = {
      azimuth: azimuth + turn,
      elevation: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + tilt)),
      zoom: Math.max(ZOOM.least, Math.min(ZOOM.most, zoom * factor)),
    };
    this.dispatchEvent(new Event("change"));
  }
}
