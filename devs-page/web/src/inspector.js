// Everything about the selected event.

import { methodListing, methodsCalled } from "./diamond.js";
import { code, facts, hint, html, pressable, table } from "./dom.js";
import { flowingFields, labelOf } from "./model.js";
import { linkTo } from "./route.js";
import {
  KIND_NAMES,
  TRANSITION_NAMES,
  causeOf,
  detail,
  portOf,
  stateAfter,
  stateBefore,
  timeOf,
} from "./run.js";
import { editButton, isInStudio } from "./studio.js";
import { grouped, inLargerUnit, shortened } from "./text.js";

const LONGEST_CHAIN = 6;
const MOST_MESSAGES = 20;
const LONGEST_VALUE = 100;
/** A longer value that did not change is written once, across both columns. */
const LONGEST_REPEATED = 14;

/** @typedef {(event: RunEvent) => void} Select */

/**
 * @param {RunEvent} event
 * @param {Select} select
 */
export function inspect(event, select) {
  const [, counter] = detail.steps[event.step];
  const called = methodsCalled(event);
  const formal = TRANSITION_NAMES[event.kind];
  const isTransition = event.kind !== "input";
  // Most are steps of the solver, and the trace does not tell which are crossings.
  const mayBeStep = event.kind === "planned" && flowingFields(event.at.model).length > 0;
  const handlers = called.map(({ name }) => name).join(", ");
  /** @type {[string, string | false][]} */
  const timing = [
    ["Time", timeOf(event)],
    ["Counter", counter > 0 && String(counter)],
    ["Elapsed", isTransition && event.elapsed],
    [
      "Planned",
      isTransition && (event.planned === "inf" ? "inf (it waits for input)" : event.planned),
    ],
    ["Handler", mayBeStep && handlers ? `none, or one of: ${handlers}` : handlers],
  ];
  const leaving = event.sent.map(({ hops }) =>
    messageItem(
      hops[0],
      "to",
      hops.flatMap((hop) => hop.event ?? []),
      select,
    ),
  );
  const arriving = event.received.map((hop) =>
    messageItem(hop, "from", hop.message.event ? [hop.message.event] : [], select),
  );

  return [
    html(
      "h2",
      { class: event.kind },
      html("i", { class: event.kind }),
      KIND_NAMES[event.kind],
      html("small", {}, formal && `${formal}, `, `no. ${grouped(event.number + 1)}`),
    ),
    html(
      "p",
      { class: "where" },
      linkTo({ view: "model", path: event.at.path }, labelOf(event.at)),
      html("small", {}, event.at.model.name),
    ),
    facts(
      timing.flatMap(([name, value]) =>
        value ? [[name, [value, " ", html("small", {}, inLargerUnit(value))]]] : [],
      ),
    ),
    ...(isInStudio ? called.map((handler) => editButton(event.at.model, handler)) : []),
    ...inspectorSection("Received", "received", limited(arriving)),
    ...inspectorSection("State", "changes", isTransition ? stateTable(event) : []),
    ...inspectorSection(isTransition ? "Sent" : "Message", "sent", limited(leaving)),
    ...inspectorSection("Caused by", "causes", causeChain(event, select)),
    ...inspectorSection("Code", `called ${event.kind}`, called.map(methodListing)),
  ];
}

/** @type {(title: string, sort: string, content: HTMLElement[]) => HTMLElement[]} */
const inspectorSection = (title, sort, content) =>
  content.length ? [html("h3", {}, title), html("div", { class: sort }, content)] : [];

/** @param {HTMLElement[]} items */
function limited(items) {
  const more = items.length - MOST_MESSAGES;
  return more > 0 ? [...items.slice(0, MOST_MESSAGES), hint(`and ${grouped(more)} more`)] : items;
}

/** @type {(event: RunEvent, select: Select) => HTMLElement} */
const eventButton = (event, select) =>
  html(
    "button",
    { class: "event", click: () => select(event) },
    event.kind === "input" ? "outside" : labelOf(event.at),
  );

/**
 * @param {Hop} hop
 * @param {string} direction
 * @param {RunEvent[]} others The events at the other ends.
 * @param {Select} select
 */
function messageItem(hop, direction, others, select) {
  const buttons = others.slice(0, MOST_MESSAGES).map((other) => eventButton(other, select));
  const more =
    others.length > buttons.length && ` and ${grouped(others.length - buttons.length)} more`;
  return html(
    "p",
    {},
    html("b", {}, code(portOf(hop))),
    buttons.length > 0 &&
      html(
        "small",
        {},
        ` ${direction}`,
        buttons.flatMap((it, at) => [at > 0 && ",", it]),
        more,
      ),
    html("samp", {}, hop.value),
  );
}

/** @param {RunEvent} event */
function stateTable(event) {
  const [before, after] = [stateBefore(event), stateAfter(event)];
  if (after.length === 0) return [];
  const rows = event.at.model.state.map(({ name }, at) => [
    code(name),
    before && stateValue(before[at], after[at]),
    stateValue(after[at], before?.[at] ?? ""),
  ]);
  const changes = table(["", "Before", "After"], rows);
  for (const [at, row] of before ? [...changes.tBodies[0].rows].entries() : []) {
    if (before?.[at] !== after[at]) row.className = "changed";
    else if (after[at].length > LONGEST_REPEATED) {
      row.deleteCell(2);
      row.cells[1].colSpan = 2;
    }
  }
  const notes = [
    !before && event.kind !== "initial" && "The state before was not kept.",
    after.some((value) => /…( \(\d+ items\))?$/.test(value)) &&
      "Only the start of a very long value is kept.",
  ];
  return [changes, ...notes.flatMap((note) => (note ? hint(note) : []))];
}

/**
 * A long value shows the stretch where it first differs from the other, until it is clicked.
 * @param {string} value
 * @param {string} other
 */
function stateValue(value, other) {
  if (value.length <= LONGEST_VALUE) return code(value);
  const differs = value.split("").findIndex((letter, at) => letter !== other[at]);
  const start = differs < LONGEST_VALUE / 2 ? 0 : value.lastIndexOf(" ", differs - 10) + 1;
  const part = (start ? "…" : "") + shortened(value.slice(start), LONGEST_VALUE / 2);
  const expand = () => shown.replaceWith(html("code", {}, value));
  const shown = html("code", { title: value, ...pressable(expand) }, part);
  return shown;
}

/**
 * Each event's cause in turn, back to an input, an initialization or the start of the window.
 * @param {RunEvent} event
 * @param {Select} select
 */
function causeChain(event, select) {
  const links = [];
  let [effect, ending, sent] = [event, "", false];
  while (effect.kind !== "initial" && effect.kind !== "input") {
    const { event: cause, hop } = causeOf(effect, sent);
    if (!cause || links.length === LONGEST_CHAIN) {
      ending = cause
        ? "Select the last of these to go further back."
        : "What came before is outside the window.";
      break;
    }
    const deed = hop ? `sent on ${portOf(hop.message.hops[0])}` : `planned ${cause.planned} ahead`;
    links.push(
      html(
        "li",
        {},
        html("i", { class: cause.kind }),
        eventButton(cause, select),
        html("small", {}, `${deed}, at ${timeOf(cause)}`),
      ),
    );
    [effect, sent] = [cause, hop !== null];
  }
  return [...(links.length ? [html("ol", {}, links)] : []), ...(ending ? [hint(ending)] : [])];
}
