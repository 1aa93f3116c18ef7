// Ports that carry frames, played as films.

import { memberName } from "./curves.js";
import { chooser, hint, html } from "./dom.js";
import { counted, grouped } from "./text.js";

const FRAME_RATES = [2, 5, 15, 30];

/**
 * @param {Run} run
 * @param {AbortSignal} signal Fires when the view is left.
 */
export function animationView({ films, films_left_out }, signal) {
  const names = films.map(({ path, port }) => memberName(path, port));
  const film = () => films[port.select.selectedIndex];
  let timer = 0;

  /** @param {number} frame */
  const show = (frame) => {
    const { frames, stride, sent } = film();
    scrubber.max = String(frames.length - 1);
    scrubber.valueAsNumber = frame;
    const [time, png] = frames[scrubber.valueAsNumber];
    screen.src = `data:image/png;base64,${png}`;
    clock.textContent = time;
    const number = Math.min(scrubber.valueAsNumber * stride + 1, sent);
    counter.textContent = `frame ${grouped(number)} of ${grouped(sent)}`;
    note.textContent =
      stride > 1
        ? `To keep the page small, it holds ${counted(frames.length, "frame")}, one in ${stride}.`
        : "";
  };
  /** @param {boolean} playing */
  const setPlaying = (playing) => {
    clearInterval(timer);
    const next = () => show((scrubber.valueAsNumber + 1) % film().frames.length);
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

  const screen = html("img", { alt: "The frame at this time" });
  const [clock, counter, note] = [html("b"), html("small"), hint()];
  const play = html("button", { click: () => setPlaying(!timer) }, "Play");
  const input = () => seek(scrubber.valueAsNumber);
  const scrubber = html("input", { type: "range", "aria-label": "Frame", input });
  const port = chooser("Port", names, () => seek(0));
  const rate = chooser("Frames a second", FRAME_RATES.map(String), () => setPlaying(timer !== 0));
  rate.select.selectedIndex = 2;
  addEventListener("keydown", keydown, { signal });
  signal.addEventListener("abort", () => setPlaying(false));
  show(0);
  return html(
    "main",
    { class: "animation" },
    html("div", { class: "toolbar" }, port.label, rate.label),
    screen,
    html("div", { class: "player" }, play, scrubber, html("output", {}, clock, counter)),
    note,
    films_left_out && hint(`Only the first ${films.length} ports that carried a frame are here.`),
  );
}
