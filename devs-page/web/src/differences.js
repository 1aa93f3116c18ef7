// Each point of a sweep less the first, with the interval of the paired differences.

import { card, chooser, hint, html, svg, table } from "./dom.js";
import { pointName } from "./sweep.js";
import { grouped } from "./text.js";

const MOST_COMPARED = 100;

/** @param {Results} results */
export function differencesCard({ swept, points }) {
  const compared = points.flatMap((point) => point.statistics).filter((it) => it.difference);
  const names = [...new Set(compared.map(({ name }) => name))];
  if (names.length === 0) return null;
  const list = html("div", { class: "differences" });
  const draw = () => {
    const name = names[shown.select.selectedIndex];
    const drawn = points.slice(0, MOST_COMPARED);
    const statistics = drawn.map((point) => point.statistics.find((it) => it.name === name));
    const ends = statistics.flatMap(
      (it) => it?.difference?.interval ?? it?.difference?.number ?? 0,
    );
    const rows = statistics.map((statistic, at) => [
      pointName(swept, drawn[at]),
      statistic?.text ?? "no value",
      html("b", {}, statistic?.difference?.text ?? ""),
      whisker(statistic?.difference, Math.min(0, ...ends), Math.max(0, ...ends)),
      verdict(statistic?.difference),
    ]);
    const more = points.length - drawn.length;
    list.replaceChildren(
      table(["Point", "Mean", "Difference", "", ""], rows),
      hint(
        "Each replication is compared with the same one at the first point. ± gives the 95% interval.",
        more > 0 && ` --json has the other ${grouped(more)} points.`,
      ),
    );
  };
  const shown = chooser("Compare", names, draw);
  shown.select.selectedIndex = Math.max(
    0,
    names.findIndex((name) => name.includes("mean")),
  );
  draw();
  return card("Differences", html("div", { class: "controls" }, shown.label), list);
}

/**
 * A difference and its interval beside a line at zero.
 * @param {Statistic | undefined} difference
 * @param {number} low
 * @param {number} high
 */
function whisker(difference, low, high) {
  /** @param {number} value */
  const x = (value) => 8 + (304 * (value - low)) / (high - low || 1);
  const { number, interval } = difference ?? {};
  return svg(
    "svg",
    { class: "chart", viewBox: "0 0 320 24", "aria-hidden": "true" },
    svg("path", { class: "mark", d: `M${x(0)} 0V24` }),
    svg(
      "g",
      { class: "line series0" },
      interval && svg("path", { d: `M${x(interval[0])} 8v8m0 -4H${x(interval[1])}m0 -4v8` }),
      number !== undefined && svg("circle", { cx: x(number), cy: 12, r: 3.5 }),
    ),
  );
}

/** @param {Statistic | undefined} difference */
function verdict(difference) {
  if (!difference?.interval) return null;
  const [low, high] = difference.interval;
  if (low > 0) return "higher";
  if (high < 0) return "lower";
  return low === high ? "the same" : "no clear difference";
}
