// Sampled variables over time: the mean of the replications, in a band for its interval.

import { chart, fullWidth, legend } from "./charts.js";
import { card, chooser, hint, html, svg } from "./dom.js";
import { pointName } from "./sweep.js";
import { grouped, timeUnit } from "./text.js";

/** @param {Results} results */
export function bandsCard({ bands, swept, points, advice }) {
  const { variables, warm_up, left_out } = bands;
  if (variables.length === 0) return null;
  const plot = html("div", { class: "bands" });
  const keys = variables[0].lines.map((_, line) => pointName(swept, points[line]));
  const draw = () => {
    const { name, stride, lines } = variables[shown.select.selectedIndex];
    const hasBand = lines.flat().some(([, , interval]) => interval);
    const notes = [
      hasBand && "A line is the mean over the replications, and its band the 95% interval.",
      warm_up > 0 && "The dashed line ends the warm-up.",
      stride > 1 && `One sample in ${grouped(stride)} is drawn.`,
      left_out && "There are more series than the page can hold; --series gives them all.",
      advice && `Note: ${advice.replaceAll("`", "")}.`,
    ];
    plot.replaceChildren(
      bandsPlot(name, lines, warm_up),
      legend(swept.length > 0 ? keys.map((key, line) => [`series${line}`, key]) : []),
      hint(notes.filter(Boolean).join(" ")),
    );
  };
  const names = variables.map(({ name }) => name);
  const shown = chooser("Plot", names, draw);
  draw();
  return card("Over time", html("div", { class: "controls" }, shown.label), plot);
}

/**
 * @param {string} name
 * @param {Sample[][]} lines
 * @param {number} warmUp In seconds.
 */
function bandsPlot(name, lines, warmUp) {
  const samples = lines.flat();
  const end = Math.max(...samples.map(([seconds]) => seconds), 0) || 1;
  const [unit, length] = timeUnit(end);
  const levels = samples.flatMap(([, mean, interval]) => interval ?? [mean ?? 0]);
  const [low, high] = [Math.min(0, ...levels), Math.max(0, ...levels)];
  const across = { low: 0, high: end / length, title: `time (${unit})` };
  const up = { low, high: high > low ? high + (high - low) / 20 : 1, title: name };
  const { picture, x, y } = chart(fullWidth(), 300, across, up);
  /** @type {(seconds: number, level: number) => string} */
  const at = (seconds, level) => `${x(seconds / length).toFixed(1)},${y(level).toFixed(1)}`;
  lines.forEach((line, number) => {
    const bands = stretches(line, ([, , interval]) => interval !== null).map((stretch) => {
      /** @param {number} side */
      const edge = (side) => stretch.map(([time, , interval]) => at(time, interval?.[side] ?? 0));
      return svg("polygon", {
        class: "band",
        points: [...edge(0), ...edge(1).reverse()].join(" "),
      });
    });
    const courses = stretches(line, ([, mean]) => mean !== null).map((stretch) =>
      svg("polyline", { points: stretch.map(([time, mean]) => at(time, mean ?? 0)).join(" ") }),
    );
    picture.append(svg("g", { class: `line series${number}` }, bands, courses));
  });
  if (warmUp > 0 && warmUp <= end) {
    picture.append(svg("path", { class: "mark", d: `M${at(warmUp, low)}V${y(up.high)}` }));
  }
  return picture;
}

/**
 * The runs of samples that have what is to be drawn, so that a gap stays a gap.
 * @param {Sample[]} line
 * @param {(sample: Sample) => boolean} has
 */
function stretches(line, has) {
  /** @type {Sample[][]} */
  const all = [[]];
  for (const sample of line) {
    if (has(sample)) all[all.length - 1].push(sample);
    else all.push([]);
  }
  return all.filter((stretch) => stretch.length > 0);
}
