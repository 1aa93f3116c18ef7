// What was run, and what came of it.

import { bandsCard } from "./bands.js";
import { KIND_LEGEND, activityChart, countBar, histogramFigure, legend } from "./charts.js";
import { curvesCard } from "./curves.js";
import { differencesCard } from "./differences.js";
import { card, chooser, code, facts, hint, html, switcher, table } from "./dom.js";
import { root } from "./model.js";
import { linkTo } from "./route.js";
import { TRANSITION_NAMES, eventsKept, sumOf, windowStatement } from "./run.js";
import { pointName, sweepCard } from "./sweep.js";
import { counted, grouped, prose, rounded, withCode } from "./text.js";

const MOST_STATISTIC_ROWS = 300;
const MOST_HISTOGRAMS = 12;

/**
 * @param {Results} results
 * @param {Run} run
 */
export function overviewView(results, run) {
  const { summary } = run;
  const total = sumOf(summary.totals);
  const histograms = html("div");
  const tags = [results.ending, counted(summary.atomics, "atomic model")];
  const settings = card(
    "Settings",
    facts(results.settings),
    results.parameters.length > 0 && [html("h3", {}, "Parameters"), facts(results.parameters)],
  );
  const whole = eventsKept() === total;
  /** @type {[string, string][]} */
  const keys = KIND_LEGEND.map(([kind], at) => [
    kind,
    `${grouped(summary.totals[at])} ${kind}${TRANSITION_NAMES[kind] ? ` (${TRANSITION_NAMES[kind]})` : ""}`,
  ]);
  if (!whole) keys.push(["window", "window of detail"]);
  const activity = card(
    "Events",
    html(
      "div",
      { class: "toolbar" },
      legend(keys),
      linkTo({ view: "timeline" }, "Step through them →"),
    ),
    total > 0 && activityChart(summary, whole),
    hint(windowStatement(run)),
    summary.totals[1] > 0 &&
      hint("The count of events that the command line prints leaves out the unplanned ones."),
  );
  const content = html(
    "article",
    { class: "content" },
    html(
      "h1",
      {},
      results.title ?? root.model.name,
      tags.map((tag) => html("span", { class: "tag" }, tag)),
    ),
    prose(results.about ?? root.model.doc.split("\n\n")[0]),
    results.warnings.map((warning) => html("p", { class: "caution" }, withCode(warning))),
    bandsCard(results),
    differencesCard(results),
    sweepCard(results),
    html("div", { class: "columns" }, statisticsCard(results, histograms), settings),
    histograms,
    curvesCard(run),
    activity,
    total > 0 && busiestCard(summary),
  );
  return html("main", { class: "overview" }, content);
}

/**
 * @param {Results} results
 * @param {HTMLElement} histograms Is filled with those of the chosen point.
 */
function statisticsCard({ points, swept, left_out, failure }, histograms) {
  if (!points.some((point) => point.statistics.length > 0)) {
    const why = failure
      ? "The run did not finish, so it has none."
      : "The top model declares none. To report those of its components, use `--statistics '*'`, or “Also report” in the studio.";
    return card("Statistics", hint(withCode(why)));
  }
  const list = html("div", { class: "statistics" });
  const draw = () => {
    const needle = filter.value.trim().toLowerCase();
    const { statistics } = points[point.select.selectedIndex];
    const matching = statistics.filter(({ name }) => name.toLowerCase().includes(needle));
    list.replaceChildren(...statisticsTable(matching.filter(({ bins }) => !bins)));
    const figures = matching.flatMap(({ name, bins }) => (bins ? [{ name, bins }] : []));
    const grid = figures
      .slice(0, MOST_HISTOGRAMS)
      .map(({ name, bins }) => histogramFigure(name, bins));
    const more =
      figures.length > MOST_HISTOGRAMS && hint("Filter the statistics to see the others.");
    histograms.replaceChildren(
      grid.length ? card("Histograms", html("div", { class: "figures" }, grid), more) : "",
    );
  };
  const labels = points.map((point) => pointName(swept, point));
  const point = chooser("At", labels, draw);
  const filter = html("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": "Filter",
    input: draw,
  });
  draw();
  return card(
    "Statistics",
    html(
      "div",
      { class: "controls" },
      swept.length > 0 && point.label,
      points[0].statistics.length > 10 && filter,
    ),
    list,
    left_out && hint("There are more results than the page can hold; --json gives them all."),
  );
}

/** @param {Statistic[]} statistics */
function statisticsTable(statistics) {
  const docs = new Map(root.model.statistics.map(({ name, doc }) => [name, doc]));
  /** @param {string} name The parts of a statistic, such as `wait.mean`, share one description. */
  const describe = (name) => {
    const [whole] = name.split(/[.[]/);
    const doc = prose(docs.get(whole) ?? "");
    docs.delete(whole);
    return doc;
  };
  const rows = statistics
    .slice(0, MOST_STATISTIC_ROWS)
    .map(({ name, text, number }) => [
      code(name),
      html("b", { title: number ?? null }, text ?? "no value"),
      describe(name),
    ]);
  const estimated = statistics.some(({ interval }) => interval);
  const more = statistics.length - rows.length;
  return [
    table(["Name", estimated ? "Mean ± 95% interval" : "Value", "Description"], rows),
    more > 0 ? hint(`Filter to see the other ${grouped(more)}.`) : "",
  ];
}

/** @param {Summary} summary */
function busiestCard({ busiest, busiest_groups, totals }) {
  const list = html("div", { class: "busiest" });
  /** @param {number} choice */
  const draw = (choice) => {
    const entries = choice ? busiest : busiest_groups;
    const rows = entries.map(({ path, members, counts }) => [
      [
        linkTo({ view: "model", path: path.replaceAll("[*]", "[0]") }, path || root.model.name),
        members > 1 && html("small", {}, ` × ${grouped(members)}`),
      ],
      countBar(counts, sumOf(entries[0].counts)),
      grouped(sumOf(counts)),
      `${rounded((100 * sumOf(counts)) / sumOf(totals), 2)}%`,
    ]);
    list.replaceChildren(table(["Component", "", "Events", "Share"], rows));
  };
  draw(0);
  const hasArrays = busiest_groups.some(({ members }) => members > 1);
  const choices = hasArrays && switcher(["Arrays together", "One by one"], 0, draw);
  return card(
    "Busiest components",
    html("div", { class: "toolbar" }, legend(KIND_LEGEND), choices),
    list,
  );
}
