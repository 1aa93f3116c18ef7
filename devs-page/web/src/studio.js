// What a report does differently in a frame of `devs studio`.

import { code, html } from "./dom.js";

export const isInStudio = window.name === "devs-studio" && parent !== window;

/**
 * Opens a handler in the studio's editor.
 * @param {Model} model
 * @param {Handler} handler
 */
export function editButton(model, handler) {
  const click = () => parent.postMessage({ model: model.name, handler: handler.name }, "*");
  return html("button", { class: "edit", click }, "Go to ", code(handler.name), " →");
}
