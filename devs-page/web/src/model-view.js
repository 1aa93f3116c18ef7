// One model: its picture and its documentation, beside the tree.

import { atomicFigure } from "./diamond.js";
import { hint, html, makePressable, switcher } from "./dom.js";
import { childOf, data, isCoupled, memberOf, resolve } from "./model.js";
import { referenceCards } from "./reference.js";
import { breadcrumbs, go, linkTo, route } from "./route.js";
import { eventNumbered, lightUp, timeOf } from "./run.js";
import { prose } from "./text.js";
import { treePanel } from "./tree.js";

const MODEL_KINDS = {
  textbook: "atomic model",
  handlers: "atomic model, handler style",
  update: "atomic model, update style",
  classic: "coupled model, Classic DEVS",
  parallel: "coupled model, Parallel DEVS",
  super_dense: "coupled model, super-dense time",
};

/** Which picture of a coupled model was last chosen. */
let chosenPicture = 0;

export function modelView() {
  const instance = resolve(route.path);
  const { model } = instance;
  const event = eventNumbered(route.event);
  const tags = [
    model.member ? "pool" : MODEL_KINDS[model.kind],
    model.instantaneous && "instantaneous",
    model.resolution && `needs a tick of ${model.resolution} or finer`,
    ...model.permits.map((permit) => `permits ${permit}`),
  ].map((text) => text && html("span", { class: "tag" }, text));
  const figure = isCoupled(model)
    ? coupledFigure(instance, event)
    : atomicFigure(model, event?.at === instance ? event : null);
  const lit = event && figure.some((part) => part && part.querySelector(".lit"));
  const content = html(
    "article",
    { class: "content" },
    html(
      "div",
      { class: "toolbar" },
      breadcrumbs(instance),
      data.run && linkTo({ view: "timeline" }, "Show its events →"),
    ),
    html("h1", {}, model.name, tags),
    prose(instance.component?.doc ?? ""),
    prose(model.doc),
    model.member && linkTo({ path: memberOf(instance, "0").path }, `Each is a ${model.member} →`),
    html(
      "section",
      { class: "card figure" },
      figure,
      lit && hint(`Highlighted: the event selected in the timeline, at ${timeOf(event)}.`),
    ),
    referenceCards(instance),
  );
  return html("main", { class: "model-view" }, treePanel(instance), content);
}

/**
 * @param {Instance} instance
 * @param {RunEvent | null} event
 */
function coupledFigure(instance, event) {
  const { model } = instance;
  const name = [model.name, model.name.split("#")[0]].find((it) =>
    Object.hasOwn(data.pictures, it),
  );
  if (name === undefined) return [];
  const frame = html("div", { class: "picture" });
  /** @param {number} choice */
  const draw = (choice) => {
    chosenPicture = choice;
    // The only markup that is not built here. The program that drew it escaped every text.
    frame.innerHTML = choice ? data.pictures[name].flow : data.pictures[name].couplings;
    for (const box of frame.querySelectorAll(".component")) {
      const part = model.components.find((it) => it.name === box.getAttribute("data-name"));
      if (part) makePressable(box, () => go({ path: childOf(instance, part).path }));
    }
    const picture = frame.querySelector("svg");
    // It may shrink to fit, but not until its text is too small to read.
    picture?.style.setProperty("min-width", `${picture.width.baseVal.value * 0.7}px`);
    lightUp(frame, instance, event);
  };
  draw(chosenPicture);
  return [
    html(
      "div",
      { class: "toolbar" },
      switcher(["Couplings", "Parameters and statistics"], chosenPicture, draw),
      hint("Click a component to go inside."),
    ),
    frame,
    name !== model.name && hint(`The picture is of ${name}, whose sizes may differ.`),
  ];
}
