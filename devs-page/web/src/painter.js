// Paints the part of a scene that is in sight. The work follows the pixels, not the events.

import { html } from "./dom.js";
import { LETTER_WIDTH, Labels } from "./labels.js";
import { AXIS_HEIGHT, LANE_GAP, MOST_ROWS, rowOf } from "./lanes.js";
import { paintPlot } from "./plots.js";
import { detail } from "./run.js";
import { marksInSight, partitionPoint } from "./scene.js";

const COLOUR_NAMES =
  "surface sunken shade line edge ink muted message value planned unplanned confluent initial input lit";
/** With less room than this for each event, in pixels, they become plain strokes. */
const CROWDED = 5;
/** With this much, there is room for payloads. */
const ROOMY = 12;
const MOST_ARROWS = 250;

/** @returns {Palette} The style sheet's colours, in the current theme. */
export function readPalette() {
  const probe = document.body.appendChild(html("i"));
  const entries = COLOUR_NAMES.split(" ").map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return {
    ...Object.fromEntries(entries),
    font: getComputedStyle(document.body).getPropertyValue("--mono"),
  };
}

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Palette} colours
   * @param {Scene} scene
   * @param {Viewport} view
   * @param {RunEvent | null} selected
   */
  constructor(pen, colours, scene, view, selected) {
    this.pen = pen;
    this.colours = colours;
    this.scene = scene;
    this.view = view;
    this.selected = selected;
    this.marks = marksInSight(scene, view);
    this.crowded = this.marks.length * CROWDED > view.width;
    const first = partitionPoint(scene.clusters, ({ last }) => last.x < view.left);
    this.clusters = scene.clusters.slice(
      first,
      partitionPoint(scene.clusters, (it) => this.x(it.first) < view.width),
    );
    this.labels = new Labels(pen, colours, view);
  }

  paint() {
    const { pen, view, colours } = this;
    pen.font = `11px ${colours.font}`;
    pen.lineJoin = "round";
    pen.fillStyle = colours.surface;
    pen.fillRect(0, 0, view.width, view.height);
    this.paintInstants();
    pen.save();
    pen.translate(0, -view.top);
    for (const lane of this.scene.lanes) {
      if (lane.bottom + LANE_GAP > view.top && lane.top < view.top + view.height)
        this.paintLane(lane);
    }
    const arrows = this.arrowsInSight();
    if (!this.crowded) this.paintWaits();
    for (const arrow of arrows.toReversed()) this.paintArrow(arrow);
    this.paintMarks();
    const lines = arrows.map((arrow) => ({
      arrow,
      ends: this.endsOf(arrow),
      lit: this.isLit(arrow),
    }));
    this.labels.paint(lines, this.marks.length * ROOMY <= view.width);
    pen.restore();
    this.paintAxis();
  }

  /** @param {{ x: number }} mark */
  x(mark) {
    return (mark.x - this.view.left) * this.view.scale;
  }

  /** @type {(colour: string, width: number, from: number[], to: number[]) => void} */
  stroke(colour, width, [x0, y0], [x1, y1]) {
    const { pen } = this;
    pen.strokeStyle = this.colours[colour];
    pen.lineWidth = width;
    pen.beginPath();
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
    pen.stroke();
  }

  /** Shades what happens at one instant, and parts the rounds within it. */
  paintInstants() {
    const { pen, view, marks } = this;
    pen.fillStyle = this.colours.shade;
    for (const { first, last } of this.clusters) {
      const [from, to] = [Math.max(this.x(first), -20), Math.min(this.x(last), view.width + 20)];
      const margin = Math.min((to - from) / 2, view.scale * 0.35, 10);
      if (to - from >= 6) pen.fillRect(from - margin, 0, to - from + 2 * margin, view.height);
    }
    if (this.crowded || !["parallel", "super_dense"].includes(this.scene.scope.model.kind)) return;
    pen.setLineDash([3, 4]);
    marks.slice(1).forEach((mark, at) => {
      const [before, x] = [marks[at], (this.x(mark) + this.x(marks[at])) / 2];
      const sameInstant = detail.steps[mark.step][0] === detail.steps[before.step][0];
      if (sameInstant && mark.step !== before.step)
        this.stroke("edge", 1, [x, 0], [x, view.height]);
    });
    pen.setLineDash([]);
  }

  /** @param {Lane} lane */
  paintLane(lane) {
    const { pen, colours, view, scene } = this;
    /** @type {(y: number) => void} */
    const rule = (y) =>
      this.stroke("line", 1, [0, Math.floor(y) + 0.5], [view.width, Math.floor(y) + 0.5]);
    rule(lane.bottom + LANE_GAP / 2);
    pen.setLineDash([2, 3]);
    const rows = lane.len === null ? 1 : lane.len > MOST_ROWS ? 0 : lane.len;
    for (let index = 0; index < rows; index++) rule(rowOf(lane, index));
    pen.setLineDash([]);
    for (const plot of lane.plots) {
      if (lane.shown)
        this.labels.addPlot(plot, paintPlot(pen, colours, view, scene, lane.shown, plot));
    }
  }

  paintWaits() {
    this.pen.globalAlpha = 0.3;
    for (const [since, due] of this.scene.waits) {
      const [from, to] = [Math.max(this.x(since), 0), Math.min(this.x(due), this.view.width)];
      if (to > from) this.stroke("planned", 4, [from, due.y], [to, due.y]);
    }
    this.pen.globalAlpha = 1;
  }

  /** @param {Arrow} arrow */
  isLit({ passage: { from, event } }) {
    return (
      this.selected !== null && (from.message.event === this.selected || event === this.selected)
    );
  }

  /** Those of the selected event first. The others are left out if they would be a tangle. */
  arrowsInSight() {
    const { width } = this.view;
    /** @type {Arrow[][]} */
    const [lit, others] = [[], []];
    for (const arrow of this.scene.arrows) {
      const [from, to] = [this.x(arrow.from), this.x(arrow.to ?? arrow.from)];
      if (from > width || to < 0) continue;
      if (this.isLit(arrow)) lit.push(arrow);
      else if (!this.crowded && to - from < 2 * width) others.push(arrow);
    }
    return [...lit.slice(0, MOST_ARROWS), ...(others.length > MOST_ARROWS ? [] : others)];
  }

  /** @param {Arrow} arrow */
  endsOf({ from, to, toY }) {
    const end = to ? this.x(to) : this.x(from) + Math.min(this.view.scale * 0.6, 18);
    return [this.x(from), from.y, end, toY];
  }

  /** @param {Arrow} arrow */
  paintArrow(arrow) {
    const [x0, y0, x1, y1] = this.endsOf(arrow);
    if (Math.hypot(x1 - x0, y1 - y0) < 12) return;
    const [colour, width] = this.isLit(arrow) ? ["lit", 2] : ["message", 1.2];
    const angle = Math.atan2(y1 - y0, x1 - x0);
    /** @type {(back: number, turn: number) => number[]} */
    const behind = (back, turn) => [
      x1 - back * Math.cos(angle + turn),
      y1 - back * Math.sin(angle + turn),
    ];
    const short = arrow.to ? 8 : 0;
    this.stroke(colour, width, [x0, y0], behind(short + 3, 0));
    const turn = Math.atan2(3.5, short + 8);
    this.polygon(colour, [behind(short, 0), behind(short + 8.5, turn), behind(short + 8.5, -turn)]);
  }

  /** @type {(colour: string, corners: number[][]) => void} */
  polygon(colour, corners) {
    this.pen.fillStyle = this.colours[colour];
    this.pen.beginPath();
    for (const [x, y] of corners) this.pen.lineTo(x, y);
    this.pen.fill();
  }

  paintMarks() {
    const { pen, colours, view } = this;
    const stroked = new Set();
    for (const mark of this.marks) {
      const sort = mark.sort === "event" && mark.event ? mark.event.kind : mark.sort;
      const x = this.x(mark);
      if (!this.crowded) {
        this.paintSymbol(sort, x, mark.y);
        this.labels.avoid(x, mark.y, 7);
        continue;
      }
      // Unplanned events go above the row and the others below, so that neither hides the other.
      const top = sort === "unplanned" ? mark.y - 6 : mark.y;
      const pixel = Math.round(top / 3) * 1e4 + Math.round(x);
      if (stroked.has(pixel)) continue;
      stroked.add(pixel);
      pen.fillStyle = colours[sort] ?? colours[sort === "entry" ? "message" : "planned"];
      pen.fillRect(Math.round(x), top, 1.5, 6);
    }
    const chosen = this.selected && this.scene.markOf.get(this.selected);
    if (!chosen) return;
    const [x, y] = [this.x(chosen), chosen.y];
    pen.globalAlpha = 0.35;
    this.stroke("lit", 1, [x, view.top], [x, view.top + view.height]);
    pen.globalAlpha = 1;
    pen.lineWidth = 2;
    pen.beginPath();
    pen.arc(x, y, 10, 0, 2 * Math.PI);
    pen.stroke();
    this.labels.avoid(x, y, 11);
  }

  /**
   * Each sort has its own shape, so that colour is not needed to tell them apart.
   * @type {(sort: string, x: number, y: number) => void}
   */
  paintSymbol(sort, x, y) {
    const { pen, colours } = this;
    const r = Math.min(5.5, this.view.width / this.marks.length / 2.2);
    if (sort === "unplanned") {
      const reach = r * 1.25;
      this.polygon(sort, [
        [x - reach, y],
        [x, y - reach],
        [x + reach, y],
        [x, y + reach],
      ]);
    } else if (sort === "confluent") {
      this.polygon(sort, [
        [x - r, y - r],
        [x + r, y - r],
        [x + r, y + r],
        [x - r, y + r],
      ]);
    } else if (sort === "entry") {
      this.polygon("message", [
        [x - r, y - r],
        [x + r, y - r],
        [x, y + r],
      ]);
    } else {
      pen.beginPath();
      pen.arc(x, y, r - 0.75, 0, 2 * Math.PI);
      pen.strokeStyle = sort === "initial" ? colours.initial : colours.planned;
      pen.fillStyle = sort === "planned" ? colours.planned : colours.surface;
      pen.lineWidth = 1.5;
      pen.fill();
      pen.stroke();
    }
  }

  paintAxis() {
    const { pen, colours, view } = this;
    pen.fillStyle = colours.sunken;
    pen.fillRect(0, 0, view.width, AXIS_HEIGHT);
    this.stroke("line", 1, [0, AXIS_HEIGHT - 0.5], [view.width, AXIS_HEIGHT - 0.5]);
    pen.fillStyle = colours.muted;
    let free = -Infinity;
    for (const { instant, first } of this.clusters) {
      const x = this.x(first);
      const left = Math.max(x - 3, 4);
      if (left < free) continue;
      const label = roughTime(detail.instants[instant][0], this.labelDigits());
      if (left + label.length * LETTER_WIDTH > view.width) break;
      pen.fillText(label, left, 16);
      this.stroke("edge", 1, [x, AXIS_HEIGHT - 9], [x, AXIS_HEIGHT]);
      free = left + label.length * LETTER_WIDTH + 16;
    }
  }

  /** How many significant digits tell the times in sight apart. */
  labelDigits() {
    const [first, last] = [this.clusters[0], this.clusters[this.clusters.length - 1]].map(
      ({ instant }) => detail.instants[instant][1],
    );
    return Math.ceil(Math.log10((detail.origin + last) / (last - first))) + 3;
  }
}

/**
 * Cuts a time's decimals short, and shows that it did.
 * @param {string} time
 * @param {number} digits
 */
function roughTime(time, digits) {
  const [, whole, decimals, unit] = /^(\d+\.)(\d+)(.*)$/.exec(time) ?? [];
  if (!whole) return time;
  const kept = Math.max(digits - whole.length + 1, 1);
  return decimals.length > kept + 1 ? `${whole}${decimals.slice(0, kept)}…${unit}` : time;
}
