// The colours of a cell space's states: those of its palette, and chosen ones for the rest.

import { html } from "./dom.js";
import { rounded, shortened } from "./text.js";

/** @typedef {number[]} Rgb */

/** Colours that differ in lightness too. The first is for a state such as `false` or 0. */
const DISTINCT = [
  0x1c2640, 0xffd65a, 0x3f9be0, 0xe8603c, 0x3fbf8f, 0xb691fb, 0xf4f5f8, 0x9c6b30, 0xff8fc0,
  0x1d7a80, 0xb5d94c, 0x8a2f5c,
].map((hex) => [hex >> 16, (hex >> 8) & 255, hex & 255]);
/** From the least number to the greatest, ever lighter. */
const RAMP = [
  [36, 22, 84],
  [52, 92, 150],
  [36, 152, 140],
  [118, 204, 88],
  [252, 232, 60],
];
const UNDEFINED = ["?", "NaN", "None"];
const GREY = [138, 144, 156];
const MOST_IN_LEGEND = 40;

/** @param {string} text */
const numberIn = (text) => (/^-?\d/.test(text) ? Number(text) : NaN);
/** @param {Rgb} rgb */
const cssOf = (rgb) => `rgb(${rgb.join(" ")})`;

/** @param {number} share From 0 to 1. */
function onRamp(share) {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[below].map((low, at) =>
    Math.round(low + (RAMP[below + 1][at] - low) * (place - below)),
  );
}

/**
 * @param {SpaceFilm["palette"]} palette
 * @param {string} state The whole state.
 * @param {string} text The part of it that is shown.
 */
function fromPalette(palette, state, text) {
  const number = numberIn(text);
  return (
    palette.find((colour) => colour.state === state || colour.state === text) ??
    palette.find(
      ({ range }) => range && (range[0] ?? -Infinity) <= number && number < (range[1] ?? Infinity),
    ) ??
    palette.find(({ range }) => range && range[1] === number)
  );
}

/** @param {SpaceFilm["palette"][number]} colour */
function colourLabel({ state, range }) {
  if (!range) return state ?? "";
  const [low, high] = range.map((end) => (end === null ? null : rounded(end)));
  if (low === null) return high === null ? "any number" : `below ${high}`;
  return high === null ? `${low} or more` : low === high ? low : `${low} to ${high}`;
}

/**
 * @param {string} background
 * @param {string} label
 */
function legendItem(background, label) {
  return html("li", {}, html("i", { style: `background: ${background}` }), shortened(label, 40));
}

/**
 * Colours for texts that the palette leaves out. Many numbers share a ramp.
 * @param {string[]} texts Without repeats.
 */
function chooseColours(texts) {
  const numbers = texts.filter((text) => Number.isFinite(numberIn(text)));
  numbers.sort((a, b) => Number(a) - Number(b));
  const words = texts.filter((text) => !Number.isFinite(numberIn(text))).sort();
  const hasRamp = numbers.length > DISTINCT.length;
  /** @type {Map<string, Rgb>} */
  const colours = new Map();
  const legend = [];
  if (hasRamp) {
    const [low, high] = [numbers[0], numbers[numbers.length - 1]].map(Number);
    // In halves, so that the difference cannot overflow.
    const share = (/** @type {number} */ number) =>
      (number / 2 - low / 2) / (high / 2 - low / 2) || 0;
    for (const text of numbers) colours.set(text, onRamp(share(Number(text))));
    const style = `background: linear-gradient(to right, ${RAMP.map(cssOf).join(", ")})`;
    legend.push(
      html("li", {}, rounded(low, 4), html("i", { class: "ramp", style }), rounded(high, 4)),
    );
  }
  // The first distinct colours are too like the ends of the ramp.
  let next = hasRamp ? 7 : 0;
  for (const text of hasRamp ? words : [...numbers, ...words]) {
    const rgb = UNDEFINED.includes(text) ? GREY : DISTINCT[next++ % DISTINCT.length];
    colours.set(text, rgb);
    if (legend.length <= MOST_IN_LEGEND) legend.push(legendItem(cssOf(rgb), text));
  }
  return { colours, legend };
}

/**
 * The colour of each state, and the items of a legend for the colours that are used.
 * @param {SpaceFilm["palette"]} palette
 * @param {[state: string, text: string][]} states Each with the part of it that is shown.
 */
export function colourStates(palette, states) {
  const given = states.map(([state, text]) => fromPalette(palette, state, text));
  const chosen = chooseColours([
    ...new Set(states.filter((_, at) => !given[at]).map(([, text]) => text)),
  ]);
  const used = new Set(given);
  const legend = palette
    .filter((colour) => used.has(colour))
    .map((colour) => legendItem(cssOf(colour.rgb), colourLabel(colour)))
    .concat(chosen.legend);
  if (legend.length > MOST_IN_LEGEND)
    legend.splice(MOST_IN_LEGEND, Infinity, html("li", {}, "and more"));
  const colours = states.map(([, text], at) => given[at]?.rgb ?? chosen.colours.get(text) ?? GREY);
  return { colours, legend };
}
