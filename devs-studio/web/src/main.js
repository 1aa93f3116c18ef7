// The frame around the views.

import { html } from "./dom.js";
import { modelView } from "./model-view.js";
import { root } from "./model.js";
import { readRoute } from "./route.js";

function render() {
  readRoute({ view: "model", path: "", event: null });
  const header = html("header", {}, html("strong", {}, root.model.name));
  document.body.replaceChildren(header, modelView());
}

addEventListener("hashchange", render);
render();
