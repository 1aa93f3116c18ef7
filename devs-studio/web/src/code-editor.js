// A text area over a coloured copy of its text, which also carries the marks of errors.

import { html } from "../../../devs-page/web/src/dom.js";
import { sourceCode } from "../../../devs-page/web/src/text.js";
import { save, textOf, type } from "./binding.js";

const INDENT = "    ";
/** Typing is saved after a pause of this many milliseconds. */
const PAUSE = 1000;

/** @type {WeakMap<Element, string[]>} What each line of a copy was drawn from. */
const drawnLines = new WeakMap();
let timer = 0;
let isLeaving = false;

/** Counts the stays in an editor. What one stay saves is undone in one step. */
export let stay = Date.now();

/**
 * @param {Binding} binding
 * @param {number} firstLine
 * @param {CodeMark[]} marks
 */
export function codeEditor(binding, firstLine, marks) {
  const text = textOf(binding);
  /** @param {{ target: HTMLTextAreaElement }} event */
  const input = ({ target }) => {
    type(binding, target.value);
    clearTimeout(timer);
    // The element has the latest binding by then.
    timer = setTimeout(() => target.dispatchEvent(new Event("pause")), PAUSE);
  };
  const area = html("textarea", {
    "data-focus": binding.key,
    "data-own": "",
    "aria-label": binding.label,
    spellcheck: "false",
    autocapitalize: "off",
    input,
    pause: ({ target }) => binding.isSettled?.(target.value) && save(binding),
    blur: () => save(binding),
    focus: () => (stay += 1),
    keydown: (event) => press(event, binding),
  });
  area.value = text;
  const copy = html("div", {
    class: "source",
    "data-own": "",
    "aria-hidden": "true",
    style: `counter-reset: line ${firstLine - 1}`,
    drawn: ({ target }) => colour(target, text, marks),
  });
  return html("div", { class: "code", "data-key": binding.key }, copy, area);
}

/**
 * Draws only the lines that changed, so that a long file types as fast as a short one.
 * @param {Element} copy
 * @param {string} text
 * @param {CodeMark[]} marks
 */
function colour(copy, text, marks) {
  const lines = text.split("\n");
  const marked = new Map(marks.toReversed().map((mark) => [mark.line, mark]));
  const wanted = lines.map((line, at) =>
    marked.has(at) ? JSON.stringify([line, marked.get(at)]) : line,
  );
  const old = drawnLines.get(copy) ?? [];
  const most = Math.min(old.length, wanted.length);
  let [start, end] = [0, 0];
  while (start < most && old[start] === wanted[start]) start++;
  while (start + end < most && old.at(-1 - end) === wanted.at(-1 - end)) end++;
  for (const line of [...copy.children].slice(start, old.length - end)) line.remove();
  const fresh = document.createDocumentFragment();
  for (let at = start; at < lines.length - end; at++) {
    fresh.append(colouredLine(lines[at], marked.get(at)));
  }
  copy.insertBefore(fresh, copy.children[start] ?? null);
  drawnLines.set(copy, wanted);
}

/**
 * @param {string} line
 * @param {CodeMark | undefined} mark
 */
function colouredLine(line, mark) {
  /** @type {(from: number, to?: number) => Node[]} */
  const part = (from, to) => [...sourceCode(line.slice(from, to)).childNodes];
  if (!mark) return html("div", {}, part(0));
  const { from, to, level } = mark;
  return html("div", { class: level }, part(0, from), html("u", {}, part(from, to)), part(to));
}

/**
 * Tab and Enter indent. After Esc, Tab moves on as it does elsewhere.
 * @param {KeyboardEvent} event
 * @param {Binding} binding
 */
function press(event, binding) {
  const area = /** @type {HTMLTextAreaElement} */ (event.target);
  const before = area.value.slice(0, area.selectionStart);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
  const wasLeaving = isLeaving;
  isLeaving = event.key === "Escape";
  /** @param {string} text Unlike setting the value, this keeps the browser's own undo. */
  const insert = (text) => {
    event.preventDefault();
    document.execCommand("insertText", false, text);
  };
  if ((event.ctrlKey || event.metaKey) && event.key === "s") save(binding);
  if (!isPlain) return;
  if (event.key === "Enter" && binding.isLine && !event.shiftKey) {
    event.preventDefault();
    save(binding);
  } else if (event.key === "Enter") {
    insert(`\n${/^\s*/.exec(line)}${/[{([]\s*$/.test(line) ? INDENT : ""}`);
  } else if (area.selectionStart !== area.selectionEnd) {
    return;
  } else if (event.key === "Tab" && !event.shiftKey && !wasLeaving && !binding.isLine) {
    insert(INDENT);
  } else if (event.key === "}" && line.endsWith(INDENT) && !line.trim()) {
    area.selectionStart -= INDENT.length;
    insert("}");
  }
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {number} line Counts from 0.
 */
export function moveCaret(area, line) {
  const above = area.value.split("\n").slice(0, line);
  const offset = above.reduce((sum, text) => sum + text.length + 1, 0);
  area.setSelectionRange(offset, offset);
  const shown = area.previousElementSibling?.children[line];
  shown?.scrollIntoView({ block: "center" });
  shown?.animate(
    { background: ["color-mix(in srgb, var(--message) 30%, transparent)", "none"] },
    1500,
  );
}
