// The timeline's rows: a model's inputs, its components in order, then its outputs.

import { childOf, isCoupled, lengthOf } from "./model.js";

export const AXIS_HEIGHT = 30;

export const LANE_GAP = 12;
/** An array with more elements has no row for each. */
export const MOST_ROWS = 12;
const PLOT_HEIGHT = 40;
const PORT_HEIGHT = 22;

/**
 * @param {Instance} scope
 * @param {number} room The lanes stretch a little to fill this height.
 */
export function layLanes(scope, room) {
  const { model } = scope;
  /** @type {(sort: Lane["sort"], name: string, shown: Instance | null) => Lane} */
  const lane = (sort, name, shown) => {
    const component = shown === scope ? null : (shown?.component ?? null);
    const len = component && lengthOf(component);
    const rows = len !== null && len > MOST_ROWS ? 9 : (len ?? 0);
    const watched = (shown?.model.state ?? []).flatMap(({ name, watched }, variable) =>
      watched ? [{ variable, name, top: 0, height: PLOT_HEIGHT }] : [],
    );
    const height = shown ? Math.max(42, rows * 17) : PORT_HEIGHT;
    return {
      sort,
      name,
      component,
      len,
      shown,
      height,
      top: 0,
      bottom: 0,
      plots: len === 0 ? [] : watched,
    };
  };
  const parts = isCoupled(model)
    ? model.components.map((part) => lane("component", part.name, childOf(scope, part)))
    : [lane("component", scope.component?.name ?? model.name, scope)];
  const lanes = [
    ...model.inputs.map(({ name }) => lane("input", name, null)),
    ...parts,
    ...model.outputs.map(({ name }) => lane("output", name, null)),
  ];

  const spare = room - stack(lanes);
  const flexible = parts.flatMap((part) => [part, ...part.plots]);
  const natural = flexible.reduce((sum, { height }) => sum + height, 0);
  const stretch = Math.min(Math.max(1 + spare / natural, 1), 3);
  for (const band of flexible) band.height = Math.floor(band.height * stretch);
  return { lanes, height: stack(lanes) };
}

/**
 * Puts each lane below the last, and returns the height of them all.
 * @param {Lane[]} lanes
 */
function stack(lanes) {
  let y = AXIS_HEIGHT + LANE_GAP / 2;
  for (const lane of lanes) {
    lane.top = y;
    y += lane.height;
    for (const plot of lane.plots) {
      plot.top = y;
      y += plot.height;
    }
    lane.bottom = y;
    y += LANE_GAP;
  }
  return y - LANE_GAP / 2;
}

/**
 * The height at which a lane shows its events, or those of one element.
 * @param {Lane} lane
 * @param {number | null} index
 */
export function rowOf({ top, height, len }, index = null) {
  if (!len || index === null) return top + height / 2;
  if (len <= MOST_ROWS) return top + (height * (index + 0.5)) / len;
  return top + 10 + ((height - 20) * index) / (len - 1);
}
