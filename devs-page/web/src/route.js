// The address names the view, the model and the event, so a link or the back button restores them.

import { html } from "./dom.js";
import { childOf, lengthOf, lineage, resolve } from "./model.js";
import { grouped } from "./text.js";

/** @type {Route} */
export const route = { view: "", path: "", event: null };

/** @param {Route} opening What an address with no fragment means. */
export function readRoute(opening) {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [view, path, event] = ["view", "path", "event"].map((name) => fields.get(name));
  const written = { view, path: path ?? "", event: event ? Number(event) - 1 : null };
  Object.assign(route, view ? written : opening);
}

/** @param {Partial<Route>} changes */
export function addressOf(changes) {
  const { view, path, event } = { ...route, ...changes };
  const fields = new URLSearchParams({ view });
  if (path) fields.set("path", path);
  if (event !== null) fields.set("event", String(event + 1));
  return `#${fields}`;
}

/** @param {Partial<Route>} changes */
export function go(changes) {
  location.hash = addressOf(changes);
}

/**
 * @param {Partial<Route>} changes
 * @param {string} text
 */
export function linkTo(changes, text) {
  /** @param {{ currentTarget: HTMLAnchorElement }} event The selection may have moved since. */
  const click = (event) => (event.currentTarget.href = addressOf(changes));
  return html("a", { href: addressOf(changes), click }, text);
}

/**
 * The way down to an instance, with a field for each array's index.
 * @param {Instance} instance
 */
export function breadcrumbs(instance) {
  const crumbs = lineage(instance).map((at) => {
    const link = linkTo({ path: at.path }, at.component?.name ?? at.model.name);
    return html("li", {}, link, indexField(at, instance.path.slice(at.path.length)));
  });
  return html("ol", { class: "breadcrumbs" }, crumbs);
}

/**
 * @param {Instance} element
 * @param {string} below The rest of the path, which stays as the index changes.
 */
function indexField({ parent, component, index }, below) {
  const len = component && lengthOf(component);
  if (!parent || !component || !len) return null;
  const change = () => {
    if (!field.value || !field.reportValidity()) return;
    go({ path: resolve(childOf(parent, component, field.valueAsNumber).path + below).path });
  };
  /** @param {KeyboardEvent} press Enter hands the keys back to the view. */
  const keyup = ({ key }) => key === "Enter" && field.blur();
  const field = html("input", {
    type: "number",
    min: 0,
    max: len - 1,
    value: index,
    change,
    keyup,
    "aria-label": `Element of ${component.name}`,
    style: `width: ${String(len).length + 5}ch`,
  });
  return [field, html("small", {}, `of ${grouped(len)}`)];
}
