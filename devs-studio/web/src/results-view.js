// What the latest run gave: its report, its outputs and its console.

import { hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { button, emptyState, icon } from "./controls.js";
import { messagesView } from "./messages-view.js";
import { showHandler, showSource } from "./navigation.js";
import { inFormWords } from "./run-form.js";
import { isRunning, startRun } from "./runs.js";
import { addressOf } from "./server.js";
import { go, known, place } from "./state.js";

const TABS = { report: "Results", messages: "Inputs and outputs", console: "Console" };
const PHASES = {
  building: "Compiling…",
  running: "Running…",
  done: "Finished",
  cancelled: "Cancelled",
  failed: "The model failed",
  refused: "It could not start",
  unbuilt: "It does not compile",
};

addEventListener("message", ({ source, data }) => {
  const isFromReport = source && source === document.querySelector("iframe")?.contentWindow;
  if (isFromReport) showHandler(String(data.model), String(data.handler));
});

/** @param {SavedRun} run */
export function resultsView(run) {
  const status = known.run?.run.file === run.file ? known.run : undefined;
  const tab = place.tab || (status?.phase === "running" ? "console" : "report");
  const tabs = Object.entries(TABS).map(([name, title]) =>
    button(title, () => go({ tab: name }), { "aria-pressed": String(name === tab) }),
  );
  const tools = html(
    "div",
    { class: "tools" },
    html("div", { class: "switcher" }, tabs),
    status && progress(status, run),
  );
  const error = /^error: .*(\n(?!error|warning|note).+)*/m.exec(status?.console.text ?? "")?.[0];
  const isErrorShown = tab !== "console" && !(tab === "report" && status?.has_report);
  // The frame stays while it is hidden, and so keeps its selected event.
  const report =
    status?.has_report &&
    html("iframe", {
      "data-key": status.number,
      name: "devs-studio",
      title: "The report of the run",
      sandbox: "allow-scripts",
      src: addressOf("/report", `run=${status.number}`),
      hidden: tab !== "report",
    });
  return html(
    "div",
    { class: "stage results" },
    tools,
    error &&
      isErrorShown &&
      html(
        "p",
        { class: "message error", role: "alert" },
        withCode(inFormWords(error.replace(/^error: (\.devs\S+ )?/, ""))),
      ),
    report,
    tab === "report" && !report && noReport(status),
    tab === "messages" && messagesView(run, status?.outputs),
    tab === "console" && consoleView(status),
  );
}

/**
 * @param {RunStatus} status
 * @param {SavedRun} current
 */
function progress({ run, phase, version, console, has_report, number }, current) {
  const [, percent, words] = /^(?:\[.*?\]\s*(\d+)%)?\s*(.*)$/.exec(console.progress ?? "") ?? [];
  const isModelNew = version > 0 && version !== known.project.version;
  const isOutdated =
    !isRunning() && (isModelNew || JSON.stringify(run) !== JSON.stringify(current));
  const address = addressOf("/report", `run=${number}`);
  return [
    html("span", { class: "gap" }),
    isOutdated &&
      html(
        "span",
        { class: "tag outdated" },
        `the ${isModelNew ? "model" : "run"} has changed since`,
      ),
    isRunning() && html("small", {}, words.replace(/(\d\d)\.\d+s/, "$1s")),
    isRunning() && html("progress", { max: 100, value: percent ?? null, "aria-label": "Progress" }),
    html("b", { class: `phase ${phase}`, role: "status" }, PHASES[phase]),
    phase === "failed" && lineLinks(console.text).findLast((it) => it instanceof Element),
    has_report && html("a", { href: address, download: "report.html" }, "Save the report"),
  ];
}

/** @param {RunStatus | undefined} status */
function noReport(status) {
  if (status && isRunning())
    return emptyState(PHASES[status.phase], hint("The results will appear here."));
  const advice =
    status?.phase === "unbuilt"
      ? "Click an error below to go to it, mend it, and run again."
      : "Statistics, plots and a timeline of every event will appear here.";
  return emptyState(
    status ? PHASES[status.phase] : `No results yet`,
    hint(status?.phase === "refused" ? "Change the settings, and run again." : advice),
    button([icon("run"), "Run"], startRun, {
      class: "primary",
      disabled: isRunning(),
    }),
  );
}

/** @param {RunStatus | undefined} status */
function consoleView(status) {
  const { text = "", is_cut = false } = status?.console ?? {};
  if (!text)
    return emptyState(
      "Nothing was printed",
      hint(withCode("What a handler prints with `println!` appears here.")),
    );
  const listing = html(
    "pre",
    { class: "console", tabindex: 0 },
    is_cut && "[only the end is kept]\n",
    lineLinks(text),
  );
  return html("div", { class: "sheet tail", "data-key": "console" }, listing);
}

/** @param {string} text Each line of the project's source that it names becomes a link. */
function lineLinks(text) {
  return text.split(/(\bsrc\/[\w/.-]+\.rs:\d+)/).map((part, at) => {
    const [file, line] = part.split(":");
    const isOwn = at % 2 === 1 && file in known.project.files;
    return isOwn ? button(part, () => showSource(file, Number(line)), { class: "link" }) : part;
  });
}
