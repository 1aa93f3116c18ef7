// The side panel for a whole model: a list of each kind of part.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { sourceCode } from "../../../devs-page/web/src/text.js";
import { button, iconButton, labelled, menu, row, section } from "./controls.js";
import { askToAdd } from "./declarations.js";
import { edit } from "./editing.js";
import { finder } from "./finder.js";
import { showSource } from "./navigation.js";
import { askNewComponent } from "./palette.js";
import { askRenameModel, makeTop, removeModel } from "./part-actions.js";
import { descriptionField } from "./part-panel.js";
import { dot, problemMessage, problemsOf } from "./problems.js";
import { partsOf, picture } from "./project.js";
import { attempt } from "./server.js";
import { go, reveal } from "./state.js";

/** @type {Record<string, [title: string, adding?: string]>} */
const LISTS = {
  component: ["Components", "Add a component"],
  coupling: ["Couplings"],
  input: ["Inputs", "Add an input port"],
  output: ["Outputs", "Add an output port"],
  parameter: ["Parameters", "Add a parameter"],
  constant: ["Constants"],
  state: ["State", "Add a state variable"],
  statistic: ["Statistics", "Add a statistic"],
  select: ["Select rules", "Add a select rule"],
};
const SHARED = ["input", "output", "parameter"];
const OF_ATOMIC = [...SHARED, "state", "statistic"];
const OF_COUPLED = [...SHARED, "constant", "statistic", "component", "coupling", "select"];

/** @type {[string, string][]} */
const FORMALISMS = [
  ["classic", "Classic DEVS: one after another"],
  ["parallel", "Parallel DEVS: all together"],
  ["super_dense", "Super-dense time"],
];

/** @param {SourceModel} model */
export function modelPanel(model) {
  const { id, coupled } = model;
  const { programs } = picture();
  const { box, matches } = finder(id, partsOf(model).length);
  const canBeTop = programs.length === 1 && programs[0].model !== id;
  const unread = [...model.opaque, ...(coupled?.finalize ? [coupled.finalize] : [])];
  /** @param {string} formalism */
  const choose = (formalism) =>
    attempt(edit("set the formalism", { edit: "set_formalism", model: id, formalism }));
  return [
    html("h2", {}, model.name, html("small", {}, coupled ? "coupled model" : "atomic model")),
    descriptionField(model),
    ...problemsOf(id).flatMap((it) => (it.place?.part ? [] : [problemMessage(it)])),
    html(
      "div",
      { class: "buttons" },
      button("Rename", () => askRenameModel(model), { "data-focus": "panel" }),
      button("Delete", () => removeModel(model), { class: "danger" }),
      canBeTop &&
        button("Make it the top", () => makeTop(model), {
          title: "The top model is the one that runs",
        }),
    ),
    box,
    ...(coupled ? OF_COUPLED : OF_ATOMIC).map((kind) => list(model, kind, matches)),
    coupled &&
      section(
        "Formalism",
        null,
        labelled("Events at the same time", menu(FORMALISMS, coupled.formalism, choose)),
      ),
    unread.length > 0 &&
      section(
        "Other code",
        null,
        hint("The studio leaves this as it is."),
        unread.flatMap(listing),
      ),
  ];
}

/** @param {Excerpt} excerpt */
function listing({ text, file, line }) {
  return [
    sourceCode(text),
    button("Edit it in the source", () => showSource(file, line), { class: "link" }),
  ];
}

/**
 * @param {SourceModel} model
 * @param {string} kind
 * @param {(name: string) => boolean} matches
 */
function list(model, kind, matches) {
  const [title, adding] = LISTS[kind];
  const parts = partsOf(model).filter(({ part, title }) => part.kind === kind && matches(title));
  const add = () => (kind === "component" ? askNewComponent(model) : askToAdd(model, kind));
  /** @param {ListedPart} listed */
  const item = ({ id, title, detail }) => {
    const choose = () => {
      go({ part: id });
      reveal("panel");
    };
    const content = [code(title), html("small", {}, detail), dot(problemsOf(model.id, id))];
    return row(content, false, choose, { "data-focus": id, title: `${title} ${detail}` });
  };
  if (!adding && parts.length === 0) return null;
  return section(title, adding && iconButton("add", adding, add), parts.map(item));
}
