// The page's data, and the tree of models in it.

import { indexed } from "./text.js";

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

const modelsByName = new Map(data.description.models.map((model) => [model.name, model]));

/** @type {Instance} */
export const root = {
  path: "",
  model: modelNamed(data.description.top),
  parent: null,
  component: null,
  index: null,
};

/** One object for each path, so that instances can be compared. */
const instancesByPath = new Map([["", root]]);

/**
 * A description from a file may name a model that it lacks.
 * @param {string} name
 * @returns {Model}
 */
export function modelNamed(name) {
  return (
    modelsByName.get(name) ?? {
      name,
      doc: "The description does not include this model.",
      kind: "textbook",
      instantaneous: false,
      resolution: null,
      inputs: [],
      outputs: [],
      parameters: [],
      constants: [],
      state: [],
      statistics: [],
      handlers: [],
      components: [],
      couplings: [],
      select: [],
      permits: [],
    }
  );
}

/** @param {Model} model */
export function isCoupled(model) {
  return ["classic", "parallel", "super_dense"].includes(model.kind);
}

/**
 * The number of elements, or `null` for a single model.
 * @param {Component} component
 */
export function lengthOf({ size }) {
  if (size === "one") return null;
  return "array" in size ? size.array : size.vec;
}

/**
 * @param {Instance} parent
 * @param {Component} component
 * @param {number} element Ignored unless the component is an array.
 */
export function childOf(parent, component, element = 0) {
  const index = lengthOf(component) === null ? null : element;
  const path = (parent.path && parent.path + ".") + indexed(component.name, index);
  let child = instancesByPath.get(path);
  if (!child) {
    let passed = 0;
    const stretch = component.stretches.find(({ len }) => (passed += len) > element);
    child = { path, model: modelNamed((stretch ?? component).model), parent, component, index };
    instancesByPath.set(path, child);
  }
  return child;
}

/**
 * The names of the fields that have a derivative. Only a continuous model has any.
 * @param {Model} model
 */
export function flowingFields(model) {
  const marks = model.handlers.flatMap(({ source }) => [
    ...source.matchAll(/^#\[derivative\((.*)\)\]$/gm),
  ]);
  return marks.flatMap(([, names]) => names.split(",").map((name) => name.trim()));
}

/**
 * A member of a pool. In the diagram around it, it has its pool's place.
 * @param {Instance} pool
 * @param {string} id
 */
export function memberOf(pool, id) {
  const path = `${pool.path}[${id}]`;
  let member = instancesByPath.get(path);
  if (!member) {
    member = { ...pool, path, model: modelNamed(pool.model.member ?? "") };
    instancesByPath.set(path, member);
  }
  return member;
}

/**
 * The instance at a path such as `clients[3].queue`, or the nearest above it that exists.
 * @param {string} path
 */
export function resolve(path) {
  // A cell, as in `forest(3,4)`, is found at its space.
  path = path.replace(/\([\d,]+\)$/, "");
  let at = instancesByPath.get(path) ?? root;
  while (at.path.length < path.length) {
    const id = at.model.member && /^\[(\d+)\]/.exec(path.slice(at.path.length))?.[1];
    if (id) {
      at = memberOf(at, id);
      continue;
    }
    const rest = at.path ? path.slice(at.path.length + 1) : path;
    // A name from a file may itself hold a dot, so the longest that fits is taken.
    const [component] = at.model.components
      .filter(
        ({ name }) => name && rest.startsWith(name) && /^($|[.[])/.test(rest.slice(name.length)),
      )
      .sort((a, b) => b.name.length - a.name.length);
    if (!component) break;
    const index = /^\[(\d+)\]/.exec(rest.slice(component.name.length))?.[1];
    const isPool = lengthOf(component) === null && modelNamed(component.model).member;
    const element = isPool ? 0 : Number(index ?? 0);
    if (element > 0 && element >= (lengthOf(component) ?? 0)) break;
    at = childOf(at, component, element);
  }
  return at;
}

/**
 * From the top model down to the instance.
 * @param {Instance} instance
 */
export function lineage(instance) {
  const line = [instance];
  for (let at = instance.parent; at; at = at.parent) line.push(at);
  return line.reverse();
}

/**
 * The component of `scope` that is or holds the instance.
 * @param {Instance} scope
 * @param {Instance} instance
 */
export function childTowards(scope, instance) {
  for (let at = instance; at.parent; at = at.parent) if (at.parent === scope) return at;
  return null;
}

/** @param {Instance} instance */
export function labelOf(instance) {
  return instance.path || instance.model.name;
}

/** @param {Coupling} coupling */
export function couplingText({ from, to, clauses, via }) {
  /** @param {Index | null} index */
  const brackets = (index) => {
    if (index === null) return "";
    return index === "all" ? "[*]" : `[${"at" in index ? index.at : index.computed}]`;
  };
  /** @param {Endpoint} end */
  const text = (end) =>
    `${end.component ?? "self"}${brackets(end.index)}.${end.port}${brackets(end.lane)}`;
  return [text(from), "->", text(to), clauses, via && `via ${via}`].filter(Boolean).join(" ");
}
