// The searchable tree of the model. An array is one row, however long.

import { hint, html } from "./dom.js";
import { childOf, labelOf, lengthOf, lineage, modelNamed, resolve, root } from "./model.js";
import { linkTo } from "./route.js";
import { repeated } from "./text.js";

const MOST_MATCHES = 200;

/** What was typed and opened outlasts a change of view. */
const treeState = { query: "", opened: new Set([""]) };

/** @param {Instance} current */
export function treePanel(current) {
  const line = lineage(current);
  for (const { path } of line) treeState.opened.add(path);
  const list = html("div", { class: "tree" });
  const input = () => {
    treeState.query = search.value;
    const query = search.value.trim();
    list.replaceChildren(query ? matchList(query) : html("ul", {}, branch(root, line)));
  };
  const label = "Search names, ports, docs";
  const search = html("input", { type: "search", placeholder: label, "aria-label": label, input });
  search.value = treeState.query;
  input();
  return html("aside", { class: "sidebar" }, search, list);
}

/**
 * @param {Instance} instance
 * @param {Instance[]} line The way to the current instance.
 * @returns {HTMLElement}
 */
function branch(instance, line) {
  const { component, model, path } = instance;
  const name = component ? repeated(component.name, lengthOf(component)) : model.name;
  const children = html("ul");
  const draw = () => {
    const open = treeState.opened.has(path);
    toggle.ariaExpanded = String(open);
    const shown = (open ? model.components : []).map(
      (part) =>
        line.find((at) => at.parent === instance && at.component === part) ??
        childOf(instance, part),
    );
    children.replaceChildren(...shown.map((child) => branch(child, line)));
  };
  const click = () => {
    if (!treeState.opened.delete(path)) treeState.opened.add(path);
    draw();
  };
  const toggle = html("button", { class: "toggle", "aria-label": `Expand ${name}`, click });
  toggle.disabled = model.components.length === 0;
  draw();
  const link = linkTo({ path }, name);
  link.append(html("small", {}, component && model.name));
  const row = html("div", { class: "row", "aria-current": instance === line.at(-1) }, toggle, link);
  return html("li", {}, row, children);
}

/** @param {string} query */
function matchList(query) {
  const rows = findInstances(query).map((instance) => {
    const link = linkTo({ path: instance.path }, labelOf(instance));
    link.append(html("small", {}, instance.model.name));
    return html("li", { class: "row match" }, link);
  });
  if (rows.length === 0) return hint("Nothing matches.");
  const more = rows.length >= MOST_MATCHES && hint(`Only the first ${MOST_MATCHES} are listed.`);
  return html("ul", {}, rows, more);
}

/**
 * The instance with this very path, then those whose names or documentation hold the text.
 * @param {string} query
 */
function findInstances(query) {
  const needle = query.toLowerCase();
  /** @param {{ name: string, doc: string }} item */
  const mentions = ({ name, doc }) => `${name}\n${doc}`.toLowerCase().includes(needle);
  /** @param {Model} it */
  const matches = (it) =>
    [it, it.inputs, it.outputs, it.parameters, it.constants, it.state, it.statistics]
      .flat()
      .some(mentions);

  /** @type {Map<Model, boolean>} */
  const known = new Map();
  /** @type {(model: Model) => boolean} */
  const matchesBelow = (model) => {
    if (!known.has(model)) {
      known.set(model, false);
      const inParts = model.components.some(
        (it) => mentions(it) || matchesBelow(modelNamed(it.model)),
      );
      known.set(model, inParts || matches(model));
    }
    return known.get(model) ?? false;
  };

  const exact = resolve(query);
  const found = new Set(exact.path === query ? [exact] : []);
  /** @param {Instance} at */
  const visit = (at) => {
    if (found.size >= MOST_MATCHES) return;
    if (matches(at.model) || (at.component && mentions(at.component))) found.add(at);
    if (matchesBelow(at.model)) for (const part of at.model.components) visit(childOf(at, part));
  };
  visit(root);
  return [...found];
}
