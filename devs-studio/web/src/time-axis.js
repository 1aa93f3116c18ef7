// A lane for each port of the top model, along time. A click on an input's lane puts a message there.

import { pressable, svg } from "../../../devs-page/web/src/dom.js";
import { parseSeconds, rounded, shortened } from "../../../devs-page/web/src/text.js";
import { unitOf } from "./values.js";

const [WIDTH, LEFT, RIGHT, LANE, RULER] = [980, 130, 30, 46, 28];
/** @type {[string, number][]} */
const UNITS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
  ["us", 1e-6],
  ["ns", 1e-9],
];

/** @param {string} time Such as `1h30min` or `08:30:15`. */
export function secondsOf(time) {
  const parts = time.match(/\d+:[\d:.]+|[\d.]+(?:e[-+]?\d+)?\s*[a-z]*/gi) ?? [time];
  return parts.reduce((sum, part) => sum + secondsOfPart(part), 0);
}

/** @param {string} part */
function secondsOfPart(part) {
  if (part.includes(":"))
    return part.split(":").reduce((sum, it, at) => sum + Number(it) * 60 ** (2 - at), 0);
  const unit = unitOf(part.replace(/^.*\d\s*/, ""));
  return unit ? parseFloat(part) * unit[1] : parseSeconds(part);
}

/** @param {number} seconds In the largest unit of which it is a whole number. */
export function timeText(seconds) {
  /** @type {(unit: [string, number]) => boolean} */
  const fits = ([, length]) =>
    seconds >= length && Number.isInteger(Number(rounded(seconds / length, 9)));
  const [unit, length] = UNITS.find(fits) ?? ["s", 1];
  return `${rounded(seconds / length, 9)}${unit}`;
}

/** @param {number} least The first round stretch of time that is this long. */
export function roundStep(least) {
  const [, length] = UNITS.find(([, it]) => it <= least) ?? UNITS[UNITS.length - 1];
  const decimal = [1, 2, 5, 10].map((it) => it * 10 ** Math.floor(Math.log10(least / length)));
  const steps =
    { 1: [1, 2, 5, 10, 15, 30, 60], 60: [1, 2, 5, 10, 15, 30, 60], 3600: [1, 2, 3, 6, 12, 24] }[
      length
    ] ?? decimal;
  return length * (steps.find((it) => it * length >= least) ?? 1);
}

/**
 * @typedef {object} Lane
 * @property {string} port
 * @property {TimedMessage[]} messages
 * @property {(time: string) => void} [add] Only an input's lane has these.
 * @property {(message: TimedMessage) => void} [change]
 * @property {"input" | "output"} side
 */

/**
 * @param {Lane[]} lanes
 * @param {number} span In seconds.
 */
export function timeAxis(lanes, span) {
  const [length, bottom] = [WIDTH - LEFT - RIGHT, lanes.length * LANE];
  /** @param {number} seconds */
  const xOf = (seconds) => LEFT + (seconds / span) * length;
  const [step, snap] = [roundStep(span / 12), roundStep(span / 80)];
  const ticks = Array.from({ length: Math.floor(span / step) + 1 }, (_, at) => [
    svg("path", { class: "grid", d: `M${xOf(at * step)} 0V${bottom + 5}` }),
    svg("text", { class: "tick", x: xOf(at * step), y: bottom + 19 }, timeText(at * step)),
  ]);

  /** @type {(lane: Lane, at: number) => SVGElement} */
  const drawLane = ({ port, messages, add, change, side }, at) => {
    /** @param {MouseEvent & { target: Element }} event */
    const click = ({ target, clientX }) => {
      const { left, width } = target.getBoundingClientRect();
      add?.(timeText(Math.round((((clientX - left) / width) * span) / snap) * snap));
    };
    let free = 0;
    const markers = messages.flatMap((message) => {
      const x = xOf(secondsOf(message.time));
      if (!(x <= LEFT + length + 1)) return [];
      const label = x >= free ? shortened(message.value, 12) : "";
      free = Math.max(free, label ? x + 7 * label.length + 4 : 0);
      return svg(
        "g",
        {
          class: "marker",
          transform: `translate(${x} 29)`,
          ...(change && { ...pressable(() => change(message)), tabindex: -1 }),
        },
        svg("title", {}, `${message.time}: ${message.value}`),
        svg("circle", { r: 6 }),
        svg("text", { y: -11 }, label),
      );
    });
    return svg(
      "g",
      { class: `lane ${side}`, transform: `translate(0 ${at * LANE})` },
      svg("text", { class: "name", x: 0, y: 24 }, shortened(port, 15)),
      svg("text", { class: "direction", x: 0, y: 38 }, side),
      svg("path", { class: "rail", d: `M${LEFT} 29h${length}` }),
      add && svg("rect", { x: LEFT, y: 3, width: length, height: LANE - 6, rx: 6, click }),
      markers,
    );
  };
  return svg(
    "svg",
    { class: "axis", viewBox: `0 0 ${WIDTH} ${bottom + RULER}` },
    ticks.flat(),
    lanes.map(drawLane),
  );
}
