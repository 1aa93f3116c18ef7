// The project's models, and making new ones.

import { html } from "../../../devs-page/web/src/dom.js";
import { button, icon, row, section } from "./controls.js";
import { ask } from "./dialog.js";
import { edit } from "./editing.js";
import { dot, problemsOf } from "./problems.js";
import { currentModel, openModel, picture } from "./project.js";

/** @type {QuestionField} */
export const DESCRIPTION = { name: "doc", label: "Description", isOptional: true };

/** @type {[string, string][]} */
const STYLES = [
  ["textbook", "Textbook: time advance, output and transitions"],
  ["handlers", "Handlers: each event returns the time to the next"],
  ["update", "Update: one method for every event"],
  ["continuous", "Continuous: variables that flow between events"],
];

/** @param {Edit & { name: string }} request */
async function create(request) {
  await edit(`make ${request.name}`, request);
  const made = picture().models.findLast(({ name }) => name === request.name);
  if (made) openModel(made.id);
}

export function askNewAtomic() {
  ask({
    title: "New atomic model",
    note: "An atomic model has a state, and code that says what happens at each event.",
    fields: [
      { name: "name", label: "Name", example: "CarWash" },
      { name: "style", label: "Style", value: "textbook", options: STYLES },
      DESCRIPTION,
    ],
    verb: "Create",
    answer: ({ name, ...rest }) => create({ edit: "new_atomic", name, ...rest }),
  });
}

export function askNewCoupled() {
  ask({
    title: "New coupled model",
    note: "A coupled model holds other models, and links their ports.",
    fields: [{ name: "name", label: "Name", example: "Street" }, DESCRIPTION],
    verb: "Create",
    answer: ({ name, doc }) => create({ edit: "new_coupled", name, doc }),
  });
}

function askNewMessage() {
  /** @param {string} text Commas within brackets belong to a type. */
  const fieldsIn = (text) =>
    (text ? text.split(/,\s*(?=\w+\s*:[^:])/) : []).map((field) => {
      const [, name = field, type = ""] = /^\s*(\w+)\s*:(.*)$/.exec(field) ?? [];
      return { name, type: type.trim() };
    });
  ask({
    title: "New message type",
    note: "A port can carry a number, a time or text as it is. A type of your own carries several.",
    fields: [
      { name: "name", label: "Name", example: "Car" },
      { name: "fields", label: "Fields", example: "id: u64, arrived: Time", isOptional: true },
      DESCRIPTION,
    ],
    verb: "Create",
    answer: ({ name, fields, doc }) =>
      edit(`make ${name}`, { edit: "new_message", name, fields: fieldsIn(fields), doc }),
  });
}

export function modelList() {
  const { models, programs } = picture();
  const current = currentModel();
  const files = Map.groupBy(models, ({ source }) => source.file);
  /** @param {SourceModel} model */
  const item = (model) => {
    const isTop = programs.some((program) => program.model === model.id);
    const content = [
      icon(model.coupled ? "coupled" : "atomic"),
      html("span", {}, model.name),
      isTop && html("em", { title: "This is the model that runs" }, "top"),
      dot(problemsOf(model.id)),
    ];
    const attributes = { "data-key": model.id, title: model.id };
    return row(content, model === current, () => openModel(model.id), attributes);
  };
  /** @type {(label: string, click: () => void) => HTMLElement} */
  const adder = (label, click) =>
    button([icon("add"), label], click, {
      class: "row adder",
      "aria-label": `New ${label.toLowerCase()}`,
    });
  return html(
    "nav",
    { class: "side", "aria-label": "Project" },
    [...files].map(([file, own]) =>
      section(files.size > 1 ? file.slice(4, -3) : "Models", null, own.map(item)),
    ),
    section(
      "New",
      null,
      adder("Atomic model", askNewAtomic),
      adder("Coupled model", askNewCoupled),
      adder("Message type", askNewMessage),
    ),
  );
}
