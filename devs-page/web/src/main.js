// The frame around the views.

import { animationView } from "./animation.js";
import { code, html } from "./dom.js";
import { modelView } from "./model-view.js";
import { data, lineage, resolve, root } from "./model.js";
import { overviewView } from "./overview.js";
import { linkTo, readRoute, route } from "./route.js";
import { detail, recording } from "./run.js";
import { isInStudio } from "./studio.js";
import { withCode } from "./text.js";
import { timelineView } from "./timeline-view.js";

const { results, run } = data;

/** @type {Map<string, (signal: AbortSignal) => HTMLElement>} */
const views = new Map();
if (results && run) views.set("overview", () => overviewView(results, run));
views.set("model", modelView);
if (run) views.set("timeline", (signal) => timelineView(run, signal));
if (run && run.films.length + run.spaces.length > 0)
  views.set("animation", (signal) => animationView(run, signal));

/**
 * A failed run opens on its last event, in the smallest model that holds the last few.
 * @returns {Route}
 */
function openingRoute() {
  if (!results?.failure || detail.events.length === 0) {
    return { view: run ? "overview" : "model", path: "", event: null };
  }
  const last = recording().events.slice(-8);
  const lines = [resolve(results.failure.path), ...last.map(({ at }) => at)].map((at) =>
    lineage(at).slice(0, -1),
  );
  const scope = lines[0].findLast((at) => lines.every((line) => line.includes(at))) ?? root;
  return { view: "timeline", path: scope.path, event: detail.events.length - 1 };
}

function failureBanner() {
  if (!results?.failure) return "";
  const { time, path, message, location } = results.failure;
  const verb = message === "interrupted" ? "stopped" : "failed";
  return html(
    "p",
    { class: "failure", role: "alert" },
    html("b", {}, time === null ? "The run could not start" : `The run ${verb} at ${time}`),
    path && [" in ", linkTo({ view: "model", path }, path)],
    withCode(`: ${message} `),
    code(location),
  );
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const announceTheme = () => dispatchEvent(new Event("themechange"));

function switchTheme() {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : prefersDark.matches;
  style.colorScheme = dark ? "light" : "dark";
  announceTheme();
}

let leaving = new AbortController();

function render() {
  leaving.abort();
  leaving = new AbortController();
  readRoute(openingRoute());
  const tabs = [...views.keys()].map((view) => {
    const tab = linkTo({ view }, view[0].toUpperCase() + view.slice(1));
    if (view === route.view) tab.ariaCurrent = "page";
    return tab;
  });
  const header = html(
    "header",
    {},
    html("strong", {}, root.model.name),
    html("nav", {}, tabs),
    !isInStudio && html("button", { click: switchTheme }, "Light / dark"),
  );
  const view = views.get(route.view) ?? modelView;
  document.body.replaceChildren(header, failureBanner(), view(leaving.signal));
}

prefersDark.addEventListener("change", announceTheme);
addEventListener("hashchange", render);
render();
