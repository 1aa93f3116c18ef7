// The frame around the views.

import { code, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { moveCaret } from "./code-editor.js";
import { button, icon, iconButton } from "./controls.js";
import { dialogView } from "./dialog.js";
import { restoreDrafts } from "./drafts.js";
import { modelView } from "./model-view.js";
import { morph } from "./morph.js";
import { showView } from "./navigation.js";
import { problemsView } from "./problems.js";
import { runsView } from "./runs-view.js";
import { cancelRun, currentRun, isRunning, runName, startRun } from "./runs.js";
import { catchUp, followServer } from "./server.js";
import { VIEWS, listenToKeys, showKeys, travel } from "./shortcuts.js";
import { sourceView } from "./source-view.js";
import { drawWith, known, passing, place, redraw } from "./state.js";
import { unsavedButton } from "./unsaved.js";

const projectName = () => known.project.folder.split(/[/\\]/).at(-1);

function switchTheme() {
  const { style } = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : prefersDark;
  style.colorScheme = isDark ? "light" : "dark";
}

function header() {
  const tabs = Object.entries(VIEWS).map(([view, title]) =>
    button(title, () => showView(view), { "aria-current": view === place.view && "page" }),
  );
  const history = /** @type {const} */ (["undo", "redo"]).map((direction) => {
    const [verb, label] = [direction === "undo" ? "Undo" : "Redo", known.history[direction]];
    const attributes = { disabled: !label, title: label ? `${verb}: ${label}` : verb };
    return iconButton(direction, verb, () => travel(direction), attributes);
  });
  const title = `Start ${runName(currentRun())} (Ctrl+Enter)`;
  return html(
    "header",
    {},
    html("strong", { title: known.project.folder }, projectName()),
    html("nav", {}, tabs),
    html("div", { class: "buttons" }, unsavedButton()),
    html(
      "div",
      { class: "buttons" },
      history,
      iconButton("theme", "Light or dark", switchTheme),
      iconButton("keys", "Keys", showKeys),
    ),
    isRunning()
      ? button([icon("stop"), "Cancel"], cancelRun, { class: "primary start" })
      : button([icon("run"), "Run"], startRun, { class: "primary start", title }),
  );
}

function stoppedBanner() {
  return html(
    "p",
    { class: "failure", role: "alert", "data-key": "stopped" },
    html("b", {}, "The studio has stopped."),
    " What you have typed is kept. Start ",
    code("devs studio"),
    " again, and open its new address in this tab.",
  );
}

function noticeView() {
  const { notice } = passing;
  const dismiss = () => {
    passing.notice = null;
    redraw();
  };
  const content = notice && [
    html("span", {}, withCode(notice.text)),
    iconButton("close", "Dismiss", dismiss),
  ];
  const box = notice && html("div", { class: `message heading ${notice.level}` }, content);
  return html("div", { class: "notice", "aria-live": "polite" }, box);
}

const editors = () => [...document.querySelectorAll("textarea")];

function draw() {
  const parts = [
    header(),
    !passing.isConnected && stoppedBanner(),
    place.view === "model" && modelView(),
    place.view === "source" && sourceView(),
    runsView(),
    problemsView(),
    noticeView(),
    dialogView(),
  ];
  const focused = document.activeElement;
  const editorNumber = editors().findIndex((editor) => editor === focused);
  morph(
    document.body,
    parts.flatMap((part) => part || []),
  );
  // A handler that has just been renamed has a new editor, in which the typing goes on.
  const successor = place.view === "model" && !focused?.isConnected && editors()[editorNumber];
  if (successor && focused instanceof HTMLTextAreaElement && successor.value === focused.value) {
    successor.focus();
    successor.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
  moveFocus(focused?.isConnected === false);
}

/** @param {boolean} isLost Whether the element that had it has gone. */
function moveFocus(isLost) {
  /** @param {string} key */
  const find = (key) => document.querySelector(`[data-focus="${CSS.escape(key)}"]`);
  const { key, line } = passing.reveal ?? {};
  const fallback =
    isLost && document.activeElement === document.body && (find("canvas") ?? find("panel"));
  const target = (key && find(key)) || fallback;
  if (passing.dialog) return;
  passing.reveal = null;
  if (target instanceof HTMLElement) target.focus({ preventScroll: line !== undefined });
  if (target instanceof HTMLTextAreaElement && line !== undefined) moveCaret(target, line);
}

await catchUp();
await restoreDrafts();
document.title = `${projectName()} · devs studio`;
drawWith(draw);
listenToKeys();
addEventListener("resize", redraw);
followServer();
