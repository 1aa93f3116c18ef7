// Asking the server to change the source.

import { stay } from "./code-editor.js";
import { command } from "./server.js";
import { known } from "./state.js";

export const STREAMS_WARNING =
  "Each component draws random numbers from a stream that is named after it. " +
  "With another name, the same seed gives another run.";

/**
 * @param {string} label What undo will call it.
 * @param {Edit} edit
 */
export function edit(label, edit) {
  return command(() => ({ command: "edit", edit, version: known.project.version, label }));
}

/**
 * Binds an editor to a piece of the source.
 * @param {Pick<Binding, "key" | "label" | "isSettled" | "isLine">} box
 * @param {() => Excerpt | undefined} locate Finds the piece in the latest picture.
 * @param {boolean} mustParse Otherwise a slip would hide the piece that is being edited.
 * @returns {Binding}
 */
export function excerptBinding(box, locate, mustParse = true) {
  /** @type {Binding["save"]} */
  const save = (text, base) => {
    const burst = `${box.key} ${stay}`;
    return command(() => {
      const found = locate();
      if (found?.text !== base) throw new Error("this has changed in the file since");
      const { file, start, end } = found;
      const edit = { edit: "replace", file, start, end, text, must_parse: mustParse };
      const label = `edit ${box.label}`;
      return { command: "edit", edit, version: known.project.version, label, burst };
    });
  };
  return { ...box, value: locate()?.text ?? "", save };
}
