// The Runs tab: the saved runs, the form of one, and its results.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { button, icon, row, section } from "./controls.js";
import { ask } from "./dialog.js";
import { resultsView } from "./results-view.js";
import { runForm } from "./run-form.js";
import { currentRun, editRun, isUnnamed, runName } from "./runs.js";
import { attempt } from "./server.js";
import { go, known, notify, place } from "./state.js";

/** @param {SavedRun} run */
function askCopy(run) {
  ask({
    title: isUnnamed(run) ? "Save this run" : `Copy ${runName(run)}`,
    note: "It becomes an ordinary run file, which `--params` takes on the command line.",
    fields: [{ name: "name", label: "Name", example: "rush hour" }],
    verb: "Save",
    answer: async ({ name }) => {
      const before = known.runs.map(({ file }) => file);
      await editRun(run, { kind: "copy", name });
      go({ run: known.runs.find(({ file }) => !before.includes(file))?.file ?? "" });
    },
  });
}

/** @param {SavedRun} run */
async function remove(run) {
  await editRun(run, { kind: "delete" });
  notify(`${isUnnamed(run) ? "Cleared" : "Deleted"} ${runName(run)}. Undo brings it back.`);
  go({ run: "" });
}

/** It stays in the page while another tab is shown, so that the report does. */
export function runsView() {
  const run = currentRun();
  /** @param {SavedRun} other */
  const item = (other) => {
    const content = [icon(isUnnamed(other) ? "run" : "file"), html("span", {}, runName(other))];
    return row(content, other === run, () => go({ run: other.file }));
  };
  const actions = html(
    "div",
    { class: "buttons" },
    button(isUnnamed(run) ? "Save as…" : "Copy…", () => askCopy(run), { class: "quiet" }),
    button(isUnnamed(run) ? "Clear" : "Delete", () => attempt(remove(run)), { class: "quiet" }),
  );
  const form = run.problem
    ? [html("p", { class: "message error" }, withCode(run.problem))]
    : runForm(run);
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Run" },
    section(
      "Runs",
      actions,
      known.runs.map(item),
      !isUnnamed(run) && hint("Changes are saved in ", code(run.file), "."),
    ),
    form,
  );
  return html(
    "main",
    { "data-key": "runs", hidden: place.view !== "runs" },
    panel,
    resultsView(run),
  );
}
