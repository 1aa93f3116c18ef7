// A statistic against a swept parameter, with a line for each setting of the others.

import { chart, fullWidth, legend } from "./charts.js";
import { card, chooser, hint, html, svg } from "./dom.js";
import { parseSeconds, shortened } from "./text.js";

const MOST_LINES = 8;

/**
 * @param {string[]} swept
 * @param {Point} point
 */
export function pointName(swept, { values }) {
  return values.map((value, at) => `${swept[at]} = ${value}`).join(", ");
}

/** @param {Results} results */
export function sweepCard({ swept, scenario_columns, points }) {
  const numeric = points
    .flatMap((point) => point.statistics)
    .filter((it) => it.number !== undefined);
  const names = [...new Set(numeric.map(({ name }) => name))];
  if (swept.length === 0 || names.length === 0) return null;
  const plot = html("div", { class: "sweep" });
  const draw = () =>
    plot.replaceChildren(
      ...sweepPlot(
        points,
        swept,
        scenario_columns,
        against.select.selectedIndex,
        names[shown.select.selectedIndex],
      ),
    );
  const shown = chooser("Plot", names, draw);
  const against = chooser("against", swept, draw);
  shown.select.selectedIndex = Math.max(
    0,
    names.findIndex((name) => name.includes("mean")),
  );
  draw();
  return card("Sweep", html("div", { class: "controls" }, shown.label, against.label), plot);
}

/**
 * @param {Point[]} points
 * @param {string[]} swept
 * @param {number} tied The first so many are the columns of scenarios, which vary together.
 * @param {number} column Which parameter runs across.
 * @param {string} name
 */
function sweepPlot(points, swept, tied, column, name) {
  const { axis, place } = parameterAxis(
    [...new Set(points.map((it) => it.values[column]))],
    swept[column],
  );
  /** @type {Map<string, { at: number, mean: number, interval: number[], label: string }[]>} */
  const lines = new Map();
  for (const { values, statistics } of points) {
    const { number: mean, interval, text } = statistics.find((it) => it.name === name) ?? {};
    if (mean === undefined) continue;
    const settings = values.map((value, at) => `${swept[at]} = ${value}`);
    const key = (column < tied ? settings.slice(tied) : settings.toSpliced(column, 1)).join(", ");
    const dot = {
      at: place(values[column]),
      mean,
      interval: interval ?? [],
      label: `${settings.join(", ")}: ${text}`,
    };
    lines.set(key, [...(lines.get(key) ?? []), dot]);
  }
  const drawn = [...lines].slice(0, MOST_LINES);
  const levels = drawn.flatMap(([, dots]) => dots.flatMap((dot) => [dot.mean, ...dot.interval]));
  const { picture, x, y } = chart(fullWidth(), 300, axis, { ...padded(levels), title: name });
  drawn.forEach(([, dots], line) => {
    dots.sort((a, b) => a.at - b.at);
    const marks = dots.flatMap(({ at, mean, interval: [low, high], label }) => [
      low !== undefined && svg("path", { d: `M${x(at) - 4} ${y(low)}h8m-4 0V${y(high)}m-4 0h8` }),
      svg("circle", { cx: x(at), cy: y(mean), r: 4 }, svg("title", {}, label)),
    ]);
    const course = svg("polyline", {
      points: dots.map((it) => `${x(it.at)},${y(it.mean)}`).join(" "),
    });
    picture.append(svg("g", { class: `line series${line}` }, column >= tied && course, marks));
  });
  const notes = [
    drawn.some(([, dots]) => dots[0].interval.length) && "Whiskers are 95% confidence intervals.",
    lines.size > MOST_LINES && `Only the first ${MOST_LINES} of ${lines.size} lines are drawn.`,
  ];
  const keys = lines.size > 1 ? drawn : [];
  return [
    picture,
    legend(keys.map(([key], line) => [`series${line}`, key])),
    hint(notes.filter(Boolean).join(" ")),
  ];
}

/**
 * Numbers and durations go to scale; anything else is evenly spaced.
 * @param {string[]} values
 * @param {string} title
 */
function parameterAxis(values, title) {
  const toScale = values.every((value) => Number.isFinite(parseSeconds(value)));
  /** @param {string} value */
  const place = (value) => (toScale ? parseSeconds(value) : values.indexOf(value));
  const { low, high } = padded(values.map(place));
  /** @type {[number, string][]} */
  const ticks = [];
  for (const value of values.toSorted((a, b) => place(a) - place(b))) {
    const room = place(value) - (ticks.at(-1)?.[0] ?? -Infinity);
    if (room > (high - low) / 16) ticks.push([place(value), shortened(value, 11)]);
  }
  return { axis: { low, high, title, ticks }, place };
}

/** @param {number[]} values */
function padded(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = (high - low || Math.abs(high) || 1) / 16;
  return { low: low - margin, high: high + margin };
}
