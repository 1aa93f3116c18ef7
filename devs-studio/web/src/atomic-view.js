// The middle of the page for an atomic model: the diamond, and its handlers side by side.

import { PARTS, diamondPicture } from "../../../devs-page/web/src/diamond.js";
import { code, furnish, hint, html, pressable, svg } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { textOf } from "./binding.js";
import { button, icon, iconButton } from "./controls.js";
import { askToAdd } from "./declarations.js";
import { ask } from "./dialog.js";
import { edit, excerptBinding } from "./editing.js";
import { editorKey, showPart } from "./navigation.js";
import { remove } from "./part-actions.js";
import { markedEditor, problemMessage, problemsOf } from "./problems.js";
import { findPart, ownModel } from "./project.js";
import { redraw } from "./state.js";

/** @type {Record<string, [inDiamond: string, meaning: string]>} By role. */
const ROLES = {
  init: ["initialization", "sets the state before the run"],
  initial_elapsed: ["initialization", "how long it has been in its first state"],
  initialize: ["initialization", "returns the first wait"],
  time_advance: ["time_advance", "how long until its next event"],
  output: ["output", "what it sends when that time is up"],
  internal: ["planned", "how the state changes when that time is up"],
  planned: ["planned", "when its time is up"],
  derivative: ["time_advance", "how fast a variable changes"],
  when: ["planned", "when its condition becomes true"],
  time_average: ["finalization", "a value that is averaged over time"],
  update: ["update", "runs at every event"],
  on: ["unplanned", "when a message comes"],
  external: ["unplanned", "when messages come"],
  unplanned: ["unplanned", "when messages come"],
  confluent: ["confluent", "when a message comes just as its time is up"],
  warm_up: ["warm_up", "when the warm-up ends"],
  finalize: ["finalization", "when the run ends"],
  statistic: ["finalization", "a result of the run"],
};

/** @typedef {keyof typeof PARTS} Part */

/** @type {Part[][]} The order in which each of the two columns has them. */
const COLUMNS = [
  ["clock", "planned", "initial"],
  ["unplanned", "final"],
];

/** In the order in which the diamond has them. */
const CORNERS = ["parameter", "input", "output", "statistic"];

let isDiamondShown = true;
/** The key of the handler that has the whole width. */
let widened = "";

/** @param {{ role: string | null }} method */
function partOf({ role }) {
  const parts = /** @type {Part[]} */ (Object.keys(PARTS));
  return parts.find((part) => PARTS[part].roles.includes(ROLES[role ?? ""]?.[0])) ?? null;
}

/** @param {{ role: string | null, port: string | null }} method */
function meaningOf({ role, port }) {
  const meaning = ROLES[role ?? ""]?.[1] ?? role ?? "a method of your own";
  return port ? `${meaning}${role === "on" ? " to" : ":"} \`${port}\`` : meaning;
}

/**
 * @param {SourceModel} model
 * @param {SourceAtomic} atomic
 */
export function atomicView(model, atomic) {
  const { methods, addable, style } = atomic;
  const toggle = () => {
    isDiamondShown = !isDiamondShown;
    redraw();
  };
  const tools = html(
    "div",
    { class: "tools" },
    button([icon("add"), "Add handler"], () => askNewHandler(model, addable), {
      disabled: !addable.length,
    }),
    html("span", { class: "tag" }, `${style} style`),
    html("span", { class: "gap" }),
    button(isDiamondShown ? "Hide the diagram" : "Show the diagram", toggle, { class: "quiet" }),
  );
  const columns = COLUMNS.map((parts, at) => {
    const own = [...parts, ...(at === 1 ? [null] : [])].flatMap((part) =>
      methods.filter((method) => partOf(method) === part),
    );
    return (
      own.length > 0 &&
      html(
        "div",
        { "data-key": at },
        own.map((it) => handlerCard(model, it)),
      )
    );
  });
  const isWide = methods.some(({ name }) => editorKey(model.id, `method:${name}`) === widened);
  const sheet = html(
    "div",
    { class: "sheet", "data-key": model.id },
    isDiamondShown && diamond(model, atomic),
    html("div", { class: `handlers ${isWide ? "wide" : ""}`, "data-key": "handlers" }, columns),
    methods.length === 0 && hint("It has no handlers yet."),
  );
  return html("div", { class: "stage", "data-key": "atomic" }, tools, sheet);
}

/**
 * @param {SourceModel} model
 * @param {SourceAtomic} atomic
 */
function diamond(model, { methods, addable }) {
  /** @param {(SourcePort | SourceVariable)[]} items */
  const corner = (items) =>
    items.map((it) => ({ ...it, type_name: "type" in it ? it.type : it.payload }));
  const shape = {
    parameters: corner(model.parameters),
    inputs: corner(model.inputs),
    outputs: corner(model.outputs),
    statistics: corner(model.statistics),
    handlers: methods.map(({ name, role }) => ({ name, role: ROLES[role ?? ""]?.[0] ?? "" })),
  };
  const picture = diamondPicture(shape, (part) => {
    /** @param {{ role: string | null }} method */
    const isHere = ({ role }) => PARTS[part].roles.includes(ROLES[role ?? ""]?.[0]);
    const [own, missing] = [methods.filter(isHere), addable.filter(isHere)];
    const hasError = own.some(({ name }) =>
      problemsOf(model.id, `method:${name}`).some(({ level }) => level === "error"),
    );
    const act = () =>
      own[0] ? showPart(model.id, `method:${own[0].name}`) : askNewHandler(model, missing);
    const state = `${own.length ? "" : "absent"} ${hasError ? "error" : ""}`;
    return {
      class: `handler ${part} ${state}`,
      ...(own.length + missing.length > 0 && pressable(act)),
    };
  });
  picture.querySelectorAll(".corner").forEach((shape, at) => {
    furnish(shape, { click: () => askToAdd(model, CORNERS[at]) });
    shape.append(svg("text", { class: "title", x: 266, y: 22 }, "+"));
  });
  return picture;
}

/**
 * @param {SourceModel} model
 * @param {SourceAtomic["addable"]} addable
 */
function askNewHandler(model, addable) {
  /** @type {[string, string][]} */
  const options = addable.map((it, at) => [
    `${at}`,
    `${it.role}: ${meaningOf(it).replaceAll("`", "")}`,
  ]);
  ask({
    title: "Add a handler",
    fields: [{ name: "number", label: "Handler", value: "0", options }],
    verb: "Add",
    answer: async ({ number }) => {
      const { role, port } = addable[Number(number)];
      await edit(`add ${role}`, { edit: "add_handler", model: model.id, role, port });
      const added = ownModel(model.id)?.atomic?.methods.find(
        (it) => !findPart(model, `method:${it.name}`),
      );
      if (added) showPart(model.id, `method:${added.name}`);
    },
  });
}

/**
 * @param {SourceModel} model
 * @param {Method} method
 */
function handlerCard(model, method) {
  const { name, source } = method;
  const id = `method:${name}`;
  const key = editorKey(model.id, id);
  /** @param {string} text */
  const functionsIn = (text) => String(text.match(/\bfn\s+\w+/g));
  /** @param {string} text Text that would be read back as something else waits until it is left. */
  const isSettled = (text) =>
    /^(\/\/\/|[#a-z]).*\}$/s.test(text) && functionsIn(text) === functionsIn(source.text);
  const box = { key, label: `${model.name}::${name}`, isSettled };
  const binding = excerptBinding(box, () => findPart(ownModel(model.id), id)?.source);
  const listed = findPart(model, id);
  const widen = () => {
    widened = widened === key ? "" : key;
    redraw();
  };
  return html(
    "section",
    { class: `handler-card ${partOf(method) ?? "state"}`, "data-key": key, "aria-label": name },
    html(
      "div",
      { class: "heading" },
      html(
        "span",
        {},
        html("b", {}, code(name)),
        " ",
        html("small", {}, withCode(meaningOf(method))),
      ),
      textOf(binding) !== source.text && html("small", { class: "pending" }, "not saved"),
      iconButton("wide", "One column or two", widen),
      listed && iconButton("close", `Delete ${name}`, () => remove(model, listed)),
    ),
    markedEditor(binding, source),
    problemsOf(model.id, id).map(problemMessage),
  );
}
