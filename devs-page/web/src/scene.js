// Where each event and message stands on the timeline of one model.

import { MOST_ROWS, rowOf } from "./lanes.js";
import { childTowards, isCoupled, lengthOf } from "./model.js";
import { detail, passagesOf, recording } from "./run.js";

/** The room between instants, in columns. */
const INSTANT_GAP = 0.6;

/**
 * @param {Instance} scope
 * @param {Lane[]} lanes
 * @returns {Scene}
 */
export function buildScene(scope, lanes) {
  const { events, messages } = recording();
  const lanesByName = new Map(lanes.map((lane) => [`${lane.sort} ${lane.name}`, lane]));
  /** @type {(sort: string, name: string, index?: number | null) => number} */
  const row = (sort, name, index) => rowOf(lanesByName.get(`${sort} ${name}`) ?? lanes[0], index);
  const ownLane = lanes.find(({ shown }) => shown === scope);
  /** @param {Instance} instance */
  const rowHolding = (instance) => {
    if (ownLane) return instance === scope ? rowOf(ownLane) : null;
    const child = childTowards(scope, instance);
    return child?.component ? row("component", child.component.name, child.index) : null;
  };
  /** @param {Instance} instance */
  const hasOwnRow = ({ parent, component }) =>
    ownLane || (parent === scope && component && (lengthOf(component) ?? 1) <= MOST_ROWS);

  /** @type {Scene} */
  const scene = {
    scope,
    lanes,
    marks: [],
    clusters: [],
    arrows: [],
    waits: [],
    markOf: new Map(),
    series: new Map(),
  };
  const { marks, markOf } = scene;
  /** @type {(sort: Mark["sort"], event: RunEvent | null, step: number, y: number) => Mark} */
  const addMark = (sort, event, step, y) => {
    const mark = { x: 0, y, step, event, sort };
    marks.push(mark);
    if (event && (sort === "event" || !markOf.has(event))) markOf.set(event, mark);
    return mark;
  };

  /** @param {Message} message */
  const addMessage = (message) => {
    const { event, step } = message;
    let source = event && markOf.get(event);
    let origin = null;
    for (const passage of passagesAt(message, scope)) {
      const { from, to } = passage;
      const enters = from.at === scope && !from.isOutput;
      const fromY = enters ? row("input", from.port.name) : (rowHolding(from.at) ?? 0);
      const toY =
        to.at === scope && to.isOutput ? row("output", to.port.name) : (rowHolding(to.at) ?? 0);
      if (!source || (enters && from !== origin))
        source = addMark(enters ? "entry" : "output", event, step, fromY);
      origin = from;
      scene.arrows.push({ from: source, to: null, toY, passage });
    }
    // An input is worth showing even if no coupling takes it further.
    const [first] = message.hops;
    if (!source && first.at === scope && !first.isOutput)
      addMark("entry", event, step, row("input", first.port.name));
  };

  let next = 0;
  for (const event of events) {
    while (messages[next]?.position <= event.number) addMessage(messages[next++]);
    const y = event.kind === "input" ? null : rowHolding(event.at);
    if (y === null) continue;
    const mark = addMark("event", event, event.step, y);
    const since = event.kind !== "unplanned" && event.previous && markOf.get(event.previous);
    if (since && hasOwnRow(event.at)) scene.waits.push([since, mark]);
  }
  messages.slice(next).forEach(addMessage);
  for (const arrow of scene.arrows)
    arrow.to = (arrow.passage.event && markOf.get(arrow.passage.event)) ?? null;

  for (const mark of marks) {
    const [instant] = detail.steps[mark.step];
    const cluster = scene.clusters.at(-1);
    if (cluster?.instant === instant) cluster.last = mark;
    else scene.clusters.push({ instant, first: mark, last: mark });
  }
  return scene;
}

/**
 * An atomic model has no couplings, so its messages pass straight between it and its ports.
 * @param {Message} message
 * @param {Instance} scope
 * @returns {Passage[]}
 */
function passagesAt(message, scope) {
  if (isCoupled(scope.model)) return passagesOf(message, scope);
  return message.hops
    .filter(({ at }) => at === scope)
    .map((hop) => ({ from: hop, to: hop, event: hop.event }));
}

/**
 * Gives every mark its `x`. Either way, simultaneous events stand side by side in their order.
 * @param {Scene} scene
 * @param {boolean} toScale Whether distance stands for time. Otherwise the columns are even.
 */
export function spread({ marks, clusters }, toScale) {
  const seconds = clusters.map(({ instant }) => detail.instants[instant][1]);
  const span = seconds[seconds.length - 1] - seconds[0];
  const perSecond = toScale && span > 0 ? marks.length / span : null;
  let start = 0;
  clusters.forEach(({ last }, at) => {
    const count = marks.indexOf(last, start) + 1 - start;
    let [x, step] = [start + at * INSTANT_GAP, 1];
    if (perSecond) {
      const gap = ((seconds[at + 1] ?? Infinity) - seconds[at]) * perSecond;
      [x, step] = [(seconds[at] - seconds[0]) * perSecond, Math.min(0.4, (0.7 * gap) / count)];
    }
    for (let within = 0; within < count; within++) marks[start + within].x = x + within * step;
    start += count;
  });
}

/**
 * The index of the first item that is not before some point.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} isBefore
 */
export function partitionPoint(items, isBefore) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Scene} scene
 * @param {Viewport} view
 */
export function marksInSight({ marks }, { left, width, scale }) {
  const first = partitionPoint(marks, ({ x }) => x < left);
  return marks.slice(
    first,
    partitionPoint(marks, ({ x }) => x <= left + width / scale),
  );
}
