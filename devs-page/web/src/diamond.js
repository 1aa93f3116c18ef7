// An atomic model: four handlers around the clock, and the four kinds of port at the corners.

import { hint, html, pressable, svg } from "./dom.js";
import { indexed, prose, shortened, sourceCode } from "./text.js";

/** The roles of the methods that make up each part of the picture. */
export const PARTS = {
  initial: { title: "Initialization", roles: ["initialization"] },
  clock: { title: "Time advance", roles: ["time_advance"] },
  planned: { title: "Planned event", roles: ["output", "planned", "update"] },
  unplanned: { title: "Unplanned event", roles: ["unplanned", "confluent", "update"] },
  final: { title: "Finalization", roles: ["warm_up", "finalization"] },
};

/** @typedef {keyof typeof PARTS} Part */
/**
 * What the picture needs of a model.
 * @typedef {{ name: string, type_name: string, doc: string, len?: number | null }} CornerItem
 * @typedef {Record<"parameters" | "inputs" | "outputs" | "statistics", CornerItem[]>} Corners
 */

const DIAMOND = { width: 940, centre: 470, side: 165, boxWidth: 210, boxHeight: 58, row: 19 };
const MOST_CORNER_ROWS = 12;

/**
 * @template {{ role: string }} H
 * @param {{ handlers: H[] }} model
 * @param {Part} part
 */
export function methodsOf(model, part) {
  return model.handlers.filter(({ role }) => PARTS[part].roles.includes(role));
}

/**
 * The parts of the picture that an event runs through.
 * @param {RunEvent | null} event
 * @returns {Part[]}
 */
function partsOf(event) {
  if (!event || event.kind === "input") return [];
  return event.kind === "confluent" ? ["planned", "unplanned"] : [event.kind];
}

/**
 * The methods that an event called.
 * @param {RunEvent} event
 */
export function methodsCalled(event) {
  const { model } = event.at;
  const methods = new Set(partsOf(event).flatMap((part) => methodsOf(model, part)));
  const ownConfluent =
    event.kind === "confluent" && [...methods].some((it) => it.role === "confluent");
  return [...methods].filter(({ role, port }) => {
    if (ownConfluent) return role === "confluent" || role === "output";
    const onItsPort = !port || event.received.some((hop) => hop.port.name === port);
    return role !== "confluent" && onItsPort;
  });
}

/** @param {Handler} handler */
export function methodListing({ name, doc, source }) {
  return html("div", { class: "method" }, prose(doc), sourceCode(source || `fn ${name}`));
}

/**
 * @param {Model} model
 * @param {RunEvent | null} event Its handlers are lit and open.
 */
export function atomicFigure(model, event) {
  const lit = partsOf(event);
  const parts = /** @type {Part[]} */ (Object.keys(PARTS)).filter(
    (it) => methodsOf(model, it).length,
  );
  const listings = new Map(
    parts.map((part) => {
      const title = html("summary", {}, PARTS[part].title);
      const methods = methodsOf(model, part).map(methodListing);
      return [part, html("details", { class: part, open: lit.includes(part) }, title, methods)];
    }),
  );
  /** @param {Part} part */
  const control = (part) => {
    const listing = listings.get(part);
    const toggle = () => {
      if (!listing) return;
      listing.open = !listing.open;
      if (listing.open) listing.scrollIntoView({ block: "nearest", behavior: "smooth" });
    };
    const state = `${listing ? "" : "absent"} ${lit.includes(part) ? "lit" : ""}`;
    return { class: `handler ${part} ${state}`, ...(listing && pressable(toggle)) };
  };
  return [
    diamondPicture(model, control),
    parts.length > 0 && hint("Click a handler to read its code."),
    html("div", { class: "listings" }, [...listings.values()]),
  ];
}

/**
 * @param {Corners & { handlers: { name: string, role: string }[] }} model
 * @param {(part: Part) => import("./dom.js").Attributes} control
 */
export function diamondPicture(model, control) {
  const { width, centre, side, boxWidth, boxHeight, row } = DIAMOND;
  /** @param {unknown[][]} lists */
  const depth = (...lists) =>
    row * Math.min(Math.max(2, ...lists.map((it) => it.length)), MOST_CORNER_ROWS) + 40;
  const upper = depth(model.parameters, model.inputs);
  const middle = upper + 86;
  const lower = middle + 86;
  const height = lower + depth(model.outputs, model.statistics);
  const [top, bottom, right] = [middle - 122, middle + 122, width - side];
  const [halfWidth, halfHeight] = [boxWidth / 2, boxHeight / 2];

  /** @type {(part: Part, x: number, y: number) => SVGElement} */
  const box = (part, x, y) => {
    const names = methodsOf(model, part)
      .map(({ name }) => name)
      .join(", ");
    return svg(
      "g",
      { ...control(part), transform: `translate(${x} ${y})` },
      svg("rect", { x: -halfWidth, y: -halfHeight, width: boxWidth, height: boxHeight, rx: 10 }),
      svg("text", { y: -4, class: "title" }, PARTS[part].title),
      svg("text", { y: 15, class: "methods" }, shortened(names, 28) || "no code"),
    );
  };
  /** @type {(sort: string, path: string) => SVGElement} */
  const arrow = (sort, path) =>
    svg("path", { class: `flow ${sort}`, d: path, "marker-end": `url(#${sort})` });
  /** @type {(x: number, y: number, text: string, anchor?: string) => SVGElement} */
  const caption = (x, y, text, anchor = "middle") =>
    svg("text", { class: "caption", x, y, "text-anchor": anchor }, text);
  /** @param {string} id */
  const head = (id) =>
    svg(
      "marker",
      {
        id,
        class: id,
        viewBox: "0 0 8 8",
        refX: 6,
        refY: 4,
        markerWidth: 5,
        markerHeight: 5,
        orient: "auto",
      },
      svg("path", { d: "M0 0L8 4L0 8z" }),
    );
  /** @type {(sign: number, trigger: string) => SVGElement[]} */
  const loop = (sign, trigger) => {
    const [near, far] = [centre + sign * 36, centre + sign * (centre - side - halfWidth - 4)];
    return [
      arrow("state", `M${near} ${middle + 12}H${far}`),
      caption((near + far) / 2, middle + 30, trigger),
      arrow("state", `M${far} ${middle - 12}H${near}`),
      caption((near + far) / 2, middle - 21, "new planned duration"),
    ];
  };

  return svg(
    "svg",
    { class: "diamond", viewBox: `0 0 ${width} ${height}` },
    svg("defs", {}, ["state", "message", "value"].map(head)),
    corner("Parameters", "value", model.parameters, 0, 0, upper),
    corner("Input ports", "message", model.inputs, width - 290, 0, upper),
    corner("Output ports", "message", model.outputs, 0, lower, height - lower),
    corner("Statistics", "value", model.statistics, width - 290, lower, height - lower),
    arrow("value", `M290 ${top}H${centre - halfWidth - 4}`),
    arrow("message", `M${right} ${upper}V${middle - halfHeight - 4}`),
    arrow("message", `M${side} ${middle + halfHeight}V${lower - 4}`),
    arrow("value", `M${centre + halfWidth} ${bottom}H${width - 294}`),
    arrow("state", `M${centre} ${top + halfHeight}V${middle - 37}`),
    caption(centre + 10, middle - 62, "first planned duration", "start"),
    arrow("state", `M${centre} ${middle + 34}V${bottom - halfHeight - 4}`),
    caption(centre + 10, middle + 68, "the run ends", "start"),
    loop(-1, "the duration elapses"),
    loop(1, "a message interrupts"),
    box("initial", centre, top),
    box("planned", side, middle),
    box("unplanned", right, middle),
    box("final", centre, bottom),
    svg(
      "g",
      { ...control("clock"), transform: `translate(${centre} ${middle})` },
      svg("title", {}, "Time passes here"),
      svg("circle", { r: 29 }),
      svg("path", { d: "M0 -18V0L12 8" }),
    ),
  );
}

/**
 * @param {string} title
 * @param {string} sort
 * @param {CornerItem[]} items
 * @param {number} x
 * @param {number} y
 * @param {number} height
 */
function corner(title, sort, items, x, y, height) {
  const shown = items.length > MOST_CORNER_ROWS ? items.slice(0, MOST_CORNER_ROWS - 1) : items;
  /** @param {number} index */
  const at = (index) => ({ x: 14, y: 42 + index * DIAMOND.row });
  const rows = shown.map((item, index) => {
    const name = shortened(indexed(item.name, item.len ?? null), 30);
    return svg(
      "text",
      at(index),
      svg("title", {}, `${item.name}: ${item.type_name}\n${item.doc}`),
      name,
      svg("tspan", { class: "type" }, shortened(`: ${item.type_name}`, 36 - name.length)),
    );
  });
  const rest = items.length > shown.length ? `and ${items.length - shown.length} more` : "";
  return svg(
    "g",
    { class: `corner ${sort}`, transform: `translate(${x} ${y})` },
    svg("rect", { x: 1, y: 1, width: 288, height: height - 2, rx: 10 }),
    svg("text", { class: "title", x: 14, y: 22 }, title),
    rows,
    svg("text", { class: "type", ...at(shown.length) }, items.length ? rest : "none"),
  );
}
