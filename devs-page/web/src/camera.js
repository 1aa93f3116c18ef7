// Zooming and panning the timeline, by pointer or by call.

import { AXIS_HEIGHT } from "./lanes.js";
import { marksInSight } from "./scene.js";

/** In pixels for one column. */
const USUAL_SCALE = 30;
const LARGEST_SCALE = 1e7;
/** How near the edge a mark may come, and how near a click must be, in pixels. */
const EDGE_MARGIN = 40;
const REACH = 14;

/** @implements {Viewport} */
export class Camera {
  left = -EDGE_MARGIN / USUAL_SCALE;
  scale = USUAL_SCALE;
  top = 0;
  width = 800;
  height = 500;

  /**
   * @param {Scene} scene
   * @param {HTMLElement} scroller Holds the lanes, and scrolls up and down.
   * @param {() => void} moved
   */
  constructor(scene, scroller, moved) {
    this.scene = scene;
    this.scroller = scroller;
    this.moved = moved;
  }

  get extent() {
    return this.scene.marks.at(-1)?.x ?? 0;
  }

  /** At which everything is in sight. */
  get leastScale() {
    return Math.max(this.width - 2 * EDGE_MARGIN, 1) / Math.max(this.extent, 6);
  }

  /** @param {number} left */
  moveTo(left) {
    const margin = EDGE_MARGIN / this.scale;
    this.left = Math.max(Math.min(left, this.extent + margin - this.width / this.scale), -margin);
    this.moved();
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.moveTo(this.left + pixels / this.scale);
  }

  /**
   * @param {number} factor
   * @param {number} pivot The distance from the left edge of the point that stays still.
   */
  zoom(factor, pivot = this.width / 2) {
    const x = this.left + pivot / this.scale;
    this.scale = Math.min(Math.max(this.scale * factor, this.leastScale), LARGEST_SCALE);
    this.moveTo(x - pivot / this.scale);
  }

  /** @param {Mark} mark */
  screenX(mark) {
    return (mark.x - this.left) * this.scale;
  }

  /**
   * Moves, if it must, to have a mark in sight.
   * @param {Mark} mark
   */
  reveal(mark) {
    const x = this.screenX(mark);
    const inside = Math.min(Math.max(x, this.width * 0.2), this.width * 0.8);
    this.pan(x - (x < 0 || x > this.width ? this.width / 2 : inside));
    const { scroller } = this;
    const [lowest, highest] = [
      mark.y + EDGE_MARGIN - this.height,
      mark.y - AXIS_HEIGHT - EDGE_MARGIN,
    ];
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), highest);
  }

  /** @param {MouseEvent} pointer */
  eventUnder({ offsetX, offsetY }) {
    let [nearest, least] = [/** @type {RunEvent | null} */ (null), REACH];
    const strip = { ...this, left: this.left + (offsetX - REACH) / this.scale, width: 2 * REACH };
    for (const mark of marksInSight(this.scene, strip)) {
      const distance = Math.hypot(this.screenX(mark) - offsetX, mark.y - this.top - offsetY);
      if (mark.event && distance < least) [nearest, least] = [mark.event, distance];
    }
    return nearest;
  }

  /**
   * The wheel zooms, a drag pans, and a click picks an event.
   * @param {HTMLCanvasElement} canvas
   * @param {(event: RunEvent) => void} pick
   */
  follow(canvas, pick) {
    /** @type {{ x: number, y: number, dragged: boolean } | null} */
    let grip = null;
    canvas.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
      canvas.setPointerCapture(pointerId);
      grip = { x: clientX, y: clientY, dragged: false };
    });
    canvas.addEventListener("pointermove", (pointer) => {
      if (!grip) {
        canvas.style.cursor = this.eventUnder(pointer) ? "pointer" : "grab";
        return;
      }
      const [across, down] = [grip.x - pointer.clientX, grip.y - pointer.clientY];
      if (!grip.dragged && Math.hypot(across, down) < 4) return;
      grip = { x: pointer.clientX, y: pointer.clientY, dragged: true };
      this.scroller.scrollTop += down;
      this.pan(across);
    });
    canvas.addEventListener("pointerup", (pointer) => {
      const event = grip && !grip.dragged && this.eventUnder(pointer);
      if (event) pick(event);
    });
    canvas.addEventListener("lostpointercapture", () => (grip = null));
    canvas.addEventListener(
      "wheel",
      (wheel) => {
        wheel.preventDefault();
        const { deltaX, deltaY, shiftKey, ctrlKey, offsetX } = wheel;
        if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) this.pan(deltaX || deltaY);
        // A pinch arrives as a slow wheel with the control key.
        else this.zoom(Math.exp(-deltaY * (ctrlKey ? 0.01 : 0.003)), offsetX);
      },
      { passive: false },
    );
  }
}
