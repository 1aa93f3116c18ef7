// A cell space as a film: one slice of it, with a legend and the cell under the pointer.

import { colourStates } from "./colours.js";
import { chooser, html } from "./dom.js";
import { root } from "./model.js";
import { grouped } from "./text.js";

/**
 * Gives the state at each place in any frame, by replaying the changes up to it.
 * @param {SpaceFilm} film
 * @param {number} places
 */
function replayer({ frames, states }, places) {
  const current = new Uint32Array(places);
  let shown = -1;
  /** @param {number} frame */
  return (frame) => {
    if (frame < shown) shown = -1;
    while (shown < frame) {
      const bytes = atob(frames[++shown][1]);
      for (let at = 0, place = 0, number = 0, unit = 1; at < bytes.length; at++) {
        const byte = bytes.charCodeAt(at);
        number += (byte & 127) * unit;
        unit *= 128;
        if (byte >= 128) continue;
        place += Math.floor(number / states.length);
        current[place++] = number % states.length;
        [number, unit] = [0, 1];
      }
    }
    return current;
  };
}

/**
 * What the page had to leave out.
 * @param {SpaceFilm} film
 */
function omissions({ shape, steps, is_rounded, is_thinned }) {
  const parts = [
    steps.some((step) => step > 1) && `one cell in ${steps.join("×")} of ${shape.join("×")}`,
    is_thinned && "only some of the times at which cells changed",
    is_rounded && "fractions to four digits",
  ].filter(Boolean);
  return parts.length ? `To keep the page small, it holds ${parts.join(", and ")}.` : "";
}

/**
 * @param {SpaceFilm} film
 * @returns {Reel}
 */
export function spaceReel(film) {
  const { path, shape, steps, states, is_hexagonal } = film;
  const lengths = shape.map((len, axis) => Math.ceil(len / steps[axis]));
  const strides = lengths.map((_, axis) => lengths.slice(axis + 1).reduce((a, b) => a * b, 1));
  const statesIn = replayer(film, lengths[0] * strides[0]);
  // The two longest axes are drawn, and each other has a slider. One axis alone is a row.
  const longest = [...shape.keys()].sort((a, b) => shape[b] - shape[a]).slice(0, 2);
  const [across, down] = longest.sort((a, b) => b - a);
  const [rows, columns] = [lengths[down] ?? 1, lengths[across]];
  /** The pixels in a cell's width. A row of hexagons lies one to the right of the row above. */
  const wide = is_hexagonal ? 2 : 1;
  const indent = (/** @type {number} */ row) => (is_hexagonal ? row : 0);

  let frame = 0;
  /** @type {number[][]} */
  let colours = [];
  /** @type {[row: number, column: number] | null} */
  let pointed = null;

  /** The coordinates among the shown cells. */
  const placeAt = (/** @type {number} */ row, /** @type {number} */ column) =>
    shape.map((_, axis) =>
      axis === across ? column : axis === down ? row : sliders[axis].valueAsNumber / steps[axis],
    );
  const numberOf = (/** @type {number[]} */ at) =>
    at.reduce((sum, at, axis) => sum + at * strides[axis], 0);

  const describePointed = () => {
    if (!pointed) return readout.replaceChildren("Point at a cell to see its value.");
    const at = placeAt(...pointed);
    const [text] = states[statesIn(frame)[numberOf(at)]];
    const name = `${path}(${at.map((at, axis) => at * steps[axis]).join(",")})`;
    readout.replaceChildren(html("code", {}, name), " ", html("b", {}, text));
  };
  const paint = () => {
    const [current, first] = [statesIn(frame), numberOf(placeAt(0, 0))];
    const image = new ImageData(canvas.width, canvas.height);
    for (let row = 0; row < rows; row++) {
      for (let x = 0; x < columns * wide; x++) {
        const place = first + row * (strides[down] ?? 0) + Math.floor(x / wide) * strides[across];
        const pixel = 4 * (row * canvas.width + indent(row) + x);
        image.data.set(colours[current[place]], pixel);
        image.data[pixel + 3] = 255;
      }
    }
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    describePointed();
  };
  const recolour = () => {
    const name = fields[field.select.selectedIndex];
    const coloured = colourStates(
      film.palette,
      states.map(([text, parts]) => [text, parts.find((part) => part[0] === name)?.[1] ?? text]),
    );
    colours = coloured.colours;
    legend.replaceChildren(...coloured.legend);
    paint();
  };
  /** @param {PointerEvent} event */
  const point = ({ clientX, clientY, type }) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const row = Math.floor(((clientY - top) / height) * rows);
    const column = Math.floor((((clientX - left) / width) * canvas.width - indent(row)) / wide);
    const isInside = row >= 0 && row < rows && column >= 0 && column < columns;
    pointed = isInside && type !== "pointerleave" ? [row, column] : null;
    describePointed();
  };

  const width = columns * wide + indent(rows - 1);
  const ratio =
    (width * steps[across]) / (rows * (steps[down] ?? 1) * (is_hexagonal ? Math.sqrt(3) : 1));
  const canvas = html("canvas", {
    width,
    height: rows,
    role: "img",
    "aria-label": "The cells at this time",
    // A long thin space is stretched, so that it can be seen and pointed at.
    style: `--ratio: ${Math.min(Math.max(ratio, 1 / 16), 16)}`,
    pointermove: point,
    pointerdown: point,
    pointerleave: point,
  });
  const [legend, readout] = [html("ul", { class: "cell-legend" }), html("p", { class: "readout" })];
  const fields = [...new Set(states.flatMap(([, parts]) => parts.map(([name]) => name)))];
  const field = chooser("Field", fields, recolour);
  const sliders = shape.map((len, axis) =>
    html("input", {
      type: "range",
      max: len - 1,
      step: steps[axis],
      value: 0,
      "aria-label": `Slice along axis ${axis}`,
    }),
  );
  const slices = [...shape.keys()]
    .filter((axis) => axis !== across && axis !== down)
    .map((axis) => {
      const shown = html("output", {}, "0");
      sliders[axis].addEventListener("input", () => {
        shown.textContent = sliders[axis].value;
        paint();
      });
      return html("label", { class: "chooser" }, `Slice along axis ${axis}`, sliders[axis], shown);
    });

  return {
    name: path || root.model.name,
    times: film.frames.map(([time]) => time),
    controls: fields.length > 1 ? [field.label, ...slices] : slices,
    screen: html(
      "div",
      { class: "space" },
      html("div", { class: "stage" }, canvas),
      legend,
      readout,
    ),
    note: omissions(film),
    show(number) {
      frame = number;
      if (colours.length) paint();
      else recolour();
      return `frame ${grouped(frame + 1)} of ${grouped(film.frames.length)}`;
    },
  };
}
