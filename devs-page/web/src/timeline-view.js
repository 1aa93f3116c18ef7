// The timeline with its controls, its legend and the selected event.

import { KIND_LEGEND, legend } from "./charts.js";
import { facts, hint, html, switcher } from "./dom.js";
import { resolve } from "./model.js";
import { breadcrumbs, route } from "./route.js";
import { windowStatement } from "./run.js";
import { parseSeconds } from "./text.js";
import { Timeline, timeToScale } from "./timeline.js";

/** @type {[string, string][]} */
const KEYS = [
  ["← →", "The previous or next event"],
  ["Shift ← →", "The same, within one atomic model"],
  ["Home, End", "The first or last event"],
  ["C", "The cause of this event"],
  ["Enter, Esc", "Into this event's component, or out"],
  ["+ − or wheel", "Zoom"],
  ["0", "Show the whole window"],
  ["Page Up, Page Down or drag", "Pan"],
];

/**
 * @param {Run} run
 * @param {AbortSignal} signal Fires when the view is left.
 */
export function timelineView(run, signal) {
  const timeline = new Timeline(resolve(route.path), signal);
  const { camera, scene } = timeline;
  /** @type {(label: string, title: string, click: () => void) => HTMLElement} */
  const button = (label, title, click) =>
    html("button", { title, "aria-label": title, click }, label);
  const jump = () => {
    const found = timeline.goToTime(parseSeconds(time.value));
    time.setCustomValidity(found ? "" : "Write a time such as 2.5s.");
    if (!time.reportValidity()) return;
    time.value = "";
    time.blur();
  };
  const time = html("input", {
    placeholder: "Go to time",
    "aria-label": "Go to time",
    size: 9,
    change: jump,
  });
  const controls = html(
    "div",
    { class: "controls" },
    switcher(["Even spacing", "Time to scale"], Number(timeToScale), (choice) =>
      timeline.respace(choice === 1),
    ),
    time,
    html(
      "span",
      { class: "buttons" },
      button("←", "Previous event", () => timeline.step(-1)),
      button("→", "Next event", () => timeline.step(1)),
    ),
    html(
      "span",
      { class: "buttons" },
      button("−", "Zoom out", () => timeline.zoom(1 / 2)),
      button("+", "Zoom in", () => timeline.zoom(2)),
      button("Fit", "Show the whole window", () => camera.zoom(0)),
    ),
    html("button", { popovertarget: "keys" }, "Keys"),
  );
  /** @type {[string, string][]} */
  const symbols = [
    ...KIND_LEGEND,
    ["initial", "initialization"],
    ["input", "input"],
    ["arrow", "message"],
    ["wait", "planned duration"],
    ["instant", "same instant"],
  ];
  if (scene.marks.some(({ sort }) => sort === "output"))
    symbols.push(["sending", "output of a round"]);
  const stage = html(
    "section",
    { class: "stage" },
    html("div", { class: "toolbar" }, breadcrumbs(scene.scope), controls),
    timeline.scroller,
    html(
      "footer",
      {},
      html("div", { class: "position" }, timeline.slider, timeline.inSight),
      html("div", { class: "toolbar" }, legend(symbols), html("small", {}, "Step with ← →")),
      hint(windowStatement(run)),
    ),
  );
  return html(
    "main",
    { class: "timeline" },
    stage,
    timeline.inspector,
    html("div", { id: "keys", popover: "auto", class: "card" }, facts(KEYS)),
  );
}
