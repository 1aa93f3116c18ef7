// Looking things up in the picture of the source.

import { go, known, place } from "./state.js";

export const picture = () => known.project.picture;

/** @param {string | null | undefined} id */
export const ownModel = (id) => picture().models.find((model) => model.id === id);

/** @param {string | null | undefined} id */
export const anyModel = (id) => ownModel(id) ?? picture().blocks.find((block) => block.id === id);

/** @param {SourceComponent | undefined} component The model that opening it shows. */
export const inside = (component) => ownModel(component?.member ?? component?.model);

/** @returns {SourceModel | undefined} */
export function currentModel() {
  return ownModel(place.model) ?? ownModel(picture().programs[0]?.model) ?? picture().models.at(-1);
}

/** @param {PartName} part */
export const idOf = ({ kind, key }) => `${kind}:${key}`;

/** @param {string} model */
export function openModel(model, part = "") {
  go({ view: "model", model, part });
}

/** @param {End} end */
export function endText({ component, element, port, lane }) {
  /** @param {string | null} index */
  const bracketed = (index) => (index === null ? "" : `[${index}]`);
  return `${component ?? "self"}${bracketed(element)}.${port}${bracketed(lane)}`;
}

/** @param {string} doc */
export const summary = (doc) => doc.split(/\n\s*\n/)[0].replaceAll("\n", " ");

/**
 * The components below a model, down to a few levels, each with its path and its model.
 * @param {SourceModel | undefined} model
 * @returns {[path: string, model: SourceModel][]}
 */
export function pathsBelow(model, levels = 3) {
  if (!model?.coupled || levels === 0) return [];
  return model.coupled.components.flatMap(({ name, model: id }) => {
    const inner = anyModel(id);
    if (!inner) return [];
    /** @type {[string, SourceModel][]} */
    const deeper = pathsBelow(inner, levels - 1).map(([path, it]) => [`${name}.${path}`, it]);
    return [[name, inner], ...deeper.slice(0, 50)];
  });
}

/** @type {WeakMap<SourceModel, ListedPart[]>} */
const listed = new WeakMap();

/** @param {SourceModel} model */
export function partsOf(model) {
  const parts = listed.get(model) ?? listParts(model);
  listed.set(model, parts);
  return parts;
}

/** @type {(model: SourceModel | undefined, id: string) => ListedPart | undefined} */
export const findPart = (model, id) => model && partsOf(model).find((part) => part.id === id);

/**
 * @param {SourceModel} model
 * @returns {ListedPart[]}
 */
function listParts({ inputs, outputs, parameters, statistics, atomic, coupled }) {
  /** @type {(kind: string, items?: (Named & { type?: string, payload?: string })[]) => Omit<ListedPart, "id">[]} */
  const named = (kind, items = []) =>
    items.map(({ name, doc, source, type, payload }) => {
      return { part: { kind, key: name }, title: name, detail: type ?? payload ?? "", doc, source };
    });
  /** @type {(kind: string, items?: { source: Excerpt }[]) => Omit<ListedPart, "id">[]} */
  const numbered = (kind, items = []) =>
    items.map(({ source }, key) => {
      const title = source.text.replace(/^\s*\/\/.*/gm, "").replace(/\s+/g, " ");
      return { part: { kind, key }, title: title.replace("->", "→").trim(), detail: "", source };
    });
  const parts = [
    named("component", coupled?.components),
    numbered("coupling", coupled?.couplings),
    named("input", inputs),
    named("output", outputs),
    named("parameter", parameters),
    named("constant", coupled?.constants),
    named("state", atomic?.state),
    named("statistic", statistics),
    numbered("select", coupled?.select),
    named("method", atomic?.methods),
  ];
  return parts.flat().map((it) => ({ ...it, id: idOf(it.part) }));
}

/**
 * A name for a new component of this model: `CarWash` gives `car_wash`, or else `car_wash_2`.
 * @param {SourceModel} holder
 * @param {string} modelName
 */
export function freeName(holder, modelName) {
  const stem = modelName.replace(/([a-z\d])([A-Z])/g, "$1_$2").toLowerCase();
  const taken = new Set(partsOf(holder).map(({ title }) => title));
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}_${number}`;
  return name;
}
