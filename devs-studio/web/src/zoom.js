// How large the cascade is drawn, and moving about in it.

import { redraw } from "./state.js";

const [SMALLEST, READABLE, COMFORTABLE, LARGEST] = [0.01, 0.6, 1.3, 3];

/** @type {Map<string, number>} The scale of each model for which the user has chosen one. */
const chosen = new Map();

const canvasElement = () => document.querySelector(".canvas");

/** @param {Element} canvas */
function measure(canvas) {
  const picture = canvas.querySelector("svg");
  const { width = 1, height = 1 } = picture?.viewBox.baseVal ?? {};
  const whole = Math.min((canvas.clientWidth - 24) / width, (canvas.clientHeight - 24) / height);
  const fitting = Math.min(whole, COMFORTABLE);
  const model = canvas.getAttribute("data-key") ?? "";
  // A picture that nearly fits stays small. A large one is read piece by piece.
  const scale = chosen.get(model) ?? (fitting < READABLE / 2 ? 0.9 : Math.max(fitting, READABLE));
  return { picture, width, height, fitting, model, scale };
}

/** @param {Element} canvas */
export function applyScale(canvas) {
  const { picture, width, height, scale } = measure(canvas);
  picture?.classList.toggle("far", scale < READABLE);
  picture?.style.setProperty("width", `${Math.floor(width * scale)}px`);
  picture?.style.setProperty("height", `${Math.floor(height * scale)}px`);
}

/** @param {Element} canvas Goes back to the usual scale, if no name can be read at this one. */
export function comeCloser(canvas) {
  const { model, scale } = measure(canvas);
  if (scale < READABLE / 3) chosen.delete(model);
}

/** @param {number | "fit"} factor The middle of the view stays where it is. */
export function zoom(factor) {
  const canvas = canvasElement();
  if (!canvas) return;
  const { model, scale, fitting } = measure(canvas);
  const next = factor === "fit" ? fitting : Math.min(Math.max(scale * factor, SMALLEST), LARGEST);
  const [across, down] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
  const [x, y] = [canvas.scrollLeft + across, canvas.scrollTop + down];
  chosen.set(model, next);
  applyScale(canvas);
  canvas.scrollTo((x * next) / scale - across, (y * next) / scale - down);
  redraw();
}

/**
 * Ctrl and the wheel zoom. In a long cascade the wheel alone follows the diagonal.
 * @param {WheelEvent} event
 */
export function wheel(event) {
  const canvas = /** @type {Element} */ (event.currentTarget);
  const { scrollWidth, scrollHeight, clientWidth, clientHeight } = canvas;
  const isLong = scrollWidth > 2 * clientWidth && scrollHeight > 2 * clientHeight;
  if (event.ctrlKey) zoom(Math.exp(-event.deltaY / 300));
  else if (!isLong || event.shiftKey || event.deltaX !== 0) return;
  else canvas.scrollBy((event.deltaY * scrollWidth) / scrollHeight, event.deltaY);
  event.preventDefault();
}

/** @param {PointerEvent} event Dragging the background moves the picture. */
export function drag({ buttons, movementX, movementY }) {
  if (buttons === 1) canvasElement()?.scrollBy(-movementX, -movementY);
}
