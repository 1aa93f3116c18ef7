// Buttons, text boxes and sections, as every view uses them.

import { html, svg } from "../../../devs-page/web/src/dom.js";
import { discard, obstacle, save, textOf, type } from "./binding.js";

/** @typedef {import("../../../devs-page/web/src/dom.js").Attributes} Attributes */
/** @typedef {import("../../../devs-page/web/src/dom.js").Child} Child */

const ICONS = {
  add: "M8 3v10M3 8h10",
  less: "M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  undo: "M6 3L3 6l3 3M3 6h6.500a3.500 3.500 0 0 1 0 7H7",
  redo: "M10 3l3 3-3 3M13 6H6.500a3.500 3.500 0 0 0 0 7H9",
  run: "M5 3v10l8-5z",
  stop: "M4 4h8v8H4z",
  theme: "M8 2a6 6 0 1 0 6 6 4.500 4.500 0 0 1-6-6z",
  keys: "M1.500 4h13v8h-13zM4.500 7h0M8 7h0M11.500 7h0M5.500 9.500h5",
  fit: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  wide: "M9 2h5v5M14 2L9.500 6.500M7 14H2V9M2 14l4.500-4.500",
  coupled: "M2 2h5v5H2zM9 9h5v5H9zM7 4.500h4.500V9",
  atomic: "M8 2l6 6-6 6-6-6z",
  file: "M4 2h5l3 3v9H4zM9 2v3h3",
};

/** @typedef {keyof typeof ICONS} Icon */

/** @param {Icon} name */
export function icon(name) {
  const shape = svg("path", { d: ICONS[name] });
  return svg(
    "svg",
    { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" },
    shape,
  );
}

/**
 * @param {Child | Child[]} content
 * @param {() => void} click
 * @param {Attributes} attributes
 */
export function button(content, click, attributes = {}) {
  // The key keeps the focus from passing to another button that takes this one's place.
  const key = typeof content === "string" && content;
  return html(
    "button",
    { type: "button", "data-key": key, click: () => click(), ...attributes },
    content,
  );
}

/**
 * @param {Icon} name
 * @param {string} label
 * @param {() => void} click
 * @param {Attributes} attributes
 */
export function iconButton(name, label, click, attributes = {}) {
  const named = { class: "quiet square", title: label, "aria-label": label };
  return button(icon(name), click, { ...named, ...attributes });
}

/**
 * One line of text, saved by Enter or by leaving it. Esc takes the typing back.
 * @param {Binding} binding
 * @param {Attributes} attributes
 */
export function textBox(binding, attributes = {}) {
  /** @param {KeyboardEvent} event */
  const keydown = (event) => {
    if (event.key === "Enter") save(binding);
    if (event.key === "Escape") discard(binding.key);
  };
  const box = html("input", {
    "data-key": binding.key,
    "data-focus": binding.key,
    value: textOf(binding),
    spellcheck: "false",
    autocomplete: "off",
    input: (event) => type(binding, event.target.value),
    blur: () => save(binding),
    keydown,
    ...attributes,
  });
  return [box, obstacle(binding)];
}

/**
 * @param {Child | Child[]} label
 * @param {Child | Child[]} control
 * @param {Child | Child[]} [help]
 */
export function labelled(label, control, help) {
  const [box, ...remarks] = [control].flat();
  const caption = html("label", {}, html("span", {}, label), box);
  return html("div", { class: "field" }, caption, remarks, help && html("small", {}, help));
}

/**
 * @param {[value: string, text: string][]} options
 * @param {string} chosen
 * @param {(value: string) => void} choose
 * @param {Attributes} attributes
 */
export function menu(options, chosen, choose, attributes = {}) {
  const items = options.map(([value, text]) =>
    html("option", { value, selected: value === chosen }, text),
  );
  return html("select", { change: (event) => choose(event.target.value), ...attributes }, items);
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} change
 */
export function tick(label, checked, change) {
  const box = html("input", {
    type: "checkbox",
    checked,
    change: (event) => change(event.target.checked),
  });
  return html("label", { class: "tick" }, box, label);
}

/**
 * @param {string} title
 * @param {Child} action
 * @param {(Child | Child[])[]} content
 */
export function section(title, action, ...content) {
  const heading = html("div", { class: "heading" }, html("h3", {}, title), action);
  return html("section", { "data-key": title, "aria-label": title }, heading, ...content);
}

/**
 * A line of a list, which leads somewhere.
 * @param {Child | Child[]} content
 * @param {boolean} isCurrent
 * @param {() => void} click
 * @param {Attributes} attributes
 */
export function row(content, isCurrent, click, attributes = {}) {
  return button(content, click, { class: "row", "aria-current": isCurrent, ...attributes });
}

/**
 * @param {string} title
 * @param {(Child | Child[])[]} content
 */
export function emptyState(title, ...content) {
  return html("div", { class: "empty" }, html("h2", {}, title), ...content);
}
