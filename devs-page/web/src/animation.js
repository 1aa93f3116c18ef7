// Cell spaces, and ports that carry frames, played as films.

import { memberName } from "./curves.js";
import { chooser, hint, html } from "./dom.js";
import { spaceReel } from "./space.js";
import { counted, grouped } from "./text.js";

const FRAME_RATES = [2, 5, 15, 30];

/**
 * @param {Film} film
 * @returns {Reel}
 */
function portReel({ path, port, frames, stride, sent }) {
  const screen = html("img", { alt: "The frame at this time" });
  const kept = `To keep the page small, it holds ${counted(frames.length, "frame")}, one in ${stride}.`;
  return {
    name: memberName(path, port),
    times: frames.map(([time]) => time),
    controls: [],
    screen,
    note: stride > 1 ? kept : "",
    show(frame) {
      screen.src = `data:image/png;base64,${frames[frame][1]}`;
      return `frame ${grouped(Math.min(frame * stride + 1, sent))} of ${grouped(sent)}`;
    },
  };
}

/**
 * @param {Run} run
 * @param {AbortSignal} signal Fires when the view is left.
 */
export function animationView({ films, films_left_out, spaces, spaces_left_out }, signal) {
  const reels = [...spaces.map(spaceReel), ...films.map(portReel)];
  let [reel] = reels;
  let timer = 0;

  /** @param {number} frame */
  const show = (frame) => {
    scrubber.valueAsNumber = frame;
    clock.textContent = reel.times[scrubber.valueAsNumber];
    counter.textContent = reel.show(scrubber.valueAsNumber);
  };
  const load = () => {
    const next = reels[source.select.selectedIndex];
    reel.screen.replaceWith(next.screen);
    reel = next;
    controls.replaceChildren(...reel.controls);
    note.textContent = reel.note;
    scrubber.max = String(reel.times.length - 1);
    seek(0);
  };
  /** @param {boolean} playing */
  const setPlaying = (playing) => {
    clearInterval(timer);
    const next = () => show((scrubber.valueAsNumber + 1) % reel.times.length);
    timer = playing ? setInterval(next, 1000 / FRAME_RATES[rate.select.selectedIndex]) : 0;
    play.textContent = playing ? "Pause" : "Play";
  };
  /** @param {number} frame */
  const seek = (frame) => {
    setPlaying(false);
    show(frame);
  };
  /** @param {KeyboardEvent} event */
  const keydown = ({ key, target }) => {
    if (target !== document.body && !(target instanceof HTMLAnchorElement)) return;
    if (key === " ") setPlaying(!timer);
    if (key === "ArrowLeft") seek(scrubber.valueAsNumber - 1);
    if (key === "ArrowRight") seek(scrubber.valueAsNumber + 1);
  };

  const controls = html("div", { class: "toolbar" });
  const [clock, counter, note] = [html("b"), html("small"), hint()];
  const play = html("button", { click: () => setPlaying(!timer) }, "Play");
  const input = () => seek(scrubber.valueAsNumber);
  const scrubber = html("input", { type: "range", "aria-label": "Frame", input });
  const names = reels.map(({ name }) => name);
  const source = chooser(spaces.length ? "Show" : "Port", names, load);
  const rate = chooser("Frames a second", FRAME_RATES.map(String), () => setPlaying(timer !== 0));
  rate.select.selectedIndex = 2;
  addEventListener("keydown", keydown, { signal });
  signal.addEventListener("abort", () => setPlaying(false));
  load();
  return html(
    "main",
    { class: "animation" },
    html("div", { class: "toolbar" }, source.label, controls, rate.label),
    reel.screen,
    html("div", { class: "player" }, play, scrubber, html("output", {}, clock, counter)),
    note,
    spaces_left_out && hint(`Only the first ${spaces.length} cell spaces are here.`),
    films_left_out && hint(`Only the first ${films.length} ports that carried a frame are here.`),
  );
}
