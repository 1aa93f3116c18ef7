// The state of one model's timeline: what is in sight and what is selected.

import { Camera } from "./camera.js";
import { laneCascade } from "./cascade.js";
import { hint, html } from "./dom.js";
import { inspect } from "./inspector.js";
import { layLanes } from "./lanes.js";
import { childTowards } from "./model.js";
import { Painter, readPalette } from "./painter.js";
import { addressOf, go, route } from "./route.js";
import { WINDOW_OPTIONS, causeOf, detail, lightUp } from "./run.js";
import { buildScene, partitionPoint, spread } from "./scene.js";
import { counted } from "./text.js";

/** The height of what stands above and below the lanes. */
const CHROME_HEIGHT = 176;

/** The choice outlasts a change of view. */
export let timeToScale = false;

export class Timeline {
  canvas = html("canvas", { role: "img", "aria-label": "Events and messages over time" });
  scroller = html("div", { class: "scroller", scroll: () => this.repaint() });
  inspector = html(
    "aside",
    { class: "inspector", "aria-live": "polite" },
    hint("This model has no event in the window of detail. ", WINDOW_OPTIONS),
  );
  inSight = html("small");
  slider = html("input", {
    type: "range",
    step: "any",
    max: 1,
    "aria-label": "Position in the window",
  });
  colours = readPalette();
  /** @type {RunEvent | null} */
  selected = null;
  frame = 0;
  addressTimer = 0;

  /**
   * @param {Instance} scope
   * @param {AbortSignal} signal
   */
  constructor(scope, signal) {
    const { lanes, height } = layLanes(scope, innerHeight - CHROME_HEIGHT);
    this.height = height;
    this.scene = buildScene(scope, lanes);
    spread(this.scene, timeToScale);
    /** The events to step through, from left to right. */
    this.stops = this.scene.marks.flatMap((mark) =>
      mark.event && this.scene.markOf.get(mark.event) === mark ? [mark.event] : [],
    );
    this.cascade = laneCascade(this.scene, height);
    this.scroller.append(this.cascade, this.canvas);
    this.camera = new Camera(this.scene, this.scroller, () => this.repaint());
    this.camera.follow(this.canvas, (event) => this.select(event, false));
    this.slider.addEventListener("input", () =>
      this.camera.moveTo(this.slider.valueAsNumber * this.travel() - 1),
    );

    const resizing = new ResizeObserver(() => this.resize());
    resizing.observe(this.scroller);
    addEventListener("keydown", (press) => this.press(press), { signal });
    const recolour = () => {
      this.colours = readPalette();
      this.repaint();
    };
    addEventListener("themechange", recolour, { signal });
    signal.addEventListener("abort", () => {
      resizing.disconnect();
      clearTimeout(this.addressTimer);
    });
  }

  resize() {
    const { camera, canvas, scroller } = this;
    camera.width = Math.max(scroller.clientWidth - this.cascade.width.baseVal.value, 100);
    camera.height = scroller.clientHeight;
    [canvas.style.width, canvas.style.height] = [`${camera.width}px`, `${camera.height}px`];
    camera.zoom(1, 0);
    const first = this.selected ? null : this.openingEvent();
    if (first) this.select(first);
    this.paint();
  }

  /** The one in the address, or the nearest to it that this model has. */
  openingEvent() {
    const { stops } = this;
    const wanted = route.event;
    if (wanted === null) return stops.find(({ kind }) => kind !== "initial") ?? stops.at(0);
    return (
      stops.find(({ number }) => number === wanted) ??
      stops.find(({ number }) => number > wanted) ??
      stops.at(-1)
    );
  }

  /** How far the camera can move. */
  travel() {
    return Math.max(this.camera.extent + 2 - this.camera.width / this.camera.scale, 1e-9);
  }

  repaint() {
    this.frame ||= requestAnimationFrame(() => this.paint());
  }

  paint() {
    const { canvas, camera } = this;
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    camera.top = this.scroller.scrollTop;
    [canvas.width, canvas.height] = [
      camera.width * devicePixelRatio,
      camera.height * devicePixelRatio,
    ];
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(pen, this.colours, this.scene, camera, this.selected);
    painter.paint();
    const count = painter.marks.filter(({ sort }) => sort === "event").length;
    this.inSight.textContent = `${counted(count, "event")} in sight`;
    this.slider.valueAsNumber = (camera.left + 1) / this.travel();
  }

  /**
   * An event that has no mark here is shown in the model that holds it.
   * @param {RunEvent | null | undefined} event
   * @param {boolean} reveal
   */
  select(event, reveal = true) {
    if (!event) return;
    const { scope, lanes, markOf } = this.scene;
    const mark = markOf.get(event);
    if (!mark) return go({ path: event.at.parent?.path ?? "", event: event.number });
    this.selected = event;
    route.event = event.number;
    // Browsers limit how often the address may change.
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => history.replaceState(null, "", addressOf({})), 200);

    const holder = childTowards(scope, event.at);
    const lane = holder && lanes.find(({ component }) => component === holder.component);
    if (lane && lane.shown !== holder) {
      lane.shown = holder;
      if (lane.plots.length > 0)
        this.cascade.replaceChildren(...laneCascade(this.scene, this.height).children);
    }
    lightUp(this.cascade, scope, event);
    this.inspector.replaceChildren(...inspect(event, (other) => this.select(other)));
    if (reveal) this.camera.reveal(mark);
    this.repaint();
  }

  /**
   * @param {number} direction
   * @param {boolean} sameModel
   */
  step(direction, sameModel = false) {
    const { selected } = this;
    if (!selected) return;
    const stops = sameModel ? this.stops.filter(({ at }) => at === selected.at) : this.stops;
    this.select(stops[stops.indexOf(selected) + direction]);
  }

  /**
   * Zooms about the selected event, if it is in sight.
   * @param {number} factor
   */
  zoom(factor) {
    const mark = this.selected && this.scene.markOf.get(this.selected);
    const x = mark ? this.camera.screenX(mark) : -1;
    this.camera.zoom(factor, x >= 0 && x <= this.camera.width ? x : undefined);
  }

  /** @param {boolean} toScale */
  respace(toScale) {
    spread(this.scene, (timeToScale = toScale));
    this.camera.zoom(1);
    this.select(this.selected);
  }

  /**
   * Selects the first event at or after a time. False if it is no time.
   * @param {number} seconds
   */
  goToTime(seconds) {
    if (Number.isNaN(seconds)) return false;
    // The margin is for rounding, so that an event's own time finds it.
    const wanted = seconds * (1 - 1e-15) - detail.origin;
    const at = partitionPoint(this.stops, ({ instant }) => detail.instants[instant][1] < wanted);
    this.select(this.stops[at] ?? this.stops.at(-1));
    return true;
  }

  /** @param {KeyboardEvent} press */
  press(press) {
    const { key, target, shiftKey } = press;
    if (press.ctrlKey || press.metaKey || press.altKey) return;
    if (target instanceof HTMLInputElement && target !== this.slider) return;
    if (key === "Enter" && target !== document.body) return;
    if (key === "Escape" && document.querySelector(":popover-open")) return;
    const { camera, selected, stops } = this;
    const { scope } = this.scene;
    const inner = selected && childTowards(scope, selected.at);
    /** @type {Record<string, () => unknown>} */
    const actions = {
      ArrowLeft: () => this.step(-1, shiftKey),
      ArrowRight: () => this.step(1, shiftKey),
      Home: () => this.select(stops.at(0)),
      End: () => this.select(stops.at(-1)),
      PageUp: () => camera.pan(-0.8 * camera.width),
      PageDown: () => camera.pan(0.8 * camera.width),
      Enter: () => inner && go({ path: inner.path }),
      Escape: () => scope.parent && go({ path: scope.parent.path }),
      c: () => selected && this.select(causeOf(selected).event),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(1 / 2),
      0: () => camera.zoom(0),
    };
    const action = actions[key.length === 1 ? key.toLowerCase() : key];
    if (!action) return;
    press.preventDefault();
    action();
  }
}
