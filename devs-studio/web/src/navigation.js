// Going to a place in the source, in whichever view shows it best.

import { currentModel, findPart, openModel, ownModel, picture } from "./project.js";
import { go, notify, place, reveal } from "./state.js";

/** @type {(model: string, part: string) => string} The key of the editor of a part's source. */
export const editorKey = (model, part) => `${model}/${part}`;

/** @type {(file: string, line: number) => void} */
export function showSource(file, line) {
  go({ view: "source", file });
  reveal(file, line - 1);
}

/** @param {string} view The source opens where the model or part that was shown is written. */
export function showView(view) {
  const model = view === "source" && place.view === "model" ? currentModel() : undefined;
  const source = (findPart(model, place.part) ?? model)?.source;
  if (source) showSource(source.file, source.line);
  else go({ view });
}

/**
 * @param {string} model
 * @param {string} part
 * @param {number} [line] Of the file.
 */
export function showPart(model, part, line) {
  const source = findPart(ownModel(model), part)?.source;
  openModel(model, part.startsWith("method:") ? "" : part);
  if (source) reveal(editorKey(model, part), Math.max((line ?? 0) - source.line, 0));
}

/**
 * @param {string} described A model's name in a report, such as `Queue<u64>` or `Row#2`.
 * @param {string} handler
 */
export function showHandler(described, handler) {
  const name = described.split(/[<#]/)[0].split("::").at(-1);
  const part = `method:${handler}`;
  const model = picture().models.find((it) => it.name === name && findPart(it, part));
  if (model) showPart(model.id, part);
  else notify(`The code of \`${name}\` is not in this project. The report shows it under Code.`);
}
