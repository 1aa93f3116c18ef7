// Watched state over the whole run, and the frames that it ended on.

import { chart } from "./charts.js";
import { card, html, svg } from "./dom.js";
import { data } from "./model.js";
import { linkTo } from "./route.js";
import { grouped, levelOf, timeUnit } from "./text.js";

/** @param {Run} run */
export function curvesCard({ curves, films, summary }) {
  const lastSamples = curves.map(({ samples }) => samples.at(-1)?.[0] ?? 0);
  const end = Math.max(summary.bucket_seconds * summary.buckets.length, ...lastSamples);
  const stills = films.map(({ path, port, frames }) => {
    const [time, png] = frames[frames.length - 1];
    const link = linkTo({ view: "animation" }, memberName(path, port));
    return html(
      "figure",
      {},
      html("figcaption", {}, link, html("small", {}, `last frame, at ${time}`)),
      html("img", { src: `data:image/png;base64,${png}`, alt: "The last frame" }),
    );
  });
  const figures = [...curves.flatMap((curve) => curveFigure(curve, end) ?? []), ...stills];
  const title = data.results?.recorded ? `Over ${data.results.recorded}` : "Over the run";
  return figures.length > 0 && card(title, html("div", { class: "figures curves" }, figures));
}

/** @type {(path: string, name: string) => string} */
export const memberName = (path, name) => (path ? `${path}.${name}` : name);

/**
 * Nothing for a variable whose values are not numbers.
 * @param {Curve} curve
 * @param {number} end In seconds.
 */
function curveFigure({ path, name, stride, flows, until, samples }, end) {
  const [unit, length] = timeUnit(end);
  const points = samples
    .map(([seconds, text]) => [seconds / length, levelOf(text)])
    .filter(([, level]) => Number.isFinite(level));
  if (points.length < 2) return null;
  const levels = points.map(([, level]) => level);
  // A count is read from zero, but a temperature is not.
  if (!flows || levels.every((level) => level === levels[0])) levels.push(0);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const { picture, x, y } = chart(
    350,
    190,
    { low: 0, high: end / length, title: `time (${unit})` },
    {
      low,
      high: high > low ? high : 1,
      title: /\bmean: /.test(samples[0][1]) ? "mean so far" : "",
    },
  );
  // Between samples that skip events the value is unknown, so only whole records are steps.
  const isLine = flows || stride > 1;
  const moves = points.map(([at, level]) =>
    isLine ? `L${x(at)} ${y(level)}` : `H${x(at)}V${y(level)}`,
  );
  const d = `M${x(points[0][0])} ${y(levels[0])}${moves.join("")}${isLine ? "" : `H${x((until ?? end) / length)}`}`;
  picture.append(svg("path", { class: "line value", d }));
  const sampling = stride > 1 && html("small", {}, `at one event in ${grouped(stride)}`);
  return html(
    "figure",
    {},
    html("figcaption", {}, linkTo({ view: "timeline", path }, memberName(path, name)), sampling),
    picture,
  );
}
