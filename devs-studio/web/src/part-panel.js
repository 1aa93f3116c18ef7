// The side panel for one part of a model.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { goInside } from "./canvas.js";
import { button, iconButton, labelled, section, textBox } from "./controls.js";
import { pickPort } from "./coupling.js";
import { edit, excerptBinding } from "./editing.js";
import { editorKey } from "./navigation.js";
import { askSwap } from "./palette.js";
import { askExtract, askRename, move, remove } from "./part-actions.js";
import { markedEditor, problemMessage, problemsOf } from "./problems.js";
import { anyModel, findPart, inside, ownModel, picture, summary } from "./project.js";
import { go, reveal } from "./state.js";
import { asRust, examplesOf, plainType } from "./values.js";

/** @type {Record<string, string>} */
const KINDS = {
  input: "input port",
  output: "output port",
  state: "state variable",
  select: "select rule",
};

/**
 * A doc comment of one paragraph. A longer one is edited in the source.
 * @param {SourceModel} model
 * @param {ListedPart} [listed]
 */
export function descriptionField(model, listed) {
  const value = listed ? listed.doc : model.doc;
  if (value === undefined) return null;
  if (value.includes("\n")) return hint(withCode(summary(value)));
  const label = `the description of ${listed?.title ?? model.name}`;
  /** @param {string} doc */
  const save = (doc) =>
    edit(`edit ${label}`, { edit: "set_doc", model: model.id, part: listed?.part, doc });
  const binding = { key: `${model.id}/${listed?.id ?? ""}/doc`, label, value, save };
  const look = {
    class: "description",
    placeholder: "Add a description",
    "aria-label": "Description",
  };
  return html("div", {}, textBox(binding, look));
}

/**
 * @param {SourceModel} model
 * @param {ListedPart} listed
 */
export function partPanel(model, listed) {
  const { id, part, title, source, doc } = listed;
  const kind = KINDS[part.kind] ?? part.kind;
  const box = {
    key: editorKey(model.id, id),
    label: doc === undefined ? `the ${kind}` : `the ${kind} ${title}`,
    isLine: !source.text.includes("\n"),
  };
  const binding = excerptBinding(box, () => findPart(ownModel(model.id), id)?.source);
  const component = model.coupled?.components.find(({ name }) => id === `component:${name}`);
  const back = () => {
    go({ part: "" });
    reveal(id);
  };
  return [
    button(`‹ ${model.name}`, back, { class: "link back", "data-focus": "panel" }),
    html(
      "h2",
      {},
      doc === undefined ? kind[0].toUpperCase() + kind.slice(1) : [title, html("small", {}, kind)],
    ),
    descriptionField(model, listed),
    ...problemsOf(model.id, id).map(problemMessage),
    html(
      "div",
      { class: "buttons" },
      doc !== undefined && button("Rename", () => askRename(model, listed), { title: "F2" }),
      model.coupled &&
        ["input", "output"].includes(part.kind) &&
        button("Couple…", () => pickPort(model, null, title, part.kind === "input")),
      component && button("Swap", () => askSwap(model, title), { title: "Give it another model" }),
      button("Delete", () => remove(model, listed), { class: "danger" }),
      component &&
        iconButton("up", "Move up: it goes earlier in a tie", () => move(model, title, -1)),
      component &&
        iconButton("down", "Move down: it goes later in a tie", () => move(model, title, 1)),
    ),
    ...(component ? componentSections(model, component) : []),
    section(
      "As text",
      null,
      markedEditor(binding, source),
      part.kind === "coupling" &&
        hint(
          withCode("You can add `for j in 0..n`, `if j != i` or `via |job| job.id`. Enter saves."),
        ),
    ),
    component &&
      button("Extract into a new model…", () => askExtract(model, title), { class: "link" }),
  ];
}

/**
 * @param {SourceModel} holder
 * @param {SourceComponent} component
 */
function componentSections(holder, component) {
  const { name, outputs, expression } = component;
  const model = anyModel(component.model);
  const opener =
    inside(component) && button("Open", () => goInside(holder, name), { class: "link" });
  const about = model
    ? summary(model.doc)
    : "The studio cannot read this model, and leaves it alone.";
  const parameters = expression ? [] : (model?.parameters ?? []);

  /** @param {Socket} socket */
  const output = ({ name: port, payload }) =>
    html(
      "div",
      { class: "heading" },
      html("span", {}, code(port), " ", html("small", {}, payload)),
      button("Couple…", () => pickPort(holder, name, port, true), {
        "aria-label": `Couple ${port}`,
      }),
    );
  return [
    section("Model", opener, code(component.type), about && hint(withCode(about))),
    parameters.length > 0 &&
      section(
        "Parameters",
        null,
        parameters.map((parameter) => argumentField(holder, component, parameter)),
      ),
    outputs.length > 0 && section("Outputs", null, outputs.map(output)),
  ];
}

/**
 * @param {SourceModel} holder
 * @param {SourceComponent} component
 * @param {SourceVariable} parameter
 */
function argumentField(holder, component, { name, type, doc, value: usual }) {
  const label = `${name} of ${component.name}`;
  const request = {
    edit: "set_argument",
    model: holder.id,
    component: component.name,
    parameter: name,
  };
  const value = component.arguments.find((it) => it.name === name)?.value ?? "";
  /** @param {string} value */
  const save = (value) =>
    edit(`set ${label}`, { ...request, value: asRust(value, type, picture().enums) });
  const binding = { key: `${holder.id}/component:${component.name}/${name}`, label, value, save };
  // A text box would join the lines of a long value.
  const readonly = value.includes("\n");
  const box = textBox(binding, {
    placeholder: usual ?? "needs a value",
    list: `values-${name}`,
    readonly,
  });
  const taken = type.replace("PerJob", "PerJob Distribution Duration");
  const own = holder.parameters.filter((it) => taken.includes(it.type)).map((it) => it.name);
  const suggestions = [...own, ...examplesOf(type, picture().enums)];
  const options = suggestions.map((value) => html("option", { value }));
  const list = html("datalist", { id: `values-${name}` }, options);
  const shown = plainType(type, anyModel(component.model)?.generics ?? []);
  return labelled(
    [code(name), " ", html("small", {}, shown)],
    [...box, list],
    withCode(summary(doc)),
  );
}
