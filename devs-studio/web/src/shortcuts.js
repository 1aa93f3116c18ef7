// The keys that work everywhere, and the list of all keys.

import { html, table } from "../../../devs-page/web/src/dom.js";
import { saved } from "./binding.js";
import { dropPick } from "./coupling.js";
import { open } from "./dialog.js";
import { showView } from "./navigation.js";
import { currentProblems, showProblem } from "./problems.js";
import { startRun } from "./runs.js";
import { attempt, command } from "./server.js";
import { go, known, notify, passing, place, reveal } from "./state.js";

export const VIEWS = { model: "Model", source: "Source", runs: "Runs" };

const KEYS = [
  ["Anywhere", "Ctrl+Enter", "run"],
  ["", "Ctrl+Z, Ctrl+Shift+Z", "undo, redo"],
  ["", "Alt+1, Alt+2, Alt+3", "Model, Source, Runs"],
  ["", "F6, Shift+F6", "the next or previous area of the page"],
  ["", "F8", "the next error"],
  ["", "Esc", "cancel, or go back"],
  ["In a picture", "↑, ↓, Home, End", "choose a component"],
  ["", "Alt+↑, Alt+↓", "move it"],
  ["", "Enter, F2, Delete", "open, rename or delete it"],
  ["", "A, C", "add a component, couple its first output"],
  ["", "+, −, 0", "zoom in, zoom out, show all"],
  ["In a list", "↑, ↓", "the line above or below"],
  ["In code", "Ctrl+S", "save now"],
  ["", "Tab", "indent; after Esc, leave the code"],
];

export function showKeys() {
  const rows = KEYS.map(([where, keys, action]) => [
    where,
    keys.split(", ").map((key) => html("kbd", {}, key)),
    action,
  ]);
  open({
    title: "Keys",
    size: "wide",
    content: () => [table(["Where", "Keys", "What they do"], rows)],
  });
}

/** @param {"undo" | "redo"} direction */
export async function travel(direction) {
  await saved();
  let label = known.history[direction];
  const make = () => {
    label = known.history[direction];
    return { command: direction };
  };
  const tell = () => notify(`${direction === "undo" ? "Undone" : "Redone"}: ${label}`);
  attempt(command(make).then(tell));
}

/** @param {number} step */
function nextArea(step) {
  const selector = "header, main:not([hidden]) > *, footer:has(button)";
  const areas = [...document.querySelectorAll(selector)];
  const at = areas.findIndex((area) => area.contains(document.activeElement));
  const area = areas.at((at + step) % areas.length);
  const first = area?.querySelector(".canvas, textarea") ?? area?.querySelector("button:enabled");
  if (first instanceof HTMLElement) first.focus();
}

/** @type {(from: Element, step: number) => void} */
function nextRow(from, step) {
  const rows = [
    ...(from.closest("nav, aside, footer, .sheet")?.querySelectorAll("button.row, .finder") ?? []),
  ];
  const next = rows[rows.indexOf(from) + step];
  if (next instanceof HTMLElement) next.focus();
}

let problemNumber = -1;

function nextProblem() {
  const problems = currentProblems();
  problemNumber = (problemNumber + 1) % Math.max(problems.length, 1);
  if (problems[problemNumber]) showProblem(problems[problemNumber]);
}

function goBack() {
  passing.notice = null;
  if (!dropPick() && place.part) go({ part: "" });
  if (place.view === "model") reveal("canvas");
}

/** @param {KeyboardEvent} event */
function actionOf({ key, code, target, ctrlKey, metaKey, altKey, shiftKey }) {
  const isTyping =
    target instanceof Element && target.matches("input:not([type=checkbox]), textarea");
  const chord = ctrlKey || metaKey ? key.toLowerCase() : "";
  const view = altKey && !chord && Object.keys(VIEWS)[Number(code.replace("Digit", "")) - 1];
  if (view) return () => showView(view);
  if (chord === "enter") return startRun;
  // The browser would offer to save the page.
  if (chord === "s") return () => {};
  if (key === "F6") return () => nextArea(shiftKey ? -1 : 1);
  if (key === "F8") return nextProblem;
  const isInList = target instanceof Element && target.matches(".row, .finder");
  if (isInList && /^Arrow(Up|Down)$/.test(key))
    return () => nextRow(target, key === "ArrowUp" ? -1 : 1);
  if (isTyping) return null;
  if (chord === "z" || chord === "y")
    return () => travel(chord === "y" || shiftKey ? "redo" : "undo");
  return { Escape: goBack, "?": showKeys }[key];
}

export function listenToKeys() {
  addEventListener("keydown", (event) => {
    const act = !passing.dialog && actionOf(event);
    if (!act) return;
    event.preventDefault();
    act();
  });
}
