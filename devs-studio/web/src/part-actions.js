// Renaming, removing and moving the parts of a model, and the model itself.

import { ask } from "./dialog.js";
import { STREAMS_WARNING, edit } from "./editing.js";
import { freeName, openModel, picture } from "./project.js";
import { attempt } from "./server.js";
import { go, notify, passing, reveal } from "./state.js";

/**
 * @param {SourceModel} model
 * @param {ListedPart} listed
 */
export function askRename(model, { part, title, doc }) {
  if (doc === undefined) return;
  ask({
    title: `Rename ${title}`,
    about: model.id,
    warning: part.kind === "component" ? STREAMS_WARNING : undefined,
    fields: [{ name: "to", label: "New name", value: title }],
    verb: "Rename",
    answer: async ({ to }) => {
      await edit(`rename ${title}`, { edit: "rename", model: model.id, part, to });
      if (part.kind !== "method") go({ part: `${part.kind}:${to}` });
    },
  });
}

/** @param {string} what */
function tellOfDeletion(what) {
  if (passing.notice?.level !== "warning") notify(`Deleted \`${what}\`. Undo brings it back.`);
  reveal("canvas");
}

/**
 * @param {SourceModel} model
 * @param {ListedPart} listed
 */
export function remove(model, { part, title }) {
  const removed = edit(`delete ${title}`, { edit: "remove", model: model.id, part });
  attempt(removed.then(() => go({ part: "" })).then(() => tellOfDeletion(title)));
}

/**
 * @param {SourceModel} model
 * @param {string} component
 * @param {-1 | 1} step
 */
export function move(model, component, step) {
  const names = model.coupled?.components.map(({ name }) => name) ?? [];
  const to = names.indexOf(component) + step;
  if (!(to in names)) return;
  const before = names[step < 0 ? to : to + 1] ?? null;
  attempt(
    edit(`move ${component}`, { edit: "move_component", model: model.id, component, before }),
  );
}

/**
 * @param {SourceModel} model
 * @param {string} [chosen] A component that is in the group from the start.
 */
export function askExtract(model, chosen) {
  const names = model.coupled?.components.map(({ name }) => name) ?? [];
  ask({
    title: "Extract a group",
    about: model.id,
    note: "The ticked components move into a new coupled model, which takes their place and gets the ports that it needs.",
    warning: `They get new paths. ${STREAMS_WARNING}`,
    fields: [
      { name: "name", label: "Name of the new model", example: "Kitchen" },
      ...names.map((it) => ({
        name: `with ${it}`,
        label: it,
        isFlag: true,
        value: it === chosen ? "yes" : "",
      })),
    ],
    verb: "Extract",
    answer: async ({ name, ...ticked }) => {
      const components = names.filter((it) => ticked[`with ${it}`]);
      const component = freeName(model, name);
      await edit(`extract ${name}`, {
        edit: "extract",
        model: model.id,
        components,
        name,
        component,
      });
      go({ part: `component:${component}` });
    },
  });
}

/** @param {SourceModel} model */
export function askRenameModel(model) {
  ask({
    title: `Rename ${model.name}`,
    fields: [{ name: "to", label: "New name", value: model.name }],
    verb: "Rename",
    answer: async ({ to }) => {
      const at = picture().models.findIndex(({ id }) => id === model.id);
      await edit(`rename ${model.name}`, { edit: "rename_model", model: model.id, to });
      openModel(picture().models[at]?.id ?? "");
    },
  });
}

/** @param {SourceModel} model */
export function removeModel({ id, name }) {
  const removed = edit(`delete ${name}`, { edit: "delete_model", model: id });
  attempt(removed.then(() => openModel("")).then(() => tellOfDeletion(name)));
}

/** @param {SourceModel} model */
export function makeTop({ id, name }) {
  attempt(edit(`run ${name}`, { edit: "set_top", model: id }));
}
