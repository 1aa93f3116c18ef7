// Watched state over time: numbers and lengths as steps, what flows as dots, and anything else as
// bands of words.

import { LETTER_WIDTH } from "./labels.js";
import { flowingFields } from "./model.js";
import { stateAfter, stateBefore } from "./run.js";
import { partitionPoint } from "./scene.js";
import { bareFields, levelOf, rounded, shortened } from "./text.js";

/**
 * @param {Scene} scene
 * @param {Instance} instance
 * @param {number} variable
 */
function seriesOf(scene, instance, variable) {
  const key = `${instance.path} ${variable}`;
  const known = scene.series.get(key);
  if (known) return known;
  /** @type {Series["points"]} */
  const points = [];
  /** @type {(mark: Mark | null, text?: string) => void} */
  const add = (mark, text) => {
    if (text !== undefined && text !== points.at(-1)?.text)
      points.push({ mark, text, level: levelOf(text) });
  };
  for (const mark of scene.marks) {
    if (mark.sort !== "event" || mark.event?.at !== instance) continue;
    if (points.length === 0) add(null, stateBefore(mark.event)?.[variable]);
    add(mark, stateAfter(mark.event)[variable]);
  }
  const levels = points.map(({ level }) => level).filter(Number.isFinite);
  const [low, high] = [
    levels.reduce((a, b) => Math.min(a, b), 0),
    levels.reduce((a, b) => Math.max(a, b), 0),
  ];
  /** @type {Series} */
  const series = { points, range: levels.length ? [low, high > low ? high : low + 1] : null };
  scene.series.set(key, series);
  return series;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Palette} colours
 * @param {Viewport} view
 * @param {Scene} scene
 * @param {Instance} instance
 * @param {Plot} plot
 * @returns {Reading[]} Its labels, to be written over the arrows.
 */
export function paintPlot(pen, colours, view, scene, instance, { variable, top, height }) {
  const { points, range } = seriesOf(scene, instance, variable);
  const flows = flowingFields(instance.model).includes(instance.model.state[variable].name);
  const end = Math.min(((scene.marks.at(-1)?.x ?? 0) + 1 - view.left) * view.scale, view.width);
  /** @param {number} index */
  const xOf = (index) => {
    if (index >= points.length) return end;
    return Math.min(Math.max(((points[index].mark?.x ?? -1) - view.left) * view.scale, 0), end);
  };
  /** @param {number} level */
  const yOf = (level) =>
    top + height - 3 - (range ? ((level - range[0]) / (range[1] - range[0])) * (height - 16) : 0);

  const [line, area] = [new Path2D(), new Path2D()];
  /** @type {Reading[]} */
  const labels = [];
  let [joined, column, drawn] = [false, -1, [Infinity, -Infinity]];
  const first = Math.max(partitionPoint(points, ({ mark }) => !mark || mark.x < view.left) - 1, 0);
  for (let index = first; index < points.length && xOf(index) < end; index++) {
    const { text, level } = points[index];
    const [from, to] = [Math.round(xOf(index)), Math.round(xOf(index + 1))];
    const letters = Math.floor((to - from - 6) / LETTER_WIDTH);
    if (!Number.isFinite(level)) {
      joined = false;
      const quiet = ["false", "None"].includes(text);
      if (to > from && !quiet)
        area.rect(from, top + height / 2 - 10, Math.max(to - from - 2, 1), 20);
      if (letters > 5 && !quiet)
        labels.push([shortened(bareFields(text), letters), from + 4, top + height / 2 + 4]);
      continue;
    }
    // Of the many changes that fall on one pixel, only new extremes add anything.
    if (from !== column) [column, drawn] = [from, [Infinity, -Infinity]];
    if (from === to && level >= drawn[0] && level <= drawn[1]) continue;
    drawn = [Math.min(drawn[0], level), Math.max(drawn[1], level)];
    const y = yOf(level);
    if (flows) {
      // Its value is known only at the events, and one that is out of sight gets no dot.
      if (from === 0) continue;
      line.rect(from - 1, y - 1, 2, 2);
      area.rect(from - 1, y, 2, yOf(0) - y);
    } else {
      if (joined) line.lineTo(from, y);
      else line.moveTo(from, y);
      line.lineTo(to, y);
      area.rect(from, y, to - from, yOf(0) - y);
    }
    joined = true;
    if (letters < 1) continue;
    const label = rounded(level, 4) + (/^[\d.]+[a-z]+$/.test(text) ? "s" : "");
    if (label.length <= letters) labels.push([label, from + 4, y - 4]);
  }
  pen.fillStyle = pen.strokeStyle = colours.value;
  pen.globalAlpha = 0.16;
  pen.fill(area);
  pen.globalAlpha = pen.lineWidth = 1;
  pen.stroke(line);
  if (range && labels.length === 0)
    labels.push([`${rounded(range[0], 4)} to ${rounded(range[1], 4)}`, 6, top + 9]);
  return labels;
}
