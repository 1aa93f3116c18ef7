// The cascade beside the timeline: one box for each lane, as tall as the lane.
// Each box starts further right than the last, so links down pass on the left and links up on the right.

import { pressable, svg } from "./dom.js";
import { MOST_ROWS, rowOf } from "./lanes.js";
import { couplingText } from "./model.js";
import { go } from "./route.js";
import { repeated, shortened } from "./text.js";

const LANE_BOX_WIDTH = 156;
const MOST_INDENT = 104;

/**
 * @param {Scene} scene
 * @param {number} height
 */
export function laneCascade({ scope, lanes }, height) {
  const indent = Math.min(20, MOST_INDENT / lanes.length);
  /** @param {number} position */
  const leftOf = (position) => 12 + position * indent;
  const positions = new Map(lanes.map((lane, at) => [`${lane.sort} ${lane.name}`, at]));
  /** @type {(end: Endpoint, own: string) => number} */
  const find = ({ component, port }, own) =>
    positions.get(component === null ? `${own} ${port}` : `component ${component}`) ?? 0;

  /** @type {Map<string, { from: number, to: number, couplings: number[] }>} */
  const links = new Map();
  scope.model.couplings.forEach((coupling, number) => {
    const [from, to] = [find(coupling.from, "input"), find(coupling.to, "output")];
    const link = links.get(`${from} ${to}`) ?? { from, to, couplings: [] };
    link.couplings.push(number);
    links.set(`${from} ${to}`, link);
  });
  const own = lanes.findIndex(({ shown }) => shown === scope);
  for (const port of own < 0 ? [] : lanes.keys()) {
    if (port !== own)
      links.set(String(port), {
        from: Math.min(port, own),
        to: Math.max(port, own),
        couplings: [],
      });
  }

  const lines = [...links.values()].map(({ from, to, couplings }) => {
    const [source, y] = [lanes[from], rowOf(lanes[to])];
    const [left, right] = [leftOf(to), leftOf(to) + LANE_BOX_WIDTH];
    const [down, up] = [leftOf(from) + indent / 3, leftOf(from) + LANE_BOX_WIDTH - indent / 3];
    let d = `M${right} ${y + 9}h15q5 0 5 -5v-8q0 -5 -5 -5H${right}${arrowHead(right + 7, y - 9, 1)}`;
    if (to > from)
      d = `M${down} ${source.bottom - 4}V${y - 4}q0 4 4 4H${left}${arrowHead(left - 1, y, -1)}`;
    if (to < from)
      d = `M${up} ${source.top + 4}V${y + 4}q0 -4 -4 -4H${right}${arrowHead(right + 1, y, 1)}`;
    const tip = couplings.map((number) => couplingText(scope.model.couplings[number])).join("\n");
    return svg(
      "path",
      { class: "link", d, "data-couplings": couplings.join(" ") },
      svg("title", {}, tip),
    );
  });
  const boxes = lanes.map((lane, at) => laneBox(lane, leftOf(at)));
  const width = leftOf(lanes.length) + LANE_BOX_WIDTH + 8;
  return svg("svg", { class: "diagram lanes", width, height }, lines, boxes);
}

/** @type {(x: number, y: number, back: number) => string} */
const arrowHead = (x, y, back) =>
  `M${x + 4 * back} ${y - 3.5}L${x} ${y}L${x + 4 * back} ${y + 3.5}`;

/**
 * @param {Lane} lane
 * @param {number} x
 */
function laneBox(lane, x) {
  const { name, top, bottom, len, shown, component } = lane;
  const [right, middle] = [x + LANE_BOX_WIDTH, rowOf(lane)];
  /** @param {number} shift */
  const outline = (shift) =>
    svg("rect", {
      class: "box",
      x: x + shift,
      y: top + shift,
      width: LANE_BOX_WIDTH,
      height: bottom - top,
      rx: 6,
    });
  if (!shown) {
    return svg(
      "g",
      { class: "own-port" },
      outline(0),
      svg("text", { x: x + 10, y: middle + 4 }, shortened(name, 13)),
      svg("text", { class: "type index", x: right - 8, y: middle + 4 }, lane.sort),
    );
  }
  const elements = len === null ? [] : len > MOST_ROWS ? [0, len - 1] : [...Array(len).keys()];
  const letters = len === null || len > MOST_ROWS ? 17 : 15;
  const sort = shown.model.components.length > 0 ? "coupled" : "atomic";
  const opens = component && len !== 0 && pressable(() => go({ path: lane.shown?.path }));
  return svg(
    "g",
    { class: `component ${sort}`, "data-name": name, ...opens },
    svg("title", {}, `${repeated(name, len)}: ${shown.model.name}`),
    len !== null && [outline(6), outline(3)],
    outline(0),
    svg(
      "text",
      { class: "name", x: x + 10, y: middle - 2 },
      shortened(repeated(name, len), letters),
    ),
    svg(
      "text",
      { class: "type", x: x + 10, y: middle + 13 },
      shortened(shown.model.name, letters + 3),
    ),
    elements.map((index) =>
      svg("text", { class: "type index", x: right - 7, y: rowOf(lane, index) + 4 }, String(index)),
    ),
    lane.plots.flatMap((plot) => [
      svg("path", { class: "divider", d: `M${x} ${plot.top}H${right}` }),
      svg(
        "text",
        { class: "index", x: right - 8, y: plot.top + plot.height / 2 + 4 },
        shortened(len === null ? plot.name : `[${shown.index}].${plot.name}`, 19),
      ),
    ]),
  );
}
