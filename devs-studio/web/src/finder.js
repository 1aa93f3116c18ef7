// A search box for a long list.

import { html } from "../../../devs-page/web/src/dom.js";
import { redraw } from "./state.js";

/** A list of up to this many lines needs no search. */
const SHORT = 25;

let search = { list: "", text: "" };

/**
 * @param {string} list Tells this list from the one that was searched before.
 * @param {number} length
 */
export function finder(list, length) {
  const text = search.list === list && length > SHORT ? search.text : "";
  const box = html("input", {
    type: "search",
    class: "finder",
    value: text,
    placeholder: "Find by name",
    "aria-label": "Find by name",
    "data-focus": "finder",
    input: ({ target }) => {
      search = { list, text: target.value };
      redraw();
    },
  });
  /** @param {string} name */
  const matches = (name) => name.toLowerCase().includes(text.trim().toLowerCase());
  return { box: length > SHORT && box, matches };
}
