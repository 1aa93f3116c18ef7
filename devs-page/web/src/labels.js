// The timeline's labels. A payload that would cover something else is shortened or left out.

import { bareFields, shortened } from "./text.js";

/** Of the canvas's monospaced font. */
export const LETTER_WIDTH = 6.7;

/** Fractions of the way along an arrow, the middle first. */
const SPOTS = [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.14];

/** @typedef {{ arrow: Arrow, ends: number[], lit: boolean }} Line */

export class Labels {
  /** @type {number[][]} The left, top, right and bottom of each place that is taken. */
  taken = [];
  /** @type {number[][]} The places that only the selected event's labels may cover. */
  plots = [];
  /** @type {Reading[]} */
  readings = [];

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Palette} colours
   * @param {Viewport} view
   */
  constructor(pen, colours, view) {
    this.pen = pen;
    this.colours = colours;
    this.view = view;
  }

  /** @type {(x: number, y: number, radius: number) => void} */
  avoid(x, y, radius) {
    this.taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  /**
   * @param {Plot} plot
   * @param {Reading[]} readings
   */
  addPlot({ top, height }, readings) {
    this.plots.push([0, top + 8, this.view.width, top + height - 2]);
    this.readings.push(...readings);
    for (const [text, x, y] of readings)
      this.taken.push([x, y - 11, x + text.length * LETTER_WIDTH, y + 4]);
  }

  /**
   * @param {Line[]} lines Those of the selected event come first.
   * @param {boolean} roomy Whether the others get labels too.
   */
  paint(lines, roomy) {
    const { pen, colours } = this;
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colours.value, colours.surface, 3];
    for (const reading of this.readings) {
      pen.strokeText(...reading);
      pen.fillText(...reading);
    }
    for (const line of lines) {
      if (!line.lit && !roomy) continue;
      const others = lines.filter((other) => other !== line);
      if (!this.paintPayload(line, others, this.plots) && line.lit) this.paintPayload(line, [], []);
    }
  }

  /**
   * Writes a message's value on its arrow, as fully as a free spot allows.
   * @param {Line} line
   * @param {Line[]} others To keep clear of, like the plots.
   * @param {number[][]} plots
   * @returns {boolean} Whether there was one.
   */
  paintPayload({ arrow, ends, lit }, others, plots) {
    const { pen, colours } = this;
    const { from, to } = arrow.passage;
    const value = to.value === "()" ? from.port.name : bareFields(to.value);
    for (const letters of lit ? [38, 24, 12] : [Math.max(this.view.scale / 2.5, 20), 12, 8]) {
      const text = shortened(value, letters);
      const width = text.length * LETTER_WIDTH + 8;
      const spot = this.claimSpot(ends, width, others, plots);
      if (!spot) continue;
      pen.beginPath();
      pen.roundRect(spot[0], spot[1], width, 16, 4);
      [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [
        colours.surface,
        colours[lit ? "lit" : "line"],
        1,
      ];
      pen.fill();
      pen.stroke();
      pen.fillStyle = colours[lit ? "lit" : "message"];
      pen.fillText(text, spot[0] + 4, spot[1] + 12);
      return true;
    }
    return false;
  }

  /**
   * Finds room along a line, centred on it or to one side.
   * @param {number[]} ends
   * @param {number} width
   * @param {Line[]} others
   * @param {number[][]} plots
   */
  claimSpot([x0, y0, x1, y1], width, others, plots) {
    const boxes = [...plots, ...this.taken];
    for (const shift of [width / 2, 4, width - 4]) {
      for (const along of SPOTS) {
        const [left, y] = [x0 + (x1 - x0) * along - shift, y0 + (y1 - y0) * along];
        const box = [left, y - 8, left + width, y + 8];
        if (left < 0 || box[2] > this.view.width || Math.hypot(x1 - x0, y1 - y0) * (1 - along) < 22)
          continue;
        if (boxes.some((it) => overlap(it, box)) || others.some(({ ends }) => crosses(ends, box)))
          continue;
        this.taken.push(box);
        return box;
      }
    }
    return null;
  }
}

/** @type {(a: number[], b: number[]) => boolean} */
function overlap(a, b) {
  return a[0] < b[2] + 2 && b[0] < a[2] + 2 && a[1] < b[3] && b[1] < a[3];
}

/** @type {(line: number[], box: number[]) => boolean} */
function crosses([x0, y0, x1, y1], box) {
  const bounds = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
  if (!overlap(bounds, box)) return false;
  /** @type {(x: number, y: number) => boolean} */
  const isLeft = (x, y) => (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
  const sides = [box[0], box[2]].flatMap((x) => [isLeft(x, box[1]), isLeft(x, box[3])]);
  return sides.includes(true) && sides.includes(false);
}
