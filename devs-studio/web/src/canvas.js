// The cascade of a coupled model. The server draws it, and this marks it and makes it respond.

import { html, svg } from "../../../devs-page/web/src/dom.js";
import { dropPick, isAt, pickIn, pickPort } from "./coupling.js";
import { currentProblems, problemsOf, worstLevel } from "./problems.js";
import { inside, openModel } from "./project.js";
import { go, known, notify, place } from "./state.js";
import { applyScale, comeCloser, drag, wheel } from "./zoom.js";

/** @type {WeakMap<Element, { drawing: string, selected: string, pick: unknown, faults: string }>} */
const shown = new WeakMap();
let isOnBackground = false;
let travel = 0;
/** @type {Element | null} */
let pressedPort = null;

/** @param {Element} element What lies there, if it is a port. A sender has its name on its left. */
function portAt(element) {
  const group = element.closest("[data-port]");
  return (
    group && {
      component: group.closest(".component")?.getAttribute("data-name") ?? null,
      port: group.getAttribute("data-port") ?? "",
      isSender: group.querySelector("text")?.getAttribute("text-anchor") === "end",
    }
  );
}

/** @param {Element} shape A link stands for every coupling between its two ports. */
function partsAt(shape) {
  const couplings = shape.getAttribute("data-couplings")?.split(" ");
  return (
    couplings?.map((it) => `coupling:${it}`) ?? [`component:${shape.getAttribute("data-name")}`]
  );
}

/** @param {SourceModel} model */
export function canvas(model) {
  /** @param {PointerEvent & { target: Element }} event */
  const pointerdown = ({ target, button }) => {
    const port = portAt(target);
    [isOnBackground, travel] = [target.matches("svg, .paper, .frame"), 0];
    pressedPort = target.closest("[data-port]");
    if (button === 0 && port) pickPort(model, port.component, port.port, port.isSender);
  };
  /** @param {PointerEvent} event */
  const pointermove = (event) => {
    travel += Math.abs(event.movementX) + Math.abs(event.movementY);
    if (isOnBackground) drag(event);
  };
  /** @param {PointerEvent & { target: Element }} event */
  const pointerup = ({ target, button }) => {
    const port = portAt(target);
    const shape = target.closest(".component, [data-couplings]");
    if (button !== 0 || (isOnBackground && travel > 6)) return;
    if (pressedPort) {
      const isDragged = port && !pressedPort.contains(target);
      if (isDragged) pickPort(model, port.component, port.port, port.isSender);
      return;
    }
    dropPick();
    go({ part: shape ? partsAt(shape)[0] : "" });
  };
  /** @param {{ target: Element }} event */
  const dblclick = ({ target }) => {
    const name = target.closest(".component")?.getAttribute("data-name");
    if (name && !portAt(target)) goInside(model, name);
  };
  return html("div", {
    class: `canvas ${pickIn(model) ? "picking" : ""}`,
    tabindex: 0,
    role: "application",
    "aria-label": `The picture of ${model.name}. The arrow keys choose a component.`,
    "data-key": model.id,
    "data-focus": "canvas",
    "data-own": "",
    drawn: ({ target }) => paint(target, model),
    ...{ pointerdown, pointermove, pointerup, dblclick, wheel },
  });
}

/**
 * @param {SourceModel} model
 * @param {string} component
 */
export function goInside(model, component) {
  const inner = inside(model.coupled?.components.find(({ name }) => name === component));
  if (inner) openModel(inner.id);
  else notify(`The model of \`${component}\` is not in this project, so it has no inside to edit.`);
}

/**
 * @param {Element} canvas
 * @param {SourceModel} model
 */
function paint(canvas, model) {
  const drawing = known.project.cascades[model.id];
  const before = shown.get(canvas);
  if (before?.drawing !== drawing) {
    const { scrollLeft, scrollTop } = canvas;
    // The only markup that is not built here. The program that drew it escaped every text.
    canvas.innerHTML = drawing;
    widenTargets(canvas);
    applyScale(canvas);
    canvas.scrollTo(scrollLeft, scrollTop);
  }
  // Most drawings of the page leave a large picture as it is.
  const [pick, faults] = [
    pickIn(model),
    JSON.stringify(currentProblems().map((it) => [it.level, it.place])),
  ];
  const isNew = before?.drawing !== drawing;
  if (isNew || before.faults !== faults) markProblems(canvas, model);
  if (isNew || before.pick !== pick) markPorts(canvas, model);
  if (isNew || before.selected !== place.part) markSelected(canvas);
  if (place.part && before?.selected !== place.part) comeCloser(canvas);
  applyScale(canvas);
  if (before?.selected !== place.part) {
    const side = place.part.startsWith("coupling") ? "start" : "center";
    const selected = canvas.querySelector(".selected");
    if (selected && !isInSight(selected, canvas))
      selected.scrollIntoView({ block: side, inline: side });
  }
  shown.set(canvas, { drawing, selected: place.part, pick, faults });
}

/** @type {(shape: Element, canvas: Element) => boolean} */
function isInSight(shape, canvas) {
  const [inner, outer] = [shape, canvas].map((it) => it.getBoundingClientRect());
  const isWithinWidth = inner.left >= outer.left && inner.right <= outer.right;
  return isWithinWidth && inner.top >= outer.top && inner.bottom <= outer.bottom;
}

/** @param {Element} canvas A line and a pin are too thin to click. */
function widenTargets(canvas) {
  for (const link of canvas.querySelectorAll(".link")) {
    const wide = /** @type {Element} */ (link.cloneNode(true));
    wide.setAttribute("class", "reach");
    link.before(wide);
  }
  for (const port of canvas.querySelectorAll("[data-port]")) {
    const label = port.querySelector("text");
    const [x, y] = ["x", "y"].map((name) => Number(label?.getAttribute(name)));
    const width = 7.3 * (label?.textContent?.length ?? 0) + 27;
    const left = portAt(port)?.isSender ? x + 21 - width : x - 22;
    port.firstChild?.after(svg("rect", { x: left, y: y - 13.5, width, height: 19, rx: 9.5 }));
  }
}

/** @type {(canvas: Element, model: SourceModel) => void} */
function markProblems(canvas, model) {
  const inner = new Map(
    model.coupled?.components.map((it) => [`component:${it.name}`, it.member ?? it.model]),
  );
  for (const shape of canvas.querySelectorAll(".component, .link")) {
    const parts = partsAt(shape);
    const within = problemsOf(inner.get(parts[0]) ?? null).filter((it) => it.level === "error");
    const level = worstLevel([...parts.flatMap((part) => problemsOf(model.id, part)), ...within]);

    shape.classList.toggle("error", level === "error");
    shape.classList.toggle("warning", level === "warning");
  }
}

/** @type {(canvas: Element, model: SourceModel) => void} */
function markPorts(canvas, model) {
  const pick = pickIn(model);
  const legal = pick?.targets.filter(({ refusal }) => !refusal) ?? [];
  for (const group of canvas.querySelectorAll("[data-port]")) {
    const { component = null, port = "", isSender = false } = portAt(group) ?? {};
    group.classList.toggle("sender", isSender);
    const isPickedSide = isSender === pick?.isSender;
    group.classList.toggle("picked", isPickedSide && isAt(pick.end, component, port));
    group.classList.toggle(
      "legal",
      !isPickedSide && legal.some(({ end }) => isAt(end, component, port)),
    );
  }
}

/** @param {Element} canvas */
function markSelected(canvas) {
  const [kind, key = ""] = place.part.split(":").map(CSS.escape);
  const selector = {
    component: `[data-name="${key}"]`,
    coupling: `.link[data-couplings~="${key}"]`,
  }[kind];
  canvas.querySelector(".selected")?.classList.remove("selected");
  if (selector) canvas.querySelector(selector)?.classList.add("selected");
}
