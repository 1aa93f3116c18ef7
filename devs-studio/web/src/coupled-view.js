// The middle of the page for a coupled model: its cascade, with tools and keys.

import { hint, html } from "../../../devs-page/web/src/dom.js";
import { canvas, goInside } from "./canvas.js";
import { button, emptyState, icon, iconButton } from "./controls.js";
import { pickIn, pickPort } from "./coupling.js";
import { askNewComponent } from "./palette.js";
import { askExtract, askRename, move, remove } from "./part-actions.js";
import { findPart } from "./project.js";
import { go, place } from "./state.js";
import { zoom } from "./zoom.js";

const STEP = 1.3;

/**
 * @param {SourceModel} model
 * @param {SourceCoupled} coupled
 */
export function coupledView(model, { components }) {
  const add = () => askNewComponent(model);
  const advice = pickIn(model)
    ? "Now click a lit port. Esc cancels."
    : "To couple, click one port and then another. Double-click a component to open it.";
  const tools = html(
    "div",
    { class: "tools" },
    button([icon("add"), "Add component"], add, { title: "A" }),
    button("Extract…", () => askExtract(model), {
      disabled: components.length === 0,
      title: "Move some components into a new coupled model",
    }),
    html("span", { class: "gap" }),
    iconButton("less", "Zoom out", () => zoom(1 / STEP)),
    iconButton("add", "Zoom in", () => zoom(STEP)),
    iconButton("fit", "Show all of it", () => zoom("fit")),
  );
  const invitation = emptyState(
    `${model.name} has no components yet`,
    hint("Choose from ready-made blocks and your own models."),
    button([icon("add"), "Add the first one"], add, { class: "primary" }),
  );
  /** @param {KeyboardEvent} event */
  const keydown = (event) => {
    const act = /** @type {Element} */ (event.target).matches(".canvas") && actionOf(event, model);
    if (!act) return;
    event.preventDefault();
    act();
  };
  const foot = components.length > 0 ? html("p", { class: "hint advice" }, advice) : invitation;
  return html(
    "div",
    { class: "stage cascade", "data-key": "coupled", keydown },
    tools,
    canvas(model),
    foot,
  );
}

/**
 * @param {KeyboardEvent} event
 * @param {SourceModel} model
 */
function actionOf({ key, altKey, ctrlKey, metaKey }, model) {
  const components = model.coupled?.components ?? [];
  const at = components.findIndex(({ name }) => place.part === `component:${name}`);
  const [component, listed] = [components[at], findPart(model, place.part)];
  /** @param {number} index */
  const choose = (index) =>
    index in components && go({ part: `component:${components[index].name}` });
  /** @param {-1 | 1} step */
  const arrow = (step) =>
    altKey && component ? move(model, component.name, step) : choose(at < 0 ? 0 : at + step);
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ArrowUp: () => arrow(-1),
    ArrowDown: () => arrow(1),
    Home: () => choose(0),
    End: () => choose(components.length - 1),
    Enter: () => component && goInside(model, component.name),
    F2: () => listed && askRename(model, listed),
    Delete: () => listed && remove(model, listed),
    Backspace: () => listed && remove(model, listed),
    a: () => askNewComponent(model),
    c: () =>
      component?.outputs[0] && pickPort(model, component.name, component.outputs[0].name, true),
    "+": () => zoom(STEP),
    "=": () => zoom(STEP),
    "-": () => zoom(1 / STEP),
    0: () => zoom("fit"),
  };
  return ctrlKey || metaKey ? undefined : actions[key];
}
