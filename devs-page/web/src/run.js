// The window of detail: events, the messages between them, and what caused what.

import { childTowards, data, resolve } from "./model.js";
import { counted, grouped, indexed } from "./text.js";

/** @type {EventKind[]} In the order of their numbers in the data. */
export const EVENT_KINDS = ["planned", "unplanned", "confluent", "initial", "input"];

/** @type {Record<EventKind, string>} */
export const KIND_NAMES = {
  planned: "Planned event",
  unplanned: "Unplanned event",
  confluent: "Confluent event",
  initial: "Initialization",
  input: "Input",
};

/** @type {Partial<Record<string, string>>} What textbooks and traces call them. */
export const TRANSITION_NAMES = { planned: "internal", unplanned: "external" };

/** @type {Detail} */
export const detail = data.run?.detail ?? {
  texts: [],
  places: [],
  origin: 0,
  instants: [],
  steps: [],
  events: [],
  messages: [],
  before: {},
  thinned: false,
};

/** @type {{ events: RunEvent[], messages: Message[] } | undefined} */
let linkedRun;

/** Links the rows into objects, the first time that a view needs them. */
export function recording() {
  if (linkedRun) return linkedRun;
  const places = detail.places.map(resolve);
  /** @type {Map<Instance, RunEvent>} */
  const latest = new Map();
  const events = detail.events.map(([step, place, kind, elapsed, planned], number) => {
    const at = places[place];
    /** @type {RunEvent} */
    const event = {
      number,
      kind: EVENT_KINDS[kind],
      at,
      step,
      instant: detail.steps[step][0],
      elapsed: detail.texts[elapsed],
      planned: detail.texts[planned],
      previous: null,
      received: [],
      sent: [],
    };
    if (event.kind !== "input") {
      event.previous = latest.get(at) ?? null;
      latest.set(at, event);
    }
    return event;
  });
  const messages = detail.messages.map(([position, sender, rows, step]) => {
    /** @type {Message} */
    const message = { step, position, event: sender === null ? null : events[sender], hops: [] };
    message.event?.sent.push(message);
    message.hops = rows.map(([place, isOutput, port, lane, value, caused]) => {
      const at = places[place];
      const hop = {
        message,
        at,
        isOutput: isOutput === 1,
        port: (isOutput ? at.model.outputs : at.model.inputs)[port],
        lane,
        value: detail.texts[value],
        event: caused === null ? null : events[caused],
      };
      hop.event?.received.push(hop);
      return hop;
    });
    return message;
  });
  return (linkedRun = { events, messages });
}

/** @param {number | null} number */
export function eventNumbered(number) {
  return number === null ? null : (recording().events[number] ?? null);
}

/** @param {RunEvent} event */
export function timeOf(event) {
  return detail.instants[event.instant][0];
}

/** @param {RunEvent} event */
export function stateAfter(event) {
  return detail.events[event.number].slice(5).map((text) => detail.texts[text]);
}

/** @param {RunEvent} event */
export function stateBefore(event) {
  if (event.previous) return stateAfter(event.previous);
  return event.number in detail.before
    ? detail.before[event.number].map((it) => detail.texts[it])
    : null;
}

/** @param {Hop} hop */
export function portOf(hop) {
  return indexed(hop.port.name, hop.lane);
}

/**
 * The event that sent this one's first message, or else the one that planned it.
 * @param {RunEvent} event
 * @param {boolean} ofItsOutput A confluent event sends before it receives, so its messages are
 *   due to its plan alone. An update sees its inputs first.
 * @returns {{ event: RunEvent | null, hop: Hop | null }}
 */
export function causeOf(event, ofItsOutput = false) {
  const hop = ofItsOutput && event.at.model.kind !== "update" ? null : event.received.at(0);
  if (hop) return { event: hop.message.event, hop };
  return { event: event.kind === "unplanned" ? null : event.previous, hop: null };
}

/**
 * The couplings of one model that a message went along. Its hops are in depth-first order, so
 * each arrival follows the port that it left from.
 * @param {Message} message
 * @param {Instance} scope
 */
export function passagesOf(message, scope) {
  /** @type {Passage[]} */
  const passages = [];
  let from = null;
  for (const hop of message.hops) {
    const own = hop.at === scope;
    if (own || hop.at.parent === scope) {
      if (own !== hop.isOutput) from = hop;
      else if (from) passages.push({ from, to: hop, event: null });
    }
    const last = passages.at(-1);
    if (last && hop.event && childTowards(scope, hop.at) === last.to.at) last.event ??= hop.event;
  }
  return passages;
}

/**
 * The numbers of the couplings that carried an event's messages, in or out.
 * @param {RunEvent} event
 * @param {Instance} scope
 */
export function couplingsUsed(event, scope) {
  const holder = childTowards(scope, event.at);
  const passages = [
    ...event.sent.flatMap((message) => passagesOf(message, scope)),
    ...event.received
      .flatMap((hop) => passagesOf(hop.message, scope))
      .filter(({ to }) => to.at === (holder ?? scope)),
  ];
  /** @type {(index: Index | null, actual: number | null) => boolean} */
  const allows = (index, actual) =>
    !index || index === "all" || !("at" in index) || index.at === actual;
  /** @type {(end: Endpoint, hop: Hop) => boolean} */
  const fits = (end, hop) =>
    end.component === (hop.at === scope ? null : hop.at.component?.name) &&
    end.port === hop.port.name &&
    allows(end.index, hop.at.index) &&
    allows(end.lane, hop.lane);
  const { couplings } = scope.model;
  return [...couplings.keys()].filter((number) =>
    passages.some(
      ({ from, to }) => fits(couplings[number].from, from) && fits(couplings[number].to, to),
    ),
  );
}

/**
 * Lights the links and the component of an event, in either picture of a coupled model.
 * @param {Element} picture
 * @param {Instance} scope
 * @param {RunEvent | null} event
 */
export function lightUp(picture, scope, event) {
  const used = new Set((event ? couplingsUsed(event, scope) : []).map(String));
  for (const link of picture.querySelectorAll("[data-couplings]")) {
    const numbers = link.getAttribute("data-couplings")?.split(" ") ?? [];
    const lit = numbers.some((number) => used.has(number));
    link.classList.toggle("lit", lit);
    // Links share stretches of line, and the last drawn is the one seen.
    if (lit) [...picture.querySelectorAll(".link")].at(-1)?.after(link);
  }
  const name = event && childTowards(scope, event.at)?.component?.name;
  for (const box of picture.querySelectorAll(".component")) {
    box.classList.toggle("lit", box.getAttribute("data-name") === name);
  }
}

/** @param {number[]} counts */
export function sumOf(counts) {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** Those that the totals also count: not initializations or inputs. */
export function eventsKept() {
  return detail.events.filter(([, , kind]) => kind < EVENT_KINDS.indexOf("initial")).length;
}

/**
 * Says which events the page holds one by one.
 * @param {Run} run
 */
export function windowStatement({ summary, holds_the_end }) {
  const total = sumOf(summary.totals);
  const kept = eventsKept();
  const whose = data.results?.recorded ? ` of ${data.results.recorded}` : "";
  const all = counted(total, "event") + whose;
  if (total === 0) return "The run had no events.";
  if (detail.events.length === 0)
    return `The window of detail holds none of the ${all}. ${WINDOW_OPTIONS}`;
  const [first, last] = [detail.instants[0][0], detail.instants.at(-1)?.[0]];
  const span = first === last ? `at ${first}` : `from ${first} to ${last}`;
  const part = kept === total ? "all" : `${holds_the_end ? "the last " : ""}${grouped(kept)} of`;
  const thinned = detail.thinned ? " Some messages of the largest rounds did not fit." : "";
  const advice = kept < total ? ` ${WINDOW_OPTIONS}` : "";
  return `In detail: ${part} ${all}, ${span}.${thinned}${advice}`;
}

export const WINDOW_OPTIONS =
  "Choose the window with --report-from, --report-to and --report-events.";
