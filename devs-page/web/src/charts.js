// The overview's charts.

import { html, svg } from "./dom.js";
import { EVENT_KINDS, detail, sumOf } from "./run.js";
import { counted, grouped, rounded, timeUnit } from "./text.js";

/**
 * @typedef {object} Axis
 * @property {number} low
 * @property {number} high
 * @property {string} title
 * @property {[number, string][]} [ticks] Round numbers, unless these are given.
 */

/**
 * @param {Axis} axis
 * @param {number} most
 * @returns {[number, string][]}
 */
function roundTicks({ low, high }, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * ([1, 2, 5].find((it) => (high - low) / (it * power) <= most) ?? 10);
  const values = Array.from({ length: most + 1 }, (_, at) => (Math.ceil(low / step) + at) * step);
  return values.filter((it) => it <= high + step / 1e6).map((it) => [it, rounded(it, 10)]);
}

/** A chart is scaled to its card. One that is drawn at about that width keeps its text legible. */
export function fullWidth() {
  // A page in a hidden frame has no width yet.
  return Math.min(Math.max((innerWidth || Infinity) - 100, 420), 1090);
}

/**
 * Empty axes, and the functions that place values between them.
 * @param {number} width
 * @param {number} height
 * @param {Axis} across
 * @param {Axis} up
 */
export function chart(width, height, across, up) {
  const levels = up.ticks ?? roundTicks(up, Math.ceil(height / 50));
  const left = 14 + 6.5 * Math.max(2, ...levels.map(([, label]) => label.length));
  const [right, top, bottom] = [width - 22, 26, height - 40];
  /** @param {number} value */
  const x = (value) => left + ((value - across.low) / (across.high - across.low)) * (right - left);
  /** @param {number} value */
  const y = (value) => bottom - ((value - up.low) / (up.high - up.low)) * (bottom - top);
  const picture = svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img" },
    levels.flatMap(([value, label]) => [
      svg("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }),
      svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, label),
    ]),
    (across.ticks ?? roundTicks(across, Math.floor(width / 75))).flatMap(([value, label]) => [
      svg("path", { class: "axis", d: `M${x(value)} ${bottom}v4` }),
      svg("text", { x: x(value), y: bottom + 17, "text-anchor": "middle" }, label),
    ]),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
    svg("text", { x: 0, y: 11 }, up.title),
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, across.title),
  );
  picture.ariaLabel = `${up.title} by ${across.title}`;

  /** @type {(sort: string, xs: number[], ys: number[], tip: string) => void} */
  const bar = (sort, [x0, x1], [y0, y1], tip) => {
    const span = x(x1) - x(x0);
    const shape = {
      x: x(x0),
      y: y(y1),
      width: Math.max(span - (span > 4 ? 1 : 0), 1.5),
      height: y(y0) - y(y1),
    };
    picture.append(svg("rect", { class: sort, ...shape }, svg("title", {}, tip)));
  };
  return { picture, x, y, bar };
}

/**
 * Uneven bins are drawn as even ones, so that heights can be compared.
 * @param {string} name
 * @param {Bin[]} bins
 */
export function histogramFigure(name, bins) {
  const total = sumOf(bins.map(([, , count]) => count));
  const caption = html(
    "figcaption",
    {},
    html("code", {}, name),
    html("small", {}, counted(total, "value")),
  );
  if (total === 0) return html("figure", {}, caption);
  const low = bins[0][0];
  const span = Math.max(...bins.map(([, high]) => high)) - low || 1;
  const widest = Math.max(
    span / 40,
    ...bins.map(([from, to]) => to - from).filter((it) => it < span / 8),
  );
  const equal = bins.every(([from, to]) => Math.abs(to - from - (bins[0][1] - low)) < span / 1e9);
  const bars =
    equal && bins[0][1] > low ? bins : evenBins(bins, low, widest, Math.ceil(span / widest));
  const high = bars[bars.length - 1][1];
  const most = Math.max(...bars.map(([, , count]) => count)) / total;
  const { picture, bar } = chart(
    350,
    190,
    { low, high, title: "value" },
    { low: 0, high: most * 100, title: "% of values" },
  );
  for (const [from, to, count] of bars) {
    const share = (100 * count) / total;
    bar(
      "message",
      [from, to],
      [0, share],
      `${rounded(from, 4)} to ${rounded(to, 4)}: ${rounded(share, 3)}%`,
    );
  }
  return html("figure", {}, caption, picture);
}

/**
 * Shares uneven bins out among even ones, by overlap.
 * @param {Bin[]} bins
 * @param {number} low
 * @param {number} width
 * @param {number} length
 * @returns {Bin[]}
 */
function evenBins(bins, low, width, length) {
  return Array.from({ length }, (_, at) => {
    const [start, end] = [low + at * width, low + (at + 1) * width];
    const shares = bins.map(([from, to, count]) => {
      if (to > from)
        return (count * Math.max(0, Math.min(to, end) - Math.max(from, start))) / (to - from);
      return Math.min(Math.floor((from - low) / width), length - 1) === at ? count : 0;
    });
    return [start, end, sumOf(shares)];
  });
}

/**
 * The whole run's events over time, with the window of detail marked.
 * @param {Summary} summary
 * @param {boolean} whole Whether the window is the whole run, and so needs no mark.
 */
export function activityChart({ buckets, bucket, bucket_seconds }, whole) {
  const [unit, length] = timeUnit(bucket_seconds * buckets.length);
  const each = bucket_seconds / length;

  const title = `events per ${bucket}`;
  const most = Math.max(...buckets.map(sumOf));
  const across = { low: 0, high: each * buckets.length, title: `time (${unit})` };
  const { picture, bar, x, y } = chart(fullWidth(), 190, across, { low: 0, high: most, title });
  buckets.forEach((counts, at) => {
    const tip = `From ${rounded(at * each)}${unit}: ${counted(sumOf(counts), "event")}`;
    counts.forEach((count, kind) => {
      const below = sumOf(counts.slice(0, kind));
      if (count > 0)
        bar(EVENT_KINDS[kind], [at * each, (at + 1) * each], [below, below + count], tip);
    });
  });
  const last = detail.instants.at(-1);
  if (last && !whole) {
    const [from, to] = [x(detail.origin / length), x((detail.origin + last[1]) / length)];
    const frame = {
      x: from - 1,
      y: y(most) - 4,
      width: Math.max(to - from, 2) + 2,
      height: y(0) - y(most) + 4,
    };
    picture.append(svg("rect", { class: "window", ...frame }));
  }
  return picture;
}

/**
 * @param {number[]} counts
 * @param {number} most What the full width stands for.
 */
export function countBar(counts, most) {
  const parts = counts.map((count, kind) =>
    html("span", {
      class: EVENT_KINDS[kind],
      style: `width: ${(100 * count) / most}%`,
      title: `${grouped(count)} ${EVENT_KINDS[kind]}`,
    }),
  );
  return html("div", { class: "bar" }, parts);
}

/** @param {[sort: string, label: string][]} entries */
export function legend(entries) {
  const items = entries.map(([sort, label]) => html("li", {}, html("i", { class: sort }), label));
  return html("ul", { class: "legend" }, items);
}

/** @type {[string, string][]} */
export const KIND_LEGEND = EVENT_KINDS.slice(0, 3).map((kind) => [kind, kind]);
