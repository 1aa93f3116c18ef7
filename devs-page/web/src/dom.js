// Building elements. Text only ever becomes a text node, so nothing a model says is markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | ((event: any) => void)>} Attributes */

/**
 * Kept beside the elements, so that the studio can hand new listeners to an element that stays.
 * @type {WeakMap<EventTarget, Record<string, (event: any) => void>>}
 */
export const listenersOf = new WeakMap();

/** @param {Event} event */
function callListener(event) {
  if (event.currentTarget) listenersOf.get(event.currentTarget)?.[event.type]?.(event);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function listens to the event of that name.
 * @param {(Child | Child[])[]} children
 */
export function furnish(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      listenersOf.set(element, { ...listenersOf.get(element), [name]: value });
      element.addEventListener(name, callListener);
    } else if (value !== false && value !== null) element.setAttribute(name, String(value));
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Attributes that make a shape act as a button.
 * @param {() => void} act
 * @returns {Attributes}
 */
export function pressable(act) {
  /** @param {KeyboardEvent} event */
  const keydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    act();
  };
  return { role: "button", tabindex: 0, click: act, keydown };
}

/**
 * Makes an existing shape act as a button.
 * @param {Element} element
 * @param {() => void} act
 */
export function makePressable(element, act) {
  furnish(element, pressable(act));
}

/**
 * @param {string} title
 * @param {(Child | Child[])[]} content
 */
export function card(title, ...content) {
  return html("section", { class: "card" }, html("h2", {}, title), ...content);
}

/**
 * Columns that are empty in every row are left out.
 * @param {string[]} headings
 * @param {(Child | Child[])[][]} rows
 */
export function table(headings, rows) {
  const columns = [...headings.keys()].filter((column) => rows.some((row) => row[column]));
  const head = html(
    "tr",
    {},
    columns.map((column) => html("th", {}, headings[column])),
  );
  const body = rows.map((row) =>
    html(
      "tr",
      {},
      columns.map((at) => html("td", {}, row[at])),
    ),
  );
  return html("table", {}, html("thead", {}, head), html("tbody", {}, body));
}

/** @param {[string, Child | Child[]][]} pairs */
export function facts(pairs) {
  const items = pairs.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]);
  return html("dl", { class: "facts" }, items);
}

/** @param {string | null} text */
export function code(text) {
  return text ? html("code", {}, text) : null;
}

/** @param {(Child | Child[])[]} content */
export function hint(...content) {
  return html("p", { class: "hint" }, ...content);
}

/**
 * A row of buttons of which one is pressed.
 * @param {string[]} labels
 * @param {number} chosen
 * @param {(index: number) => void} choose
 */
export function switcher(labels, chosen, choose) {
  const buttons = labels.map((label, index) => {
    const click = () => {
      buttons.forEach((button, at) => (button.ariaPressed = String(at === index)));
      choose(index);
    };
    return html("button", { "aria-pressed": String(index === chosen), click }, label);
  });
  return html("div", { class: "switcher" }, buttons);
}

/**
 * @param {string} label
 * @param {string[]} options
 * @param {() => void} change
 */
export function chooser(label, options, change) {
  const items = options.map((option) => html("option", {}, option));
  const select = html("select", { change }, items);
  return { select, label: html("label", { class: "chooser" }, label, select) };
}
