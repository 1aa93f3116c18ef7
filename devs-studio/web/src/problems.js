// Errors and warnings: the list at the foot of the page, and their marks in place.

import { html } from "../../../devs-page/web/src/dom.js";
import { counted, withCode } from "../../../devs-page/web/src/text.js";
import { obstacle, refusalMarks, textOf } from "./binding.js";
import { codeEditor } from "./code-editor.js";
import { button, iconButton, row } from "./controls.js";
import { open } from "./dialog.js";
import { showSource, showPart } from "./navigation.js";
import { idOf, ownModel } from "./project.js";
import { known, passing, redraw } from "./state.js";

/** @type {boolean | null} Until the user chooses, the list is open while there are errors. */
let isOpen = null;

const isBuildCurrent = () => known.build.version === known.project.version;

/** Those that are known to be about the source as it is now. */
export function currentProblems() {
  const { project, build } = known;
  if (!isBuildCurrent()) return project.problems;
  const isUnreported = (/** @type {Problem} */ { level }) =>
    level !== "error" || build.has_succeeded;
  return [...build.problems, ...project.problems.filter(isUnreported)];
}

/**
 * @param {string | null} model
 * @param {string} [part] Without one, those of the whole model.
 */
export function problemsOf(model, part) {
  return currentProblems().filter(
    ({ place }) => place?.model === model && (!part || (place.part && idOf(place.part) === part)),
  );
}

/** @param {Problem[]} problems */
export function worstLevel(problems) {
  return problems.find(({ level }) => level === "error")?.level ?? problems[0]?.level ?? "";
}

/** @param {Problem[]} problems */
export function dot(problems) {
  const level = worstLevel(problems);
  return level && html("i", { class: `dot ${level}`, role: "img", "aria-label": level });
}

/** @param {Problem} problem */
function moreButton({ detail }) {
  const content = () => [html("pre", { class: "console", tabindex: 0 }, detail)];
  const show = () => open({ title: "What the compiler said", size: "wide", content });
  return detail && button("Details", show, { class: "link" });
}

/** @param {Problem} problem */
export function problemMessage(problem) {
  const text = withCode(problem.message);
  return html("p", { class: `message ${problem.level}` }, text, " ", moreButton(problem));
}

/**
 * An editor with the problems of its lines marked.
 * @param {Binding} binding
 * @param {Excerpt} excerpt
 */
export function markedEditor(binding, { file, line: first, indent, text }) {
  const lines = text.split("\n");
  const isSaved = textOf(binding) === text;
  const marks = currentProblems().flatMap(({ at, level }) => {
    if (!isSaved || at?.file !== file || !(at.line - first in lines)) return [];
    const line = at.line - first;
    // The excerpt may begin within its first line, and has lost the indentation of the others.
    const whole = known.project.files[file].text.split("\n", at.line).at(-1) ?? "";
    const shift = line === 0 ? Math.max(whole.indexOf(lines[0]), 0) : indent;
    const [from, to] = [at.from - shift, at.to - shift];
    const isInside = from >= 0 && from <= lines[line].length;
    return isInside ? [{ line, from, to: Math.max(to, from + 1), level }] : [];
  });
  return [codeEditor(binding, first, [...marks, ...refusalMarks(binding)]), obstacle(binding)];
}

/** @param {Problem} problem */
export function showProblem({ at, place }) {
  if (place?.part) showPart(place.model, idOf(place.part), at?.line);
  else if (at) showSource(at.file, at.line);
}

export function toggleProblems() {
  isOpen = !document.querySelector(".problems ul");
  redraw();
}

export function problemsView() {
  const current = currentProblems();
  const isStale = current.length === 0 && !isBuildCurrent();
  const problems = isStale ? known.build.problems : current;
  const errors = problems.filter(({ level }) => level === "error").length;
  const warnings = problems.length - errors;
  const isShown = problems.length > 0 && (isOpen ?? errors > 0);
  const counts = [errors && counted(errors, "error"), warnings && counted(warnings, "warning")];
  const bar = html(
    "div",
    { class: "bar" },
    buildState(),
    problems.length > 0 &&
      [
        button([dot(problems), counts.filter(Boolean).join(", ")], toggleProblems, {
          class: "quiet counts",
          "aria-expanded": String(isShown),
        }),
        iconButton(isShown ? "down" : "up", "Show or hide the list", toggleProblems, {
          tabindex: -1,
        }),
      ].filter(Boolean),
  );
  const list = isShown && html("ul", {}, problems.map(problemItem));
  return html("footer", { class: `problems ${isStale ? "stale" : ""}` }, list, bar);
}

function buildState() {
  const { builder, build } = known;
  const done = builder.crates > 1 ? ` (${counted(builder.crates, "part")} done)` : "";
  const first = "Compiling… The first time takes a minute or two, and you can edit meanwhile.";
  let [state, text] = ["failed", "It does not compile yet"];
  if (builder.is_busy || !isBuildCurrent())
    [state, text] = ["busy", (build.version ? "Compiling…" : first) + done];
  else if (build.has_succeeded) [state, text] = ["ready", "Compiled, and ready to run"];
  if (!passing.isConnected) [state, text] = ["failed", "Stopped"];
  return html("span", { class: `build ${state}`, role: "status" }, html("i"), text);
}

/** @param {Problem} problem */
function problemItem(problem) {
  const { at, place, message } = problem;
  const { part } = place ?? {};
  const partName = typeof part?.key === "string" ? part.key : part?.kind;
  const where = [ownModel(place?.model)?.name, partName].filter(Boolean).join(" › ");
  const content = [
    dot([problem]),
    where && html("b", {}, where),
    html("span", {}, withCode(message)),
    at && html("small", {}, `${at.file}:${at.line}`),
  ];
  return html(
    "li",
    {},
    row(content, false, () => showProblem(problem)),
    moreButton(problem),
  );
}
