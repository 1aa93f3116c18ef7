// The Model tab: the list of models, the picture of one, and the side panel.

import { hint, html } from "../../../devs-page/web/src/dom.js";
import { atomicView } from "./atomic-view.js";
import { button, emptyState } from "./controls.js";
import { coupledView } from "./coupled-view.js";
import { pickIn, targetsPanel } from "./coupling.js";
import { askNewAtomic, modelList } from "./model-list.js";
import { modelPanel } from "./model-panel.js";
import { partPanel } from "./part-panel.js";
import { currentModel, findPart } from "./project.js";
import { place } from "./state.js";

export function modelView() {
  const model = currentModel();
  const content = model ? [stage(model), panel(model)] : [noModels()];
  return html("main", { "data-key": "model" }, modelList(), content);
}

/** @param {SourceModel} model */
function stage(model) {
  if (model.coupled) return coupledView(model, model.coupled);
  return model.atomic && atomicView(model, model.atomic);
}

/** @param {SourceModel} model */
function panel(model) {
  const [pick, part] = [pickIn(model), findPart(model, place.part)];
  const content = pick ? targetsPanel(pick) : part ? partPanel(model, part) : modelPanel(model);
  const key = `${model.id} ${pick ? "targets" : part?.id}`;
  return html("aside", { class: "panel", "data-key": key, "aria-label": "Details" }, content);
}

function noModels() {
  return emptyState(
    "No model was found in this project",
    hint("The studio reads the files below src. Any mistake in their syntax is listed below."),
    button("Make an atomic model", askNewAtomic, { class: "primary" }),
  );
}
