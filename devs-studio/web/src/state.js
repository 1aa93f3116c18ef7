// What the server has said, where the user is, and the call to draw both again.

/** The server's topics. Nothing is drawn before the first of each has come. */
export const known = /** @type {Known} */ ({ revision: 0 });

/** @type {Place} */
const START = { view: "model", model: "", part: "", file: "", run: "", tab: "" };

/** The address holds this, so that a reload and the back button keep it. */
export const place = { ...START };

/** @type {Passing} */
export const passing = { isConnected: true, notice: null, dialog: null, reveal: null };

let draw = () => {};
let isDue = false;

export function redraw() {
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    draw();
  });
}

/** @param {() => void} drawing */
export function drawWith(drawing) {
  const follow = () => {
    Object.assign(place, START, Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
    redraw();
  };
  draw = drawing;
  addEventListener("popstate", follow);
  follow();
}

/** @param {Partial<Place>} changes Choosing a part makes no step for the back button. */
export function go(changes) {
  const isStep = Object.keys(changes).some((name) => name !== "part");
  Object.assign(place, changes);
  const address = `#${new URLSearchParams(Object.entries(place).filter(([, value]) => value))}`;
  if (address !== location.hash) history[isStep ? "pushState" : "replaceState"](null, "", address);
  redraw();
}

/**
 * Gives the focus to the element with this `data-focus`, as soon as it is drawn.
 * @param {string} key
 * @param {number} [line] Where the caret goes in code, counting from 0.
 */
export function reveal(key, line) {
  passing.reveal = { key, line };
  redraw();
}

/**
 * @param {string} text
 * @param {Notice["level"]} level An error stays until the next action.
 */
export function notify(text, level = "info") {
  const notice = (passing.notice = { text, level });
  const expire = () => {
    if (passing.notice === notice) passing.notice = null;
    redraw();
  };
  if (level !== "error") setTimeout(expire, level === "info" ? 4000 : 12000);
  redraw();
}
